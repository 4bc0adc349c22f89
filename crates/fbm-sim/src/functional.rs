//! The statistics of Davidson and Hashimzade (2007), section 5.

use crate::{Arfima, Distribution, Error, Estimate, MonteCarlo, Plan, ProcessType, VectorArfima};
use fts_core::check;
use fts_core::moments::{binary_scale, mean};
use ndarray::array;
use std::fmt;

/// The shortest sample on which every statistic exists.
const MIN_LEN: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Statistic {
    DickeyFuller,
    DickeyFullerT,
    StochasticIntegral,
    CointegratingT,
}

/// A statistic of Gaussian fractional noises `x` and their partial sums `S`, whose distribution
/// differs between type I and type II.
///
/// The orders are those of the noises, so `S` has order `1 + d`. With an
/// [`intercept`](Self::intercept), `S` is demeaned.
///
/// ```
/// use fbm_sim::{Functional, MonteCarlo};
///
/// let statistic = Functional::dickey_fuller(0.4).intercept(true);
/// let critical = statistic.critical_values(1000, &MonteCarlo::new(10_000, 1))?;
/// println!("{critical}");
/// assert!((critical.at(0.05)?.value() + 2.9).abs() < 0.2);
/// # Ok::<(), fbm_sim::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Functional {
    statistic: Statistic,
    d1: f64,
    /// The order of the second noise, and the correlation of the shocks.
    second: Option<(f64, f64)>,
    intercept: bool,
    process_type: ProcessType,
}

impl Functional {
    fn new(statistic: Statistic, d1: f64, second: Option<(f64, f64)>) -> Self {
        Self { statistic, d1, second, intercept: false, process_type: ProcessType::I }
    }

    /// `n sum(S_t x_{t+1}) / sum(S_t^2)` over `t = 1..n-1`: n times the Dickey-Fuller coefficient.
    pub fn dickey_fuller(d: f64) -> Self {
        Self::new(Statistic::DickeyFuller, d, None)
    }

    /// The t statistic of that regression. For `d > 0` it grows like `n^d`.
    pub fn dickey_fuller_t(d: f64) -> Self {
        Self::new(Statistic::DickeyFullerT, d, None)
    }

    /// `sum(S1_t x2_t) / n^(1 + d1 + d2)`, which tends to the integral of `X1 dX2`.
    pub fn stochastic_integral(d1: f64, d2: f64, correlation: f64) -> Self {
        Self::new(Statistic::StochasticIntegral, d1, Some((d2, correlation)))
    }

    /// `n^(1/2 - d2) A / sqrt(sum(S1_t^2) sum(x2_t^2) - A^2)` with `A = sum(S1_t x2_t)`: the scaled
    /// t statistic of a cointegrating regression. As in the paper, `x2` is never demeaned.
    pub fn cointegrating_t(d1: f64, d2: f64, correlation: f64) -> Self {
        Self::new(Statistic::CointegratingT, d1, Some((d2, correlation)))
    }

    /// Sets whether the regression has an intercept; by default it has none.
    #[must_use]
    pub fn intercept(self, intercept: bool) -> Self {
        Self { intercept, ..self }
    }

    /// Sets the type of the noises; by default I.
    #[must_use]
    pub fn process_type(self, process_type: ProcessType) -> Self {
        Self { process_type, ..self }
    }

    /// The statistic's distribution for samples of `n`.
    ///
    /// # Errors
    /// As for [`plan`](Self::plan) and [`Plan::distribution`].
    pub fn critical_values(
        &self,
        n: usize,
        monte_carlo: &MonteCarlo,
    ) -> Result<CriticalValues, Error> {
        let distribution = self.plan(n)?.distribution(monte_carlo, |path| self.value(path))?;
        Ok(CriticalValues { functional: *self, n, seed: monte_carlo.seed(), distribution })
    }

    /// The plan of the noises.
    ///
    /// # Errors
    /// `n` is below 4 or too large, an order is not strictly between -1 and 20, or the correlation
    /// is not strictly between -1 and 1.
    pub fn plan(&self, n: usize) -> Result<Plan, Error> {
        check::count("n", n, MIN_LEN..=crate::plan::MAX_LEN)?;
        let Some((d2, correlation)) = self.second else {
            return Arfima::new(self.d1)?.process_type(self.process_type).plan(n);
        };
        check::between("correlation", correlation, -1.0, 1.0)?;
        let covariance = array![[1.0, correlation], [correlation, 1.0]];
        VectorArfima::new(&[self.d1, d2])?
            .covariance(covariance)
            .process_type(self.process_type)
            .plan(n)
    }

    /// The statistic of a path of the noises: `x`, or `x1` followed by `x2`.
    ///
    /// # Errors
    /// The path is too short, is not two equal halves where it must be, or holds a value that is
    /// not finite; or the statistic does not exist for it.
    pub fn evaluate(&self, path: &[f64]) -> Result<f64, Error> {
        let series = 1 + usize::from(self.second.is_some());
        check::min_len("path", path.len(), series * MIN_LEN)?;
        check::same_len("path", path.len(), path.len() / series * series)?;
        check::finite("path", path)?;
        let value = self.value(path);
        if !value.is_finite() {
            let reason = "the statistic does not exist for this path: it is constant, collinear or too large";
            return Err(Error::Unsupported { reason });
        }
        Ok(value)
    }

    fn value(&self, path: &[f64]) -> f64 {
        let (summed, response) = match self.second {
            Some(_) => path.split_at(path.len() / 2),
            None => (&path[..path.len() - 1], &path[1..]),
        };
        let count = response.len() as f64;
        let demeans_response = self.intercept && self.statistic == Statistic::DickeyFullerT;
        let sums = Sums::new(summed, response, self.intercept, demeans_response);
        let d2 = self.second.map_or(0.0, |(d2, _)| d2);
        let correlation = sums.cross / (sums.regressor_squares * sums.squares).sqrt();
        let t_ratio = correlation / (1.0 - correlation * correlation).sqrt();
        let (summed_unit, response_unit) = sums.units;
        match self.statistic {
            Statistic::DickeyFuller => {
                (count + 1.0) * sums.cross / sums.regressor_squares * (response_unit / summed_unit)
            }
            Statistic::DickeyFullerT => (count - 1.0 - f64::from(self.intercept)).sqrt() * t_ratio,
            Statistic::StochasticIntegral => {
                sums.cross / count.powf(1.0 + self.d1 + d2) * summed_unit * response_unit
            }
            Statistic::CointegratingT => count.powf(0.5 - d2) * t_ratio,
        }
    }
}

/// The sums for regressing a response on the partial sums of a series.
struct Sums {
    regressor_squares: f64,
    cross: f64,
    /// Of the response.
    squares: f64,
    /// What the series and the response were divided by.
    units: (f64, f64),
}

impl Sums {
    fn new(summed: &[f64], response: &[f64], demeans_sums: bool, demeans_response: bool) -> Self {
        let units = (binary_scale(summed), binary_scale(response));
        let shrink = (units.0.recip(), units.1.recip());
        // The first value is only a level, which demeaning removes; left in, it would cost digits.
        let first = if demeans_sums { 0.0 } else { summed[0] * shrink.0 };
        let levels = || {
            summed[1..]
                .iter()
                .chain(&[0.0])
                .scan(first, |level, step| Some(std::mem::replace(level, *level + step * shrink.0)))
        };
        let centre = if demeans_sums { levels().sum::<f64>() / summed.len() as f64 } else { 0.0 };
        let mean = if demeans_response { mean(response) } else { 0.0 };
        let mut sums = Self { regressor_squares: 0.0, cross: 0.0, squares: 0.0, units };
        for (level, value) in levels().zip(response) {
            let (level, value) = (level - centre, (value - mean) * shrink.1);
            sums.regressor_squares += level * level;
            sums.cross += level * value;
            sums.squares += value * value;
        }
        sums
    }
}

impl fmt::Display for Functional {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.statistic {
            Statistic::DickeyFuller => "Dickey-Fuller coefficient statistic",
            Statistic::DickeyFullerT => "Dickey-Fuller t statistic",
            Statistic::StochasticIntegral => "Stochastic integral",
            Statistic::CointegratingT => "Cointegrating t statistic",
        })?;
        write!(
            f,
            ", {} intercept, {}, ",
            if self.intercept { "with" } else { "no" },
            self.process_type
        )?;
        match self.second {
            None => write!(f, "d = {}", self.d1),
            Some((d2, correlation)) => {
                write!(f, "d1 = {}, d2 = {d2}, correlation {correlation}", self.d1)
            }
        }
    }
}

/// The simulated law of a [`Functional`]. Its `Display` is a table of critical values.
#[derive(Debug, Clone, PartialEq)]
pub struct CriticalValues {
    functional: Functional,
    n: usize,
    seed: u64,
    distribution: Distribution,
}

impl CriticalValues {
    /// The number of paths simulated unless another is asked for.
    pub const DEFAULT_REPLICATIONS: u64 = 100_000;

    /// The value that the statistic stays at or below with this probability.
    ///
    /// # Errors
    /// `probability` is not strictly between 0 and 1.
    pub fn at(&self, probability: f64) -> Result<Estimate, Error> {
        Ok(self.distribution.quantile(probability)?)
    }

    /// The whole distribution, for p-values, moments and densities.
    pub fn distribution(&self) -> &Distribution {
        &self.distribution
    }

    /// The statistic.
    pub fn functional(&self) -> Functional {
        self.functional
    }

    /// The sample size.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }
}

impl fmt::Display for CriticalValues {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\nn = {}, seed {}, {}", self.functional, self.n, self.seed, self.distribution)
    }
}
