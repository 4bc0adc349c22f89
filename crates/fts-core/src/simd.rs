//! The choice of vector instructions, made at run time. Internal to the fts crates.

use pulp::{Arch, Simd, WithSimd};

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
