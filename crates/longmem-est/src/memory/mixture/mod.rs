//! Local Whittle estimators for long memory mixed with noise or with level shifts.

mod profile;
mod weights;

pub(super) use profile::Profile;

use super::interval::{Uncertainty, interval_setter};
use super::methods::Method;
use crate::sample::{Sample, require_frequencies};
use crate::season::season_setter;
use crate::{
    Bandwidth, Error, Estimator, IntervalMethod, Memory, MemoryFit, Season, Taper, Warning,
};
use fts_core::maybe::Maybe;
use fts_core::moments;
use std::sync::Arc;
use weights::Terms;

const MIN_BANDWIDTH: usize = 6;
/// Below this length the model with both contaminations says almost nothing of `d`.
const LEN_FOR_BOTH: usize = 10_000;

/// What is mixed with the long memory.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Contamination {
    /// Added white noise, as in realised volatility: the method `lwn` of Hurvich, Moulines and
    /// Soulier (2005). `d` runs from 0.01 to 0.99.
    Noise,
    /// Level shifts or a trend: the method `lwlfc` of Hou and Perron (2014). `d` runs from -0.49
    /// to 0.99.
    Shifts,
    /// Both: the method `lwplfc`, for series of 10,000 values or more. `d` runs from 0.01 to 0.99.
    Both,
}

/// The local Whittle estimator of a stationary or mean-reverting series that is contaminated.
///
/// ```text
/// minimise  log mean(I_j / g_j) + mean(log g_j),    g = lambda^(-2d) + a + b lambda^-2 / n
/// ```
///
/// The noise ratio `a` and the shift ratio `b` are at least 0, and a model may lack either. The
/// data can hardly tell noise from shifts, and the wrong model is worse than none, so choose by
/// what you know of the series.
///
/// The whole range of `d` is scanned, with the ratios at their best for each. The calibrated
/// interval spans every `d` that a likelihood-ratio test does not reject, and `finite_se` is its
/// width over 3.92. The asymptotic `se`, `(1 + 2d) / (4 d sqrt(m))` with noise alone and otherwise
/// `1 / (2 sqrt(m))`, is far too small when there are shifts.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | 6 to `n / 2` |
/// | [`trend`](Self::trend) | 0 | 0 to 10 |
///
/// pyelw's default bandwidth is `n^0.8`, at which short-run dynamics bias the estimate badly.
///
/// ```
/// use longmem_est::{Contamination, MixtureWhittle};
///
/// let noise = fbm_sim::Arfima::new(0.2)?.plan(3000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let x: Vec<f64> = noise.iter().zip(0..).map(|(x, t)| x + f64::from(t / 1100)).collect();
/// assert!(MixtureWhittle::new(Contamination::Shifts).fit(&x)?.interval().contains(0.2));
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MixtureWhittle {
    contamination: Contamination,
    bandwidth: Bandwidth,
    trend: usize,
    season: Option<Season>,
    interval: IntervalMethod,
}

impl MixtureWhittle {
    /// The default settings, for this contamination.
    pub fn new(contamination: Contamination) -> Self {
        let (bandwidth, trend, season, interval) = Default::default();
        Self { contamination, bandwidth, trend, season, interval }
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    /// First removes a polynomial trend of this degree by least squares.
    #[must_use]
    pub fn trend(self, trend: usize) -> Self {
        Self { trend, ..self }
    }

    season_setter!();
    interval_setter!();

    /// Estimates `d`.
    ///
    /// # Errors
    /// As for [`LocalWhittle::fit`](crate::LocalWhittle::fit).
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let Self { contamination, trend, .. } = *self;
        let sample = Sample::adjusted(x, trend, self.season)?;
        let (n, m) = (sample.len(), self.bandwidth.resolve(sample.len(), MIN_BANDWIDTH)?);
        let ordinates = Taper::None.ordinates(&sample, 0.0, m)?;
        require_frequencies(ordinates.count(m), MIN_BANDWIDTH)?;
        ordinates.low.require_any(m)?;

        // Frequencies are measured from their geometric mean, and powers from their mean.
        let (centre, level) =
            (moments::mean(&ordinates.log_frequencies), moments::mean(&ordinates.powers));
        let logs = Vec::from_iter(ordinates.log_frequencies.iter().map(|log| log - centre));
        let powers = Vec::from_iter(ordinates.powers.iter().map(|power| power / level));
        let noise = (contamination != Contamination::Shifts).then(|| vec![1.0; logs.len()]);
        let shifts = (contamination != Contamination::Noise)
            .then(|| logs.iter().map(|log| (-2.0 * log).exp()).collect());
        let range = (if noise.is_some() { 0.01 } else { -0.49 }, 0.99);
        let profile = Profile::new(Terms::new(&powers, [noise, shifts]), logs, range)
            .ok_or(Error::NoLikelihood)?;

        let d = profile.lowest().map_or((range.0 + range.1) / 2.0, |lowest| lowest.at);
        let weights = profile.lowest().map(|_| profile.evaluator()(d).0);
        let ratio = |term: usize, power: f64| {
            weights
                .map(|weights| weights[term] / weights[0] * (2.0 * (power - d) * centre).exp())
                .filter(|ratio| ratio.is_finite())
        };
        let (noise_ratio, shift_ratio) =
            (ratio(1, 0.0), ratio(2, 1.0).map(|ratio| ratio * n as f64));
        let factor =
            if contamination == Contamination::Noise { (1.0 + 2.0 * d) / (2.0 * d) } else { 1.0 };
        let (lower, upper) = profile.interval(0.95);
        let errors = (factor / (2.0 * (m as f64).sqrt()), (upper - lower) / 3.92);

        let (warnings, mut minima) = (self.warnings(&profile, range, n), profile.minima.clone());
        minima
            .iter_mut()
            .for_each(|minimum| minimum.objective += level.ln() + sample.log_variance_scale());
        let fit = MemoryFit::new(
            Estimator::MixtureWhittle { contamination, noise_ratio, shift_ratio },
            n,
            d,
            errors,
        );
        let uncertainty = Uncertainty::Profile(Arc::new(profile));
        let fit = MemoryFit { bandwidth: Some(m), trend, minima, warnings, uncertainty, ..fit };
        fit.finish(&sample, None, self.interval)
    }

    fn warnings(&self, profile: &Profile, range: (f64, f64), n: usize) -> Vec<Warning> {
        let Some(lowest) = profile.lowest() else {
            let reason = "the noise or the shifts explain the whole spectrum, so d is arbitrary; the series may have no memory of its own, or be a path whose increments you should take";
            return Vec::from_iter(Warning::doubt("no-memory-left", true, reason));
        };
        let gaps =
            profile.minima.iter().map(|rival| (rival.at, rival.objective - lowest.objective));
        let rivals = gaps.filter(|&(at, gap)| at != lowest.at && gap <= profile.allowance(0.95));
        let (lower, upper) = profile.interval(0.95);
        let doubts = [
            Warning::doubt(
                "interval-at-end",
                lower == range.0 || upper == range.1,
                "the interval reaches an end of this method's range, so the data do not bound d on that side; a longer series would, and a path needs --method elw2",
            ),
            Warning::doubt(
                "short-for-lwplfc",
                self.contamination == Contamination::Both && n < LEN_FOR_BOTH,
                "below 10,000 values this method says almost nothing of d; use --method lwn for noise, or --method lwlfc for level shifts",
            ),
        ];
        doubts
            .into_iter()
            .flatten()
            .chain(rivals.map(|(at, gap)| Warning::rival_optimum("d", at, gap)))
            .collect()
    }
}

/// The table's entry for the model that has the noise and the shifts.
pub(super) struct Mixture<const NOISE: bool, const SHIFTS: bool>;

impl<const NOISE: bool, const SHIFTS: bool> Mixture<NOISE, SHIFTS> {
    const CONTAMINATION: Contamination = match (NOISE, SHIFTS) {
        (true, true) => Contamination::Both,
        (true, false) => Contamination::Noise,
        (false, _) => Contamination::Shifts,
    };
}

impl<const NOISE: bool, const SHIFTS: bool> Method for Mixture<NOISE, SHIFTS> {
    fn defaults() -> Memory {
        let it = MixtureWhittle::new(Self::CONTAMINATION);
        Memory { bandwidth: Some(it.bandwidth), trend: Some(it.trend), ..Memory::default() }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        MixtureWhittle::new(Self::CONTAMINATION)
            .maybe(settings.bandwidth, MixtureWhittle::bandwidth)
            .maybe(settings.trend, MixtureWhittle::trend)
            .maybe(settings.season, MixtureWhittle::season)
            .maybe(settings.interval, MixtureWhittle::interval)
            .fit(x)
    }
}
