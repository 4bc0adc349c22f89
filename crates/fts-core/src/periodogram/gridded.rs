//! The Fourier sums of a length with a large prime factor, interpolated from a transform of twice
//! the length: the non-uniform FFT with the Kaiser-Bessel window of Keiner, Kunis and Potts (2009).
//!
//! That is one real transform of `2n`, where Bluestein's method takes three complex ones.

use crate::InputError;
use crate::fft::{Complex64, RealFft, smooth_len};
use crate::simd::{self, Simd, WithSimd, exp, load, store, vectorize};
use std::array::from_fn;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// The points of the grid that each sum draws on. They give 1e-14 of the sums' size.
const TAPS: usize = 16;
const REACH: f64 = (TAPS / 2) as f64;
/// The window's shape, for a grid at least twice as fine as the Fourier frequencies.
const SHAPE: f64 = 1.5 * PI;
/// The window between two points of the grid is a polynomial of so many terms, to rounding.
const TERMS: usize = 14;

/// Each power's coefficient at each tap, from Chebyshev's interpolation. These spare every weight a
/// root and two divisions.
static WINDOW: LazyLock<[[f64; TAPS]; TERMS]> = LazyLock::new(|| {
    let window = |offset: f64| {
        let root = (REACH * REACH - offset * offset).sqrt();
        (SHAPE * root).sinh() / (PI * root)
    };
    let coefficient = |term: usize, tap: usize| {
        let angles = (0..TERMS).map(|node| PI * (node as f64 + 0.5) / TERMS as f64);
        let value = |angle: f64| window((angle.cos() - 1.0) / 2.0 + REACH - tap as f64);
        let sum: f64 = angles.map(|angle| value(angle) * (term as f64 * angle).cos()).sum();
        sum * if term == 0 { 1.0 } else { 2.0 } / TERMS as f64
    };
    let mut powers = [[0.0; TAPS]; TERMS];
    let [mut before, mut polynomial] =
        [1, 0].map(|degree| from_fn::<_, TERMS, _>(|k| f64::from(k == degree)));
    for term in 0..TERMS {
        for tap in 0..TAPS {
            let factor = coefficient(term, tap);
            powers.iter_mut().zip(polynomial).for_each(|(row, share)| row[tap] += factor * share);
        }
        let next =
            from_fn(|k| k.checked_sub(1).map_or(0.0, |lower| 2.0 * polynomial[lower]) - before[k]);
        (before, polynomial) = (polynomial, next);
    }
    powers
});

/// The reciprocal of the window's transform, which is Bessel's `I_0` at over 35: Abramowitz and Stegun, 9.7.1.
#[inline(always)]
fn correction(angle: f64) -> f64 {
    let z = REACH * (SHAPE * SHAPE - angle * angle).sqrt();
    let (step, mut series) = (0.125 / z, 1.0);
    for k in (1..14).rev() {
        series = 1.0 + series * step * (f64::from((2 * k - 1) * (2 * k - 1)) / f64::from(k));
    }
    (TAU * z).sqrt() * exp(-z) / series
}

/// For `m` up to half the length.
pub(super) fn fourier_sums(x: &[f64], m: usize) -> Result<Vec<Complex64>, InputError> {
    let n = x.len();
    let mut fft = RealFft::new(smooth_len("x", 2 * n)?)?;
    let (size, signal) = (fft.size(), fft.signal_mut());
    // The times are taken about 0, which is time n on the circle.
    let (later, earlier) = x[..n - 1].split_at(n / 2);
    signal[0] = x[n - 1] * correction(0.0);
    for (values, slot, time) in
        [(later, 1, 1), (earlier, size - earlier.len(), -(earlier.len() as i32))]
    {
        let slots = &mut signal[slot..slot + values.len()];
        vectorize(
            #[inline(always)]
            || {
                for (at, (slot, value)) in slots.iter_mut().zip(values).enumerate() {
                    *slot = value * correction(f64::from(time + at as i32) * (TAU / size as f64));
                }
            },
        );
    }

    Ok(simd::arch().dispatch(Interpolate { half: fft.transform(), size, n, m }))
}

/// From the first `half` of a transform of `size` points to the `m` lowest frequencies of the length `n`.
struct Interpolate<'a> {
    half: &'a [Complex64],
    size: usize,
    n: usize,
    m: usize,
}

impl WithSimd for Interpolate<'_> {
    type Output = Vec<Complex64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<Complex64> {
        let (Self { half, size, n, m }, window) = (self, &*WINDOW);
        let around = |k: usize| match k % size {
            k if k < half.len() => half[k],
            k => half[size - k].conj(),
        };
        let (mut sums, vectors) = (Vec::with_capacity(m), TAPS / S::F64_LANES);
        // The frequency j lies at `point + rest / n` on the grid.
        let (mut point, mut rest, whole, over) = (0, 0, size / n, size % n);
        for _ in 0..m {
            (point, rest) = (point + whole, rest + over);
            if rest >= n {
                (point, rest) = (point + 1, rest - n);
            }
            let at = simd.splat_f64s(2.0 * rest as f64 / n as f64 - 1.0);
            let mut parts = [simd.splat_f64s(0.0); TAPS];
            for row in window.iter().rev() {
                for (v, part) in parts.iter_mut().enumerate().take(vectors) {
                    *part = simd.mul_add_e_f64s(*part, at, load::<S>(&row[v * S::F64_LANES..]));
                }
            }
            let mut weights = [0.0; TAPS];
            (0..vectors).for_each(|v| store::<S>(&mut weights[v * S::F64_LANES..], parts[v]));
            let first = point + size + 1 - TAPS / 2;
            let taps =
                (first.checked_sub(size).and_then(|first| half[first..].first_chunk().copied()))
                    .unwrap_or_else(|| from_fn::<_, TAPS, _>(|tap| around(first + tap)));
            // Four sums side by side, so that no addition waits long for another.
            let quarter = |k: usize| {
                (k..TAPS).step_by(4).map(|tap| taps[tap] * weights[tap]).sum::<Complex64>()
            };
            sums.push(((quarter(0) + quarter(1)) + (quarter(2) + quarter(3))).conj());
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_sums_are_those_of_the_plain_transform() {
        for n in [101, 1000, 1024, 9973] {
            let x: Vec<f64> = (0..n).map(|t| (t as f64).powf(1.9).sin()).collect();
            let [gridded, plain] = [super::fourier_sums, super::super::fourier_sums]
                .map(|sums| sums(&x, n / 2).unwrap());
            for (gridded, plain) in gridded.iter().zip(plain) {
                assert!(
                    (gridded - plain).norm() < 2e-13 * (n as f64).sqrt(),
                    "{n}: {gridded} {plain}"
                );
            }
        }
    }
}
