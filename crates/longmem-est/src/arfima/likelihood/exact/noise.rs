//! Whitens fractional noise by one filter call.
//!
//! Fractional noise has the partial autocorrelations `d / (t - d)` (Hosking 1981). Its prediction
//! coefficients are those of `(1-L)^d` times `g_(t-j) / g_t`, where `g_t` is the product of
//! `1 - d / k` to `k = t`.

use crate::Error;
use fts_core::covariance::gamma;
use fts_core::{check, simd};

#[derive(Debug)]
pub(super) struct Noise {
    d: f64,
    plan: fracops::Plan,
    g: Vec<f64>,
    /// One over `g_t` times the standard deviation of the prediction error.
    gains: Vec<f64>,
    input: Vec<f64>,
    /// The log determinant of so many values.
    known: (usize, f64),
}

impl Noise {
    pub(super) fn new(len: usize) -> Result<Self, Error> {
        let zeros = || check::zeros("x", len);
        let plan = fracops::Plan::new(len)?;
        Ok(Self {
            d: f64::NAN,
            plan,
            g: zeros()?,
            gains: zeros()?,
            input: zeros()?,
            known: (0, 0.0),
        })
    }

    pub(super) fn set_d(&mut self, d: f64) {
        if d == self.d {
            return;
        }
        (self.d, self.known) = (d, (0, 0.0));
        let (g, gains) = (&mut self.g, &mut self.gains);
        // The divisions and roots are kept apart from the running products, so that they vectorise.
        simd::vectorize(
            #[inline(always)]
            || {
                for ((g, gain), t) in g.iter_mut().zip(gains.iter_mut()).zip(0_i32..) {
                    (*g, *gain) = (d / f64::from(t), (d / (f64::from(t) - d)).powi(2));
                }
                let (mut product, mut variance) =
                    (1.0, gamma(1.0 - 2.0 * d) / gamma(1.0 - d).powi(2));
                (g[0], gains[0]) = (product, variance);
                for (g, gain) in g.iter_mut().zip(gains.iter_mut()).skip(1) {
                    product -= product * *g;
                    variance -= variance * *gain;
                    (*g, *gain) = (product, variance);
                }
                gains
                    .iter_mut()
                    .zip(g.iter())
                    .for_each(|(gain, g)| *gain = 1.0 / (g * gain.sqrt()));
            },
        );
    }

    /// The log determinant of the covariance of the first `len` values.
    pub(super) fn log_determinant(&mut self, len: usize) -> f64 {
        if self.known.0 != len {
            // The variances tend to 1, and their product grows only like `n^(d^2)`.
            let product: f64 =
                self.g[..len].iter().zip(&self.gains).map(|(g, gain)| g * gain).product();
            self.known = (len, -2.0 * product.ln());
        }
        self.known.1
    }

    /// Where to write the values that [`whiten_into`](Self::whiten_into) reads.
    pub(super) fn input(&mut self, len: usize) -> &mut [f64] {
        &mut self.input[..len]
    }

    /// The standardised one-step prediction errors of the input.
    pub(super) fn whiten_into(&mut self, errors: &mut [f64]) -> Option<()> {
        let input = &mut self.input[..errors.len()];
        simd::multiply(input, &self.g);
        self.plan.apply_into(self.d, input, errors).ok()?;
        simd::multiply(errors, &self.gains);
        Some(())
    }

    /// The noise from period `first` on, when it has these errors there and none before.
    pub(super) fn colour(&mut self, first: usize, errors: &[f64]) -> Option<Vec<f64>> {
        let input = &mut self.input[..errors.len()];
        for ((slot, error), gain) in input.iter_mut().zip(errors).zip(&self.gains[first..]) {
            *slot = error / gain;
        }
        let mut noise = vec![0.0; errors.len()];
        self.plan.invert_into(self.d, input, &mut noise).ok()?;
        noise.iter_mut().zip(&self.g[first..]).for_each(|(value, g)| *value /= g);
        Some(noise)
    }
}
