//! The maximum at one `(d, b)` when there are restrictions or a level parameter.
//!
//! This is the switching algorithm of Boswijk and Doornik (2004): generalised least squares for
//! `beta` given the rest, and for the rest given `beta`. Alone it crawls where the two are nearly
//! confounded, so `beta` and `mu` take their step from a regression on all parameters at once.

use super::design::Design;
use super::regression::{DEPENDENT, ReducedRank, log_determinant, whitener};
use super::restrictions::{Direction, Restrictions};
use super::{Layout, Solution};
use fts_core::linalg::{solve_upper, triangular_factor};
use fts_core::simd;
use ndarray::{Array1, Array2, ArrayView1, Axis, concatenate, s};

const RIDGE: f64 = 1e-7;
/// The weight with which the start of a restricted `beta` keeps the unrestricted columns' order.
const ANCHOR: f64 = 0.2;

/// The residuals at some coefficients, and how they change with each.
pub(crate) struct Residuals<'a> {
    layout: Layout,
    design: &'a Design,
    pub(crate) coefficients: Vec<f64>,
    regressors: Array2<f64>,
    values: Array2<f64>,
    pub(crate) factor: Array2<f64>,
    pub(crate) loglik: f64,
}

impl<'a> Residuals<'a> {
    pub(crate) fn new(layout: Layout, design: &'a Design, coefficients: Vec<f64>) -> Option<Self> {
        let regressors = design.regressors(&layout, &coefficients[layout.mu()]);
        let [alpha, beta, short] = layout.matrices(&coefficients);
        let (long, response) = (layout.short_run(), layout.short_run() + layout.long_run());
        let values = &regressors.slice(s![response.., ..])
            - &alpha.dot(&beta.t().dot(&regressors.slice(s![long..response, ..])))
            - short.dot(&regressors.slice(s![..long, ..]));
        let factor = triangular_factor(values.clone(), DEPENDENT);
        let loglik = layout.loglik(log_determinant(factor.view()));
        loglik.is_finite().then_some(Self {
            layout,
            design,
            coefficients,
            regressors,
            values,
            factor,
            loglik,
        })
    }

    /// A row per direction, with what it adds to the fitted values, and a last row of residuals. All
    /// are weighted so that their inner products are scores and information.
    pub(crate) fn jacobian(&self, directions: &[&Direction]) -> Array2<f64> {
        let Layout { series, lags, rows, .. } = self.layout;
        let (layout, len) = (&self.layout, self.values.ncols());
        let [alpha, beta, short] = layout.matrices(&self.coefficients);
        let white = whitener(self.factor.view()) * (rows as f64).sqrt();
        let long_run = self
            .regressors
            .slice(s![layout.short_run()..layout.short_run() + layout.long_run(), ..]);
        let (relations, white_alpha) = (beta.t().dot(&long_run), white.dot(&alpha));

        let mut jacobian = Array2::zeros((directions.len() + 1, series * len));
        for (mut row, direction) in jacobian.rows_mut().into_iter().zip(directions) {
            let row = row.as_slice_mut().expect("a contiguous row");
            for &(place, weight) in *direction {
                let mut add =
                    |sign: f64, loadings: ArrayView1<'_, f64>, regressor: ArrayView1<'_, f64>| {
                        let regressor = regressor.as_standard_layout();
                        for (equation, loading) in row.chunks_mut(len).zip(loadings) {
                            simd::add_multiple(
                                equation,
                                sign * weight * loading,
                                regressor.as_slice().expect("standard"),
                            );
                        }
                    };
                if layout.mu().contains(&place) {
                    add(1.0, white.column(place), self.design.ones(lags + 1));
                    add(-1.0, white_alpha.dot(&beta.row(place)).view(), self.design.ones(lags));
                    for lag in 0..lags {
                        let gamma = short.column(layout.first_gamma() + lag * series + place);
                        add(-1.0, white.dot(&gamma).view(), self.design.ones(lag));
                    }
                } else if layout.alpha().contains(&place) {
                    let at = place - layout.alpha().start;
                    add(1.0, white.column(at % series), relations.row(at / series));
                } else if layout.beta().contains(&place) {
                    let at = place - layout.beta().start;
                    add(
                        1.0,
                        white_alpha.column(at / layout.long_run()),
                        long_run.row(at % layout.long_run()),
                    );
                } else {
                    let at = place - layout.short().start;
                    add(1.0, white.column(at % series), self.regressors.row(at / series));
                }
            }
        }
        jacobian
            .row_mut(directions.len())
            .iter_mut()
            .zip(&white.dot(&self.values))
            .for_each(|(slot, value)| *slot = *value);
        jacobian
    }

    /// The generalised least-squares step along `directions`, and twice the gain that it promises.
    ///
    /// Where directions are redundant, a `ridge` makes it the shortest such step. Dropping some instead
    /// would fix a normalisation of `beta`, and the maximum may lie beyond where that one breaks down.
    fn step(&self, directions: &[&Direction], ridge: bool) -> (Array1<f64>, f64) {
        let mut rows = self.jacobian(directions);
        if ridge {
            let mut sizes =
                Array2::from_diag(&rows.map_axis(Axis(1), |row| RIDGE * row.dot(&row).sqrt()));
            sizes.row_mut(directions.len()).fill(0.0);
            rows = concatenate![Axis(1), rows, sizes];
        }
        let (amounts, explained) = regress_last_row(rows);
        (along(directions, amounts.view(), self.coefficients.len()), explained)
    }

    fn moved(&self, step: &Array1<f64>, length: f64) -> Vec<f64> {
        self.coefficients.iter().zip(step).map(|(value, step)| value + length * step).collect()
    }
}

/// The coefficients of the last row on the others, and the sum of squares that they explain.
fn regress_last_row(rows: Array2<f64>) -> (Array1<f64>, f64) {
    let count = rows.nrows() - 1;
    let factor = triangular_factor(rows, 1e-9);
    let right = factor.slice(s![..count, count..]);
    let amounts = solve_upper(factor.slice(s![..count, ..count]), right.to_owned());
    (amounts.column(0).to_owned(), right.iter().map(|value| value * value).sum())
}

/// The change of all `len` coefficients for these amounts along the directions.
pub(crate) fn along(
    directions: &[&Direction],
    amounts: ArrayView1<'_, f64>,
    len: usize,
) -> Array1<f64> {
    let mut change = Array1::zeros(len);
    for (direction, amount) in directions.iter().zip(amounts) {
        direction.iter().for_each(|&(place, weight)| change[place] += weight * amount);
    }
    change
}

/// Where an iteration starts.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Start<'a> {
    /// From the unrestricted relations, mixed in the way that this number picks; 0 leaves them as they are.
    Unrestricted(u64),
    /// From the solution at a nearby point.
    From(&'a [f64]),
}

/// How closely an iteration maximises, and in how many rounds at most.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Effort {
    pub(crate) tolerance: f64,
    pub(crate) rounds: usize,
}

pub(crate) fn maximise(
    restrictions: &Restrictions,
    design: &Design,
    from: Start<'_>,
    effort: Effort,
) -> Option<Solution> {
    let layout = restrictions.layout;
    let reduced_rank = |mu: &[f64]| ReducedRank::new(layout, design.regressors(&layout, mu));
    if !restrictions.any && layout.mu().is_empty() {
        return Some(reduced_rank(&[])?.solution(&[]));
    }
    let linear: Vec<&Direction> = restrictions.linear.iter().collect();
    let all: Vec<&Direction> =
        linear.iter().copied().chain(&restrictions.beta).chain(&restrictions.mu).collect();
    // The best of the other coefficients for this `mu`, and under restrictions for this `beta`.
    let refit = |coefficients: Vec<f64>| {
        if !restrictions.any {
            let mu = &coefficients[layout.mu()];
            return Residuals::new(layout, design, reduced_rank(mu)?.solution(mu).coefficients);
        }
        let residuals = Residuals::new(layout, design, coefficients)?;
        Residuals::new(layout, design, residuals.moved(&residuals.step(&linear, false).0, 1.0))
    };

    let mut current = refit(match from {
        Start::From(coefficients) => coefficients.to_vec(),
        Start::Unrestricted(mixing) => {
            start(restrictions, &reduced_rank(&restrictions.origin[layout.mu()])?, mixing)
        }
    })?;
    let mut converged = false;
    for _ in 0..effort.rounds {
        let (step, slope) = current.step(&all, restrictions.any && !restrictions.beta.is_empty());
        converged = slope < effort.tolerance;
        if converged {
            break;
        }
        let attempt =
            |length: f64| refit(current.moved(&step, length)).map(|next| (next.loglik, next));
        let Some(next) = line_search(current.loglik, slope, attempt) else {
            // Rounding hides any further gain.
            converged = slope < 1e-6;
            break;
        };
        current = next;
    }
    Some(Solution { coefficients: current.coefficients, loglik: current.loglik, converged })
}

/// A point above `loglik` along a step whose initial `slope` is known. `attempt` gives the likelihood
/// and the point at a length of that step.
pub(super) fn line_search<T>(
    loglik: f64,
    slope: f64,
    attempt: impl Fn(f64) -> Option<(f64, T)>,
) -> Option<T> {
    // A shorter step could gain nothing but rounding error.
    let lengths = (0..12)
        .map(|cuts| 0.3_f64.powi(cuts))
        .take_while(|&length| length == 1.0 || length * slope > 1e-15 * loglik.abs());
    let (length, next) = lengths
        .filter_map(|length| Some((length, attempt(length)?)))
        .find(|(_, next)| next.0 > loglik)?;
    // The top of the parabola through the two points with that slope.
    let shortfall = (1.0 - (next.0 - loglik) / (slope * length)).max(0.02);
    let stretched =
        ((shortfall - 0.5).abs() > 0.05).then(|| attempt(length / (2.0 * shortfall))).flatten();
    Some(stretched.filter(|further| further.0 > next.0).unwrap_or(next).1)
}

/// Coefficients whose `beta` obeys the restrictions and lies near the span of the unrestricted one.
fn start(restrictions: &Restrictions, unrestricted: &ReducedRank, mixing: u64) -> Vec<f64> {
    let (layout, coefficients) = (&restrictions.layout, restrictions.origin.clone());
    if !restrictions.any || restrictions.beta.is_empty() {
        return coefficients;
    }
    let span = unrestricted.directions();
    let metric = (Array2::eye(layout.long_run()) - span.dot(&span.t()) * (1.0 - ANCHOR))
        .dot(&unrestricted.long_run_factor());
    let image = |coefficients: &[f64]| metric.dot(&layout.matrices(coefficients)[1]);
    let directions: Vec<&Direction> = restrictions.beta.iter().collect();
    let mut rows = Vec::new();
    for direction in &directions {
        rows.extend(&image(
            &along(&[direction], ndarray::aview1(&[1.0]), coefficients.len()).to_vec(),
        ));
    }
    let mut mix = Array2::eye(layout.rank);
    if mixing > 0 {
        fts_core::normal::fill_normal(
            &mut fts_core::stream(0, mixing),
            mix.as_slice_mut().expect("the layout is standard"),
        );
    }
    rows.extend(&(span.dot(&mix) * ANCHOR - image(&coefficients)));
    let rows =
        Array2::from_shape_vec((directions.len() + 1, span.len()), rows).expect("whole rows");
    (along(&directions, regress_last_row(rows).0.view(), coefficients.len())
        + Array1::from(coefficients))
    .to_vec()
}
