//! The fit within one band of `d`, by each likelihood.

use super::estimates::{Estimates, delta, scores};
use super::space::{Space, climb_each};
use crate::arfima::likelihood::conditional::{
    Conditional, LeastSquares, TAIL_WEIGHTS, log_density,
};
use crate::arfima::likelihood::exact::Exact;
use crate::arfima::likelihood::whittle::{Periodogram, Spectrum};
use crate::arfima::model::ArfimaModel;
use crate::arfima::model::data::{Data, Regression, coefficients};
use crate::arfima::model::dynamics::{Dynamics, STATIONARY, has_unit_root};
use crate::arfima::model::settings::{Arfima, Likelihood};
use crate::{Error, Mean};
use fbm_sim::ProcessType;
use fts_core::linalg::solve_upper;
use fts_core::newton::{LocalMaximum, Objective};
use ndarray::{Array1, Array2, s};

/// A local maximum of the likelihood that was searched.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ArfimaPeak {
    /// The `d` of the maximum.
    pub d: f64,
    /// The AR coefficients there.
    pub ar: Vec<f64>,
    /// The MA coefficients there.
    pub ma: Vec<f64>,
    /// The log-likelihood there.
    pub loglik: f64,
}

/// The outcome of the search within one band of `d`.
#[derive(Debug)]
pub(crate) struct Stage {
    pub(crate) space: Space,
    pub(crate) estimates: Estimates,
    /// The variance of each estimate: zero if it is fixed or at a bound. `None` if the Hessian is
    /// singular.
    pub(crate) variances: Option<Estimates>,
    pub(crate) estimates_mean: bool,
    pub(crate) maxima: Vec<ArfimaPeak>,
    pub(crate) converged: bool,
    /// Whether a higher band of `d` may hold a peak as good.
    pub(crate) has_whittle_maximum_above: bool,
    /// How often the likelihood's own data were differenced.
    pub(crate) differences: usize,
    /// The shocks of a conditional fit.
    pub(crate) shocks: Option<Vec<f64>>,
}

impl Stage {
    pub(crate) fn d(&self) -> f64 {
        self.estimates.dynamics.d
    }

    /// Whether `d` is within two standard errors of the upper end of its band.
    pub(crate) fn is_near_the_top(&self) -> bool {
        let (low, top) = self.space.d_range;
        let se = self.variances.as_ref().map_or(0.0, |variances| variances.dynamics.d.sqrt());
        low < top && self.d() + (2.0 * se).max(0.01) > top
    }

    pub(crate) fn has_unit_ar_root(&self) -> bool {
        has_unit_root(&self.estimates.dynamics.inverse_ar_roots(), self.space.n)
    }

    pub(crate) fn model(&self, settings: &Arfima) -> ArfimaModel {
        let Estimates { dynamics, mean, coefficients, sigma, df, .. } = self.estimates.clone();
        let type_ii = settings.likelihood.is_conditional() && settings.presample.count() == 0;
        let needed = ArfimaModel::differences_for(dynamics.d);
        let differences = if type_ii { self.differences } else { needed.max(self.differences) };
        ArfimaModel {
            dynamics,
            differences,
            // Past 1/2, Whittle's fit has a level that differencing removes, and no drift.
            mean: if differences > self.differences { 0.0 } else { mean },
            coefficients,
            sigma2: sigma.powi(2),
            df,
            process_type: if type_ii { ProcessType::II } else { ProcessType::I },
        }
    }
}

/// Searches `space`. With `reject_overdifferenced`, a maximum whose MA part has a unit root does
/// not count, and `None` means that there is no other.
pub(crate) fn fit(
    settings: &Arfima,
    data: &Data,
    space: Space,
    reject_overdifferenced: bool,
) -> Result<Option<Stage>, Error> {
    let regression = Regression::new(data, space.differences, settings.mean)?;
    let periodogram = Periodogram::new(&regression.residuals)?;
    let mut coarse = periodogram.coarse(space.ar + space.ma);
    let has_whittle_maximum_above = space.has_whittle_maximum_above(&mut coarse);
    let mut search =
        Search { settings, space, coarse, reject_overdifferenced, has_whittle_maximum_above };
    match settings.likelihood {
        Likelihood::Exact => search.stationary(&regression, None),
        Likelihood::Whittle | Likelihood::WhittleRatio => {
            search.stationary(&regression, Some(periodogram.whole()))
        }
        // A known level is the start of a type II process, whatever its order.
        _ if matches!(settings.mean, Mean::Known(_)) => {
            search.conditional(&Regression::new(data, 0, settings.mean)?)
        }
        _ => search.conditional(&regression),
    }
}

struct Search<'a> {
    settings: &'a Arfima,
    space: Space,
    coarse: Spectrum,
    reject_overdifferenced: bool,
    has_whittle_maximum_above: bool,
}

impl Search<'_> {
    fn dynamics(&self, at: &[f64]) -> Dynamics {
        Dynamics::at(&at[..=self.space.ar + self.space.ma], self.space.ar)
    }

    fn maxima(&mut self, loglik: &mut Objective<'_>) -> Vec<LocalMaximum> {
        let mut peaks = self.space.maxima(&mut self.coarse, loglik);
        let undoes_a_difference = |peak: &LocalMaximum| {
            has_unit_root(&self.dynamics(&peak.at).inverse_ma_roots(), self.space.n)
        };
        peaks.retain(|peak| !(self.reject_overdifferenced && undoes_a_difference(peak)));
        peaks
    }

    fn stage(
        &self,
        regression: &Regression,
        peaks: &[LocalMaximum],
        estimates: Estimates,
        variances: Option<Vec<f64>>,
    ) -> Stage {
        let offset = regression.n() as f64 * regression.scale().ln();
        let peak = |peak: &LocalMaximum| {
            let Dynamics { d, ar, ma } = self.dynamics(&peak.at);
            ArfimaPeak { d, ar, ma, loglik: peak.value - offset }
        };
        Stage {
            space: self.space,
            estimates_mean: regression.has_constant,
            maxima: peaks.iter().map(peak).collect(),
            converged: peaks[0].converged,
            has_whittle_maximum_above: self.has_whittle_maximum_above,
            differences: regression.differences,
            shocks: None,
            variances: variances.map(|variances| estimates.with_values(variances)),
            estimates,
        }
    }

    /// The exact likelihood, or Whittle's if `whole` is given.
    fn stationary(
        &mut self,
        regression: &Regression,
        mut whole: Option<Spectrum>,
    ) -> Result<Option<Stage>, Error> {
        let (space, n, width) = (self.space, regression.n(), regression.width());
        let with_log_term = self.settings.likelihood == Likelihood::Whittle;
        let mut exact = Exact::new(n, (space.ar, space.ma), width + 1, 0)?;
        let differenced = |at: &[f64]| Dynamics::at(at, space.ar).differenced(space.differences);
        let peaks = self.maxima(&mut |at| match &mut whole {
            Some(whole) => Some(whole.loglik(&differenced(at), with_log_term).0),
            None => Some(exact.regress(&differenced(at), &regression.columns)?.loglik()),
        });
        let Some(best) = peaks.first() else { return Ok(None) };

        // Whittle's d may pass 1/2. The coefficients are then those just below it.
        let mut dynamics = differenced(&best.at);
        let by_whittle = whole.map(|mut whole| whole.loglik(&dynamics, false).1);
        dynamics.d = dynamics.d.min(STATIONARY);
        let gls = exact.regress(&dynamics, &regression.columns).ok_or(Error::NoLikelihood)?;
        let sigma = by_whittle.unwrap_or(gls.sum_of_squares() / n as f64).sqrt();
        let (linear, root) = (
            coefficients(gls.factor()),
            solve_upper(gls.factor().slice(s![..width, ..width]), Array2::eye(width)),
        );

        // The dynamics, the regression and sigma are orthogonal in the information matrix.
        let variances = best.covariance.as_ref().map(|covariance| {
            let of_dynamics = delta(&best.at, covariance, |at| self.dynamics(at).values());
            let of_linear = delta(&linear, &(root.dot(&root.t()) * sigma.powi(2)), |at| {
                let (mean, coefficients) = regression.in_units(at);
                [vec![mean], coefficients].concat()
            });
            [of_dynamics, of_linear, vec![(sigma * regression.scale()).powi(2) / (2 * n) as f64]]
                .concat()
        });
        let (mean, coefficients) = regression.in_units(&linear);
        let estimates = Estimates {
            dynamics: self.dynamics(&best.at),
            mean,
            coefficients,
            presample: Vec::new(),
            sigma: sigma * regression.scale(),
            df: None,
        };
        Ok(Some(self.stage(regression, &peaks, estimates, variances)))
    }

    /// Finds the maxima of the Gaussian conditional likelihood, and refines each in all the
    /// parameters together.
    fn conditional(&mut self, regression: &Regression) -> Result<Option<Stage>, Error> {
        let (mut likelihood, p) =
            (Conditional::new(regression, self.settings.presample)?, self.space.ar);
        let gaussian =
            self.maxima(&mut |at| Some(likelihood.least_squares(&Dynamics::at(at, p))?.loglik));
        let solved = gaussian.into_iter().filter_map(|peak| {
            Some((likelihood.least_squares(&Dynamics::at(&peak.at, p))?, peak.at))
        });
        let solved: Vec<(LeastSquares, Vec<f64>)> = solved.collect();
        let Some((best, first)) = solved.first() else { return Ok(None) };

        // The coordinates go on with the coefficients, ln sigma, and one over the degrees of freedom.
        let is_t = self.settings.likelihood == Likelihood::StudentT;
        let units: Vec<f64> = best
            .sizes
            .iter()
            .map(|&size| if size > 0.0 { best.sigma / size } else { 0.0 })
            .collect();
        let linear = first.len()..first.len() + units.len();
        let unpack = |at: &[f64]| {
            let coefficients: Vec<f64> =
                at[linear.clone()].iter().zip(&units).map(|(value, unit)| value * unit).collect();
            (
                self.dynamics(at),
                coefficients,
                at[linear.end].exp(),
                is_t.then(|| at[linear.end + 1].recip()),
            )
        };
        let mut terms = |at: &[f64]| {
            let (dynamics, coefficients, sigma, df) = unpack(at);
            Some(
                likelihood
                    .shocks(&dynamics, &coefficients)?
                    .into_iter()
                    .map(log_density(sigma, df))
                    .collect::<Array1<f64>>(),
            )
        };
        let starts = solved.iter().map(|(solution, at)| {
            let coefficients = solution
                .coefficients
                .iter()
                .zip(&units)
                .map(|(value, &unit)| if unit > 0.0 { value / unit } else { 0.0 });
            at.iter()
                .copied()
                .chain(coefficients)
                .chain([solution.sigma.ln()])
                .chain(is_t.then_some(0.15))
                .collect()
        });
        let mut bounds = self.space.bounds();
        bounds.extend(
            units.iter().map(|&unit| if unit > 0.0 { (f64::MIN, f64::MAX) } else { (0.0, 0.0) }),
        );
        bounds.extend([(f64::MIN, f64::MAX)].into_iter().chain(is_t.then_some(TAIL_WEIGHTS)));
        let peaks = climb_each(&mut |at| Some(terms(at)?.sum()), starts, &bounds, Vec::new());
        let Some(best) = peaks.first() else { return Ok(None) };

        let covariance = best.covariance.clone().and_then(|bread| match self.settings.robust {
            true => scores(&best.at, regression.n(), &mut terms)
                .map(|scores| bread.dot(&scores))
                .map(|half| half.dot(&half.t())),
            false => Some(bread),
        });
        let estimates = |at: &[f64]| {
            let (dynamics, linear, sigma, df) = unpack(at);
            let (of_columns, of_presample) = linear.split_at(regression.width());
            let (mean, coefficients) = regression.in_units(of_columns);
            let presample = of_presample.iter().map(|value| value / sigma).collect();
            Estimates {
                dynamics,
                mean,
                coefficients,
                presample,
                sigma: sigma * regression.scale(),
                df,
            }
        };
        let variances =
            covariance.map(|covariance| delta(&best.at, &covariance, |at| estimates(at).to_vec()));
        let (dynamics, coefficients, ..) = unpack(&best.at);
        let mut shocks = likelihood.shocks(&dynamics, &coefficients).ok_or(Error::NoLikelihood)?;
        shocks.iter_mut().for_each(|shock| *shock *= regression.scale());
        Ok(Some(Stage {
            shocks: Some(shocks),
            ..self.stage(regression, &peaks, estimates(&best.at), variances)
        }))
    }
}
