//! The series after so many differences, and the fit to it within one band of `d`.

use super::estimates::{Estimates, delta};
use super::peaks::{ABANDONED_GAP, Climbs, REFINED_GAP, worth_refining};
use super::space::Space;
use super::stage::{ArfimaPeak, Stage};
use crate::arfima::likelihood::gaussian::Gaussian;
use crate::arfima::likelihood::whittle::{Periodogram, Spectrum};
use crate::arfima::model::choices::Likelihood;
use crate::arfima::model::data::Data;
use crate::arfima::model::dynamics::STATIONARY;
use crate::arfima::model::orders::Part;
use crate::arfima::model::regression::Regression;
use crate::arfima::model::settings::Arfima;
use crate::{Error, Mean};
use fts_core::gls::{Gls, coefficients};
use fts_core::linalg::solve_upper;
use fts_core::newton::{LocalMaximum, Objective, Surface};
use ndarray::{Array2, s};

/// Below this sample size Whittle's approximation is poor and every likelihood is cheap, so the
/// one asked for is maximised from all the starting values too.
const SMALL_SAMPLE: usize = 200;
/// So it is when over one row in this many is a gap, since filling them distorts the periodogram.
const ROWS_PER_GAP: usize = 10;
/// The means of a long season and the dynamics are fitted in turn, until a round gains no more.
const LAST_ROUND_GAIN: f64 = 1e-6;
const MOST_ROUNDS: usize = 20;

/// A nested model may beat the best peak if its Whittle estimate comes this near.
const NESTED_REACH: f64 = 2.0;

/// Where a fit starts.
#[derive(Debug, Clone, Copy)]
pub(super) enum Starts<'a> {
    /// Everywhere.
    Search,
    /// Everywhere up to the `d` of `ceiling`, for differences. A maximum whose MA part has a unit
    /// root does not count, and nor does one that is far below the log-likelihood of the `rival`.
    Differences { ceiling: f64, rival: f64 },
    /// Only at these coordinates.
    Given(&'a [Vec<f64>]),
}

pub(super) struct Problem<'a> {
    settings: &'a Arfima,
    data: &'a Data,
    regression: Regression,
    periodogram: Periodogram,
    pub(super) guide: Guide,
}

/// Whittle's approximation, and its highest maximum in the last band that was searched.
pub(super) struct Guide {
    spectrum: Spectrum,
    is_poor: bool,
    best: Option<f64>,
    /// What the unit of the series adds to the log-likelihood.
    offset: f64,
    /// The nested models' maxima in that band, by the part that each has shortened.
    pub(super) nested: Vec<(Part, Vec<f64>)>,
    /// Further starts for the next search.
    pub(super) carried: Vec<Vec<f64>>,
}

impl Guide {
    /// The climbs of `loglik` from these starts.
    pub(super) fn climbs<'a, 'f>(
        &mut self,
        space: Space,
        starts: Starts<'_>,
        loglik: &'a mut Objective<'f>,
        gap: f64,
    ) -> Climbs<'a, 'f> {
        let mut climbs =
            Climbs::new(space, loglik, matches!(starts, Starts::Differences { .. }), gap);
        let mut ceiling = f64::INFINITY;
        match starts {
            Starts::Search => {}
            Starts::Differences { ceiling: highest, rival } => {
                (ceiling, climbs) = (highest, climbs.above(rival + self.offset));
            }
            Starts::Given(given) => {
                climbs.climb_from(&mut self.spectrum, given.to_vec());
                return climbs;
            }
        }
        let approximate = space.whittle_maxima(&mut self.spectrum);
        self.best = approximate.first().map(|peak| peak.value);
        let mut starts = worth_refining(&space, &approximate);
        if self.is_poor || starts.is_empty() {
            let d_range = (space.d_range.0, space.d_range.1.min(ceiling));
            starts.extend(Space { d_range, ..space }.starts(space.orders));
        }
        // The maxima of the band above have been climbed, but its lowest may lead down.
        starts.retain(|start| start[0] < ceiling);
        starts.append(&mut self.carried);
        climbs.climb_from(&mut self.spectrum, starts);
        climbs.climb_twin(&mut self.spectrum);
        if climbs.has_any() {
            self.nested = space.nested_maxima(&mut self.spectrum);
            let mut nested: Vec<Vec<f64>> = self.nested.iter().map(|(_, at)| at.clone()).collect();
            nested.extend(space.cancelling_starts(&mut self.spectrum));
            climbs.climb_within(&mut self.spectrum, nested, NESTED_REACH);
        }
        climbs
    }

    /// Whether there is a competitive maximum just above the band that was last searched.
    pub(super) fn has_maximum_above(&mut self, space: Space) -> bool {
        let top = space.d_range.1;
        let above = Space { d_range: (top, top + 0.6), ..space }.whittle_maxima(&mut self.spectrum);
        above.iter().any(|peak| {
            peak.at[0] > top && self.best.is_none_or(|best| best - peak.value < REFINED_GAP / 2.0)
        })
    }
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        settings: &'a Arfima,
        data: &'a Data,
        differences: usize,
    ) -> Result<Self, Error> {
        let regression = Regression::new(settings, data, differences)?;
        let periodogram = Periodogram::new(&regression.residuals(), differences)?;
        let is_poor =
            data.present() < SMALL_SAMPLE || data.gaps.len() * ROWS_PER_GAP > data.x.len();
        let guide = Guide {
            spectrum: periodogram.coarse(settings.orders()),
            is_poor,
            best: None,
            offset: regression.n() as f64 * regression.scale().ln(),
            nested: Vec::new(),
            carried: Vec::new(),
        };
        Ok(Self { settings, data, regression, periodogram, guide })
    }

    /// The fit within `space`; `None` if no maximum counts.
    pub(super) fn fit(&mut self, space: Space, starts: Starts<'_>) -> Result<Option<Stage>, Error> {
        let Self { settings, regression, guide, .. } = self;
        match settings.likelihood {
            Likelihood::Exact | Likelihood::Restricted => self.exact(space, starts),
            Likelihood::Whittle | Likelihood::WhittleRatio => self.whittle(space, starts),
            // A known level is the start of a type II process, whatever its order.
            _ if matches!(settings.mean, Mean::Known(_)) => {
                let levels = Regression::new(settings, self.data, 0)?;
                super::conditional::fit(settings, &levels, guide, space, starts)
            }
            _ => super::conditional::fit(settings, regression, guide, space, starts),
        }
    }

    fn exact(&mut self, space: Space, starts: Starts<'_>) -> Result<Option<Stage>, Error> {
        let Self { regression, guide, .. } = self;
        let mut maxima = |gaussian: &mut Gaussian<'_>, starts: Starts<'_>| {
            let loglik = &mut |at: &[f64]| {
                Some(gaussian.regress(&space.orders.dynamics_at(at, space.differences)?)?.loglik())
            };
            guide.climbs(space, starts, loglik, ABANDONED_GAP).finish()
        };
        let mut whole = Gaussian::new(regression, &space.orders)?;
        let mut peaks = match regression.holding_season(&regression.least_squares) {
            Some(held) => maxima(&mut Gaussian::new(&held, &space.orders)?, starts),
            None => maxima(&mut whole, starts),
        };
        // The season's means and the dynamics are nearly orthogonal, so a few rounds settle both.
        for round in 1.. {
            let Some(best) = peaks.first() else { return Ok(None) };
            let dynamics = space.orders.dynamics(&space.orders.values(&best.at), space.differences);
            let gls = whole.regress(&dynamics).ok_or(Error::NoLikelihood)?;
            let is_settled = gls.loglik() - best.value < LAST_ROUND_GAIN || round == MOST_ROUNDS;
            let held =
                (!is_settled).then(|| regression.holding_season(&coefficients(gls.factor())));
            let Some(held) = held.flatten() else {
                return Ok(Some(stationary_stage(regression, space, &peaks, &gls, None)));
            };
            let known: Vec<Vec<f64>> = peaks.into_iter().map(|peak| peak.at).collect();
            peaks = maxima(&mut Gaussian::new(&held, &space.orders)?, Starts::Given(&known));
        }
        Ok(None)
    }

    fn whittle(&mut self, space: Space, starts: Starts<'_>) -> Result<Option<Stage>, Error> {
        let mut whole = self.periodogram.whole(space.orders);
        if self.settings.likelihood == Likelihood::WhittleRatio {
            whole = whole.without_log_term();
        }
        let peaks =
            self.guide.climbs(space, starts, &mut |at| whole.value(at), f64::INFINITY).finish();
        let Some(best) = peaks.first() else { return Ok(None) };
        // Whittle's d may pass 1/2. The coefficients are then those just below it.
        let mut dynamics = space.orders.dynamics(&space.orders.values(&best.at), space.differences);
        dynamics.d = dynamics.d.min(STATIONARY);
        let gls = Gaussian::new(&self.regression, &space.orders)?
            .regress(&dynamics)
            .ok_or(Error::NoLikelihood)?;
        Ok(Some(stationary_stage(&self.regression, space, &peaks, &gls, whole.variance(&best.at))))
    }
}

/// The stage of these `peaks` and estimates.
pub(super) fn stage(
    regression: &Regression,
    space: Space,
    peaks: &[LocalMaximum],
    estimates: Estimates,
    covariance: Option<Array2<f64>>,
) -> Stage {
    let offset = regression.n() as f64 * regression.scale().ln();
    let peak = |peak: &LocalMaximum| ArfimaPeak::at(&space.orders, &peak.at, peak.value - offset);
    Stage {
        space,
        estimates_mean: regression.has_constant,
        classes: regression.classes(),
        maxima: peaks.iter().map(peak).collect(),
        converged: peaks[0].converged,
        differences: regression.differences,
        shocks: None,
        covariance,
        estimates,
    }
}

/// The stage of a type I fit, with the regression at its best peak. The shocks have the regression's
/// `variance` unless another is given.
pub(super) fn stationary_stage(
    regression: &Regression,
    space: Space,
    peaks: &[LocalMaximum],
    gls: &Gls,
    variance: Option<f64>,
) -> Stage {
    let (best, n, width) = (&peaks[0], regression.n() as f64, regression.width());
    let sigma = variance.unwrap_or(gls.sum_of_squares() / n).sqrt();
    let linear = coefficients(gls.factor());
    let root = solve_upper(gls.factor().slice(s![..width, ..width]), Array2::eye(width));
    // The dynamics, the regression and sigma are orthogonal in the information matrix.
    let covariance = best.covariance.as_ref().map(|covariance| {
        let of_dynamics = delta(&best.at, covariance, |at| space.orders.values(at));
        let of_linear = delta(&linear, &(root.dot(&root.t()) * sigma.powi(2)), |at| {
            super::estimates::listed(&regression.level(at))
        });
        let of_sigma = Array2::from_elem((1, 1), (sigma * regression.scale()).powi(2) / (2.0 * n));
        super::estimates::block_diagonal(&[of_dynamics, of_linear, of_sigma])
    });
    let estimates = Estimates {
        dynamics: space.orders.values(&best.at),
        level: regression.level(&linear),
        presample: Vec::new(),
        sigma: sigma * regression.scale(),
        df: None,
    };
    stage(regression, space, peaks, estimates, covariance)
}
