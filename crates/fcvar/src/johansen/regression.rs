//! The reduced-rank regression of the ordinary cointegrated VAR, and what it says of the data.

use super::JohansenTerms;
use crate::likelihood::Layout;
use crate::likelihood::design::{MAX_LAGS, MAX_SERIES, checked_series};
use crate::likelihood::regression::{ReducedRank, whitener};
use crate::{Error, Fcvar};
use fts_core::autocorrelation::{long_run_variance, partial_sums};
use fts_core::distributions::normal_quantile;
use fts_core::{check, linalg, moments};
use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView1, ArrayView2, Axis, s};

/// Cross-products lose five digits where a variable has this share of its squares outside the span of
/// those before it. Below it, the variables are orthogonalised instead.
const WELL_APART: f64 = 1e-5;

fn layout(x: ArrayView2<'_, f64>, lags: usize, terms: JohansenTerms, season: usize) -> Layout {
    let settings = Fcvar::ordinary(lags).rank(x.ncols()).deterministic(terms.constants());
    Layout { dummies: season - 1, ..Layout::new(&settings, x.dim()) }
}

fn check_size(x: ArrayView2<'_, f64>, layout: &Layout) -> Result<(), Error> {
    let needed = layout.lags + layout.short_run() + layout.long_run() + x.ncols() + 4;
    Ok(check::min_len("each series", x.nrows(), needed)?)
}

/// All that the regressions with one number of lags need, whichever constant they have.
pub(super) struct Moments<'a> {
    x: ArrayView2<'a, f64>,
    changes: Vec<Vec<f64>>,
    lags: usize,
    season: usize,
    /// Short vectors with the inner products of a constant, the dummies, the lagged changes, the levels,
    /// the changes and any trend.
    reduced: Array2<f64>,
}

impl<'a> Moments<'a> {
    pub(super) fn new(
        x: ArrayView2<'a, f64>,
        lags: usize,
        terms: JohansenTerms,
        season: usize,
    ) -> Result<Self, Error> {
        check::count("lags", lags, 0..=MAX_LAGS)?;
        check::count("the number of series", x.ncols(), 1..=MAX_SERIES)?;
        check_size(x, &layout(x, lags, terms, season))?;
        let (levels, p) = (checked_series(x)?, x.ncols());
        let changes_of =
            |series: &Vec<f64>| Vec::from_iter(series[1..].iter().zip(series).map(|(b, a)| b - a));
        let changes: Vec<Vec<f64>> = levels.iter().map(changes_of).collect();
        // Each variable of the data, from the first row that has all its lags.
        let lagged =
            (1..=lags).flat_map(|lag| changes.iter().map(move |series| &series[lags - lag..]));
        let data = Vec::from_iter(
            lagged.chain(levels.iter().chain(&changes).map(|series| &series[lags..])),
        );
        let count = season + (lags + 2) * p + usize::from(terms == JohansenTerms::RestrictedTrend);
        let write = |variable: usize, first: usize, out: &mut [f64]| {
            let times = out.iter_mut().zip(first + lags + 1..);
            match variable.checked_sub(season).map(|at| data.get(at)) {
                None if variable == 0 => out.fill(1.0),
                // Centred dummies add no constant, and so leave the law alone.
                None => times.for_each(|(slot, t)| {
                    *slot = f64::from(t % season == season - variable) - 1.0 / season as f64
                }),
                Some(Some(values)) => out.copy_from_slice(&values[first..first + out.len()]),
                Some(None) => times.for_each(|(slot, t)| *slot = t as f64),
            }
        };
        let rows = x.nrows() - lags - 1;
        let chunks = || {
            (0..rows).step_by(linalg::CHUNK).map(|first| {
                let len = linalg::CHUNK.min(rows - first);
                let mut values = vec![0.0; count * len];
                values
                    .chunks_mut(len)
                    .enumerate()
                    .for_each(|(variable, out)| write(variable, first, out));
                Array2::from_shape_vec((count, len), values).expect("whole rows")
            })
        };
        let reduced = from_cross_products(chunks(), count).unwrap_or_else(|| {
            chunks().fold(Array2::zeros((count, 0)), |reduced, chunk| {
                linalg::absorb(reduced, chunk.view())
            })
        });
        Ok(Self { x, changes, lags, season, reduced })
    }

    /// A trend must have been among the first terms.
    pub(super) fn regress(&self, terms: JohansenTerms) -> Result<(Layout, ReducedRank), Error> {
        let (layout, p) = (layout(self.x, self.lags, terms, self.season), self.x.ncols());
        check_size(self.x, &layout)?;
        let changes = self.season + (self.lags + 1) * p;
        let (is_free, restricted) = match terms {
            JohansenTerms::None | JohansenTerms::Auto => (false, None),
            JohansenTerms::Restricted => (false, Some(0)),
            JohansenTerms::Unrestricted => (true, None),
            JohansenTerms::RestrictedTrend => (true, Some(changes + p)),
        };
        let order = (usize::from(!is_free)..changes).chain(restricted).chain(changes..changes + p);
        let variables = self.reduced.select(Axis(0), &Vec::from_iter(order));
        Ok((layout, ReducedRank::new(layout, variables).ok_or(Error::Collinear)?))
    }

    /// As the function [`distance_of_start`].
    pub(super) fn distance_of_start(&self) -> Option<f64> {
        if (self.lags, self.season) != (1, 1) {
            return distance_of_start(self.x);
        }
        let (layout, regression) = self.regress(JohansenTerms::Unrestricted).ok()?;
        let white = whitener(regression.residual_factor()).dot(&self.x.row(0));
        Some(layout.rows as f64 * white.dot(&white)).filter(|distance| distance.is_finite())
    }

    /// The largest t ratio of a series' mean change, if that is significant at 1% over all the series.
    pub(super) fn drift(&self) -> Option<f64> {
        let ratio = |changes: &Vec<f64>| {
            let (mean, n) = (moments::mean(changes), changes.len() as f64);
            let centred = Vec::from_iter(changes.iter().map(|change| change - mean));
            let variance = long_run_variance(&partial_sums(&centred), n.cbrt() as usize).ok()?;
            Some(mean.abs() / (variance / n).sqrt())
        };
        let largest = self.changes.iter().filter_map(ratio).fold(0.0, f64::max);
        (largest > -normal_quantile(0.005 / self.x.ncols() as f64)).then_some(largest)
    }
}

/// Short vectors for variables of which the first is a constant, if they are [`WELL_APART`].
fn from_cross_products(
    chunks: impl Iterator<Item = Array2<f64>>,
    count: usize,
) -> Option<Array2<f64>> {
    const BAND: usize = 32;
    let (mut products, mut origins) = (Array2::<f64>::zeros((count, count)), Vec::new());
    for mut chunk in chunks {
        // A level far from zero would cost digits, so it is taken out and put back.
        if origins.is_empty() {
            origins.extend(
                chunk
                    .outer_iter()
                    .map(|values: ArrayView1<'_, f64>| values.sum() / values.len() as f64),
            );
            origins[0] = 0.0;
        }
        chunk.outer_iter_mut().zip(&origins).for_each(|(mut values, &origin)| values -= origin);
        // Only the lower triangle is read.
        for first in (0..count).step_by(BAND) {
            let end = count.min(first + BAND);
            let (band, before) = (chunk.slice(s![first..end, ..]), chunk.slice(s![..end, ..]));
            general_mat_mul(
                1.0,
                &band,
                &before.t(),
                1.0,
                &mut products.slice_mut(s![first..end, ..end]),
            );
        }
    }
    linalg::small::cholesky(products.as_slice_mut()?, count, WELL_APART).then_some(())?;
    Some(Array2::from_shape_fn((count, count), |(i, j)| match j {
        0 => products[[i, 0]] + origins[i] * products[[0, 0]],
        _ if j <= i => products[[i, j]],
        _ => 0.0,
    }))
}

/// The squared distance of the first row from zero, in the shocks of a VAR(2) with a constant.
pub(crate) fn distance_of_start(x: ArrayView2<'_, f64>) -> Option<f64> {
    Moments::new(x, 1, JohansenTerms::Unrestricted, 1).ok()?.distance_of_start()
}
