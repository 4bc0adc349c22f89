//! A stationary series on a circle, drawn frequency by frequency.

use crate::Error;
use crate::error::from_filter;
use crate::plan::MAX_LEN;
use fts_core::fft::{Complex64, RealFft, smooth_len};
use fts_core::{check, simd};
use std::sync::Arc;

#[derive(Debug, Clone)]
pub(crate) struct Spectral {
    /// The standard deviation of the real and of the imaginary part at each frequency.
    amplitudes: Arc<[f64]>,
    fft: RealFft,
}

impl Spectral {
    /// Embeds `len` autocovariances in a circle. Further true autocovariances fill any spare room:
    /// zeros there would make eigenvalues negative.
    pub(crate) fn circulant(
        autocovariances: impl Iterator<Item = f64>,
        len: usize,
    ) -> Result<Self, Error> {
        let mut fft = RealFft::new(smooth_len("n", 2 * len)?)?;
        let eigenvalues = circulant_eigenvalues(autocovariances, &mut fft);
        // They are positive in exact arithmetic (Craigmile 2003), but tend to 0 at the ends of the
        // range of H.
        let rounding = 64.0 * f64::EPSILON * fts_core::moments::largest(&eigenvalues);
        if eigenvalues.iter().any(|&eigenvalue| !(eigenvalue >= -rounding)) {
            return Err(Error::NotPositiveDefinite { matrix: "the circulant embedding" });
        }
        Ok(Self::new(eigenvalues, fft))
    }

    /// Equation 3.5 of Davidson and Hashimzade (2007), with its factor corrected so that white
    /// noise keeps its variance. The phases of the transfer function do not affect the law.
    pub(crate) fn harmonic(d: f64, frequencies: usize, len: usize) -> Result<Self, Error> {
        check::count("frequencies", frequencies, len..=MAX_LEN)?;
        let weights =
            fracops::FracDiff::new(-d).and_then(|filter| filter.coefficients(frequencies));
        let mut fft = RealFft::new(2 * frequencies)?;
        let mut powers: Vec<f64> =
            fft.forward(&weights.map_err(from_filter)?).iter().map(Complex64::norm_sqr).collect();
        // The paper's sum stops short of the frequency pi.
        powers[frequencies] = 0.0;
        Ok(Self::new(powers, fft))
    }

    fn new(mut eigenvalues: Vec<f64>, fft: RealFft) -> Self {
        let (size, last) = (fft.size() as f64, fft.size() / 2);
        for (j, value) in eigenvalues.iter_mut().enumerate() {
            let parts = if j == 0 || j == last { 1.0 } else { 2.0 };
            *value = (value.max(0.0) / (parts * size)).sqrt();
        }
        Self { amplitudes: eigenvalues.into(), fft: fft.with_inverse() }
    }

    pub(super) fn draws(&self) -> usize {
        self.fft.size()
    }

    pub(super) fn run(&mut self, draws: &[f64], out: &mut [f64]) {
        let spectrum = self.fft.spectrum_mut();
        let terms = spectrum.iter_mut().zip(draws.as_chunks().0.iter().zip(&*self.amplitudes));
        simd::vectorize(
            #[inline(always)]
            || {
                terms.for_each(|(slot, (&[re, im], size))| {
                    *slot = Complex64::new(re * size, im * size)
                })
            },
        );
        // The two ends are real, so they share the first pair of draws.
        let last = draws.len() / 2;
        spectrum[last] = Complex64::from(draws[1] * self.amplitudes[last]);
        out.copy_from_slice(&self.fft.inverse()[..out.len()]);
    }
}

fn circulant_eigenvalues(
    autocovariances: impl Iterator<Item = f64>,
    fft: &mut RealFft,
) -> Vec<f64> {
    let size = fft.size();
    let row = fft.signal_mut();
    for (lag, value) in autocovariances.take(size / 2 + 1).enumerate() {
        (row[lag], row[(size - lag) % size]) = (value, value);
    }
    fft.transform().iter().map(|eigenvalue| eigenvalue.re).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn smallest_eigenvalue(hurst: f64, size: usize) -> f64 {
        let autocovariances = (0..).map(|lag| fts_core::covariance::fgn(hurst, lag));
        let eigenvalues = circulant_eigenvalues(autocovariances, &mut RealFft::new(size).unwrap());
        eigenvalues.into_iter().fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn the_embedding_is_positive_where_other_packages_fail() {
        // A zero in the middle of the row gives -0.611.
        assert!((smallest_eigenvalue(0.95, 16) - 0.0833).abs() < 5e-5);
        // The textbook autocovariance makes over 150,000 of these negative.
        assert!(smallest_eigenvalue(0.99, 1 << 21) > 0.01);
    }
}
