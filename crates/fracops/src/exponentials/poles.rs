//! The decay rates of the exponentials, which depend on the horizon and not on `d`.
//!
//! The rates are the nodes of a trapezoid rule in `ln s`, from [`FASTEST`] down to about `4 / horizon`.
//! The nodes below that are folded onto a few rates by [`tail_rule`].

use super::{BLOCK, Row, SPAN};
use fts_core::tail_rule::{self, TailRule};
use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::{LazyLock, OnceLock};

/// The longest series: 2^40 values.
pub(crate) const MAX_HORIZON: u64 = 1 << 40;
/// Rows that hold the slow poles of the longest series.
pub(super) const MAX_SLOW_ROWS: usize = 7;
pub(super) const FAST_ROWS: usize = 2;
pub(super) const FAST_POLES: usize = FAST_ROWS * BLOCK;
/// The first fast poles, which stand in for the slow ones within a span.
pub(super) const STAND_INS: usize = tail_rule::NODES;
const FAST_NODES: usize = FAST_POLES - STAND_INS;

/// The step in `ln s`. The rule's relative error is 3e-15 at d = 1.5 and falls with d. Its
/// multiples are exact in binary, so the nodes are evenly spaced to rounding.
const STEP: f64 = 61.0 / 256.0;
/// Faster rates add less than 1e-15 of the coefficient at lag `BLOCK + 1`.
const FASTEST: f64 = 2.15;
/// The folded rates times the horizon stay below this, where interpolation is exact to rounding.
const FOLD_REACH: f64 = 4.0;

fn node(k: usize) -> f64 {
    FASTEST * (-STEP * k as f64).exp()
}

/// The factor that every weight shares: the step times `-sin(pi d) / pi`.
pub(super) fn mixture_scale(d: f64) -> f64 {
    // Reducing the angle first keeps the sine accurate near whole numbers.
    let whole = d.round();
    let sine = (PI * (d - whole)).sin() * if whole as i32 % 2 == 0 { 1.0 } else { -1.0 };
    -sine / PI * STEP
}

/// Trapezoid nodes, each with `exp(s) - 1`.
#[derive(Debug)]
struct Nodes(Vec<(f64, f64)>);

impl Nodes {
    /// From slow to fast.
    fn new(range: std::ops::Range<usize>) -> Self {
        Self(range.rev().map(node).map(|s| (s, s.exp_m1())).collect())
    }

    /// The rates folded below node `edge`, and then these nodes.
    fn rates_above(&self, edge: usize) -> Vec<f64> {
        let folded = tail_rule::nodes().map(|fraction| fraction * node(edge));
        folded.into_iter().chain(self.0.iter().map(|&(s, _)| s)).collect()
    }

    fn weights(&self, d: f64, scale: f64) -> impl Iterator<Item = f64> {
        self.0.iter().map(move |(s, base)| scale * s * base.powf(d))
    }
}

/// The poles that are updated each block. They are the same for every horizon.
#[derive(Debug)]
pub(super) struct FastPoles {
    nodes: Nodes,
    /// What is left of each state after a block.
    pub(super) decay: [Row; FAST_ROWS],
    /// What is left of the first row after each number of blocks.
    pub(super) fade: [Row; 2 * SPAN],
    /// What each sample of a block adds to each state of a row.
    pub(super) intake: [[Row; BLOCK]; FAST_ROWS],
    /// What each state, unweighted, adds to each output of the block after next.
    pub(super) response: [Row; FAST_POLES],
}

impl FastPoles {
    pub(super) fn get() -> &'static Self {
        static POLES: LazyLock<FastPoles> = LazyLock::new(FastPoles::new);
        &POLES
    }

    fn new() -> Self {
        let nodes = Nodes::new(0..FAST_NODES);
        let rates = nodes.rates_above(FAST_NODES);
        let power = |pole: usize, lag: usize| (-rates[pole] * lag as f64).exp();
        let across = |row: usize, lag: usize| Row(from_fn(|k| power(row * BLOCK + k, lag)));
        Self {
            decay: from_fn(|row| across(row, BLOCK)),
            fade: from_fn(|blocks| across(0, blocks * BLOCK)),
            intake: from_fn(|row| from_fn(|i| across(row, BLOCK - 1 - i))),
            response: from_fn(|pole| Row(from_fn(|i| power(pole, BLOCK + 1 + i)))),
            nodes,
        }
    }

    /// The weights of the poles after the stand-ins.
    pub(super) fn weights(&self, d: f64, scale: f64) -> impl Iterator<Item = f64> {
        self.nodes.weights(d, scale)
    }
}

/// The poles that are updated each span.
#[derive(Debug)]
pub(super) struct SlowPoles {
    tail: &'static TailRule,
    /// The largest folded rate.
    edge: f64,
    /// `ln((exp(s) - 1) / s)` at the folded rates.
    log_ratios: [f64; tail_rule::NODES],
    nodes: Nodes,
    /// `exp(-s span) - 1`, so that no rounded pole is raised to a high power.
    pub(super) decay: Vec<Row>,
    /// What each stand-in's sum over a span adds to each state of a row.
    pub(super) intake: Vec<[Row; STAND_INS]>,
    /// Each pole as a mixture of the stand-ins, over the lags that a span's outputs see.
    pub(super) handover: Vec<Row>,
}

impl SlowPoles {
    /// The poles for series of up to `horizon` values. Each set is built once per process.
    pub(super) fn for_horizon(horizon: u64) -> &'static Self {
        const SETS: usize = MAX_SLOW_ROWS * BLOCK - tail_rule::NODES + 1;
        static BY_NODES: [OnceLock<SlowPoles>; SETS] = [const { OnceLock::new() }; SETS];
        let edge = ((FASTEST * horizon as f64 / FOLD_REACH).ln() / STEP).ceil() as usize;
        let edge = edge.max(FAST_NODES);
        BY_NODES[edge - FAST_NODES].get_or_init(|| Self::new(edge))
    }

    fn new(edge: usize) -> Self {
        static TAIL: LazyLock<TailRule> = LazyLock::new(|| TailRule::new(STEP, FOLD_REACH / 2.0));
        let nodes = Nodes::new(FAST_NODES..edge);
        let rates = nodes.rates_above(edge);
        let span = (SPAN * BLOCK) as f64;
        // The mixture for rate `s` that is right for a span of lags from `first_lag`.
        let mixture = |s: f64, first_lag: usize| {
            let middle = first_lag as f64 + span / 2.0;
            tail_rule::cardinals(s / node(FAST_NODES), middle * node(FAST_NODES))
        };
        let intake = |row: &[f64]| {
            let mixtures: Vec<_> = row.iter().map(|&s| mixture(s, 0)).collect();
            from_fn(|m| Row::padded(mixtures.iter().map(|shares| shares[m])))
        };
        Self {
            tail: &TAIL,
            edge: node(edge),
            log_ratios: from_fn(|m| if m == 0 { 0.0 } else { (rates[m].exp_m1() / rates[m]).ln() }),
            decay: (rates.chunks(BLOCK))
                .map(|row| Row::padded(row.iter().map(|s| (-s * span).exp_m1())))
                .collect(),
            intake: rates.chunks(BLOCK).map(intake).collect(),
            handover: rates.iter().map(|&s| Row::padded(mixture(s, BLOCK))).collect(),
            nodes,
        }
    }

    /// The weight of each pole in the coefficients of `(1-L)^d`, for `d > -1`.
    pub(super) fn weights(&self, d: f64, scale: f64) -> impl Iterator<Item = f64> {
        let edge_scale = scale * self.edge * self.edge.powf(d);
        let folded = (self.tail.weights(1.0 + d).into_iter().zip(self.log_ratios))
            .map(move |(weight, log_ratio)| edge_scale * weight * (d * log_ratio).exp());
        folded.chain(self.nodes.weights(d, scale))
    }
}
