//! The inner loops: two small matrix products per tile of blocks.

use super::kernel::Kernel;
use super::poles::{FAST_POLES, FAST_ROWS};
use super::state::add_multiple;
use super::{BLOCK, Row, SPAN, State};
use fts_core::simd::{self, load, store};
use pulp::{Arch, Simd, WithSimd};

/// A block that is filled one sample at a time.
#[derive(Debug, Clone, Default)]
pub(crate) struct OpenBlock {
    outputs: Row,
    pub(crate) filled: usize,
    /// Whether `outputs` holds what the past adds to this block.
    pub(crate) open: bool,
}

impl OpenBlock {
    pub(crate) fn sums(&mut self) -> &mut [f64] {
        &mut self.outputs.0
    }

    /// How many samples it takes to reach the end of a block.
    pub(crate) fn room(&self) -> usize {
        if self.open { BLOCK - self.filled } else { 0 }
    }
}

impl State {
    /// Filters `x` into `out`. The state can go on only if `x` is whole blocks.
    pub(crate) fn sweep(&mut self, kernel: &Kernel, x: &[f64], out: &mut [f64]) {
        self.sweep_on(simd::arch(), kernel, x, out);
    }

    pub(super) fn sweep_on(&mut self, arch: Arch, kernel: &Kernel, x: &[f64], out: &mut [f64]) {
        arch.dispatch(Sweep { state: self, kernel, x, out });
    }

    /// Moves past `x`, which is whole spans, without the outputs. The poles past the first row are
    /// left as they were.
    #[cfg(feature = "rayon")]
    pub(super) fn skip(&mut self, kernel: &Kernel, x: &[f64]) {
        simd::arch().dispatch(Sweep { state: self, kernel, x, out: &mut [] });
    }

    /// Filters one sample, with the operations of [`sweep`](Self::sweep) in the same order. Given
    /// none, it returns what the past adds to the next output.
    pub(crate) fn push(
        &mut self,
        kernel: &Kernel,
        block: &mut OpenBlock,
        value: Option<f64>,
    ) -> f64 {
        simd::arch().dispatch(Push { state: self, kernel, block, value })
    }
}

struct Sweep<'a> {
    state: &'a mut State,
    kernel: &'a Kernel,
    x: &'a [f64],
    /// Empty if only the states are wanted.
    out: &'a mut [f64],
}

impl WithSimd for Sweep<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        // Vectors by blocks: as many sums as the registers hold.
        match S::F64_LANES {
            8 | 2 => self.run::<S, 2, 8>(simd),
            4 => self.run::<S, 2, 4>(simd),
            _ => self.run::<S, 8, 2>(simd),
        }
    }
}

impl Sweep<'_> {
    #[inline(always)]
    fn run<S: Simd, const VECTORS: usize, const BLOCKS: usize>(self, simd: S) {
        let mut tile = Tile::<BLOCKS>::new();
        let whole = BLOCKS * BLOCK;
        if self.out.is_empty() {
            for x in self.x.chunks_exact(whole) {
                tile.samples[..BLOCK].copy_from_slice(&self.state.previous.0);
                tile.samples[BLOCK..][..whole].copy_from_slice(x);
                for first in (0..BLOCK).step_by(VECTORS * S::F64_LANES) {
                    tile.advance::<S, VECTORS, false>(simd, self.kernel, self.state, first, BLOCKS);
                }
                self.state.count_blocks::<S, false>(simd, self.kernel, BLOCKS);
                self.state.previous.0.copy_from_slice(&x[whole - BLOCK..]);
            }
            return;
        }
        let mut done = 0;
        while done < self.x.len() {
            // A tile never crosses the end of a span.
            let len = whole.min((SPAN - self.state.phase) * BLOCK).min(self.x.len() - done);
            let (x, out) = (&self.x[done..done + len], &mut self.out[done..done + len]);
            if len == whole {
                tile.samples[BLOCK..][..whole].copy_from_slice(x);
                tile.run::<S, VECTORS>(simd, self.kernel, self.state, BLOCKS, out);
            } else {
                let mut padded = [0.0; SPAN * BLOCK];
                tile.samples[BLOCK..].fill(0.0);
                tile.samples[BLOCK..][..len].copy_from_slice(x);
                tile.run::<S, VECTORS>(simd, self.kernel, self.state, len / BLOCK, &mut padded);
                out.copy_from_slice(&padded[..len]);
            }
            done += len;
        }
    }
}

struct Push<'a> {
    state: &'a mut State,
    kernel: &'a Kernel,
    block: &'a mut OpenBlock,
    value: Option<f64>,
}

impl WithSimd for Push<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Self { state, kernel, block, value } = self;
        if !block.open {
            block.open = true;
            let outputs = &mut block.outputs.0;
            // Filtering a block of zeros gives what the past adds to it.
            match S::F64_LANES {
                8 => Tile::<1>::new().run::<S, 2>(simd, kernel, state, 1, outputs),
                4 => Tile::<1>::new().run::<S, 4>(simd, kernel, state, 1, outputs),
                _ => Tile::<1>::new().run::<S, 8>(simd, kernel, state, 1, outputs),
            }
        }
        let position = block.filled;
        let Some(value) = value else { return block.outputs.0[position] };
        block.filled = (position + 1) % BLOCK;
        block.open = block.filled > 0;
        state.previous.0[position] = value;
        add_multiple(simd, &mut block.outputs, value, &kernel.weights.near[BLOCK + position]);
        block.outputs.0[position]
    }
}

/// The working memory for `BLOCKS` consecutive blocks.
#[repr(C, align(64))]
struct Tile<const BLOCKS: usize> {
    /// The block before the tile, and then the tile's own.
    samples: [f64; (SPAN + 1) * BLOCK],
    /// The states that each block sees, by row of poles.
    states: [[Row; BLOCKS]; FAST_ROWS],
}

/// Sums in registers: `BLOCKS` rows of `VECTORS` vectors.
type Sums<S, const VECTORS: usize, const BLOCKS: usize> = [[<S as Simd>::f64s; VECTORS]; BLOCKS];

impl<const BLOCKS: usize> Tile<BLOCKS> {
    #[inline(always)]
    fn new() -> Self {
        Self { samples: [0.0; _], states: [[Row::default(); BLOCKS]; FAST_ROWS] }
    }

    /// Writes the outputs of the tile, and moves the state past its first `blocks` blocks.
    #[inline(always)]
    fn run<S: Simd, const VECTORS: usize>(
        &mut self,
        simd: S,
        kernel: &Kernel,
        state: &mut State,
        blocks: usize,
        out: &mut [f64],
    ) {
        self.samples[..BLOCK].copy_from_slice(&state.previous.0);
        let width = VECTORS * S::F64_LANES;
        for first in (0..FAST_POLES).step_by(width) {
            self.advance::<S, VECTORS, true>(simd, kernel, state, first, blocks);
        }
        state.count_blocks::<S, true>(simd, kernel, blocks);
        for column in (0..BLOCK).step_by(width) {
            self.emit::<S, VECTORS>(simd, kernel, column, &mut out[..BLOCKS * BLOCK]);
        }
        state.previous.0.copy_from_slice(&self.samples[blocks * BLOCK..][..BLOCK]);
    }

    /// Runs the poles from `first` on through the tile, noting for a tile that `EMITS` the states that each
    /// block sees.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "constant bounds unroll into registers")]
    fn advance<S: Simd, const VECTORS: usize, const EMITS: bool>(
        &mut self,
        simd: S,
        kernel: &Kernel,
        state: &mut State,
        first: usize,
        blocks: usize,
    ) {
        let (row, column) = (first / BLOCK, (first % BLOCK).min(BLOCK - VECTORS * S::F64_LANES));
        let mut intakes: Sums<S, VECTORS, BLOCKS> = [[simd.splat_f64s(0.0); VECTORS]; BLOCKS];
        for (i, weights) in kernel.fast.intake[row].iter().enumerate() {
            add_outer(simd, &mut intakes, 0, &weights.0[column..], |b| self.samples[b * BLOCK + i]);
        }
        let fades = &kernel.fast.fade[state.phase.min(SPAN - 1)..][..BLOCKS];
        for v in 0..VECTORS {
            let at = column + v * S::F64_LANES;
            let decay = load::<S>(&kernel.fast.decay[row].0[at..]);
            let weight = load::<S>(&kernel.weights.first_row.0[at..]);
            let handed_over = load::<S>(&state.handed_over.0[at..]);
            let mut sum = load::<S>(&state.fast[row].0[at..]);
            for b in 0..BLOCKS {
                let seen = if row == 0 {
                    let fade = load::<S>(&fades[b].0[at..]);
                    simd.mul_add_e_f64s(handed_over, fade, simd.mul_f64s(weight, sum))
                } else {
                    sum
                };
                if EMITS {
                    store::<S>(&mut self.states[row][b].0[at..], seen);
                }
                if b < blocks {
                    sum = simd.mul_add_e_f64s(decay, sum, intakes[b][v]);
                }
            }
            store::<S>(&mut state.fast[row].0[at..], sum);
        }
    }

    /// Writes each block's outputs from `column` on: the distant past first, the present last.
    #[inline(always)]
    fn emit<S: Simd, const VECTORS: usize>(
        &self,
        simd: S,
        kernel: &Kernel,
        column: usize,
        out: &mut [f64],
    ) {
        let width = VECTORS * S::F64_LANES;
        let column = column.min(BLOCK - width);
        let mut sums: Sums<S, VECTORS, BLOCKS> = [[simd.splat_f64s(0.0); VECTORS]; BLOCKS];
        for (far, states) in kernel.weights.far.chunks_exact(BLOCK).zip(&self.states) {
            for (k, weights) in (0..BLOCK).zip(far) {
                add_outer(simd, &mut sums, 0, &weights.0[column..], |b| states[b].0[k]);
            }
        }
        // Later samples lie in the future of the first half of these outputs, or of all of them.
        let (half, end) = (BLOCK + column + width / 2, BLOCK + column + width);
        for (i, weights) in kernel.weights.near[..half].iter().enumerate() {
            add_outer(simd, &mut sums, 0, &weights.0[column..], |b| self.samples[b * BLOCK + i]);
        }
        for i in half..end {
            let weights = &kernel.weights.near[i].0[column..];
            add_outer(simd, &mut sums, VECTORS / 2, weights, |b| self.samples[b * BLOCK + i]);
        }
        for (b, sums) in sums.iter().enumerate() {
            for (v, &sum) in sums.iter().enumerate() {
                store::<S>(&mut out[b * BLOCK + column + v * S::F64_LANES..], sum);
            }
        }
    }
}

/// Adds `factor(b) * weights` to row `b` of the sums, from vector `from` on.
#[inline(always)]
#[expect(clippy::needless_range_loop, reason = "constant bounds unroll into registers")]
fn add_outer<S: Simd, const VECTORS: usize, const BLOCKS: usize>(
    simd: S,
    sums: &mut Sums<S, VECTORS, BLOCKS>,
    from: usize,
    weights: &[f64],
    factor: impl Fn(usize) -> f64,
) {
    for b in 0..BLOCKS {
        let factor = simd.splat_f64s(factor(b));
        for v in from..VECTORS {
            let weight = load::<S>(&weights[v * S::F64_LANES..]);
            sums[b][v] = simd.mul_add_e_f64s(weight, factor, sums[b][v]);
        }
    }
}
