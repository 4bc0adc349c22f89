use super::bandwidth::resolve_all;
use super::diagnostics::DRIFT;
use super::fit::{check_d_range, search_warnings};
use super::interval::finite_se;
use super::taper::Ordinates;
use crate::memory::interval::interval_setter;
use crate::memory::methods::Method;
use crate::sample::{Sample, require_frequencies};
use crate::season::season_setter;
use crate::{
    Bandwidth, Error, Estimator, IntervalMethod, Memory, MemoryFit, Minimum, Season, Taper,
};
use fts_core::Warning;
use fts_core::maybe::Maybe;
use fts_core::optim::convex_minimum;

/// The local Whittle (Gaussian semiparametric) estimator of Robinson (1995), with optional tapers.
///
/// ```text
/// minimise  log mean(I_j lambda_j^(2d)) - 2 d mean(log lambda_j),    j = 1..=m
/// ```
///
/// The objective is convex, so its one minimum is global. The standard error is `1 / sqrt(4m)`
/// without a taper; [`Taper`] gives the others and the range of `d` for each. The cost is one FFT.
///
/// The calibrated interval is built on the error at the `k` frequencies used, where `v` is
/// `log lambda` less its mean and `F` allows for the taper. The `3 / k` is empirical.
///
/// ```text
/// finite_se^2 = F (1 + 3 / k) / (4 sum v_j^2)
/// ```
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | two usable frequencies, up to `n / 2` |
/// | [`taper`](Self::taper) | none | |
/// | [`trend`](Self::trend) | 0 | 0 to 10 |
/// | [`demean`](Self::demean) | yes | |
/// | [`d_range`](Self::d_range) | -1 to 3 | within -3 to 5 |
///
/// With a taper the means run over the frequencies actually used. pyelw weighs them by `step / m`
/// instead, which differs unless the step divides `m`. R's `LongMemoryTS::local.W` divides by
/// `m - 2`, which lowers its estimate.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LocalWhittle {
    bandwidth: Bandwidth,
    taper: Taper,
    trend: usize,
    demean: bool,
    d_range: (f64, f64),
    season: Option<Season>,
    interval: IntervalMethod,
}

pub(crate) const DEFAULT_RANGE: (f64, f64) = (-1.0, 3.0);

impl Default for LocalWhittle {
    fn default() -> Self {
        let (bandwidth, taper, season, interval) = Default::default();
        Self { bandwidth, taper, trend: 0, demean: true, d_range: DEFAULT_RANGE, season, interval }
    }
}

impl LocalWhittle {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    /// Sets the taper.
    #[must_use]
    pub fn taper(self, taper: Taper) -> Self {
        Self { taper, ..self }
    }

    /// First removes a polynomial trend of this degree by least squares.
    #[must_use]
    pub fn trend(self, trend: usize) -> Self {
        Self { trend, ..self }
    }

    /// Whether to subtract the sample mean before tapering. Other packages do not, and the level
    /// then leaks through the Bartlett and Kolmogorov tapers unless their step divides `n`.
    #[must_use]
    pub fn demean(self, demean: bool) -> Self {
        Self { demean, ..self }
    }

    /// Sets the range searched.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { d_range: (low, high), ..self }
    }

    season_setter!();
    interval_setter!();

    /// Estimates `d`.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant, a pure trend or
    /// without low frequencies; or a setting is out of range.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        Ok(self.across_bandwidths(x, [self.bandwidth])?.remove(0))
    }

    /// Estimates `d` at each of `bandwidths`, from one FFT.
    ///
    /// # Errors
    /// As for [`fit`](Self::fit), or there is no bandwidth.
    pub fn across_bandwidths(
        &self,
        x: &[f64],
        bandwidths: impl IntoIterator<Item = impl Into<Bandwidth>>,
    ) -> Result<Vec<MemoryFit>, Error> {
        check_d_range(self.d_range)?;
        let sample = Sample::adjusted(x, self.trend, self.season)?;
        let (counts, widest) =
            resolve_all(bandwidths, &sample, sample.len(), 2 * self.taper.step())?;
        let ordinates = tapered(&sample, self.taper, self.demean, widest)?;
        let fit = |(asked, m): (Bandwidth, usize)| {
            let used = ordinates.count(m);
            require_frequencies(used, 2)?;
            let mut minimum = minimise(&ordinates, m, used, used as f64, self.d_range)?;
            minimum.objective += sample.log_variance_scale();
            let mut warnings = search_warnings(&[], &minimum);
            let advice = "difference the series or use the two-step exact local Whittle estimator";
            warnings.extend(Warning::outside_theory(
                "d",
                minimum.at,
                self.taper.valid_range(),
                advice,
            ));
            let Self { taper, demean, d_range, trend, .. } = *self;
            let estimator = Estimator::LocalWhittle { taper, demean: demean || trend > 0, d_range };
            let se = (taper.variance_factor() / (4 * m) as f64).sqrt();
            let leakage = taper.variance_factor() / taper.step() as f64;
            let errors = (se, finite_se(&ordinates.log_frequencies[..used], leakage));
            let fit = MemoryFit::new(estimator, sample.len(), minimum.at, errors)
                .at_bandwidth((asked, m));
            MemoryFit { trend, minima: vec![minimum], warnings, ..fit }.finish(
                &sample,
                DRIFT,
                self.interval,
            )
        };
        counts.into_iter().map(fit).collect()
    }
}

impl Method for LocalWhittle {
    const CHOOSES_BANDWIDTH: bool = true;

    fn defaults() -> Memory {
        let it = Self::new();
        Memory {
            bandwidth: Some(it.bandwidth),
            trend: Some(it.trend),
            taper: Some(it.taper),
            d_range: Some(it.d_range),
            ..Memory::default()
        }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new()
            .maybe(settings.bandwidth, Self::bandwidth)
            .maybe(settings.trend, Self::trend)
            .maybe(settings.taper, Self::taper)
            .maybe_pair(settings.d_range, Self::d_range)
            .maybe(settings.season, Self::season)
            .maybe(settings.interval, Self::interval)
            .fit(x)
    }
}

fn tapered(sample: &Sample, taper: Taper, demean: bool, m: usize) -> Result<Ordinates, Error> {
    if taper == Taper::HurvichChen {
        // This taper differences the series, which would make a straight line all rounding error.
        Sample::new(&sample.values, 1)?;
    }
    taper.ordinates(sample, if demean { 0.0 } else { sample.level }, m)
}

/// Minimises over the first `used` ordinates, which reach frequency `m`, dividing sums by `divisor`.
pub(crate) fn minimise(
    ordinates: &Ordinates,
    m: usize,
    used: usize,
    divisor: f64,
    range: (f64, f64),
) -> Result<Minimum, Error> {
    ordinates.low.require_any(m)?;
    let logs = &ordinates.log_frequencies[..used];
    let mean_log = logs.iter().sum::<f64>() / divisor;
    let sums = |d: f64| {
        let terms = logs.iter().zip(&ordinates.powers);
        terms.fold((0.0, 0.0), |(total, weighted), (log, power)| {
            let term = power * (2.0 * (d - ordinates.differences) * log).exp();
            (total + term, weighted + term * log)
        })
    };
    let objective = |d| (sums(d).0 / divisor).ln() - 2.0 * (d - ordinates.differences) * mean_log;
    let slope = |d| {
        let (total, weighted) = sums(d);
        weighted / total - mean_log
    };
    convex_minimum(objective, slope, range)
        .ok_or(Error::ZeroPeriodogram { frequency: 1, bandwidth: m })
}

/// The first step of Shimotsu's (2010) program: a Kolmogorov taper on the series as given, with
/// weights `3 / m`.
pub(crate) struct FirstStep(Ordinates);

impl FirstStep {
    pub(crate) const MIN_BANDWIDTH: usize = 6;

    pub(crate) fn new(sample: &Sample, widest: usize) -> Result<Self, Error> {
        tapered(sample, Taper::Kolmogorov, false, widest).map(Self)
    }

    pub(crate) fn estimate(&self, m: usize) -> Result<f64, Error> {
        let used = self.0.count(m);
        let emptied = (m / 3 - used) as f64;
        Ok(minimise(&self.0, m, used, m as f64 / 3.0 - emptied, DEFAULT_RANGE)?.at)
    }
}
