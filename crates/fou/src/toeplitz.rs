//! Solves with the covariance matrix of a series that is nearly fractional noise, in O(n log n).

use crate::Error;
use fts_core::fft::{RealFft, smooth_len};
use fts_core::simd;

const MAX_ITERATIONS: usize = 500;
/// The squared relative error at which the iteration stops.
const TOLERANCE: f64 = 1e-22;

/// The solution of `Toeplitz(autocovariances) x = right`, by conjugate gradients. The fractional
/// difference of order `H - 1/2` nearly whitens the series, so it is the preconditioner.
pub(crate) fn solve(
    autocovariances: impl Iterator<Item = f64>,
    hurst: f64,
    right: &[f64],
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
    let (mut plan, mut between) = (fracops::Plan::new(n).map_err(|_| failure())?, vec![0.0; n]);
    let mut precondition = |values: &[f64], out: &mut [f64]| {
        plan.apply_into(hurst - 0.5, values, &mut between).map_err(|_| failure())?;
        between.reverse();
        plan.apply_into(hurst - 0.5, &between, out).map_err(|_| failure())?;
        out.reverse();
        Ok::<_, Error>(simd::dot(values, out))
    };

    let (mut solution, mut residual, mut direction) = (vec![0.0; n], right.to_vec(), vec![0.0; n]);
    let first = precondition(&residual, &mut direction)?;
    let (mut left, mut downhill) = (first, vec![0.0; n]);
    for _ in 0..MAX_ITERATIONS {
        if left <= TOLERANCE * first {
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
