//! The matrices that turn states and recent samples into outputs, for one order.

use super::poles::{FAST_POLES, FastPoles, STAND_INS, SlowPoles};
use super::{BLOCK, Row};
use crate::coefficients::Operator;

/// The largest order that the poles resolve to 1e-13.
const MAX_FRACTIONAL: f64 = 2.5;

/// Splits `d` into an order in `(-1, 2.5]` for the kernel and a number of whole passes.
///
/// The kernel takes as much as it can, because differencing its output cancels digits.
pub(crate) fn split_order(d: f64) -> (f64, i32) {
    let passes = if d.fract() == 0.0 {
        d
    } else if d < 0.0 {
        d.ceil()
    } else {
        (d - MAX_FRACTIONAL).ceil().max(0.0)
    };
    (d - passes, passes as i32)
}

#[derive(Debug, Clone)]
pub(crate) struct Kernel {
    pub(super) fast: &'static FastPoles,
    pub(super) slow: &'static SlowPoles,
    pub(super) weights: Box<Weights>,
    /// What each slow state adds to the stand-ins at the start of a span.
    pub(super) handover: Vec<Row>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Weights {
    /// The weights of the first row of fast poles, which holds the stand-ins.
    pub(super) first_row: Row,
    /// What each fast state adds to a block's outputs. Past the first row it includes the weight.
    pub(super) far: [Row; FAST_POLES],
    /// What each sample of the last block and of this one adds to them.
    pub(super) near: [Row; 2 * BLOCK],
}

impl Kernel {
    pub(crate) fn new(horizon: u64) -> Self {
        let (fast, slow) = (FastPoles::get(), SlowPoles::for_horizon(horizon));
        let weights = Box::new(Weights { far: fast.response, ..Weights::default() });
        Self { fast, slow, weights, handover: slow.handover.clone() }
    }

    /// Sets the order, which comes from [`split_order`].
    pub(crate) fn set(&mut self, operator: Operator, d: f64) {
        // Negative lags come first, as zeros.
        let mut by_lag = [0.0; 3 * BLOCK];
        operator.coefficients_into(d, &mut by_lag[BLOCK..]);
        for (row, lags) in self.weights.near.iter_mut().zip(by_lag.windows(BLOCK).rev()) {
            row.0.copy_from_slice(lags);
        }

        let scale = operator.sign() * super::poles::mixture_scale(d);
        let mut stand_ins = Row::default();
        let slow = self.slow.handover.iter().zip(self.slow.weights(d, scale));
        for (row, (unweighted, weight)) in self.handover.iter_mut().zip(slow) {
            *row = Row(unweighted.0.map(|value| value * weight));
            stand_ins.0.iter_mut().zip(row.0).for_each(|(sum, share)| *sum += share);
        }
        self.weights.first_row = stand_ins;
        for (pole, weight) in (STAND_INS..).zip(self.fast.weights(d, scale)) {
            match self.weights.first_row.0.get_mut(pole) {
                Some(slot) => *slot = weight,
                None => {
                    self.weights.far[pole] = Row(self.fast.response[pole].0.map(|v| v * weight))
                }
            }
        }
    }
}
