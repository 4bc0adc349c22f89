//! The filtered series at one `(d, b)`.

use super::Layout;
use super::interpolation::Interpolation;
use crate::error::from_filter;
use crate::{Error, Fcvar};
use fts_core::{check, linalg, moments};
use ndarray::{Array2, ArrayView1, ArrayView2, s};

const MAX_SERIES: usize = 30;
pub(crate) const MAX_LAGS: usize = 50;
/// Interpolation gets `L_b^k` as a `k`-th difference in the order, which loses a factor of `b^k`.
const SMALLEST_POWER_OF_B: f64 = 1e-3;

/// The regressors before `mu` is subtracted, one per row.
///
/// The blocks are `D^d L_b^i` for `i = 1..=k`, then `D^(d-b) L_b`, then `D^d`. Each holds the series
/// and, if there is a `rho` or `mu`, a series of ones. With `xi`, unfiltered ones come last.
#[derive(Debug)]
pub(crate) struct Design {
    vectors: Array2<f64>,
    width: usize,
}

impl Design {
    /// The filtered ones of a block.
    pub(crate) fn ones(&self, block: usize) -> ArrayView1<'_, f64> {
        self.vectors.row((block + 1) * self.width - 1)
    }

    /// The short-run regressors, the long-run ones and the responses, one per row.
    pub(crate) fn regressors(&self, layout: &Layout, mu: &[f64]) -> Array2<f64> {
        let Layout { series, lags, .. } = *layout;
        let block = |block: usize, count: usize| block * self.width..block * self.width + count;
        let constant = layout.deterministic.has_xi().then_some(self.vectors.nrows() - 1);
        let rows: Vec<usize> = (constant.into_iter())
            .chain((0..lags).flat_map(|lag| block(lag, series)))
            .chain(block(lags, layout.long_run()).chain(block(lags + 1, series)))
            .collect();
        let mut regressors = Array2::zeros((rows.len(), self.vectors.ncols()));
        for (index, (mut regressor, &row)) in
            regressors.rows_mut().into_iter().zip(&rows).enumerate()
        {
            regressor.assign(&self.vectors.row(row));
            if let Some(level) = mu.get(row % self.width).filter(|_| index >= layout.first_gamma())
            {
                regressor.scaled_add(-level, &self.ones(row / self.width));
            }
        }
        regressors
    }
}

/// A checked sample, which gives the [`Design`] at any `(d, b)`.
#[derive(Debug)]
pub(crate) struct Source {
    /// The series, and the ones if they are filtered.
    inputs: Vec<Vec<f64>>,
    /// With a level parameter, the first row. The inputs and the search's `mu` are measured from it.
    pub(crate) origin: Vec<f64>,
    initial: usize,
    lags: usize,
    has_xi: bool,
    interpolation: Option<Interpolation>,
}

impl Source {
    /// `orders` is the range of `d - b` to `d + k b` that will be asked for many times, if any.
    pub(crate) fn new(
        settings: &Fcvar,
        x: ArrayView2<'_, f64>,
        orders: Option<(f64, f64)>,
    ) -> Result<Self, Error> {
        let Fcvar { initial, lags, deterministic, .. } = *settings;
        check::count("the number of series", x.ncols(), 1..=MAX_SERIES)?;
        let layout = Layout::new(settings, x.dim());
        let needed = layout.short_run() + layout.long_run() + x.ncols() + 3;
        check::min_len("each series", x.nrows(), needed)?;
        check::count("initial", initial, 0..=x.nrows() - needed)?;
        let column = |(column, series): (usize, ArrayView1<'_, f64>)| {
            let series = series.to_vec();
            let size = moments::largest(&series);
            check::varying("x", &series, needed)
                .and_then(|()| check::between("the largest absolute value", size, 1e-100, 1e100))
                .map_or_else(|cause| Err(Error::Column { column, cause }), |()| Ok(series))
        };
        let mut inputs =
            x.columns().into_iter().enumerate().map(column).collect::<Result<Vec<_>, _>>()?;
        let origin: Vec<f64> = inputs[layout.mu()].iter().map(|series| series[0]).collect();
        for (series, first) in inputs.iter_mut().zip(&origin) {
            series.iter_mut().for_each(|value| *value -= first);
        }
        if deterministic.has_rho() || deterministic.has_mu() {
            inputs.push(vec![1.0; x.nrows()]);
        }
        let has_xi = deterministic.has_xi();
        let interpolation = orders
            .map(|orders| Interpolation::new(&inputs, initial, has_xi, orders))
            .transpose()?
            .flatten();
        Ok(Self { inputs, origin, initial, lags, has_xi, interpolation })
    }

    /// The design, by interpolation where that is accurate.
    pub(crate) fn design(&self, d: f64, b: f64) -> Result<Design, Error> {
        match &self.interpolation {
            Some(interpolation) if b.powi(self.lags as i32) >= SMALLEST_POWER_OF_B => Ok(Design {
                vectors: interpolation.vectors(d, b, self.lags),
                width: self.inputs.len(),
            }),
            _ => self.exact_design(d, b),
        }
    }

    /// The design, by filtering the data.
    pub(crate) fn exact_design(&self, d: f64, b: f64) -> Result<Design, Error> {
        let (n, width, lags) = (self.inputs[0].len(), self.inputs.len(), self.lags);
        let count = (lags + 2) * width + usize::from(self.has_xi);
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
        if self.has_xi {
            rows[count - 1].fill(1.0);
        }

        let all = ArrayView2::from_shape((count, n), &values).expect("whole rows");
        Ok(Design { vectors: linalg::shortened(all.slice(s![.., self.initial..])), width })
    }
}
