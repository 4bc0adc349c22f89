use fts_core::{InputError, check, moments};
use std::fmt;

/// The 97.5% point of the normal law, which sets the width of the window for a quantile's error.
const Z: f64 = 1.959_963_984_540_054;

/// A Monte Carlo estimate.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Estimate {
    value: f64,
    se: Option<f64>,
}

impl Estimate {
    /// The estimate.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The Monte Carlo standard error; `None` for a quantile with too few replications beyond it.
    pub fn se(&self) -> Option<f64> {
        self.se
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let show = |number: f64| match self.value.abs().max(self.se.unwrap_or(0.0)) {
            0.0 | 1e-3..1e6 => format!("{number:.4}"),
            _ => format!("{number:.3e}"),
        };
        let se = self.se.map_or("too few replications for an error".into(), show);
        write!(f, "{} ({se})", show(self.value))
    }
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// The simulated distribution of a statistic. Its `Display` is a summary.
#[derive(Debug, Clone, PartialEq)]
pub struct Distribution {
    values: Vec<f64>,
    sorted: Vec<f64>,
    mean: f64,
    sd: f64,
    /// The third and fourth standardised moments, unless every value is the same.
    shape: Option<(f64, f64)>,
}

impl Distribution {
    /// The distribution of these values. Use it to join the parts of a split study.
    ///
    /// # Errors
    /// There are fewer than 2, or one is not finite.
    pub fn new(values: Vec<f64>) -> Result<Self, InputError> {
        check::min_len("values", values.len(), 2)?;
        check::finite("values", &values)?;
        Ok(Self::checked(values))
    }

    pub(crate) fn checked(values: Vec<f64>) -> Self {
        let mut sorted = values.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let (mean, scale) = (moments::mean(&values), moments::binary_scale(&values));
        let count = values.len() as f64;
        let [second, third, fourth] = [2, 3, 4].map(|power| {
            values.iter().map(|value| (value / scale - mean / scale).powi(power)).sum::<f64>()
                / count
        });
        let varies = sorted[0] < sorted[sorted.len() - 1];
        let shape = varies.then(|| (third / second.powf(1.5), fourth / (second * second)));
        Self { values, sorted, mean, sd: scale * (second * count / (count - 1.0)).sqrt(), shape }
    }

    /// The value of each replication, in order.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    fn count(&self) -> f64 {
        self.values.len() as f64
    }

    /// The mean.
    pub fn mean(&self) -> Estimate {
        Estimate { value: self.mean, se: finite(self.sd / self.count().sqrt()) }
    }

    /// The variance, with divisor one less than the number of replications.
    pub fn variance(&self) -> Estimate {
        let value = self.sd * self.sd;
        Estimate { value, se: finite(value * self.relative_error_of_variance()) }
    }

    /// The standard deviation.
    pub fn sd(&self) -> Estimate {
        Estimate { value: self.sd, se: finite(self.sd * self.relative_error_of_variance() / 2.0) }
    }

    fn relative_error_of_variance(&self) -> f64 {
        (self.kurtosis().map_or(0.0, |kurtosis| kurtosis - 1.0).max(0.0) / self.count()).sqrt()
    }

    /// The skewness; `None` if every value is the same.
    pub fn skewness(&self) -> Option<f64> {
        self.shape.map(|shape| shape.0)
    }

    /// The kurtosis, which is 3 for a normal law; `None` if every value is the same.
    pub fn kurtosis(&self) -> Option<f64> {
        self.shape.map(|shape| shape.1)
    }

    /// The quantile, interpolated between order statistics as R and NumPy do by default.
    ///
    /// The error comes from the order statistics that bound it with 95% confidence, so it assumes
    /// no shape for the law.
    ///
    /// # Errors
    /// `probability` is not strictly between 0 and 1.
    pub fn quantile(&self, probability: f64) -> Result<Estimate, InputError> {
        check::between("probability", probability, 0.0, 1.0)?;
        Ok(self.quantile_unchecked(probability))
    }

    pub(crate) fn quantile_unchecked(&self, probability: f64) -> Estimate {
        let reach = Z * (probability * (1.0 - probability) / self.count()).sqrt();
        let (low, high) = (probability - reach, probability + reach);
        let se = (low > 0.0 && high < 1.0)
            .then(|| (self.order_statistic(high) - self.order_statistic(low)) / (2.0 * Z));
        Estimate { value: self.order_statistic(probability), se }
    }

    fn order_statistic(&self, probability: f64) -> f64 {
        let place = probability * (self.count() - 1.0);
        let below = (place as usize).min(self.sorted.len() - 2);
        let share = place - below as f64;
        (1.0 - share) * self.sorted[below] + share * self.sorted[below + 1]
    }

    /// The share of replications at or below `x`: the p-value of a left-tailed test.
    ///
    /// # Errors
    /// `x` is not finite.
    pub fn cdf(&self, x: f64) -> Result<Estimate, InputError> {
        check::real("x", x)?;
        let value = self.sorted.partition_point(|&value| value <= x) as f64 / self.count();
        Ok(Estimate { value, se: Some((value * (1.0 - value) / self.count()).sqrt()) })
    }

    /// The Gaussian kernel density at each of `points`, with Silverman's bandwidth.
    ///
    /// # Errors
    /// A point is not finite, or every value is the same.
    pub fn density(&self, points: &[f64]) -> Result<Vec<f64>, InputError> {
        check::finite("points", points)?;
        check::varying("values", &self.values, 2)?;
        let quartiles = (self.order_statistic(0.75) - self.order_statistic(0.25)) / 1.34;
        let spread = if quartiles > 0.0 { quartiles.min(self.sd) } else { self.sd };
        let width = 0.9 * spread * self.count().powf(-0.2);
        check::parameter("the values' spread", spread, width.is_normal(), "above 1e-300")?;
        let at = |&point: &f64| {
            // Beyond eight widths the kernel is below 1e-13 of its peak.
            let [from, to] = [-8.0, 8.0]
                .map(|k| self.sorted.partition_point(|&value| value < point + k * width));
            let kernels = self.sorted[from..to]
                .iter()
                .map(|value| (-0.5 * ((value - point) / width).powi(2)).exp());
            kernels.fold(0.0, |sum, kernel| sum + kernel)
                / self.count()
                / (width * std::f64::consts::TAU.sqrt())
        };
        Ok(points.iter().map(at).collect())
    }
}

impl fmt::Display for Distribution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} replications (Monte Carlo standard errors in brackets)",
            self.values.len()
        )?;
        write!(f, "  mean       {}\n  std. dev.  {}", self.mean(), self.sd())?;
        [1, 5, 10, 50, 90, 95, 99].into_iter().try_for_each(|percent| {
            write!(
                f,
                "\n  {percent:>2}%        {}",
                self.quantile_unchecked(f64::from(percent) / 100.0)
            )
        })
    }
}
