//! The discrete Fourier transform and periodogram at the Fourier frequencies `2 pi j / n`.

use crate::fft::{Complex64, RealFft};
use crate::{InputError, check};
use std::cell::RefCell;
use std::f64::consts::TAU;

/// Each thread keeps its last two plans up to this length, since loops repeat the lengths of a
/// series and its differences, and planning costs more than a transform.
const LONGEST_KEPT: usize = 1 << 17;

/// `sum over t = 1..=n of x_t exp(i t lambda_j)` for `j = 1..=m`, where `m < n`.
///
/// # Errors
/// `m` is not from 1 to `n - 1`, or the transform cannot be allocated.
pub fn fourier_sums(x: &[f64], m: usize) -> Result<Vec<Complex64>, InputError> {
    thread_local!(static LAST: RefCell<[Option<RealFft>; 2]> = const { RefCell::new([None, None]) });
    let n = x.len();
    check::min_len("x", n, 2)?;
    check::count("m", m, 1..=n - 1)?;
    let (mut fft, other) = match LAST.take() {
        [Some(fft), other] | [other, Some(fft)] if fft.size() == n => (fft, other),
        [last, before] => (RealFft::new(n)?, last.or(before)),
    };
    // Time n is time 0 on the circle.
    let signal = fft.signal_mut();
    signal[0] = x[n - 1];
    signal[1..].copy_from_slice(&x[..n - 1]);
    let half = fft.transform();
    let sums = (1..=m).map(|j| half.get(j).map_or_else(|| half[n - j], Complex64::conj)).collect();
    LAST.set([(n <= LONGEST_KEPT).then_some(fft), other]);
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

#[cfg(test)]
mod tests {
    use super::*;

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
