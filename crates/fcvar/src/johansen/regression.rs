//! The reduced-rank regression of the ordinary cointegrated VAR, and what it says of the data.

use super::JohansenTerms;
use crate::likelihood::Layout;
use crate::likelihood::design::Source;
use crate::likelihood::regression::{ReducedRank, whitener};
use crate::{Error, Fcvar};
use fts_core::autocorrelation::long_run_variance;
use fts_core::distributions::normal_quantile;
use fts_core::{check, linalg, moments};
use ndarray::{Array2, ArrayView2};

/// The regression at full rank, with a season of so many rows.
pub(super) fn regress(
    x: ArrayView2<'_, f64>,
    lags: usize,
    terms: JohansenTerms,
    season: usize,
) -> Result<(Layout, ReducedRank), Error> {
    check::count("lags", lags, 0..=crate::likelihood::design::MAX_LAGS)?;
    check::count("the number of series", x.ncols(), 1..=crate::likelihood::design::MAX_SERIES)?;
    let (settings, p) =
        (Fcvar::ordinary(lags).rank(x.ncols()).deterministic(terms.constants()), x.ncols());
    let layout = Layout { dummies: season - 1, ..Layout::new(&settings, x.dim()) };
    let (first_lag, long, responses) =
        (layout.first_gamma(), layout.short_run(), layout.short_run() + layout.long_run());
    check::min_len("each series", x.nrows(), lags + responses + p + 4)?;
    Source::new(&settings, x, None)?;
    let change = |t: usize, series: usize| x[[t, series]] - x[[t - 1, series]];
    let value = |regressor: usize, t: usize| match () {
        () if regressor < first_lag - layout.dummies => 1.0,
        // Centred dummies add no constant, and so leave the law alone.
        () if regressor < first_lag => {
            f64::from(t % season == first_lag - regressor) - 1.0 / season as f64
        }
        () if regressor < long => {
            change(t - 1 - (regressor - first_lag) / p, (regressor - first_lag) % p)
        }
        () if regressor < long + p => x[[t - 1, regressor - long]],
        () if regressor < responses && terms == JohansenTerms::RestrictedTrend => t as f64,
        () if regressor < responses => 1.0,
        () => change(t, regressor - responses),
    };
    let mut reduced = Array2::zeros((responses + p, 0));
    for first in (lags + 1..x.nrows()).step_by(linalg::CHUNK) {
        let shape = (responses + p, linalg::CHUNK.min(x.nrows() - first));
        reduced = linalg::absorb(
            reduced,
            Array2::from_shape_fn(shape, |(regressor, row)| value(regressor, first + row)).view(),
        );
    }
    Ok((layout, ReducedRank::new(layout, reduced).ok_or(Error::Collinear)?))
}

/// The squared distance of the first row from zero, in the shocks of a VAR(2) with a constant.
pub(crate) fn distance_of_start(x: ArrayView2<'_, f64>) -> Option<f64> {
    let (layout, regression) = regress(x, 1, JohansenTerms::Unrestricted, 1).ok()?;
    let white = whitener(regression.residual_factor()).dot(&x.row(0));
    Some(layout.rows as f64 * white.dot(&white)).filter(|distance| distance.is_finite())
}

/// The t ratio of the clearest drift among the series, if it is significant at 1% for them all.
pub(super) fn drift(x: ArrayView2<'_, f64>) -> Option<f64> {
    let ratio = |series: ndarray::ArrayView1<'_, f64>| {
        let mut changes: Vec<f64> =
            series.windows(2).into_iter().map(|pair| pair[1] - pair[0]).collect();
        let (mean, n) = (moments::mean(&changes), changes.len() as f64);
        changes.iter_mut().for_each(|change| *change -= mean);
        Some(mean.abs() / (long_run_variance(&changes, n.cbrt() as usize).ok()? / n).sqrt())
    };
    let largest = x.columns().into_iter().filter_map(ratio).fold(0.0, f64::max);
    (largest > -normal_quantile(0.005 / x.ncols() as f64)).then_some(largest)
}
