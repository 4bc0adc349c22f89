use super::fit::{check_d_range, search_warnings};
use super::interval::interval_setter;
use super::local_whittle::DEFAULT_RANGE;
use super::methods::Method;
use super::whittle_regression::{MAX_TERMS, WhittleRegression};
use crate::sample::{Sample, require_frequencies};
use crate::season::season_setter;
use crate::{
    Bandwidth, Error, Estimator, IntervalMethod, Memory, MemoryFit, Minimum, Season, Taper, Warning,
};
use fts_core::check;
use fts_core::maybe::Maybe;

/// An estimate above this is made again on the differences.
const DIFFERENCE_ABOVE: f64 = 0.75;
/// The asymptotic standard error with 1, 2 and 3 terms, as a multiple of local Whittle's.
const ERROR_FACTORS: [f64; 3] = [1.5, 1.875, 2.1875];

/// The local polynomial Whittle estimator of Andrews and Sun (2004), for short-run dynamics.
///
/// ```text
/// spectrum near zero:  G lambda^(-2d) exp(t_1 lambda^2 + ... + t_r lambda^(2r))
/// ```
///
/// The polynomial takes up most of the bias of local Whittle, at the price of an interval half as
/// wide again. The objective is convex. An estimate above 3/4 is made again on the differences, at
/// most twice. With `Z` the centred terms `2 log lambda`, `lambda^2` and so on at `k` frequencies,
/// the calibrated interval is built on
///
/// ```text
/// finite_se^2 = inverse(Z' Z)_11 k / (k - 2r - 4),
/// ```
///
/// whose last factor has no published source, and was checked by simulation.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | `2r + 5` to `n / 2` |
/// | [`terms`](Self::terms) | 1 | 1 to 3 |
/// | [`trend`](Self::trend) | 0 | 0 to 10 |
/// | [`d_range`](Self::d_range) | -1 to 3 | within -3 to 5 |
///
/// ```
/// let x = fbm_sim::Arfima::new(0.2)?.ar(&[0.6]).plan(2500)?.sample(&mut fbm_sim::stream(1, 0))?;
/// assert!(longmem_est::LocalPolynomialWhittle::new().fit(&x)?.interval().contains(0.2));
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LocalPolynomialWhittle {
    bandwidth: Bandwidth,
    terms: usize,
    trend: usize,
    d_range: (f64, f64),
    season: Option<Season>,
    interval: IntervalMethod,
}

impl Default for LocalPolynomialWhittle {
    fn default() -> Self {
        let (bandwidth, season, interval) = Default::default();
        Self { bandwidth, terms: 1, trend: 0, d_range: DEFAULT_RANGE, season, interval }
    }
}

impl LocalPolynomialWhittle {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    /// Sets `r`, the number of even powers in the polynomial.
    #[must_use]
    pub fn terms(self, terms: usize) -> Self {
        Self { terms, ..self }
    }

    /// First removes a polynomial trend of this degree by least squares.
    #[must_use]
    pub fn trend(self, trend: usize) -> Self {
        Self { trend, ..self }
    }

    /// Sets the range that the estimate is kept within.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { d_range: (low, high), ..self }
    }

    season_setter!();
    interval_setter!();

    /// Estimates `d`.
    ///
    /// # Errors
    /// As for [`LocalWhittle::fit`](crate::LocalWhittle::fit).
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let Self { terms, trend, d_range, .. } = *self;
        check_d_range(d_range)?;
        check::count("terms", terms, 1..=MAX_TERMS - 1)?;
        let sample = Sample::adjusted(x, trend, self.season)?;
        let m = self.bandwidth.resolve(sample.len(), PolynomialFit::min_bandwidth(terms))?;
        let (mut found, mut differenced) = (PolynomialFit::new(&sample, m, terms)?, None);
        for differences in [1.0, 2.0] {
            if found.d > DIFFERENCE_ABOVE + differences - 1.0 {
                let next = differenced.as_ref().unwrap_or(&sample).increments()?;
                found = PolynomialFit::new(&next, m.min(next.len() / 2), terms)?;
                (found.d, differenced) = (found.d + differences, Some(next));
            }
        }
        let d = found.d.clamp(d_range.0, d_range.1);
        let minimum = Minimum::new(d, found.objective, d != found.d);
        let mut warnings = search_warnings(&[], &minimum);
        let advice = "difference the series if d is high, or sum it if d is low";
        warnings.extend(Warning::outside_theory("d", d, (-0.5, 2.0 + DIFFERENCE_ABOVE), advice));
        let errors = (ERROR_FACTORS[terms - 1] / (2.0 * (m as f64).sqrt()), found.se);
        let fit = MemoryFit::new(
            Estimator::LocalPolynomialWhittle { terms, d_range },
            sample.len(),
            d,
            errors,
        );
        let fit = MemoryFit { bandwidth: Some(m), trend, minima: vec![minimum], warnings, ..fit };
        fit.finish(&sample, None, self.interval)
    }
}

impl Method for LocalPolynomialWhittle {
    fn defaults() -> Memory {
        let it = Self::new();
        Memory {
            bandwidth: Some(it.bandwidth),
            terms: Some(it.terms),
            trend: Some(it.trend),
            d_range: Some(it.d_range),
            ..Memory::default()
        }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new()
            .maybe(settings.bandwidth, Self::bandwidth)
            .maybe(settings.terms, Self::terms)
            .maybe(settings.trend, Self::trend)
            .maybe_pair(settings.d_range, Self::d_range)
            .maybe(settings.season, Self::season)
            .maybe(settings.interval, Self::interval)
            .fit(x)
    }
}

/// The unbounded estimate on a series as it stands.
pub(crate) struct PolynomialFit {
    pub(crate) d: f64,
    /// The finite-sample standard error.
    pub(crate) se: f64,
    objective: f64,
}

impl PolynomialFit {
    pub(crate) fn min_bandwidth(terms: usize) -> usize {
        2 * terms + 5
    }

    pub(crate) fn new(sample: &Sample, m: usize, terms: usize) -> Result<Self, Error> {
        let ordinates = Taper::None.ordinates(sample, 0.0, m)?;
        let (logs, count) = (&ordinates.log_frequencies, ordinates.count(m));
        require_frequencies(count, Self::min_bandwidth(terms))?;
        ordinates.low.require_any(m)?;
        // Relative to the highest frequency, so that every term is of order 1.
        let power = |k: usize| {
            logs.iter().map(|log| ((2 * k) as f64 * (log - logs[count - 1])).exp()).collect()
        };
        let memory = logs.iter().map(|log| 2.0 * log).collect();
        let regression =
            WhittleRegression::new([memory].into_iter().chain((1..=terms).map(power)).collect());
        let ((d, objective), variance) =
            (regression.fit(&ordinates.powers, 0.3).zip(regression.variance()))
                .ok_or(Error::NoLikelihood)?;
        let se = (variance * count as f64 / (count - 2 * terms - 4) as f64).sqrt();
        Ok(Self { d, se, objective: objective + sample.log_variance_scale() })
    }
}
