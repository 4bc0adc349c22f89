//! The restricted likelihood: its maxima, and the interval for `d` from its profile.

use super::peaks::{ABANDONED_GAP, Climbs, worth_refining};
use super::problem::stationary_stage;
use super::profile::Profile;
use super::space::Space;
use super::stage::{ArfimaPeak, Stage};
use crate::arfima::likelihood::gaussian::Gaussian;
use crate::arfima::likelihood::whittle::{Periodogram, Spectrum};
use crate::arfima::model::data::Data;
use crate::arfima::model::dynamics::{Dynamics, STATIONARY};
use crate::arfima::model::orders::Part;
use crate::arfima::model::regression::Regression;
use crate::arfima::model::settings::Arfima;
use crate::{Error, Interrupt, Interval};
use fts_core::fft::Complex64;
use fts_core::gls::coefficients;
use fts_core::newton::{LocalMaximum, Objective};
use fts_core::periodogram::log_chord;
use std::cell::OnceCell;
use std::f64::consts::TAU;
use std::sync::OnceLock;

/// The likelihood is computed on one more difference from this far above a whole number. Either
/// side gives the same value, and this keeps clear of the pole at 1/2.
const HANDOVER: f64 = 0.45;

/// The means of a long season are held once the rows times the square of their number pass this.
const MOST_CARRIED_WORK: usize = 5_000_000;

/// The estimate of `d` by the restricted likelihood, and the interval from its profile.
///
/// Estimating the mean biases the maximum-likelihood `d` down, and far down beside an AR term. The
/// restricted likelihood is that of the first differences, or of the second if the fit has any, with
/// every regression coefficient integrated out. It is smooth through `d = 1/2`.
///
/// The interval runs from the lowest to the highest `d` whose profile is within 1.92 of the top. It
/// leaves out a separate peak whose MA part has a unit root, since that is another peak over again,
/// with `d` higher by 1. The method has no published source, and was checked by simulation.
#[derive(Debug, Clone, PartialEq)]
pub struct Restricted {
    pub(crate) d: f64,
    pub(crate) loglik: f64,
    pub(crate) interval: Interval,
    pub(crate) in_pieces: bool,
}

impl Restricted {
    /// The `d` at the top.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The restricted log-likelihood there.
    pub fn loglik(&self) -> f64 {
        self.loglik
    }

    /// The 95% interval for `d`.
    pub fn interval(&self) -> Interval {
        self.interval
    }

    /// Whether the interval joins separate peaks, with values between them that the data reject.
    pub fn in_pieces(&self) -> bool {
        self.in_pieces
    }
}

/// The regression after some differences, and what the restricted likelihood adds to its own.
struct Band {
    regression: Regression,
    /// How many means of a long season are held at their values in the fit.
    held: usize,
    offset: f64,
}

impl Band {
    fn new(
        settings: &Arfima,
        data: &Data,
        differences: usize,
        removed: usize,
        estimate: &[f64],
    ) -> Result<Self, Error> {
        let whole = Regression::restricted(settings, data, differences, removed)?;
        let narrow = || {
            let orders = settings.orders();
            let mut dynamics = orders.dynamics_at(estimate, differences)?;
            dynamics.d = dynamics.d.clamp(-0.9, HANDOVER);
            let gls = Gaussian::new(&whole, &orders).ok()?.regress(&dynamics)?;
            whole.holding_season(&coefficients(gls.factor()))
        };
        let is_dear = whole.len() * whole.classes().pow(2) > MOST_CARRIED_WORK;
        let (held, regression) = match is_dear.then(narrow).flatten() {
            Some(narrow) => (whole.classes(), narrow),
            None => (0, whole),
        };
        Ok(Self { offset: regression.restricted_offset(held), held, regression })
    }
}

/// The sum of the log spectrum at the frequencies of a season of `held + 1` classes. It is minus the
/// log determinant of the information on their means, but for a constant and terms of order 1 / n.
fn seasonal_log_spectrum(d: f64, dynamics: &Dynamics, held: usize) -> f64 {
    let at_harmonic = |j: usize| {
        let lambda = TAU * j as f64 / (held + 1) as f64;
        let log_gain = |coefficients: &[f64], sign: f64| {
            let turn = Complex64::cis(lambda);
            let lagged = coefficients.iter().rev().fold(Complex64::ZERO, |sum, c| (sum + c) * turn);
            (1.0 + sign * lagged).norm_sqr().ln()
        };
        log_gain(&dynamics.ma, 1.0) - log_gain(&dynamics.ar, -1.0) - 2.0 * d * log_chord(lambda)
    };
    (1..=held).map(at_harmonic).sum()
}

/// Calls `work` with the space of the restricted likelihood, the likelihood, the guide about its
/// top, and its maxima. The search starts from the `peaks` of a fit that has so many `differences`.
fn with_maxima<T>(
    settings: &Arfima,
    data: &Data,
    differences: usize,
    peaks: &[ArfimaPeak],
    work: impl FnOnce(Space, &mut Objective<'_>, &mut Spectrum, Vec<LocalMaximum>) -> Option<T>,
) -> Option<T> {
    let (orders, removed, (low, high)) =
        (settings.orders(), (differences + 1).min(2), settings.d_range);
    let high = high.min(removed as f64 + STATIONARY);
    let space = Space { orders, d_range: (low.min(high), high), differences, n: data.present() };
    let starts: Vec<Vec<f64>> = peaks.iter().map(|peak| peak.coordinates(&orders)).collect();
    let band_of = |d: f64| ((d + 1.0 - HANDOVER).max(0.0) as usize).min(removed);
    let bands: [OnceCell<Option<Band>>; 3] = Default::default();
    let band = |j: usize| {
        bands[j].get_or_init(|| Band::new(settings, data, j, removed, &starts[0]).ok()).as_ref()
    };
    let mut gaussians = [None, None, None];
    let loglik = &mut |at: &[f64]| {
        let j = band_of(at[0]);
        let (Band { regression, held, offset }, dynamics) = (band(j)?, orders.dynamics_at(at, j)?);
        if gaussians[j].is_none() {
            gaussians[j] = Gaussian::new(regression, &orders).ok();
        }
        let gls = gaussians[j].as_mut()?.regress(&dynamics)?;
        // Gaps lower the information on the means. To second order in the log spectrum, the loss for
        // each mean is the share of gaps times the mean log variance of the predictions.
        let gap_share = data.gaps.len() as f64 / data.x.len() as f64;
        let of_gaps = *held as f64 * gap_share * gls.log_determinant() / regression.n() as f64;
        Some(
            gls.restricted_loglik(*held) - offset
                + (seasonal_log_spectrum(at[0], &dynamics, *held) + of_gaps) / 2.0,
        )
    };

    let own = band_of(peaks[0].d);
    let guide =
        |j: usize| Some(Periodogram::new(&band(j)?.regression.residuals(), j).ok()?.coarse(orders));
    let mut own_guide = guide(own)?;

    // The peak of the fit itself counts, whatever its MA part.
    let mut climbs = Climbs::new(space, loglik, false, ABANDONED_GAP);
    climbs.climb_from(&mut own_guide, starts[..1].to_vec());
    let mut climbs = climbs.rejecting(!space.has_unit_root(&starts[0], Part::Ma));
    climbs.climb_from(&mut own_guide, starts[1..].to_vec());
    for j in (band_of(low)..=band_of(high)).filter(|_| orders.count() > 0) {
        let Some(mut guide) = guide(j) else { continue };
        let d_range = [-0.5, 0.5].map(|side| (j as f64 + side).clamp(low.min(high), high)).into();
        let approximate = Space { d_range, ..space }.whittle_maxima(&mut guide);
        climbs.climb_from(&mut guide, worth_refining(&space, &approximate));
    }
    climbs.climb_twin(&mut own_guide);
    let maxima = Some(climbs.finish()).filter(|maxima| !maxima.is_empty())?;
    work(space, loglik, &mut own_guide, maxima)
}

/// The fit at the top of the restricted likelihood, from the maximum-likelihood one.
pub(crate) fn restricted_stage(
    settings: &Arfima,
    data: &Data,
    plain: &Stage,
) -> Result<Stage, Error> {
    let found =
        with_maxima(settings, data, plain.differences, &plain.maxima, |space, _, _, peaks| {
            Some((space, peaks))
        });
    let (space, peaks) = found.ok_or(Error::NoLikelihood)?;
    let (best, d) = (&peaks[0], peaks[0].at[0]);
    let needed = (d - STATIONARY).ceil().max(0.0) as usize;
    // A drift that the plain fit needed below 1/2 stays.
    let has_drift =
        plain.d() < plain.differences as f64 - 0.5 && d > plain.differences as f64 - 1.0;
    let differences = if has_drift { needed.max(plain.differences) } else { needed };
    let (space, regression) =
        (Space { differences, ..space }, Regression::new(settings, data, differences)?);
    let dynamics = space.orders.dynamics(&space.orders.values(&best.at), differences);
    let gls =
        Gaussian::new(&regression, &space.orders)?.regress(&dynamics).ok_or(Error::NoLikelihood)?;
    let maxima =
        peaks.iter().map(|peak| ArfimaPeak::at(&space.orders, &peak.at, peak.value)).collect();
    Ok(Stage { maxima, ..stationary_stage(&regression, space, &peaks, &gls, None) })
}

/// The profile of a fit, which is computed when it is first asked for.
#[derive(Debug)]
pub(crate) struct LazyProfile {
    settings: Arfima,
    data: Data,
    differences: usize,
    peaks: Vec<ArfimaPeak>,
    computed: OnceLock<Option<Restricted>>,
}

impl PartialEq for LazyProfile {
    fn eq(&self, other: &Self) -> bool {
        self.peaks == other.peaks && self.data == other.data
    }
}

impl LazyProfile {
    /// For the maximum-likelihood fit `plain`.
    pub(crate) fn new(settings: &Arfima, data: &Data, plain: &Stage) -> Self {
        let (differences, peaks) = (plain.differences, plain.maxima.clone());
        Self {
            settings: *settings,
            data: data.clone(),
            differences,
            peaks,
            computed: OnceLock::new(),
        }
    }

    /// One that was computed before its fit was stored.
    #[cfg(feature = "serde")]
    pub(crate) fn known(settings: &Arfima, data: &Data, restricted: Option<Restricted>) -> Self {
        let (settings, data, computed) = (*settings, data.clone(), restricted.into());
        Self { settings, data, differences: 0, peaks: Vec::new(), computed }
    }

    pub(crate) fn get(&self) -> Option<&Restricted> {
        if self.computed.get().is_none() {
            let found = with_maxima(
                &self.settings,
                &self.data,
                self.differences,
                &self.peaks,
                |space, loglik, guide, peaks| {
                    let mut profile = Profile { space, loglik, guide, top: peaks[0].value };
                    let (lower, upper) = (profile.end(&peaks, -1.0)?, profile.end(&peaks, 1.0)?);
                    let interval = Interval::new(lower.0, upper.0, 0.95);
                    Some(Restricted {
                        d: peaks[0].at[0],
                        loglik: peaks[0].value,
                        interval,
                        in_pieces: lower.1 || upper.1,
                    })
                },
            );
            // What an interrupt cut short must not be kept.
            if !Interrupt::is_pending() {
                self.computed.get_or_init(|| found);
            }
        }
        self.computed.get()?.as_ref()
    }
}
