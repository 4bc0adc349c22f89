//! The convolution by Fourier transform: Jensen and Nielsen (2014), Theorem 2.

use crate::coefficients::Operator;
use fts_core::fft::{Complex64, RealFft, smooth_len};
use fts_core::{InputError, check, simd};

#[derive(Debug, Clone)]
pub(crate) struct Fft {
    transform: RealFft,
    weights: Vec<f64>,
    /// The transform of the weights, divided by its length.
    response: Vec<Complex64>,
}

impl Fft {
    pub(crate) fn new(n: usize) -> Result<Self, InputError> {
        // With 2n - 1 points the circular convolution does not wrap into the first n outputs.
        let len = smooth_len("n", n.saturating_mul(2) - 1)?;
        Ok(Self {
            transform: RealFft::new(len)?.with_inverse(),
            weights: check::zeros("n", n)?,
            response: check::zeros("n", len / 2 + 1)?,
        })
    }

    pub(crate) fn set(&mut self, operator: Operator, d: f64) {
        operator.coefficients_into(d, &mut self.weights);
        let scale = 1.0 / self.transform.size() as f64;
        let spectrum = self.transform.forward(&self.weights);
        self.response.iter_mut().zip(spectrum).for_each(|(slot, value)| *slot = *value * scale);
    }

    pub(crate) fn apply(&mut self, x: &[f64], out: &mut [f64]) {
        let spectrum = self.transform.forward(x);
        simd::vectorize(
            #[inline(always)]
            || spectrum.iter_mut().zip(&self.response).for_each(|(value, gain)| *value *= gain),
        );
        out.copy_from_slice(&self.transform.inverse()[..x.len()]);
    }
}
