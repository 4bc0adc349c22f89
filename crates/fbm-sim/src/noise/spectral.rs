//! A stationary series on a circle, drawn frequency by frequency.

use super::two_pass::{TwoPass, scale_draws};
use crate::Error;
use crate::error::from_filter;
use crate::plan::MAX_LEN;
use fts_core::check;
use fts_core::fft::{Complex64, RealFft, smooth_len};
use std::sync::Arc;

/// From this size on, one FFT no longer fits the cache.
const TWO_PASS_FROM: usize = 1 << 18;
/// The most columns of a [`TwoPass`]; a row then fits the second-level cache.
const MAX_COLUMNS: usize = 4096;

#[derive(Debug, Clone)]
pub(crate) struct Spectral(Synthesis);

#[derive(Debug, Clone)]
enum Synthesis {
    /// With the standard deviation of the real and of the imaginary part at each frequency.
    OnePass(RealFft, Arc<[f64]>),
    TwoPass(Box<TwoPass>),
}

impl Spectral {
    /// Embeds `len` autocovariances in a circle. Further true autocovariances fill any spare room:
    /// zeros there would make eigenvalues negative.
    pub(crate) fn circulant(
        autocovariances: impl Iterator<Item = f64>,
        len: usize,
    ) -> Result<Self, Error> {
        check::room("n", 11 * len)?;
        let mut fft = RealFft::new(smooth_len("n", 2 * len)?)?;
        let eigenvalues = circulant_eigenvalues(autocovariances, &mut fft);
        // The eigenvalues are positive in exact arithmetic (Craigmile 2003), but tend to 0 at the
        // ends of the range of H.
        let rounding = 64.0 * f64::EPSILON * fts_core::moments::largest(&eigenvalues);
        if eigenvalues.iter().any(|&eigenvalue| !(eigenvalue >= -rounding)) {
            return Err(Error::NotPositiveDefinite { matrix: "the circulant embedding" });
        }
        Self::new(eigenvalues, fft)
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
        Self::new(powers, fft)
    }

    fn new(eigenvalues: Vec<f64>, fft: RealFft) -> Result<Self, Error> {
        let size = fft.size();
        let variances: Vec<f64> =
            eigenvalues.into_iter().map(|value| value.max(0.0) / size as f64).collect();
        if let Some(columns) = TwoPass::columns(size, MAX_COLUMNS).filter(|_| size >= TWO_PASS_FROM)
        {
            return Ok(Self(Synthesis::TwoPass(Box::new(TwoPass::new(&variances, columns)?))));
        }
        // The two ends are real.
        let share = |j: usize| if j == 0 || j == size / 2 { 1.0 } else { 0.5 };
        let amplitudes =
            variances.iter().enumerate().map(|(j, variance)| (share(j) * variance).sqrt());
        Ok(Self(Synthesis::OnePass(fft.with_inverse(), amplitudes.collect())))
    }

    pub(super) fn draws(&self) -> usize {
        match &self.0 {
            Synthesis::OnePass(_, amplitudes) => 2 * amplitudes.len(),
            Synthesis::TwoPass(engine) => engine.draws(),
        }
    }

    /// Takes its draws from `fill` a piece at a time, so that they never leave the cache.
    pub(crate) fn run(&mut self, fill: &mut dyn FnMut(&mut [f64]), out: &mut [f64]) {
        const PIECE: usize = 256;
        match &mut self.0 {
            Synthesis::TwoPass(engine) => engine.run(fill, out),
            Synthesis::OnePass(fft, amplitudes) => {
                let mut draws = [0.0; 2 * PIECE];
                for (piece, amplitudes) in
                    fft.spectrum_mut().chunks_mut(PIECE).zip(amplitudes.chunks(PIECE))
                {
                    fill(&mut draws[..2 * piece.len()]);
                    scale_draws(&draws, amplitudes, piece);
                }
                out.copy_from_slice(&fft.inverse()[..out.len()]);
            }
        }
    }
}

fn circulant_eigenvalues(
    autocovariances: impl Iterator<Item = f64>,
    fft: &mut RealFft,
) -> Vec<f64> {
    let size = fft.size();
    let row = fft.signal_mut();
    autocovariances.take(size / 2 + 1).enumerate().for_each(|(lag, value)| row[lag] = value);
    let (forward, backward) = row[1..].split_at_mut(size / 2);
    backward.iter_mut().rev().zip(forward).for_each(|(slot, value)| *slot = *value);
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
