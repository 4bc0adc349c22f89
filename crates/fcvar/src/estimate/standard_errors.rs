//! Standard errors from the Hessian of the likelihood, with `Omega` concentrated out.

use super::region::{PROBE, Point, shifted};
use super::search::Quadratic;
use crate::likelihood::design::{Design, Source};
use crate::likelihood::regression::whitener;
use crate::likelihood::restrictions::{Direction, Restrictions};
use crate::likelihood::switching::{Residuals, along};
use fts_core::linalg::{cholesky, triangular_factor};
use ndarray::{Array1, Array2, ArrayView1, Axis, s};

/// Each coefficient is nudged by this share of its conditional standard error.
const NUDGE: f64 = 1e-3;

/// The standard error of each column of a covariance's `root`. A value that is fixed, normalised or
/// unidentified has none.
pub(crate) fn of_root(root: &Array2<f64>) -> Vec<Option<f64>> {
    let se =
        |effect: ArrayView1<'_, f64>| Some(effect.dot(&effect).sqrt()).filter(|se| se.is_normal());
    root.columns().into_iter().map(se).collect()
}

/// `R` of the covariance `R' R` of `d`, `b` and then each coefficient. It is `None` if the Hessian is
/// not negative definite.
pub(crate) fn covariance_root(
    source: &Source,
    restrictions: &Restrictions,
    (point, orders): (Point, &[Point]),
    coefficients: &[f64],
    with_beta: bool,
) -> Option<Array2<f64>> {
    (!fts_core::Interrupt::is_pending()).then_some(())?;
    let (layout, len) = (restrictions.layout, coefficients.len());
    let design = |[d, b]: Point| source.design(&layout, d, b).ok();
    let centre = design(point)?;
    let residuals = Residuals::new(layout, &centre, coefficients.to_vec())?;

    // Directions that only rescale beta, or add nothing, are held fixed.
    let beta = if with_beta { &restrictions.beta[..] } else { &[] };
    let all: Vec<&Direction> =
        restrictions.linear.iter().chain(&restrictions.mu).chain(beta).collect();
    let information = triangular_factor(residuals.jacobian(&all), 1e-7);
    let kept: Vec<usize> = (0..all.len()).filter(|&i| information[[i, i]] > 0.0).collect();
    let directions: Vec<&Direction> = kept.iter().map(|&i| all[i]).collect();
    // In coordinates where the information is the identity, differences lose no digits to
    // collinear regressors.
    let basis = whitener(information.select(Axis(0), &kept).select(Axis(1), &kept).view());
    let change = |i: usize| along(&directions, basis.row(i), len);
    let score = |design: &Design, coefficients: Array1<f64>| {
        (!fts_core::Interrupt::is_pending()).then_some(())?;
        let jacobian = Residuals::new(layout, design, coefficients.to_vec())?.jacobian(&directions);
        Some(basis.dot(&jacobian.slice(s![..kept.len(), ..]).dot(&jacobian.row(kept.len()))))
    };

    let (free, count, at) =
        (orders.len(), orders.len() + kept.len(), Array1::from(coefficients.to_vec()));
    let mut hessian = Array2::zeros((count, count));
    let loglik = |point: Point| Some(Residuals::new(layout, &design(point)?, at.to_vec())?.loglik);
    hessian
        .slice_mut(s![..free, ..free])
        .assign(&Quadratic::at(point, residuals.loglik, orders, &loglik)?.hessian);
    for (i, &order) in orders.iter().enumerate() {
        let [ahead, behind] = [1.0, -1.0]
            .map(|sign| score(&design(shifted(point, order, sign * PROBE / 20.0))?, at.clone()));
        hessian.slice_mut(s![free.., i]).assign(&((ahead? - behind?) / (PROBE / 10.0)));
    }
    for i in 0..kept.len() {
        let [ahead, behind] =
            [NUDGE, -NUDGE].map(|amount| score(&centre, &at + &(change(i) * amount)));
        hessian.slice_mut(s![free.., free + i]).assign(&((ahead? - behind?) / (2.0 * NUDGE)));
    }

    // A row per coordinate, with what it does to d, b and each coefficient.
    let mut effects = Array2::zeros((count, 2 + len));
    orders
        .iter()
        .enumerate()
        .for_each(|(i, order)| effects.slice_mut(s![i, ..2]).assign(&ndarray::aview1(order)));
    (0..kept.len()).for_each(|i| effects.slice_mut(s![free + i, 2..]).assign(&change(i)));
    if count > 0 {
        effects = whitener(cholesky((-hessian).view())?.t()).dot(&effects);
    }
    Some(effects)
}
