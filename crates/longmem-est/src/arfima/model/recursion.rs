//! Divides a series by a lag polynomial.
//!
//! Value by value, each step would wait for the last. A block of values is instead a fixed
//! combination of its inputs and of the outputs before it, which vectorises.

use fts_core::simd::{self, Simd, WithSimd, load, store};

const BLOCK: usize = 16;
/// A response that has died away must reach zero, or it stays subnormal, which is slow.
const NEGLIGIBLE: f64 = 1e-140;
/// How many values pass between the checks for that.
const STRETCH: usize = 8 * BLOCK;

/// `values[t] += c_1 values[t-1] + ...`, with zeros before the start.
#[derive(Debug)]
pub(crate) struct Recursion {
    /// A block of zeros, and then the impulse response.
    response: [f64; 2 * BLOCK],
    /// What each output before a block adds to it, from the oldest to the newest.
    carried: Vec<[f64; BLOCK]>,
}

impl Recursion {
    /// The recursion whose `c` are `sign` times these `coefficients`.
    pub(crate) fn new(coefficients: &[f64], sign: f64) -> Self {
        let mut response = [0.0; 2 * BLOCK];
        response[BLOCK] = 1.0;
        for t in BLOCK + 1..2 * BLOCK {
            let past = response[BLOCK..t].iter().rev().zip(coefficients);
            response[t] = sign * past.map(|(value, c)| value * c).sum::<f64>();
        }
        // An output one lag older acts a step later, and once more through its own coefficient.
        let mut row = [0.0; BLOCK];
        let carried = coefficients.iter().rev().map(|coefficient| {
            let older = |t: usize| if t == 0 { 0.0 } else { row[t - 1] };
            row = std::array::from_fn(|t| older(t) + sign * coefficient * response[BLOCK + t]);
            row
        });
        Self { carried: carried.collect(), response }
    }

    /// The outputs of a `block` of inputs.
    #[inline(always)]
    #[expect(clippy::needless_range_loop, reason = "constant bounds unroll into registers")]
    fn block<S: Simd>(&self, simd: S, block: &[f64; BLOCK], past: &[f64]) -> [f64; BLOCK] {
        let (lanes, mut sums) = (S::F64_LANES, [simd.splat_f64s(0.0); BLOCK]);
        for v in 0..BLOCK / lanes {
            // Later inputs do not reach these outputs.
            for i in 0..(v + 1) * lanes {
                let response = load::<S>(&self.response[BLOCK - i + v * lanes..]);
                sums[v] = simd.mul_add_e_f64s(simd.splat_f64s(block[i]), response, sums[v]);
            }
        }
        for (row, &value) in self.carried.iter().zip(past) {
            for v in 0..BLOCK / lanes {
                let carried = load::<S>(&row[v * lanes..]);
                sums[v] = simd.mul_add_e_f64s(simd.splat_f64s(value), carried, sums[v]);
            }
        }
        let mut out = [0.0; BLOCK];
        for v in 0..BLOCK / lanes {
            store::<S>(&mut out[v * lanes..], sums[v]);
        }
        out
    }

    /// Runs from position `from` on.
    pub(crate) fn run(&self, values: &mut [f64], from: usize) {
        if !self.carried.is_empty() {
            simd::arch().dispatch(Run { recursion: self, values, from, inputs: None });
        }
    }

    /// [`run`](Self::run) with the `inputs` in place of the values from `from` on. It saves a pass over
    /// a series that is too long for the cache.
    pub(crate) fn run_on(&self, inputs: &[f64], values: &mut [f64], from: usize) {
        simd::arch().dispatch(Run { recursion: self, values, from, inputs: Some(inputs) });
    }

    fn has_died(&self, past: &[f64], size: f64) -> bool {
        past.iter().rev().take(self.carried.len()).all(|value| value.abs() < size)
    }

    /// Writes the impulse response until it falls below `size`, or has `len` values.
    pub(crate) fn respond(&self, len: usize, size: f64, out: &mut Vec<f64>) {
        out.clear();
        out.extend(&self.response[BLOCK..]);
        while out.len() < len && !self.has_died(out, size) {
            let from = out.len();
            out.resize(from + (from / 4).next_multiple_of(BLOCK), 0.0);
            self.run(out, from);
        }
        out.truncate(len);
    }
}

struct Run<'a> {
    recursion: &'a Recursion,
    values: &'a mut [f64],
    from: usize,
    inputs: Option<&'a [f64]>,
}

impl WithSimd for Run<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Self { recursion, values, from, inputs } = self;
        let (order, mut early) = (recursion.carried.len(), Vec::new());
        for start in (from..values.len()).step_by(BLOCK) {
            let (past, rest) = values.split_at_mut(start);
            let past = if start < order {
                early.clear();
                early.resize(order - start, 0.0);
                early.extend_from_slice(past);
                &mut early[..]
            } else {
                &mut past[start - order..]
            };
            if (start - from).is_multiple_of(STRETCH) && recursion.has_died(past, NEGLIGIBLE) {
                past.fill(0.0);
            }
            let given = inputs.map_or(&*rest, |inputs| &inputs[start - from..]);
            if let Some(block) = given.first_chunk() {
                let out = recursion.block(simd, block, past);
                rest[..BLOCK].copy_from_slice(&out);
            } else {
                let mut padded = [0.0; BLOCK];
                padded[..given.len()].copy_from_slice(given);
                rest.copy_from_slice(&recursion.block(simd, &padded, past)[..rest.len()]);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_give_the_recursion_at_every_order_length_and_start() {
        for (order, len, from) in (0..21).flat_map(|p| (0..60).map(move |n| (p, n, n % 5))) {
            let c: Vec<f64> =
                (1..=order).map(|lag| f64::from(lag).cos() / f64::from(lag)).collect();
            let mut plain: Vec<f64> = (0..len).map(|t| (t as f64).sqrt().sin()).collect();
            let mut fast = plain.clone();
            Recursion::new(&c, -1.0).run(&mut fast, from);
            for t in from..len {
                plain[t] -= plain[..t].iter().rev().zip(&c).map(|(x, c)| x * c).sum::<f64>();
            }
            assert!(fast.iter().zip(&plain).all(|(a, b)| (a - b).abs() < 1e-12 * (1.0 + b.abs())));
        }
    }
}
