//! `(1-L)^a x` at any order `a`, from its values at a few dozen orders.
//!
//! The filtered series is an entire function of the order, so Chebyshev interpolation gives it to
//! rounding. One pass filters the data at each node and reduces the results to short vectors. After
//! that a new order costs the same whatever the sample size.

use crate::Error;
use crate::error::from_filter;
use fracops::FracDiff;
use fts_core::linalg::{CHUNK, LINE, ROUNDING_SHARE, aligned_zeros, factor_in_place};
use fts_core::simd;
use ndarray::{Array2, s};
use std::f64::consts::PI;
use std::sync::OnceLock;

/// The widest range of orders on one set of nodes. The series grow by 2 with each unit of order,
/// and rounding errors with them.
const WIDEST: f64 = 4.2;
/// With more vectors than this, filtering anew at each point is faster.
const MAX_VECTORS: usize = 800;
/// The grid of a search has this many points per unit, so it meets the same few orders again and
/// again.
pub(crate) const LATTICE: f64 = 25.0;
/// The orders of the lattice that are kept once computed, from 0.
const KEPT_ORDERS: usize = 200;

#[derive(Debug)]
pub(super) struct Interpolation {
    /// The nodes of each range of orders, rising.
    pieces: Vec<Vec<f64>>,
    /// By node and then by input, followed by the unfiltered ones if there are any.
    vectors: Array2<f64>,
    width: usize,
    has_xi: bool,
    kept: Vec<OnceLock<Vec<f64>>>,
}

fn pieces((low, high): (f64, f64), n: usize) -> Vec<Vec<f64>> {
    // Below 0 the series grow by n with each unit of order, so the pieces there are short.
    let mut ends = vec![low];
    while let Some(&end) = ends.last().filter(|&&end| end < high) {
        ends.push(high.min(if end < -0.1 { (end + 1.0).min(0.0) } else { end + WIDEST }));
    }
    let nodes = |ends: &[f64]| {
        // The slowest component, exp(-a ln n), has Chebyshev coefficients like exp(-j^2 / 2z).
        let z = (ends[1] - ends[0]) / 2.0 * ((n as f64).ln() + 2.0);
        let last = ((66.0 * z).sqrt() as usize + 4).max(8);
        let node = |j: usize| {
            ends[0] + (ends[1] - ends[0]) * (PI * j as f64 / (2 * last) as f64).sin().powi(2)
        };
        (0..=last).map(node).collect()
    };
    ends.windows(2).map(nodes).collect()
}

impl Interpolation {
    /// `None` when it would not pay.
    pub(super) fn new(
        inputs: &[Vec<f64>],
        initial: usize,
        has_xi: bool,
        orders: (f64, f64),
    ) -> Result<Option<Self>, Error> {
        let (n, width) = (inputs[0].len(), inputs.len());
        let pieces = pieces(orders, n);
        let count = pieces.concat().len() * width + usize::from(has_xi);
        if count > MAX_VECTORS.min(n - initial) {
            return Ok(None);
        }
        let mut streams = Vec::new();
        for order in pieces.concat() {
            let stream = FracDiff::new(order)
                .and_then(|filter| filter.stream(n as u64))
                .map_err(from_filter)?;
            streams.extend(inputs.iter().map(|input| (stream.clone(), input)));
        }
        let (short, mut buffer) = (count.next_multiple_of(LINE), Vec::new());
        let mut vectors = Array2::zeros((count, short));
        for start in (0..n).step_by(CHUNK) {
            if fts_core::Interrupt::is_pending() {
                return Err(Error::Cancelled);
            }
            // Each row has the short vector so far, and then the next values of its series.
            let (len, before) = (CHUNK.min(n - start), if start > initial { short } else { 0 });
            let stride = before + len.next_multiple_of(LINE);
            let rows = aligned_zeros(&mut buffer, count * stride);
            for (i, row) in rows.chunks_mut(stride).enumerate() {
                let (old, new) = row[..before + len].split_at_mut(before);
                old.copy_from_slice(
                    &vectors.row(i).as_slice().expect("a contiguous row")[..before],
                );
                match streams.get_mut(i) {
                    Some((stream, input)) => {
                        stream.extend_into(&input[start..start + len], new).map_err(from_filter)?;
                    }
                    None => new.fill(1.0),
                }
                new[..initial.saturating_sub(start).min(len)].fill(0.0);
            }
            if start + len > initial {
                let factor = factor_in_place(rows, (count, stride), (0, 0), ROUNDING_SHARE);
                vectors.slice_mut(s![.., ..count]).assign(&factor.t());
            }
        }
        Ok(Some(Self { pieces, vectors, width, has_xi, kept: vec![OnceLock::new(); KEPT_ORDERS] }))
    }

    /// The length of a vector.
    pub(super) fn len(&self) -> usize {
        self.vectors.ncols()
    }

    /// Writes over zeros each block of a [`Design`](super::design::Design), with a vector for every
    /// input, and then any unfiltered ones.
    pub(super) fn write_vectors(&self, d: f64, b: f64, lags: usize, values: &mut [f64]) {
        let size = self.width * self.len();
        let (values, ones) = values.split_at_mut((lags + 2) * size);
        let (short_run, rest) = values.split_at_mut(lags * size);
        let (long_run, response) = rest.split_at_mut(size);
        self.write_order(d, response);
        self.write_order(d - b, long_run);
        simd::add_multiple(long_run, -1.0, response);
        // D^d L_b^i is the i-th difference of D^d, D^(d+b), D^(d+2b) and so on.
        for (lag, block) in short_run.chunks_mut(size).enumerate() {
            self.write_order(d + (lag + 1) as f64 * b, block);
        }
        for round in 0..lags {
            for lag in (round..lags).rev() {
                let (earlier, block) = short_run.split_at_mut(lag * size);
                let before = if lag == 0 { &*response } else { &earlier[(lag - 1) * size..] };
                block.iter_mut().zip(before).for_each(|(value, before)| *value = before - *value);
            }
        }
        if self.has_xi {
            let last = self.vectors.row(self.vectors.nrows() - 1);
            ones.iter_mut().zip(last).for_each(|(slot, value)| *slot = *value);
        }
    }

    /// Writes each input's vector at `order` to its row of a `block` of zeros.
    fn write_order(&self, order: f64, block: &mut [f64]) {
        let place = (order * LATTICE).round();
        match self
            .kept
            .get(place as usize)
            .filter(|_| place >= 0.0 && (order * LATTICE - place).abs() < 1e-12)
        {
            Some(kept) => block.copy_from_slice(kept.get_or_init(|| {
                let mut values = vec![0.0; block.len()];
                self.add_order(place / LATTICE, &mut values);
                values
            })),
            None => self.add_order(order, block),
        }
    }

    /// Adds each input's vector at `order` to its row of `block`, by the barycentric formula.
    fn add_order(&self, order: f64, block: &mut [f64]) {
        let piece = self.pieces[1..].partition_point(|nodes| nodes[0] <= order);
        let (nodes, first) =
            (&self.pieces[piece], self.pieces[..piece].iter().map(Vec::len).sum::<usize>());
        let hit = nodes.iter().position(|node| (order - node).abs() < 1e-100);
        let weight = |j: usize| match hit {
            Some(hit) => f64::from(j == hit),
            None => {
                let size = if j == 0 || j == nodes.len() - 1 { 0.5 } else { 1.0 };
                (if j.is_multiple_of(2) { size } else { -size }) / (order - nodes[j])
            }
        };
        let weights: Vec<f64> = (0..nodes.len()).map(weight).collect();
        let total: f64 = weights.iter().sum();
        let all = self.vectors.as_slice().expect("the layout is standard");
        for (weight, node) in weights.iter().zip(all.chunks(block.len()).skip(first)) {
            simd::add_multiple(block, weight / total, node);
        }
    }
}
