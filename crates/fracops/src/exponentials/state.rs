//! What the filter remembers, and its update at the end of a span.

use super::kernel::Kernel;
use super::poles::{FAST_ROWS, MAX_SLOW_ROWS, STAND_INS};
use super::{BLOCK, Row, SPAN};
use fts_core::simd::{load, store};
use pulp::Simd;

/// States that decay into subnormal numbers, which are slow, are zeroed after this many spans.
const FLUSH_INTERVAL: u64 = 32;

/// All that the filter remembers of the blocks behind it.
#[derive(Debug, Clone, Default)]
pub(crate) struct State {
    pub(super) previous: Row,
    /// Per fast pole, the discounted sum of the samples before `previous`. The stand-ins start
    /// afresh with each span.
    pub(super) fast: [Row; FAST_ROWS],
    /// The weighted slow states at the start of the span, spread over the stand-ins.
    pub(super) handed_over: Row,
    slow: [Row; MAX_SLOW_ROWS],
    /// The rounding errors of `slow`. Without them it drifts on a series with a level.
    lost: [Row; MAX_SLOW_ROWS],
    /// Blocks done in this span.
    pub(super) phase: usize,
    spans_done: u64,
}

impl State {
    /// Every sum, in the order in which a stored stream has them.
    pub(crate) fn sums(&mut self) -> impl Iterator<Item = &mut f64> {
        let single = [&mut self.previous, &mut self.handed_over];
        let rows = single.into_iter().chain(&mut self.fast).chain(&mut self.slow);
        rows.chain(&mut self.lost).flat_map(|row| &mut row.0)
    }

    /// Counts so many whole `blocks` as done.
    pub(crate) fn place_after(&mut self, blocks: u64) {
        (self.spans_done, self.phase) = (blocks / SPAN as u64, (blocks % SPAN as u64) as usize);
    }

    #[inline(always)]
    pub(super) fn count_blocks<S: Simd, const EMITS: bool>(
        &mut self,
        simd: S,
        kernel: &Kernel,
        blocks: usize,
    ) {
        self.phase += blocks;
        if self.phase < SPAN {
            return;
        }
        self.phase = 0;
        self.spans_done += 1;
        self.take_in_span(simd, kernel);
        if EMITS {
            self.hand_over(simd, kernel);
        }
        if self.spans_done.is_multiple_of(FLUSH_INTERVAL) {
            for rows in [&mut self.fast[..], &mut self.slow, &mut self.lost] {
                for value in rows.iter_mut().flat_map(|row| &mut row.0) {
                    *value = if value.abs() < f64::MIN_POSITIVE { 0.0 } else { *value };
                }
            }
        }
    }

    /// Moves the stand-ins' sums into the slow states.
    #[inline(always)]
    fn take_in_span<S: Simd>(&mut self, simd: S, kernel: &Kernel) {
        let tables = kernel.slow.intake.iter().zip(&kernel.slow.decay);
        for ((intake, decay), (slow, lost)) in tables.zip(self.slow.iter_mut().zip(&mut self.lost))
        {
            let mut changes = *lost;
            for (shares, &sum) in intake.iter().zip(&self.fast[0].0) {
                add_multiple(simd, &mut changes, sum, shares);
            }
            for at in (0..BLOCK).step_by(S::F64_LANES) {
                let [decay, sum, change] = [decay, slow, &changes].map(
                    #[inline(always)]
                    |row| load::<S>(&row.0[at..]),
                );
                let change = simd.mul_add_e_f64s(decay, sum, change);
                let updated = simd.add_f64s(sum, change);
                store::<S>(&mut slow.0[at..], updated);
                store::<S>(&mut lost.0[at..], simd.sub_f64s(change, simd.sub_f64s(updated, sum)));
            }
        }
        self.fast[0].0[..STAND_INS].fill(0.0);
    }

    #[inline(always)]
    fn hand_over<S: Simd>(&mut self, simd: S, kernel: &Kernel) {
        let mut total = Row::default();
        for (handover, slow) in kernel.handover.chunks(BLOCK).zip(&self.slow) {
            // A sum per row shortens the chain of dependent additions.
            let mut part = Row::default();
            for (shares, &sum) in handover.iter().zip(&slow.0) {
                add_multiple(simd, &mut part, sum, shares);
            }
            add_multiple(simd, &mut total, 1.0, &part);
        }
        self.handed_over = total;
    }
}

/// `sums += factor * row`.
#[inline(always)]
pub(super) fn add_multiple<S: Simd>(simd: S, sums: &mut Row, factor: f64, row: &Row) {
    let factor = simd.splat_f64s(factor);
    for v in 0..BLOCK / S::F64_LANES {
        let at = v * S::F64_LANES;
        let sum = simd.mul_add_e_f64s(load::<S>(&row.0[at..]), factor, load::<S>(&sums.0[at..]));
        store::<S>(&mut sums.0[at..], sum);
    }
}
