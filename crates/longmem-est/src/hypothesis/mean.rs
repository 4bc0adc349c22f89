//! Whether a mean or a trend is significant once long memory is allowed for.

use crate::memory::diagnostics::{DRIFT, Diagnosis};
use crate::sample::{Sample, require_frequencies};
use crate::season::season_setter;
use crate::{Bandwidth, Error, Interval, Season, Warning};
use fts_core::autocorrelation::autocovariances;
use fts_core::distributions::{normal_cdf, student_t_quantile};
use fts_core::format;
use fts_core::optim::root;
use fts_core::periodogram::{frequency, log_chord};
use fts_core::{check, covariance, moments, simd};
use std::fmt;

/// The values of `d` averaged over run from -0.495 to 1.495, and so avoid 1/2.
const ORDERS: usize = 200;
const LOWEST_ORDER: f64 = -0.495;
const ORDER_STEP: f64 = 0.01;
/// A `d` with less than this share of the largest weight changes no digit that matters.
const NEGLIGIBLE: f64 = 1e-18;
const MIN_FREQUENCIES: usize = 3;

/// The interval and the test of a series' mean, or of its linear trend, under long memory.
///
/// The estimate is the sample mean or the least-squares slope. Under long memory it is far less
/// precise than the textbook t interval says, and how much less depends on `d`. So its law is taken
/// as a mixture of normals, one for each `d` from -1/2 to 3/2:
///
/// - the weight of `d` is its local Whittle likelihood on the residuals, less their lowest frequency
///   if a trend was fitted;
/// - its variance is the exact one for fractional noise of that order, at the local Whittle scale.
///
/// A series with `d > 1/2` has no mean, so those orders count only for a slope. The method has no
/// published source, and was checked by simulation.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`trend`](Self::trend) | no | |
/// | [`null`](Self::null) | 0 | finite |
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | 4 to `n / 2` |
///
/// ```
/// let x = fbm_sim::Arfima::new(0.35)?.plan(1000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let fit = longmem_est::MeanTest::new().trend(true).test(&x)?;
/// let (ours, naive) = (fit.interval().unwrap(), fit.naive_interval());
/// assert!(ours.upper() - ours.lower() > 3.0 * (naive.upper() - naive.lower()));
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct MeanTest {
    trend: bool,
    null: f64,
    bandwidth: Bandwidth,
    season: Option<Season>,
}

/// One order of memory in the mixture.
#[derive(Debug, Clone, Copy)]
struct Order {
    d: f64,
    weight: f64,
    /// The variance of the shocks of fractional noise of this order that fits the low frequencies.
    scale: f64,
}

impl MeanTest {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to test the slope of a linear trend, per row, in place of the mean.
    #[must_use]
    pub fn trend(self, trend: bool) -> Self {
        Self { trend, ..self }
    }

    /// Sets the value that the p-value tests.
    #[must_use]
    pub fn null(self, null: f64) -> Self {
        Self { null, ..self }
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    season_setter!();

    /// Gives the interval and the test.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant, a pure trend or
    /// without low frequencies; or a setting is out of range.
    pub fn test(&self, x: &[f64]) -> Result<MeanResult, Error> {
        self.test_at(x, &Vec::from_iter(0..x.len()))
    }

    /// [`test`](Self::test) for a series with gaps, whose values stand in these `rows`. Closing the
    /// gaps would steepen a trend. The memory is still estimated as if they were closed.
    ///
    /// # Errors
    /// As for [`test`](Self::test), or `rows` does not rise, with a row for each value.
    pub fn test_at(&self, x: &[f64], rows: &[usize]) -> Result<MeanResult, Error> {
        check::real("null", self.null)?;
        check::same_len("rows", rows.len(), x.len())?;
        check::min_len("x", x.len(), crate::sample::MIN_LEN)?;
        if !rows.is_sorted_by(|earlier, later| earlier < later) {
            return Err(Error::Unsupported { reason: "the rows of the values must rise" });
        }
        let adjusted = self.season.map(|season| season.adjust_at(x, rows)).transpose()?;
        let (x, season) = adjusted.as_ref().map_or((x, None), |(x, season)| (x, Some(*season)));
        let (centred, n) = (Sample::adjusted(x, 0, season)?, x.len());
        let m = self.bandwidth.resolve(n, MIN_FREQUENCIES + 1)?;

        // The estimate is the sum of the weights times the series.
        let mut times = Vec::from_iter(rows.iter().map(|row| (row - rows[0]) as f64));
        let middle = moments::mean(&times);
        times.iter_mut().for_each(|time| *time -= middle);
        let spread = simd::dot(&times, &times);
        let weight = |time: &f64| if self.trend { time / spread } else { (n as f64).recip() };
        let weights: Vec<f64> = times.iter().map(weight).collect();
        let estimate =
            if self.trend { simd::dot(&weights, &centred.values) } else { centred.level };
        let detrended = self.trend.then(|| centred.less(estimate, &times)).transpose()?;
        let residuals = detrended.as_ref().unwrap_or(&centred);
        let df = n
            - 1
            - usize::from(self.trend)
            - self.season.map_or(0, |season| season.period() as usize - 1).min(n / 2);
        let naive_variance = simd::dot(&residuals.values, &residuals.values) / df as f64
            * simd::dot(&weights, &weights);
        let naive_reach = student_t_quantile(0.975, df) * naive_variance.sqrt();

        let mut orders = self.orders(residuals, m)?;
        let d = orders
            .iter()
            .fold(orders[0], |best, next| if next.weight > best.weight { *next } else { best })
            .d;
        let total = |orders: &[Order]| orders.iter().map(|order| order.weight).sum::<f64>();
        let without_mean =
            if self.trend { 0.0 } else { total(&orders[ORDERS / 2..]) / total(&orders) };
        let above_one = total(&orders[3 * ORDERS / 4..]) / total(&orders);
        orders.retain(|order| order.weight > NEGLIGIBLE && (self.trend || order.d < 0.5));
        let law = (without_mean <= 0.95).then(|| Law::new(&orders, &weights, rows)).transpose()?;

        let doubts = [
            Warning::doubt(
                "no-mean",
                law.is_none(),
                "d is above 1/2, so the series has no mean; ask for its --trend, or for the mean of its differences",
            ),
            Warning::doubt(
                "mean-may-not-exist",
                law.is_some() && without_mean > 0.05,
                "d may be above 1/2, where a series has no mean; the interval takes it to be below",
            ),
            Warning::doubt(
                "trend-of-high-order",
                self.trend && above_one > 0.95,
                "d is above 1, where the interval is too short; take the mean of the differences",
            ),
        ];
        let mut warnings = Diagnosis::new(residuals, Some(m), DRIFT)?.warnings;
        warnings.extend(doubts.into_iter().flatten());
        let unit = centred.scale;
        let about = |reach: f64| {
            let ends = [(estimate - reach) * unit, (estimate + reach) * unit];
            check::finite("the interval", &ends).map(|()| Interval::new(ends[0], ends[1], 0.95))
        };
        Ok(MeanResult {
            settings: *self,
            estimate: estimate * unit,
            interval: law.as_ref().and_then(Law::reach).map(about).transpose()?,
            p_value: law.map(|law| law.p_value(estimate - self.null / unit)),
            naive_interval: about(naive_reach)?,
            bandwidth: m,
            n,
            d,
            warnings,
        })
    }

    /// Each order with its likelihood, as a share of the largest.
    fn orders(&self, residuals: &Sample, m: usize) -> Result<Vec<Order>, Error> {
        let (n, low) = (residuals.len(), residuals.low(m)?);
        // Fitting a trend takes much of the lowest frequency with it.
        let used = residuals.usable(1 + usize::from(self.trend)..=m);
        require_frequencies(used.len(), MIN_FREQUENCIES)?;
        low.require_any(m)?;
        let logs: Vec<f64> = used.iter().map(|&j| 2.0 * log_chord(frequency(j, n))).collect();
        let (mean_log, steps) =
            (moments::mean(&logs), Vec::from_iter(logs.iter().map(|log| (ORDER_STEP * log).exp())));
        let whiten = |(j, log): (&usize, &f64)| {
            low.sums[j - 1].norm_sqr() / n as f64 * (LOWEST_ORDER * log).exp()
        };
        let mut whitened: Vec<f64> = used.iter().zip(&logs).map(whiten).collect();
        let mut orders = Vec::with_capacity(ORDERS);
        for d in (0..ORDERS).map(|step| LOWEST_ORDER + ORDER_STEP * step as f64) {
            let scale = moments::mean(&whitened);
            let loglik = -(used.len() as f64) * (scale.ln() - d * mean_log);
            orders.push(Order { d: (1000.0 * d).round() / 1000.0, weight: loglik, scale });
            simd::multiply(&mut whitened, &steps);
        }
        let best = orders.iter().map(|order| order.weight).fold(f64::NEG_INFINITY, f64::max);
        orders.iter_mut().for_each(|order| order.weight = (order.weight - best).exp());
        best.is_finite()
            .then_some(orders)
            .ok_or(Error::ZeroPeriodogram { frequency: 2, bandwidth: m })
    }
}

/// The law of the estimate's error: the probability and the standard deviation of each normal.
struct Law(Vec<(f64, f64)>);

impl Law {
    fn new(orders: &[Order], of_values: &[f64], rows: &[usize]) -> Result<Self, Error> {
        let n = (rows[rows.len() - 1] - rows[0]).saturating_add(1);
        check::room("rows", n.saturating_mul(15))?;
        let mut weights = check::zeros("rows", n)?;
        rows.iter().zip(of_values).for_each(|(row, weight)| weights[row - rows[0]] = *weight);
        // Above 1/2 the series sums noise of order d - 1, on which the weights are their own sums.
        let sums = Vec::from_iter(weights.iter().scan(0.0, |sum, weight| {
            *sum += weight;
            Some(*sum)
        }));
        let overlaps = [autocovariances(&weights, n - 1)?, autocovariances(&sums, n - 1)?];
        let total: f64 = orders.iter().map(|order| order.weight).sum();
        let normal = |order: &Order| {
            let summed = usize::from(order.d > 0.5);
            let d = order.d - summed as f64;
            let mut terms =
                covariance::fractional_noise(d, d).zip(&overlaps[summed]).map(|(a, b)| a * b);
            let variance = n as f64 * (terms.next().unwrap_or(0.0) + 2.0 * terms.sum::<f64>());
            (order.weight / total, (order.scale * variance).sqrt())
        };
        let law: Vec<_> = orders.iter().map(normal).collect();
        law.iter().all(|(_, sd)| sd.is_normal()).then_some(Self(law)).ok_or(Error::NoLikelihood)
    }

    fn p_value(&self, error: f64) -> f64 {
        self.0
            .iter()
            .map(|(share, sd)| share * 2.0 * normal_cdf(-error.abs() / sd))
            .sum::<f64>()
            .min(1.0)
    }

    /// The half-width of the 95% interval.
    fn reach(&self) -> Option<f64> {
        let (least, most) = self
            .0
            .iter()
            .fold((f64::MAX, 0.0_f64), |(least, most), &(_, sd)| (least.min(sd), most.max(sd)));
        root(|log| self.p_value(log.exp()) - 0.05, (least.ln(), (3.0 * most).ln())).map(f64::exp)
    }
}

/// The outcome of a [`MeanTest`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct MeanResult {
    settings: MeanTest,
    n: usize,
    bandwidth: usize,
    d: f64,
    estimate: f64,
    interval: Option<Interval>,
    p_value: Option<f64>,
    naive_interval: Interval,
    warnings: Vec<Warning>,
}

impl MeanResult {
    /// The sample mean, or the least-squares slope per row.
    pub fn estimate(&self) -> f64 {
        self.estimate
    }

    /// The 95% interval that allows for the memory; `None` if the series has no mean.
    pub fn interval(&self) -> Option<Interval> {
        self.interval
    }

    /// The two-sided p-value of the null value; `None` if the series has no mean.
    pub fn p_value(&self) -> Option<f64> {
        self.p_value
    }

    /// The textbook t interval, which takes the residuals as independent.
    pub fn naive_interval(&self) -> Interval {
        self.naive_interval
    }

    /// The most likely memory of the residuals, to 0.01.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The highest Fourier frequency used.
    pub fn bandwidth(&self) -> usize {
        self.bandwidth
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Whether the estimate is a slope.
    pub fn is_trend(&self) -> bool {
        self.settings.trend
    }

    /// The value that the p-value tests.
    pub fn null(&self) -> f64 {
        self.settings.null
    }
}

impl fmt::Display for MeanResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A slope per row is small, and four decimals would hide it.
        let number = |value: f64| {
            if self.estimate.abs() < 0.1 { format!("{value:.3e}") } else { format::number(value) }
        };
        let show = |it: Interval| format!("[{}, {}]", number(it.lower()), number(it.upper()));
        let (title, name) =
            if self.is_trend() { ("Linear trend", "slope per row") } else { ("Mean", "mean") };
        writeln!(f, "{title}, allowing for long memory\n  {name:<14}{}", number(self.estimate))?;
        writeln!(f, "  95% interval  {}", self.interval.map_or("-".into(), show))?;
        writeln!(
            f,
            "  naive         {}, as if the rows were independent",
            show(self.naive_interval)
        )?;
        writeln!(
            f,
            "  p-value       {}, against {}",
            self.p_value.map_or("-".into(), format::p_value),
            self.null()
        )?;
        write!(
            f,
            "  d             {:.3}\n  observations  {}\n  bandwidth     {}",
            self.d, self.n, self.bandwidth
        )?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
