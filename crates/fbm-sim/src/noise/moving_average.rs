//! The truncated filter of dated shocks, plus any presample part `V z`.

use crate::Error;
use crate::error::from_filter;
use crate::plan::MAX_LEN;
use fts_core::{check, simd};
use std::sync::Arc;

#[derive(Debug, Clone)]
pub(crate) struct MovingAverage {
    /// Per series, its order and a filter that stays set to it.
    filters: Vec<(f64, fracops::Plan)>,
    len: usize,
    /// Periods filtered before the first output.
    lags: usize,
    /// The columns of `V`, each over all series.
    factor: Arc<[Vec<f64>]>,
    filtered: Vec<f64>,
}

impl MovingAverage {
    pub(crate) fn new(
        orders: &[f64],
        len: usize,
        lags: usize,
        factor: Vec<Vec<f64>>,
    ) -> Result<Self, Error> {
        check::count("lags", lags, 0..=MAX_LEN / orders.len())?;
        let plan = fracops::Plan::new(lags + len).map_err(from_filter)?;
        let filtered = check::zeros("lags", if lags > 0 { lags + len } else { 0 })?;
        let filters = orders.iter().map(|&d| (d, plan.clone())).collect();
        Ok(Self { filters, len, lags, factor: factor.into(), filtered })
    }

    pub(super) fn dates(&self) -> usize {
        self.lags + self.len
    }

    pub(super) fn draws(&self) -> usize {
        self.factor.len()
    }

    pub(super) fn run(
        &mut self,
        shocks: &[f64],
        draws: &[f64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        let series = shocks.chunks(self.dates()).zip(out.chunks_mut(self.len));
        for ((d, plan), (shocks, out)) in self.filters.iter_mut().zip(series) {
            if self.lags == 0 {
                plan.invert_into(*d, shocks, out).map_err(from_filter)?;
            } else {
                plan.invert_into(*d, shocks, &mut self.filtered).map_err(from_filter)?;
                out.copy_from_slice(&self.filtered[self.lags..]);
            }
        }
        // In pieces that stay in the nearest cache while every column is added.
        const PIECE: usize = 2048;
        for (index, out) in out.chunks_mut(PIECE).enumerate() {
            for (column, &draw) in self.factor.iter().zip(draws) {
                simd::add_multiple(out, draw, &column[index * PIECE..]);
            }
        }
        Ok(())
    }
}
