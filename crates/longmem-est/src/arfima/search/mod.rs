//! Maximises the likelihood and decides how often to difference, by fitting one band of `d` after
//! another. The rule is our own, and is checked by simulation.

mod conditional;
mod estimates;
mod peaks;
mod problem;
mod profile;
mod restricted;
mod space;
mod stage;

pub use restricted::Restricted;
pub(super) use restricted::{LazyProfile, restricted_stage};
pub use stage::ArfimaPeak;
pub(super) use stage::Stage;

use super::model::data::Data;
use super::model::dynamics::STATIONARY;
use super::model::orders::Part;
use super::model::settings::Arfima;
use crate::Error;
use peaks::ABANDONED_GAP;
use problem::{Problem, Starts};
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
        let (below, reach) = match () {
            () if self.likelihood.is_exact() => (1.0, STATIONARY),
            () if corrected => (0.999, STATIONARY),
            () => (0.5, WHITTLE_REACH),
        };
        let floor = if differences == 0 && !corrected { low } else { low.max(whole - below) };
        let d_range = (floor, high.min(whole + reach));
        let is_needed = differences == 0 || low > whole - 1.0 + reach || high > whole - 0.5;
        (is_needed && d_range.0 <= d_range.1 && !(corrected && differences > 0)).then_some(Space {
            orders: self.orders(),
            d_range,
            differences,
            n,
        })
    }
}

/// The fit of one model.
///
/// Differences are searched below their band only as a last resort. A nested model may have come to
/// that where this one has not, and may be higher there, so this one then climbs from it.
pub(crate) fn best_stage(settings: &Arfima, data: &Data) -> Result<Stage, Error> {
    let (mut best, doubtful) = search_bands(settings, data)?;
    for part in doubtful {
        if let Ok((nested, _)) = search_bands(&settings.nested(part), data) {
            best.rise_above(&nested, settings, data)?;
        }
    }
    Ok(best)
}

/// The best stage, and the parts whose nested models seem to lie below its band of `d`.
pub(crate) fn search_bands(settings: &Arfima, data: &Data) -> Result<(Stage, Vec<Part>), Error> {
    let mut spaces = (0..=2).filter_map(|differences| settings.space(differences, data.present()));
    let first = spaces.next().ok_or(Error::NoLikelihood)?;
    let mut problem = Problem::new(settings, data, first.differences)?;
    let mut best = problem.fit(first, Starts::Search)?.ok_or(Error::NoLikelihood)?;
    let mut doubtful = Vec::new();
    for space in spaces {
        let is_past_half = best.d() > space.differences as f64 - 0.5;
        if !(is_past_half
            || best.is_near_the_top()
            || best.has_unit_ar_root()
            || problem.guide.has_maximum_above(best.space))
        {
            break;
        }
        problem = match Problem::new(settings, data, space.differences) {
            Ok(problem) => problem,
            // Second differences remove a trend among the regressors, which matters only if they are needed.
            Err(Error::CollinearRegressors { .. }) if best.d() < best.space.d_range.1 - 0.01 => {
                break;
            }
            Err(error) => return Err(error),
        };
        let (low, top) = best.space.d_range;
        let is_forced = low < top && best.d() == top;
        let rival = match settings.likelihood.is_exact() && !is_forced {
            true => best
                .model(settings)
                .loglik_of_differences(data, space.differences)
                .unwrap_or(f64::MIN),
            false => f64::MIN,
        };
        let Some(mut next) = fit_differences(&mut problem, space, rival)? else { break };
        let gain =
            if rival > f64::MIN { next.top() - rival } else { gain(settings, data, &next, &best)? };
        let is_separate = (next.d() - best.d()).abs() > SAME_PEAK;
        let needed = match () {
            () if is_forced => f64::NEG_INFINITY,
            () if next.d() <= top.max(next.space.d_range.0) => DRIFT_GAIN,
            () if best.has_unit_ar_root() => -UNIT_ROOT_LOSS,
            () if is_separate && settings.trend.is_none() => SEPARATE_PEAK_GAIN,
            () => 0.0,
        };
        let is_better = gain > needed;
        if is_better {
            std::mem::swap(&mut best, &mut next);
            let floor = best.space.d_range.0;
            let at_floor = problem
                .guide
                .nested
                .iter()
                .filter(|(_, at)| floor > space.d_range.0 && at[0] == floor);
            doubtful = at_floor.map(|&(part, _)| part).collect();
        }
        let (low, high) = next.space.d_range;
        if is_separate && low < next.d() && next.d() < high - 0.01 {
            let loglik = best.top() + if is_better { -gain } else { gain };
            best.add_rivals([ArfimaPeak { loglik, ..next.maxima.swap_remove(0) }]);
        }
        if !is_better {
            break;
        }
    }
    Ok((best, doubtful))
}

/// How much higher the likelihood of `next` is, on the data that it has.
fn gain(settings: &Arfima, data: &Data, next: &Stage, best: &Stage) -> Result<f64, Error> {
    if settings.likelihood.is_conditional() {
        let [fewer, more] = [next, best].map(|stage| (data.x.len() - stage.differences) as f64);
        return Ok(next.top() - best.top() * fewer / more);
    }
    let models = [next, best].map(|stage| stage.model(settings));
    let differences = models[0].differences;
    let [next, best] = models.map(|model| model.loglik_of_differences(data, differences));
    // A fit that rounding defeats, beside a unit root, loses.
    Ok(next? - best.unwrap_or(f64::MIN))
}

/// Fits the differences, first with their `d` kept above -1/2. A lower `d` means a trend, and is
/// the last resort, since a trend and an AR root can also mimic a unit root. The `rival` is the
/// log-likelihood that the fit with fewer differences gives these.
fn fit_differences(
    problem: &mut Problem<'_>,
    space: Space,
    rival: f64,
) -> Result<Option<Stage>, Error> {
    let (low, high) = space.d_range;
    let floor = (space.differences as f64 - 0.5).clamp(low, high);
    let above = problem.fit(
        Space { d_range: (floor, high), ..space },
        Starts::Differences { ceiling: f64::INFINITY, rival },
    )?;
    if floor == low || above.as_ref().is_some_and(|stage| stage.d() > floor) {
        return Ok(above);
    }
    problem.guide.carried.extend(above.map(|stage| stage.maxima[0].coordinates(&space.orders)));
    // A drift must gain much, so only a climb that may do that is worth finishing.
    problem.fit(
        space,
        Starts::Differences {
            ceiling: floor + 0.1,
            rival: rival + DRIFT_GAIN + ABANDONED_GAP / 2.0,
        },
    )
}

/// The maximum that is reached from `peak` after so many `differences`, with no wider search.
pub(crate) fn climb_from(
    settings: &Arfima,
    data: &Data,
    differences: usize,
    peak: &ArfimaPeak,
) -> Result<Stage, Error> {
    let space = settings.space(differences, data.present()).ok_or(Error::NoLikelihood)?;
    let start = [peak.coordinates(&space.orders)];
    Problem::new(settings, data, differences)?
        .fit(space, Starts::Given(&start))?
        .ok_or(Error::NoLikelihood)
}

impl Stage {
    /// Climbs from the estimate of a `nested` model, if that is higher at the same differences.
    pub(crate) fn rise_above(
        &mut self,
        nested: &Stage,
        settings: &Arfima,
        data: &Data,
    ) -> Result<(), Error> {
        if nested.differences == self.differences && nested.top() > self.top() {
            let higher = climb_from(settings, data, nested.space.differences, &nested.maxima[0])?;
            if higher.top() > self.top() {
                let lower = std::mem::replace(self, higher);
                // Within rounding, the two are one peak.
                let repeated = usize::from(self.top() - lower.top() < 1e-4);
                self.add_rivals(lower.maxima.into_iter().skip(repeated));
            }
        }
        Ok(())
    }
}
