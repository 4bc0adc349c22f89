//! Folds the endless tail of a trapezoid rule in `ln x` onto a few nodes. Internal to the fts
//! crates.
//!
//! An integral of `x^a f(x)` against `d ln x` has trapezoid nodes `x = exp(-k h)` that crowd
//! towards 0 without end. Where `f` is smooth on `[0, 1]`, its interpolant through [`NODES`]
//! Chebyshev-Lobatto points stands in for it, and the whole tail becomes a weight on each point.

use std::f64::consts::FRAC_PI_2;
use std::sync::LazyLock;

/// How many nodes carry the tail.
pub const NODES: usize = 14;

/// Trapezoid nodes below `exp(-DEPTH)` cannot be told from 0.
const DEPTH: f64 = 39.0;
/// Independent sums, which hide the latency of one.
const STRANDS: usize = 4;
/// `NODES`, rounded up to whole vectors.
const PADDED: usize = 16;

/// The folding for one step `h`.
#[derive(Debug)]
pub struct TailRule {
    step: f64,
    /// The [`cardinals`] at each trapezoid node.
    cardinals: Vec<[[f64; PADDED]; STRANDS]>,
}

/// The points of `[0, 1]` that carry the tail, rising from 0 to 1.
pub fn nodes() -> [f64; NODES] {
    static POINTS: LazyLock<[f64; NODES]> = LazyLock::new(|| {
        std::array::from_fn(|m| (FRAC_PI_2 * m as f64 / (NODES - 1) as f64).sin().powi(2))
    });
    *POINTS
}

/// Weights `w` with `f(x) = sum_m w_m f(node_m)` when `f` is `exp(-tilt x)` times a polynomial.
///
/// For `f = exp(-c x)` with `c` anywhere in `[0, 2 tilt]`, the tilt halves the range that the
/// polynomial must cover. With `tilt = 2` the result is then exact to rounding.
pub fn cardinals(x: f64, tilt: f64) -> [f64; NODES] {
    let nodes = nodes();
    std::array::from_fn(|m| {
        let others = (0..NODES).filter(|&i| i != m);
        let lagrange: f64 = others.map(|i| (x - nodes[i]) / (nodes[m] - nodes[i])).product();
        lagrange * (tilt * (nodes[m] - x)).exp()
    })
}

impl TailRule {
    /// Tabulates the folding for trapezoid step `step`; for `tilt` see [`cardinals`].
    pub fn new(step: f64, tilt: f64) -> Self {
        let cardinals_at = |k: usize| {
            let mut row = [0.0; PADDED];
            row[..NODES].copy_from_slice(&cardinals((-step * k as f64).exp(), tilt));
            row
        };
        let groups = (DEPTH / step / STRANDS as f64).ceil() as usize;
        let cardinals =
            (0..groups).map(|g| std::array::from_fn(|i| cardinals_at(g * STRANDS + i))).collect();
        Self { step, cardinals }
    }

    /// Weights `w` with `sum_m w_m f(node_m) = sum_{k >= 0} x_k^power f(x_k)`, for `power > 0`.
    pub fn weights(&self, power: f64) -> [f64; NODES] {
        let rate = -self.step * power;
        let stride = (rate * STRANDS as f64).exp();
        let strands = crate::simd::vectorize(
            #[inline(always)]
            || {
                let mut strands = [[0.0; PADDED]; STRANDS];
                for group in self.cardinals.iter().rev() {
                    for (sum, term) in
                        strands.as_flattened_mut().iter_mut().zip(group.as_flattened())
                    {
                        *sum = *sum * stride + term;
                    }
                }
                strands
            },
        );
        let ratio = rate.exp();
        let mut weights: [f64; NODES] =
            std::array::from_fn(|m| strands.iter().rev().fold(0.0, |sum, s| sum * ratio + s[m]));
        let tabulated = (self.cardinals.len() * STRANDS) as f64;
        weights[0] -= (rate * tabulated).exp() / rate.exp_m1();
        weights
    }

    /// [`weights`](Self::weights) for `x^power factor(x)`, where the `factor` need not be smooth on
    /// the scale of the nodes, but has a limit at 0.
    pub fn weights_with(&self, power: f64, factor: &dyn Fn(f64) -> f64) -> [f64; NODES] {
        let (ratio, fade) = ((-self.step).exp(), (-self.step * power).exp());
        let (mut weights, mut x, mut size) = ([0.0; NODES], 1.0, 1.0);
        for cardinals in self.cardinals.as_flattened() {
            let weight = size * factor(x);
            weights.iter_mut().zip(cardinals).for_each(|(sum, share)| *sum += weight * share);
            (x, size) = (x * ratio, size * fade);
        }
        weights[0] -= size * factor(x) / (-self.step * power).exp_m1();
        weights
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn monomials_sum_to_their_geometric_series() {
        let rule = TailRule::new(0.25, 0.0);
        for power in [1e-6, 0.3, 1.0, 3.5] {
            for degree in 0..NODES as i32 {
                let terms = nodes().into_iter().zip(rule.weights(power));
                let sum: f64 = terms.map(|(x, w)| w * x.powi(degree)).sum();
                let exact = -1.0 / (-0.25 * (power + f64::from(degree))).exp_m1();
                assert!((sum / exact - 1.0).abs() < 4e-15, "{power} {degree}: {sum} {exact}");
            }
        }
    }
}
