//! The discrete Fourier transform and periodogram at the Fourier frequencies `2 pi j / n`.

mod gridded;

use crate::fft::{Complex64, RealFft, rough_part};
use crate::{InputError, check, simd};
use std::f64::consts::{PI, TAU};

/// Past this length, one whose [`rough_part`] is past this is quicker on a smooth grid.
const AWKWARD: (usize, usize) = (1 << 15, 100);

/// `sum over t = 1..=n of x_t exp(i t lambda_j)` for `j = 1..=m`, where `m < n`.
///
/// # Errors
/// `m` is not from 1 to `n - 1`, or the transform cannot be allocated.
pub fn fourier_sums(x: &[f64], m: usize) -> Result<Vec<Complex64>, InputError> {
    let n = x.len();
    check::min_len("x", n, 2)?;
    check::count("m", m, 1..=n - 1)?;
    if n > AWKWARD.0 && rough_part(n) > AWKWARD.1 && 2 * m <= n && 2 * n <= crate::fft::MAX_LEN {
        return gridded::fourier_sums(x, m);
    }
    let mut fft = RealFft::new(n)?;
    // Time n is time 0 on the circle.
    let signal = fft.signal_mut();
    signal[0] = x[n - 1];
    signal[1..].copy_from_slice(&x[..n - 1]);
    let half = fft.transform();
    let mut sums = Vec::with_capacity(m);
    sums.extend(half[1..].iter().take(m).map(Complex64::conj));
    sums.extend((half.len()..=m).map(|j| half[n - j]));
    Ok(sums)
}

/// The Fourier frequency `2 pi j / n`.
pub fn frequency(j: usize, n: usize) -> f64 {
    TAU * j as f64 / n as f64
}

/// `ln |1 - exp(i lambda)| = ln(2 sin(lambda / 2))`, the log gain of a first difference.
pub fn log_chord(lambda: f64) -> f64 {
    (2.0 * (lambda / 2.0).sin()).ln()
}

/// [`log_chord`] at the Fourier frequencies `j = 1..=m` of the length `n`.
pub fn log_chords(n: usize, m: usize) -> Vec<f64> {
    let mut logs = vec![0.0; m];
    simd::vectorize(
        #[inline(always)]
        || {
            for (at, log) in logs.iter_mut().enumerate() {
                let j = f64::from(at as i32 + 1);
                let half = j.min(n as f64 - j) * (PI / n as f64);
                // The Taylor series of the sine, which is exact to rounding up to pi / 2.
                let mut series = 1.0;
                for k in (1..11).rev() {
                    series = 1.0 - series * (half * half * f64::from(2 * k * (2 * k + 1)).recip());
                }
                *log = simd::ln(2.0 * half * series);
            }
        },
    );
    logs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn log_chords_in_bulk_are_those_one_by_one() {
        for (log, j) in log_chords(1001, 600).into_iter().zip(1..) {
            assert!((log - log_chord(frequency(j, 1001))).abs() < 3e-15, "{j}");
        }
    }

    #[test]
    fn sums_match_the_definition_at_every_frequency() {
        for n in [2, 9, 9, 16, 23] {
            let x: Vec<f64> = (0..n).map(|t| (t as f64).sqrt()).collect();
            for (sum, j) in fourier_sums(&x, n - 1).unwrap().into_iter().zip(1..) {
                let terms = x.iter().zip(1..).map(|(x, t)| x * Complex64::cis(frequency(j * t, n)));
                assert!((sum - terms.sum::<Complex64>()).norm() < 1e-12);
            }
        }
    }
}
