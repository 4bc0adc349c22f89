//! Maximises the likelihood and decides how often to difference, by fitting one band of `d` after
//! another. The rule is our own, and is checked by simulation.

mod estimates;
mod space;
mod stage;

pub use stage::ArfimaPeak;
pub(super) use stage::Stage;

use super::model::data::Data;
use super::model::dynamics::STATIONARY;
use super::model::settings::{Arfima, Likelihood};
use crate::Error;
use space::Space;

/// Whittle's estimate is normal up to this `d` (Velasco and Robinson 2000).
const WHITTLE_REACH: f64 = 0.75;
/// Half the 1% point of chi-squared: what differencing must gain if only a drift calls for it.
const DRIFT_GAIN: f64 = 3.3;
/// Half the 10% point of chi-squared: a unit root stands unless a one-sided test rejects it at 5%.
const UNIT_ROOT_LOSS: f64 = 1.35;
/// The AIC penalty for the drift that differencing adds, which a separate peak must outweigh.
const SEPARATE_PEAK_GAIN: f64 = 1.0;
/// Estimates of `d` further apart are separate peaks.
const SAME_PEAK: f64 = 0.12;

impl Arfima {
    /// The band of `d` searched after so many differences, if the range reaches into it.
    fn space(&self, differences: usize, n: usize) -> Option<Space> {
        let ((low, high), whole) = (self.d_range, differences as f64);
        let corrected = self.presample.count() > 0;
        let (below, reach) = match self.likelihood {
            Likelihood::Exact => (1.0, STATIONARY),
            _ if corrected => (0.999, STATIONARY),
            _ => (0.5, WHITTLE_REACH),
        };
        let floor = if differences == 0 && !corrected { low } else { low.max(whole - below) };
        let d_range = (floor, high.min(whole + reach));
        let is_needed = differences == 0 || low > whole - 1.0 + reach || high > whole - 0.5;
        (is_needed && d_range.0 <= d_range.1 && !(corrected && differences > 0)).then_some(Space {
            ar: self.ar,
            ma: self.ma,
            d_range,
            differences,
            n,
        })
    }
}

pub(crate) fn best_stage(settings: &Arfima, data: &Data) -> Result<Stage, Error> {
    let mut spaces = (0..=2).filter_map(|differences| settings.space(differences, data.x.len()));
    let first = spaces.next().ok_or(Error::NoLikelihood)?;
    let mut best = stage::fit(settings, data, first, false)?.ok_or(Error::NoLikelihood)?;
    for space in spaces {
        let is_past_half = best.d() > space.differences as f64 - 0.5;
        if !(is_past_half
            || best.has_whittle_maximum_above
            || best.is_near_the_top()
            || best.has_unit_ar_root())
        {
            break;
        }
        let mut next = match fit_differences(settings, data, space) {
            Ok(Some(next)) => next,
            Ok(None) => break,
            // Second differences remove a trend among the regressors, which matters only if they are needed.
            Err(Error::CollinearRegressors { .. }) if best.d() < best.space.d_range.1 - 0.01 => {
                break;
            }
            Err(error) => return Err(error),
        };
        let gain = gain(settings, data, &next, &best)?;
        let ((low, top), is_separate) =
            (best.space.d_range, (next.d() - best.d()).abs() > SAME_PEAK);
        let needed = match () {
            () if low < top && best.d() == top => f64::NEG_INFINITY,
            () if next.d() <= top.max(next.space.d_range.0) => DRIFT_GAIN,
            () if best.has_unit_ar_root() => -UNIT_ROOT_LOSS,
            () if is_separate => SEPARATE_PEAK_GAIN,
            () => 0.0,
        };
        let is_better = gain > needed;
        if is_better {
            std::mem::swap(&mut best, &mut next);
        }
        let (low, high) = next.space.d_range;
        if is_separate && low < next.d() && next.d() < high - 0.01 {
            let loglik = best.maxima[0].loglik + if is_better { -gain } else { gain };
            best.maxima.push(ArfimaPeak { loglik, ..next.maxima.swap_remove(0) });
            best.maxima[1..].sort_by(|a, b| b.loglik.total_cmp(&a.loglik));
        }
        if !is_better {
            break;
        }
    }
    Ok(best)
}

/// How much higher the likelihood of `next` is, on the data that it has.
fn gain(settings: &Arfima, data: &Data, next: &Stage, best: &Stage) -> Result<f64, Error> {
    if settings.likelihood.is_conditional() {
        let [fewer, more] = [next, best].map(|stage| (data.x.len() - stage.differences) as f64);
        return Ok(next.maxima[0].loglik - best.maxima[0].loglik * fewer / more);
    }
    let models = [next, best].map(|stage| stage.model(settings));
    let differences = models[0].differences;
    let [next, best] = models.map(|model| model.loglik_of_differences(data, differences));
    Ok(next? - best?)
}

/// Fits the differences, first with their `d` kept above -1/2. A lower `d` means a trend, and is
/// the last resort, since a trend and an AR root can also mimic a unit root.
fn fit_differences(settings: &Arfima, data: &Data, space: Space) -> Result<Option<Stage>, Error> {
    let (low, high) = space.d_range;
    let floor = (space.differences as f64 - 0.5).clamp(low, high);
    match stage::fit(settings, data, Space { d_range: (floor, high), ..space }, true)? {
        Some(stage) if stage.d() > floor || floor == low => Ok(Some(stage)),
        _ => stage::fit(settings, data, space, true),
    }
}
