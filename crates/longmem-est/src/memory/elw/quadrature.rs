//! The geometric filters whose mixture is the fractional difference.
//!
//! For `|e| <= 1/2` and lags `k >= 1`, with `u = 1 / (1 + exp(s))` and `v = 1 - u`,
//!
//! ```text
//! c_k = -(sin(pi e) / pi) * integral over all s of exp(e s) u^k v ds.
//! ```
//!
//! The trapezoid rule in `s` is exact to 1e-13, and each of its tails is folded onto a few nodes.

use fts_core::simd::vectorize;
use fts_core::tail_rule::{self, NODES, TailRule};
use std::f64::consts::PI;
use std::sync::LazyLock;

const STEP: f64 = 5.0 / 16.0;
/// `exp(-s)` where the tail of short memories is folded.
const SHORT_EDGE: f64 = 0.2;
/// `n exp(s)` stays below this in the folded tail of long memories.
const LONG_REACH: f64 = 1.5;
/// A filter forgets what lies more than this many time constants back.
const MEMORY: f64 = 40.0;
/// The most nodes, which serve any length that can be transformed.
pub(super) const MAX_NODES: usize = 112;

static TAIL: LazyLock<TailRule> = LazyLock::new(|| TailRule::new(STEP, 0.0));

/// The nodes, from the longest memory to the shortest.
#[derive(Debug)]
pub(super) struct Quadrature {
    /// `u`: what each filter keeps of its state at each step.
    pub(super) kept: Vec<f64>,
    /// `v = 1 - u`, free of cancellation.
    pub(super) shed: Vec<f64>,
    /// `exp(s)` where the tail of long memories is folded.
    long_edge: f64,
}

impl Quadrature {
    pub(super) fn new(n: usize) -> Self {
        let steps = ((n as f64 / (SHORT_EDGE * LONG_REACH)).ln() / STEP).ceil() as usize;
        let long_edge = (-STEP * steps as f64).exp() / SHORT_EDGE;
        let long = tail_rule::nodes().map(|fraction| fraction * long_edge);
        let middle = (1..steps).map(|k| long_edge * (STEP * k as f64).exp());
        let short = tail_rule::nodes().map(|fraction| fraction * SHORT_EDGE);
        let (kept, shed) =
            (long.into_iter().chain(middle).map(|t| (1.0 / (1.0 + t), t / (1.0 + t))))
                .chain(short.into_iter().rev().map(|r| (r / (1.0 + r), 1.0 / (1.0 + r))))
                .unzip();
        Self { kept, shed, long_edge }
    }

    pub(super) fn len(&self) -> usize {
        self.kept.len()
    }

    /// The weight of each node in the integral of `(sin(pi e) / pi) exp(e s) u v f(u)`.
    pub(super) fn weights(&self, e: f64) -> [f64; MAX_NODES] {
        let mut weights = [0.0; MAX_NODES];
        let short_from = self.len() - NODES;
        let mut power = (PI * e).sin() / PI * STEP * self.long_edge.powf(e);
        for (q, weight) in TAIL.weights(1.0 + e).into_iter().enumerate() {
            weights[q] = power * self.long_edge * weight * self.kept[q].powi(2);
        }
        let growth = (STEP * e).exp();
        for (q, slot) in weights.iter_mut().enumerate().take(short_from).skip(NODES) {
            power *= growth;
            *slot = power * self.kept[q] * self.shed[q];
        }
        for (q, weight) in (short_from..).zip(TAIL.weights(1.0 - e).into_iter().rev()) {
            weights[q] = power * growth * SHORT_EDGE * weight * self.shed[q].powi(2);
        }
        weights
    }

    /// The final state of each filter: `sum over i of u^i y_{n-i}`.
    pub(super) fn final_states(&self, y: &[f64]) -> Vec<f64> {
        /// Filters run side by side.
        const GROUP: usize = 16;
        /// Values taken in at once, which shortens the chain of dependent operations.
        const STRIDE: usize = 8;
        let mut states = Vec::with_capacity(self.len());
        for (kept, shed) in self.kept.chunks(GROUP).zip(self.shed.chunks(GROUP)) {
            let (mut powers, mut decay) = ([[0.0; GROUP]; STRIDE], [0.0; GROUP]);
            for (q, (kept, shed)) in kept.iter().zip(shed).enumerate() {
                let mut power = 1.0;
                for row in powers.iter_mut().rev() {
                    row[q] = power;
                    // This sums to u^STRIDE - 1, so no rounded u is raised to a high power.
                    decay[q] -= shed * power;
                    power *= kept;
                }
            }
            let remembered = &y[y.len().saturating_sub((MEMORY / shed[0]).ceil() as usize)..];
            let (oldest, strides) = remembered.as_rchunks::<STRIDE>();
            let mut first = [0.0; STRIDE];
            first[STRIDE - oldest.len()..].copy_from_slice(oldest);
            let sums = vectorize(
                #[inline(always)]
                || {
                    let mut sums = [0.0; GROUP];
                    for part in [std::slice::from_ref(&first), strides] {
                        for stride in part {
                            let mut intake = [0.0; GROUP];
                            for (value, row) in stride.iter().zip(&powers) {
                                for q in 0..GROUP {
                                    intake[q] += value * row[q];
                                }
                            }
                            for q in 0..GROUP {
                                sums[q] += intake[q] + decay[q] * sums[q];
                            }
                        }
                    }
                    sums
                },
            );
            states.extend(&sums[..kept.len()]);
        }
        states
    }
}
