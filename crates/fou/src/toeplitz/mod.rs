//! Solves with the covariance matrix of a series that is nearly fGn, in O(n log n).

mod preconditioner;

use crate::Error;
use fts_core::fft::{RealFft, smooth_len};
use fts_core::simd;
use preconditioner::Preconditioner;

const MAX_ITERATIONS: usize = 500;

/// The solution of `Toeplitz(autocovariances) x = right`, by conjugate gradients, to a
/// `tolerance` that is relative, in the norm of the matrix.
pub(crate) fn solve(
    autocovariances: impl Iterator<Item = f64>,
    hurst: f64,
    right: &[f64],
    tolerance: f64,
) -> Result<Vec<f64>, Error> {
    let failure = || Error::Unsupported {
        reason: "the covariance is too close to singular; move H away from 0 and 1",
    };
    let n = right.len();
    let mut fft = RealFft::new(smooth_len("n", 2 * n)?)?;
    let (size, row) = (fft.size(), fft.signal_mut());
    row.fill(0.0);
    for (lag, value) in autocovariances.take(n).enumerate() {
        (row[lag], row[(size - lag) % size]) = (value, value);
    }
    let gains: Vec<f64> = fft.transform().iter().map(|gain| gain.re / size as f64).collect();
    let mut preconditioner = Preconditioner::new(hurst, n).map_err(|_| failure())?;
    let mut precondition = |values: &[f64], out: &mut [f64]| {
        preconditioner.apply(values, out).map_err(|_| failure())?;
        Ok::<_, Error>(simd::dot(values, out))
    };

    let (mut solution, mut residual, mut direction) = (vec![0.0; n], right.to_vec(), vec![0.0; n]);
    let first = precondition(&residual, &mut direction)?;
    let (mut left, mut downhill) = (first, vec![0.0; n]);
    for _ in 0..MAX_ITERATIONS {
        if left <= tolerance * tolerance * first {
            return Ok(solution);
        }
        fft.forward(&direction).iter_mut().zip(&gains).for_each(|(value, gain)| *value *= gain);
        let image = &fft.inverse()[..n];
        let length = left / simd::dot(&direction, image);
        simd::add_multiple(&mut solution, length, &direction);
        simd::add_multiple(&mut residual, -length, image);
        let before = std::mem::replace(&mut left, precondition(&residual, &mut downhill)?);
        direction
            .iter_mut()
            .zip(&downhill)
            .for_each(|(value, new)| *value = new + left / before * *value);
    }
    Err(failure())
}

#[cfg(test)]
mod tests {
    use super::*;
    use fts_core::covariance::fgn;

    #[test]
    fn the_solution_gives_back_the_right_side() {
        for (hurst, n) in [(0.01, 1), (0.02, 300), (0.1, 2100), (0.5, 7), (0.8, 40), (0.98, 500)] {
            let row: Vec<f64> = (0..n).map(|lag| fgn(hurst, lag)).collect();
            let right: Vec<f64> = (0..n).map(|t| (t as f64).powf(1.3).cos()).collect();
            let x = solve(row.iter().copied(), hurst, &right, 1e-11).unwrap();
            for (t, expected) in right.iter().enumerate() {
                let product: f64 = (0..n).map(|s| row[t.abs_diff(s)] * x[s]).sum();
                assert!((product - expected).abs() < 1e-8, "H = {hurst}, row {t}");
            }
        }
    }
}
