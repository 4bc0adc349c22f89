//! The fractional difference in linear time, as a sum of exponentials.
//!
//! For `j > d > -1` the coefficient at lag `j` is a mixture of geometric sequences,
//!
//! ```text
//! c_j = -(sin(pi d) / pi) * integral over s > 0 of exp(-j s) (exp(s) - 1)^d ds,
//! ```
//!
//! and a geometric filter needs only one number of state. [`poles`] picks the rates `s`, [`kernel`]
//! weighs them for one `d`, and [`sweep`] runs them over the data in blocks. All weights but a few
//! minute ones share a sign, so each coefficient is right to rounding, however small it is.
//!
//! The lags are served at three rates:
//!
//! | Lags | Served by | Multiply-adds per value |
//! |---|---|---|
//! | this block and the last | the coefficients themselves | 28 |
//! | beyond, at the fast rates | 32 poles, updated each block | 64 |
//! | beyond, at the slow rates | about `4.2 ln n - 6` poles, updated each span | 8 to 14 |
//!
//! Within a span, 14 of the 32 poles stand in for all the slow ones, by interpolation in `s`.

mod kernel;
mod poles;
#[cfg(feature = "rayon")]
mod shared;
mod state;
mod sweep;

pub(crate) use kernel::{Kernel, split_order};
pub(crate) use poles::MAX_HORIZON;
#[cfg(feature = "rayon")]
pub(crate) use shared::sweep_shared;
pub(crate) use state::State;
pub(crate) use sweep::OpenBlock;

/// The samples of one block. Lags within this block and the last are summed directly.
pub(crate) const BLOCK: usize = 16;
/// The blocks of one span.
const SPAN: usize = 8;

/// A block of samples or of poles, aligned so that no vector straddles two cache lines.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Row([f64; BLOCK]);

impl Row {
    /// Up to a row of values, and then zeros.
    fn padded(values: impl IntoIterator<Item = f64>) -> Self {
        let mut row = Self::default();
        row.0.iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
        row
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::coefficients::Operator;

    /// The impulse response is the hardest input: each output is a single coefficient.
    #[test]
    fn every_instruction_set_returns_every_coefficient() {
        let orders = [-0.999, -0.5, -1e-9, 0.1, 0.5, 0.999, 1.001, 1.3, 1.5, 1.9, 2.5];
        for arch in fts_core::simd::every_arch() {
            for n in (0..22).map(|i| (20.0 * 1.6_f64.powi(i)) as usize) {
                let mut impulse = vec![0.0; n];
                impulse[n % BLOCK] = 1.0;
                let (mut out, mut exact) = (vec![0.0; n], vec![0.0; n]);
                let mut kernel = Kernel::new(n as u64);
                for d in orders {
                    kernel.set(Operator::Difference, d);
                    State::default().sweep_on(arch, &kernel, &impulse, &mut out);
                    Operator::Difference.coefficients_into(d, &mut exact);
                    let pairs = out[n % BLOCK..].iter().zip(&exact);
                    let worst = pairs.map(|(a, b)| (a / b - 1.0).abs()).fold(0.0, f64::max);
                    let limit = if d <= 1.5 { 1e-14 } else { 1e-12 };
                    assert!(worst < limit, "{arch:?}, n = {n}, d = {d}: {worst:e}");
                }
            }
        }
    }
}
