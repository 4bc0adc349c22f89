use crate::Error;
use crate::sample::Sample;

/// The Fourier frequencies strictly between 0 and pi, each with the periodogram there.
///
/// # Errors
/// `x` is shorter than 10, constant or not finite.
pub fn periodogram(x: &[f64]) -> Result<Vec<(f64, f64)>, Error> {
    let (sample, n) = (Sample::new(x, 0)?, x.len());
    fts_core::check::scale("the largest absolute value", sample.scale)?;
    let sums = &sample.sums()?[..(n - 1) / 2];
    let unit = sample.scale.powi(2) / (std::f64::consts::TAU * n as f64);
    Ok(sums
        .iter()
        .zip(1..)
        .map(|(sum, j)| (fts_core::periodogram::frequency(j, n), sum.norm_sqr() * unit))
        .collect())
}
