//! The Fourier sums of a length with a large prime factor, interpolated from a transform of twice
//! the length: the non-uniform FFT with the Kaiser-Bessel window of Keiner, Kunis and Potts (2009).
//!
//! That is one real transform of `2n`, where Bluestein's method takes three complex ones.

use crate::InputError;
use crate::fft::{Complex64, RealFft, smooth_len};
use crate::simd::{exp, vectorize};
use std::array::from_fn;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// The points of the grid that each sum draws on. They give 1e-14 of the sums' size.
const TAPS: usize = 16;
const REACH: f64 = (TAPS / 2) as f64;
/// The window's shape, for a grid at least twice as fine as the Fourier frequencies.
const SHAPE: f64 = 1.5 * PI;
/// The window between two points of the grid is a Chebyshev series of so many terms, to rounding.
const TERMS: usize = 14;

/// Each term's coefficient at each tap. These spare every weight a root and two divisions.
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
    from_fn(|term| from_fn(|tap| coefficient(term, tap)))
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

    let half = &*fft.transform();
    let around = |k: usize| match k % size {
        k if k < half.len() => half[k],
        k => half[size - k].conj(),
    };
    let (mut sums, window) = (vec![Complex64::ZERO; m], &*WINDOW);
    vectorize(
        #[inline(always)]
        || {
            // The frequency j lies at `point + rest / n` on the grid.
            let (mut point, mut rest) = (0, 0);
            for sum in &mut sums {
                (point, rest) = (point + size / n, rest + size % n);
                if rest >= n {
                    (point, rest) = (point + 1, rest - n);
                }
                let (at, mut weights) = (2.0 * rest as f64 / n as f64 - 1.0, window[0]);
                let (mut before, mut term) = (1.0, at);
                for row in &window[1..] {
                    (0..TAPS).for_each(|tap| weights[tap] += term * row[tap]);
                    (before, term) = (term, 2.0 * at * term - before);
                }
                let first = point + size + 1 - TAPS / 2;
                let taps = (first
                    .checked_sub(size)
                    .and_then(|first| half[first..].first_chunk().copied()))
                .unwrap_or_else(|| from_fn::<_, TAPS, _>(|tap| around(first + tap)));
                *sum = taps
                    .iter()
                    .zip(weights)
                    .map(|(tap, weight)| tap * weight)
                    .sum::<Complex64>()
                    .conj();
            }
        },
    );
    Ok(sums)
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
