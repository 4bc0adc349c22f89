//! The fit within one band of `d`, by each likelihood.

use super::conditional::{Conditional, LeastSquares, TAIL_WEIGHTS, log_density};
use super::data::{Data, Regression, coefficients};
use super::dynamics::Dynamics;
use super::exact::Exact;
use super::search::{Space, climb_each};
use super::whittle::{Periodogram, Spectrum};
use super::{Arfima, ArfimaPeak, Likelihood};
use crate::{Error, Mean};
use fts_core::linalg::solve_upper;
use fts_core::newton::{Objective, STEP, Summit};
use ndarray::{Array1, Array2, s};

/// The estimates of one stage, in the data's units.
#[derive(Debug)]
pub(super) struct Stage {
    pub(super) space: Space,
    pub(super) dynamics: Dynamics,
    /// `d`, the AR and MA coefficients, the mean, the regressors' coefficients, each `z`, `sigma`,
    /// and the degrees of freedom if there are any.
    pub(super) values: Vec<f64>,
    /// Zero for a value that is fixed or at a bound. `None` if the Hessian is singular.
    pub(super) variances: Option<Vec<f64>>,
    pub(super) estimates_mean: bool,
    pub(super) maxima: Vec<ArfimaPeak>,
    pub(super) converged: bool,
    /// Whether a higher band of `d` may hold a peak as good.
    pub(super) has_promise_above: bool,
    /// How often the likelihood's own data were differenced.
    pub(super) differences: usize,
    /// The shocks of a conditional fit.
    pub(super) shocks: Option<Vec<f64>>,
}

/// Searches `space`. `None` if it holds no peak but overdifferenced ones and `drop_those` is set.
pub(super) fn fit(
    settings: &Arfima,
    data: &Data,
    space: Space,
    drop_those: bool,
) -> Result<Option<Stage>, Error> {
    let regression = Regression::new(data, space.differences, settings.mean)?;
    let periodogram = Periodogram::new(&regression.residuals)?;
    let mut coarse = periodogram.coarse(space.ar + space.ma);
    let has_promise_above = space.has_promise_above(&mut coarse);
    let mut search = Search { settings, space, coarse, drop_those, has_promise_above };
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
    drop_those: bool,
    has_promise_above: bool,
}

impl Search<'_> {
    fn dynamics(&self, at: &[f64]) -> Dynamics {
        Dynamics::at(&at[..=self.space.ar + self.space.ma], self.space.ar)
    }

    fn peaks(&mut self, loglik: &mut Objective<'_>) -> Vec<Summit> {
        let mut peaks = self.space.peaks(&mut self.coarse, loglik);
        let undoes_a_difference = |peak: &Summit| {
            super::differencing::has_unit_root(
                &self.dynamics(&peak.at).inverse_ma_roots(),
                self.space.n,
            )
        };
        peaks.retain(|peak| !(self.drop_those && undoes_a_difference(peak)));
        peaks
    }

    fn stage(
        &self,
        regression: &Regression,
        peaks: &[Summit],
        values: Vec<f64>,
        variances: Option<Vec<f64>>,
    ) -> Stage {
        let offset = regression.n() as f64 * regression.scale().ln();
        let peak = |peak: &Summit| {
            let Dynamics { d, ar, ma } = self.dynamics(&peak.at);
            ArfimaPeak { d, ar, ma, loglik: peak.value - offset }
        };
        Stage {
            space: self.space,
            dynamics: self.dynamics(&peaks[0].at),
            estimates_mean: regression.has_constant,
            maxima: peaks.iter().map(peak).collect(),
            converged: peaks[0].converged,
            has_promise_above: self.has_promise_above,
            differences: regression.differences,
            shocks: None,
            values,
            variances,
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
        let peaks = self.peaks(&mut |at| match &mut whole {
            Some(whole) => Some(whole.loglik(&differenced(at), with_log_term).0),
            None => Some(exact.regress(&differenced(at), &regression.columns)?.loglik()),
        });
        let Some(best) = peaks.first() else { return Ok(None) };

        // Whittle's d may pass 1/2. The coefficients are then those just below it.
        let mut dynamics = differenced(&best.at);
        let by_whittle = whole.map(|mut whole| whole.loglik(&dynamics, false).1);
        dynamics.d = dynamics.d.min(super::differencing::STATIONARY);
        let gls = exact.regress(&dynamics, &regression.columns).ok_or(Error::NoLikelihood)?;
        let sigma = by_whittle.unwrap_or(gls.sum_of_squares() / n as f64).sqrt();
        let (linear, root) = (
            coefficients(gls.factor()),
            solve_upper(gls.factor().slice(s![..width, ..width]), Array2::eye(width)),
        );

        // The three blocks are orthogonal in the information matrix.
        let variances = best.covariance.as_ref().map(|covariance| {
            let of_dynamics = delta(&best.at, covariance, |at| self.dynamics(at).values());
            let of_linear = delta(&linear, &(root.dot(&root.t()) * sigma.powi(2)), |at| {
                regression.in_units(at)
            });
            [of_dynamics, of_linear, vec![(sigma * regression.scale()).powi(2) / (2 * n) as f64]]
                .concat()
        });
        let values = [
            self.dynamics(&best.at).values(),
            regression.in_units(&linear),
            vec![sigma * regression.scale()],
        ]
        .concat();
        Ok(Some(self.stage(regression, &peaks, values, variances)))
    }

    /// Finds the Gaussian peaks, and climbs from each in all the parameters together.
    fn conditional(&mut self, regression: &Regression) -> Result<Option<Stage>, Error> {
        let (mut likelihood, p) =
            (Conditional::new(regression, self.settings.presample)?, self.space.ar);
        let gaussian =
            self.peaks(&mut |at| Some(likelihood.least_squares(&Dynamics::at(at, p))?.loglik));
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
        let values = |at: &[f64]| {
            let (dynamics, coefficients, sigma, df) = unpack(at);
            let (of_columns, of_presample) = coefficients.split_at(regression.width());
            let rest = of_presample
                .iter()
                .map(|value| value / sigma)
                .chain([sigma * regression.scale()])
                .chain(df);
            [dynamics.values(), regression.in_units(of_columns), rest.collect()].concat()
        };
        let variances = covariance.map(|covariance| delta(&best.at, &covariance, values));
        let (dynamics, coefficients, ..) = unpack(&best.at);
        let mut shocks = likelihood.shocks(&dynamics, &coefficients).ok_or(Error::NoLikelihood)?;
        shocks.iter_mut().for_each(|shock| *shock *= regression.scale());
        Ok(Some(Stage {
            shocks: Some(shocks),
            ..self.stage(regression, &peaks, values(&best.at), variances)
        }))
    }
}

/// The derivatives of `len` values, with a row for each coordinate.
fn scores(
    at: &[f64],
    len: usize,
    f: &mut dyn FnMut(&[f64]) -> Option<Array1<f64>>,
) -> Option<Array2<f64>> {
    let mut rows = Array2::zeros((at.len(), len));
    for (i, mut row) in rows.rows_mut().into_iter().enumerate() {
        let [ahead, behind] = [STEP, -STEP].map(|step| {
            let mut moved = at.to_vec();
            moved[i] += step;
            f(&moved)
        });
        row.assign(&((ahead? - behind?) / (2.0 * STEP)));
    }
    Some(rows)
}

/// The variances of a function's values, by the delta method.
fn delta(at: &[f64], covariance: &Array2<f64>, f: impl Fn(&[f64]) -> Vec<f64>) -> Vec<f64> {
    let slopes = scores(at, f(at).len(), &mut |at| Some(f(at).into()))
        .expect("the function exists everywhere");
    slopes.columns().into_iter().map(|slope| covariance.dot(&slope).dot(&slope)).collect()
}
