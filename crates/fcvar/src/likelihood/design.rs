//! The filtered series at one `(d, b)`.

use super::Layout;
use super::canonical::Canonical;
use super::interpolation::Interpolation;
use super::regression::DEPENDENT;
use crate::error::from_filter;
use crate::{Error, Fcvar};
use fts_core::{check, linalg, moments};
use ndarray::{Array2, ArrayView1, ArrayView2, Axis, s};
use std::cell::{OnceCell, RefCell};

pub(crate) const MAX_SERIES: usize = 30;
pub(crate) const MAX_LAGS: usize = 50;
/// Interpolation gets `L_b^k` as a `k`-th difference in the order, which loses a factor of `b^k`.
const SMALLEST_POWER_OF_B: f64 = 1e-3;
/// Where a whole difference removes the level, one farther than this many ranges of its series would
/// fit the rounding errors of the filtered ones.
const FARTHEST_LEVEL: f64 = 1e4;

thread_local! {
    /// A search makes thousands of designs, which share this room to spare the allocations.
    static SCRATCH: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

/// The triangular factor of the filtered series, before `mu` is subtracted.
///
/// The filters are `D^d L_b^i` for `i = 1..=k`, then `D^(d-b) L_b`, then `D^d`, and each gives a block
/// of columns. With `rho`, the long-run block ends with its filtered ones. With `mu`, each block's
/// filtered ones come before all the blocks. With `xi`, unfiltered ones come first of all.
#[derive(Debug)]
pub(crate) struct Design {
    pub(super) factor: Array2<f64>,
    first_ones: usize,
    canonical: OnceCell<Option<Canonical>>,
}

/// The columns of a design among blocks of `width` vectors, each ending with any ones, which the
/// unfiltered ones follow.
fn columns(layout: &Layout, width: usize) -> impl Iterator<Item = usize> + use<> {
    let Layout { series, lags, deterministic, .. } = *layout;
    let block = move |block: usize, count: usize| block * width..block * width + count;
    let ones =
        (1..=lags + 2).filter(move |_| deterministic.has_mu()).map(move |next| next * width - 1);
    (deterministic.has_xi().then_some((lags + 2) * width).into_iter())
        .chain(ones)
        .chain((0..lags).flat_map(move |lag| block(lag, series)))
        .chain(block(lags, layout.long_run()).chain(block(lags + 1, series)))
}

impl Design {
    fn new(layout: &Layout, factor: Array2<f64>) -> Self {
        Self { factor, first_ones: layout.first_gamma(), canonical: OnceCell::new() }
    }

    /// The filtered ones of a block, in a model with `mu`.
    pub(crate) fn ones(&self, block: usize) -> ArrayView1<'_, f64> {
        self.factor.column(self.first_ones + block)
    }

    /// The short-run regressors, the long-run ones and the responses, one per row.
    pub(crate) fn regressors(&self, layout: &Layout, mu: &[f64]) -> Array2<f64> {
        let count = layout.short_run() + layout.long_run() + layout.series;
        let (first, skipped) = (self.first_ones, self.factor.ncols() - count);
        Array2::from_shape_fn((count, self.factor.nrows()), |(regressor, row)| {
            match regressor.checked_sub(first) {
                None => self.factor[[row, regressor]],
                Some(_) if mu.is_empty() => self.factor[[row, regressor + skipped]],
                Some(at) => {
                    self.factor[[row, regressor + skipped]]
                        - mu[at % mu.len()] * self.factor[[row, first + at / mu.len()]]
                }
            }
        })
    }

    /// The log-likelihood with no restrictions, and with each of the filtered ones of `mu` free in
    /// every equation. It bounds that of the model from above. One decomposition serves every rank.
    pub(crate) fn free_loglik(&self, layout: &Layout) -> Option<f64> {
        let canonical = self.canonical.get_or_init(|| {
            let (size, responses) = (self.factor.ncols(), self.factor.ncols() - layout.series);
            let long = responses - layout.long_run()..responses;
            // A redundant constant just gets the coefficient 0.
            let is_rho = |i: usize| layout.deterministic.has_rho() && i + 1 == responses;
            let mut series =
                (long.start - layout.lags * layout.series..size).filter(|&i| !is_rho(i));
            series.all(|i| self.factor[[i, i]] > 0.0).then_some(())?;
            Canonical::new(self.factor.as_slice()?, size, long, layout.series)
        });
        Some(canonical.as_ref()?.loglik(layout))
    }
}

/// A checked sample, which gives the [`Design`] at any `(d, b)`, for its lags or fewer.
#[derive(Debug)]
pub(crate) struct Source {
    /// The series, and the ones if they are filtered.
    inputs: Vec<Vec<f64>>,
    /// With a level parameter, the first row. The inputs and the search's `mu` are measured from it.
    pub(crate) origin: Vec<f64>,
    /// Values of `mu` for the search to start from.
    pub(crate) level_starts: Vec<Vec<f64>>,
    /// How far each entry of `mu` may go.
    pub(crate) level_limits: Vec<f64>,
    pub(crate) initial: usize,
    interpolation: Option<Interpolation>,
}

/// A copy of each series, which must be finite, vary, and be of a moderate size.
pub(crate) fn checked_series(x: ArrayView2<'_, f64>) -> Result<Vec<Vec<f64>>, Error> {
    check::room("x", 3 * x.len() + (1 << 21) * usize::from(x.len() > 1 << 16))?;
    let column = |(column, series): (usize, ArrayView1<'_, f64>)| {
        let series = series.to_vec();
        let size = moments::largest(&series);
        check::varying("x", &series, 2)
            .and_then(|()| check::scale("the largest absolute value", size))
            .map_or_else(|cause| Err(Error::Column { column, cause }), |()| Ok(series))
    };
    x.columns().into_iter().enumerate().map(column).collect()
}

impl Source {
    /// `orders` is the range of `d - b` to `d + k b` that will be asked for many times, if any.
    pub(crate) fn new(
        settings: &Fcvar,
        x: ArrayView2<'_, f64>,
        orders: Option<(f64, f64)>,
    ) -> Result<Self, Error> {
        let Fcvar { initial, deterministic, .. } = *settings;
        check::count("the number of series", x.ncols(), 1..=MAX_SERIES)?;
        let layout = Layout::new(settings, x.dim());
        let needed = layout.short_run() + layout.long_run() + x.ncols() + 3;
        check::min_len("each series", x.nrows(), needed)?;
        check::count("initial", initial, 0..=x.nrows() - needed)?;
        let mut inputs = checked_series(x)?;
        let origin: Vec<f64> = inputs[layout.mu()].iter().map(|series| series[0]).collect();
        for (series, first) in inputs.iter_mut().zip(&origin) {
            series.iter_mut().for_each(|value| *value -= first);
        }
        let level_limits = inputs[layout.mu()]
            .iter()
            .map(|series| FARTHEST_LEVEL * moments::largest(series))
            .collect();
        let level_starts = super::level::starts(&inputs[layout.mu()]);
        if deterministic.has_rho() || deterministic.has_mu() {
            inputs.push(vec![1.0; x.nrows()]);
        }
        let has_xi = deterministic.has_xi();
        let interpolation = orders
            .map(|orders| Interpolation::new(&inputs, initial, has_xi, orders))
            .transpose()?
            .flatten();
        Ok(Self { inputs, origin, level_starts, level_limits, initial, interpolation })
    }

    /// The design, by interpolation where that is accurate.
    pub(crate) fn design(&self, layout: &Layout, d: f64, b: f64) -> Result<Design, Error> {
        let is_accurate = b.powi(layout.lags as i32) >= SMALLEST_POWER_OF_B;
        let Some(interpolation) = self.interpolation.as_ref().filter(|_| is_accurate) else {
            return self.exact_design(layout, d, b);
        };
        let (len, width) = (interpolation.len(), self.inputs.len());
        let (written, count) = ((layout.lags + 2) * width + 1, columns(layout, width).count());
        let factor = SCRATCH.with_borrow_mut(|scratch| {
            let room = linalg::aligned_zeros(scratch, (written + count) * len);
            let (blocks, vectors) = room.split_at_mut(written * len);
            interpolation.write_vectors(d, b, layout.lags, blocks);
            for (at, vector) in columns(layout, width).zip(vectors.chunks_mut(len)) {
                vector.copy_from_slice(&blocks[at * len..][..len]);
            }
            linalg::factor_in_place(vectors, (count, len), (0, 0), DEPENDENT)
        });
        Ok(Design::new(layout, factor))
    }

    /// The design, by filtering the data.
    pub(crate) fn exact_design(&self, layout: &Layout, d: f64, b: f64) -> Result<Design, Error> {
        let (n, width, lags) = (self.inputs[0].len(), self.inputs.len(), layout.lags);
        let count = (lags + 2) * width + usize::from(layout.deterministic.has_xi());
        let mut values = check::zeros("x", count * n)?;
        let mut rows: Vec<&mut [f64]> = values.chunks_mut(n).collect();
        let mut plan = fracops::Plan::new(n).map_err(from_filter)?;
        let mut filter =
            |order: f64, lag: bool, from: usize, to: usize, rows: &mut [&mut [f64]]| {
                (0..width).try_for_each(|i| {
                    let [source, target] = rows
                        .get_disjoint_mut([from * width + i, to * width + i])
                        .expect("two blocks");
                    if lag {
                        plan.lag_into(order, source, target)
                    } else {
                        plan.apply_into(order, source, target)
                    }
                })
            };
        // The long-run block lends its room to the data, and the last block to D^(d-b) of them.
        let (long_run, response) = (lags, lags + 1);
        let load = |block: usize, rows: &mut [&mut [f64]]| {
            rows[block * width..]
                .iter_mut()
                .zip(&self.inputs)
                .for_each(|(row, input)| row.copy_from_slice(input));
        };
        load(long_run, &mut rows);
        filter(d - b, false, long_run, response, &mut rows).map_err(from_filter)?;
        filter(b, true, response, long_run, &mut rows).map_err(from_filter)?;
        for i in 0..width {
            let [whole, lagged] = rows
                .get_disjoint_mut([response * width + i, long_run * width + i])
                .expect("two blocks");
            fts_core::simd::add_multiple(whole, -1.0, lagged);
        }
        for lag in 0..lags {
            filter(b, true, lag.checked_sub(1).unwrap_or(response), lag, &mut rows)
                .map_err(from_filter)?;
        }
        if layout.deterministic.has_xi() {
            rows[count - 1].fill(1.0);
        }

        let all = ArrayView2::from_shape((count, n), &values).expect("whole rows");
        let vectors = linalg::shortened(all.slice(s![.., self.initial..]))
            .select(Axis(0), &Vec::from_iter(columns(layout, width)));
        Ok(Design::new(layout, linalg::triangular_factor(vectors, DEPENDENT)))
    }
}
