//! The choice of vector instructions, made at run time. Internal to the fts crates.

use pulp::Arch;
pub use pulp::{Simd, WithSimd};

/// The best instruction set that this CPU has and this build allows.
#[inline]
pub fn arch() -> Arch {
    if cfg!(fts_simd = "none") {
        return Arch::Scalar;
    }
    #[cfg(all(fts_simd = "avx2", target_arch = "x86_64"))]
    return pulp::x86::V3::try_new().map_or(Arch::Scalar, Arch::V3);
    #[cfg(not(all(fts_simd = "avx2", target_arch = "x86_64")))]
    Arch::new()
}

/// Every instruction set that this CPU can run, for tests of the kernels.
pub fn every_arch() -> Vec<Arch> {
    #[cfg(target_arch = "x86_64")]
    let middle = pulp::x86::V3::try_new().map(Arch::V3);
    #[cfg(not(target_arch = "x86_64"))]
    let middle = None;
    [Some(Arch::Scalar), middle, Some(Arch::new())].into_iter().flatten().collect()
}

/// How many `f64` a vector of [`arch`] holds.
#[inline]
pub fn lanes() -> usize {
    struct Lanes;
    impl WithSimd for Lanes {
        type Output = usize;
        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> usize {
            S::F64_LANES
        }
    }
    arch().dispatch(Lanes)
}

/// Runs plain loops compiled for [`arch`]. Mark the closure `#[inline(always)]`.
///
/// Keep sums inside it, since captured ones go through memory at each step. Prefer `for` to `for_each`,
/// which may stay a call to code without the vector instructions.
#[inline(always)]
pub fn vectorize<T>(work: impl FnOnce() -> T) -> T {
    arch().dispatch(work)
}

/// The inner product over the shorter of the two slices.
///
/// The order of summation is fixed, so every instruction set gives the same bits.
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    vectorize(
        #[inline(always)]
        || dot_inline(a, b),
    )
}

/// [`dot`], for use inside [`vectorize`].
#[inline(always)]
pub fn dot_inline(a: &[f64], b: &[f64]) -> f64 {
    const WIDTH: usize = 16;
    let len = a.len().min(b.len());
    let (a_rows, a_rest) = a[..len].as_chunks::<WIDTH>();
    let (b_rows, b_rest) = b[..len].as_chunks::<WIDTH>();
    let mut sums = [0.0; WIDTH];
    for (a, b) in a_rows.iter().zip(b_rows) {
        for i in 0..WIDTH {
            sums[i] += a[i] * b[i];
        }
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    sums.iter().sum::<f64>() + rest
}

/// `sums += factor * values`, over the shorter of the two slices.
pub fn add_multiple(sums: &mut [f64], factor: f64, values: &[f64]) {
    vectorize(
        #[inline(always)]
        || sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += factor * value),
    );
}

/// `values *= factors`, over the shorter of the two slices.
pub fn multiply(values: &mut [f64], factors: &[f64]) {
    vectorize(
        #[inline(always)]
        || values.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor),
    );
}

/// `exp(x)` for `|x|` up to 700, to a few units in the last place. A loop of it vectorises.
#[inline(always)]
pub fn exp(x: f64) -> f64 {
    // Adding this leaves a whole number in the low bits.
    const ROUNDER: f64 = 6_755_399_441_055_744.0;
    // ln 2, split so that its first part times a whole number is exact.
    const LN_2: [f64; 2] = [0.693_145_751_953_125, 1.428_606_820_309_417_3e-6];
    let shifted = x * std::f64::consts::LOG2_E + ROUNDER;
    let whole = shifted - ROUNDER;
    let rest = x - whole * LN_2[0] - whole * LN_2[1];
    // The Pade approximant of degree 6.
    let square = rest * rest;
    let even = 665_280.0 + square * (75_600.0 + square * (840.0 + square));
    let odd = rest * (332_640.0 + square * (10_080.0 + square * 42.0));
    (even + odd) / (even - odd) * f64::from_bits(shifted.to_bits().wrapping_add(1023) << 52)
}

/// `ln(x)` for a positive normal `x`, to 1e-15 of the result or of 1. A loop of it vectorises.
#[inline(always)]
pub fn ln(x: f64) -> f64 {
    const TWO_TO_52: f64 = 4_503_599_627_370_496.0;
    // The bits of x in units of the root of 1/2, so that the mantissa lies about 1.
    let root = std::f64::consts::FRAC_1_SQRT_2.to_bits();
    let bits = x.to_bits().wrapping_add(1.0_f64.to_bits() - root);
    let exponent = f64::from_bits(TWO_TO_52.to_bits() | (bits >> 52)) - (TWO_TO_52 + 1023.0);
    let mantissa = f64::from_bits((bits & ((1 << 52) - 1)) + root);
    // The series of 2 atanh, in two strands.
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let (square, fourth) = (ratio * ratio, (ratio * ratio) * (ratio * ratio));
    let even = 2.0
        + fourth
            * (2.0 / 5.0 + fourth * (2.0 / 9.0 + fourth * (2.0 / 13.0 + fourth * (2.0 / 17.0))));
    let odd = 2.0 / 3.0 + fourth * (2.0 / 7.0 + fourth * (2.0 / 11.0 + fourth * (2.0 / 15.0)));
    exponent * std::f64::consts::LN_2 + ratio * (even + square * odd)
}

/// Reads one vector from the start of `values`.
#[inline(always)]
pub fn load<S: Simd>(values: &[f64]) -> S::f64s {
    S::as_simd_f64s(&values[..S::F64_LANES]).0[0]
}

/// Writes one vector to the start of `values`.
#[inline(always)]
pub fn store<S: Simd>(values: &mut [f64], vector: S::f64s) {
    S::as_mut_simd_f64s(&mut values[..S::F64_LANES]).0[0] = vector;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_and_the_logarithm_agree_with_the_standard_librarys() {
        for x in (-70_000..70_000).map(|i| f64::from(i) / 100.003) {
            assert!((exp(x) / x.exp() - 1.0).abs() < 1e-15, "{x}");
            assert!((ln(x.exp()) - x.exp().ln()).abs() < 1e-15 * x.abs().max(1.0), "{x}");
        }
    }
}
