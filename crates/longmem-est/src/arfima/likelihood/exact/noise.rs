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
    /// The autocovariances, from the last lag to lag 0.
    autocovariances: Vec<f64>,
    input: Vec<f64>,
    /// The log determinant of so many values.
    known: (usize, f64),
}

/// The running products are made a piece at a time, within the nearest cache.
const PIECE: usize = 128;

impl Noise {
    /// For `len` values, and so many `lags` of the autocovariances.
    pub(super) fn new(len: usize, lags: usize) -> Result<Self, Error> {
        let zeros = |len: usize| check::zeros("x", len);
        Ok(Self {
            d: f64::NAN,
            plan: fracops::Plan::new(len)?,
            g: zeros(len.max(lags))?,
            gains: zeros(len.max(lags))?,
            autocovariances: zeros(lags)?,
            input: zeros(len)?,
            known: (0, 0.0),
        })
    }

    pub(super) fn set_d(&mut self, d: f64) {
        if d == self.d {
            return;
        }
        (self.d, self.known) = (d, (0, 0.0));
        let variance = gamma(1.0 - 2.0 * d) / gamma(1.0 - d).powi(2);
        (self.g[0], self.gains[0]) = (1.0, variance.sqrt().recip());
        self.autocovariances.last_mut().into_iter().for_each(|lag_0| *lag_0 = variance);
        let count = self.autocovariances.len().saturating_sub(1);
        let mut autocovariances = self.autocovariances[..count].rchunks_mut(PIECE);
        let pieces = self.g[1..].chunks_mut(PIECE).zip(self.gains[1..].chunks_mut(PIECE));
        // The divisions and roots are kept apart from the running products, so that they vectorise.
        // Each product loses a small share of itself, a form in which rounding does not drift.
        simd::vectorize(
            #[inline(always)]
            || {
                let (mut running, mut shares) = ([1.0, variance, variance], [[0.0; PIECE]; 3]);
                for ((g, gains), piece) in pieces.zip(0_i32..) {
                    let [of_g, of_variance, of_lag] = &mut shares;
                    for (i, ((g, variance), lag)) in
                        of_g.iter_mut().zip(of_variance).zip(of_lag).enumerate()
                    {
                        let t = f64::from(piece * PIECE as i32 + i as i32) + 1.0;
                        let inverse = (t * (t - d)).recip();
                        *g = d * (t - d) * inverse;
                        *variance = (d * t * inverse).powi(2);
                        *lag = (1.0 - 2.0 * d) * t * inverse;
                    }
                    for i in 0..g.len().min(PIECE) {
                        for (value, shares) in running.iter_mut().zip(&mut shares) {
                            *value -= *value * shares[i];
                            shares[i] = *value;
                        }
                    }
                    g.copy_from_slice(&shares[0][..g.len()]);
                    for ((gain, g), variance) in gains.iter_mut().zip(&shares[0]).zip(&shares[1]) {
                        *gain = (g * variance.sqrt()).recip();
                    }
                    if let Some(lags) = autocovariances.next() {
                        lags.iter_mut().rev().zip(&shares[2]).for_each(|(to, from)| *to = *from);
                    }
                }
            },
        );
    }

    /// The autocovariances, from the last lag to lag 0.
    pub(super) fn autocovariances(&self) -> &[f64] {
        &self.autocovariances
    }

    /// The log determinant of the covariance of the first `len` values.
    pub(super) fn log_determinant(&mut self, len: usize) -> f64 {
        if self.known.0 != len {
            // The variances tend to 1, and their product grows only like `n^(d^2)`.
            let (g, gains) = (self.g[..len].as_chunks::<16>(), self.gains[..len].as_chunks::<16>());
            let products = simd::vectorize(
                #[inline(always)]
                || {
                    g.0.iter().zip(gains.0).fold([1.0; 16], |products, (g, gains)| {
                        std::array::from_fn(|i| products[i] * (g[i] * gains[i]))
                    })
                },
            );
            let rest = g.1.iter().zip(gains.1).map(|(g, gain)| g * gain);
            self.known = (len, -2.0 * rest.chain(products).product::<f64>().ln());
        }
        self.known.1
    }

    /// Whitens the input, which is multiplied by `g` already and starts in period `first`.
    fn finish(&mut self, first: usize, errors: &mut [f64]) -> Option<()> {
        self.plan.apply_into(self.d, &self.input[..errors.len()], errors).ok()?;
        simd::multiply(errors, &self.gains[first..]);
        Some(())
    }

    /// The standardised one-step prediction errors of values that are given backwards.
    pub(super) fn whiten_reversed(&mut self, reversed: &[f64], errors: &mut [f64]) -> Option<()> {
        self.whiten_filtered(&[], reversed, 0, errors)
    }

    /// The same for `(1 - ar_1 L - ...) z`, from period `first` on, where `z` is given backwards.
    pub(super) fn whiten_filtered(
        &mut self,
        ar: &[f64],
        reversed: &[f64],
        first: usize,
        errors: &mut [f64],
    ) -> Option<()> {
        let len = errors.len();
        let (input, g) = (&mut self.input[..len], &self.g[first..][..len]);
        simd::vectorize(
            #[inline(always)]
            || {
                // The filter's output has no use yet, so it holds the sums.
                let mut terms = ar.iter().zip(1..).filter(|&(&phi, _)| phi != 0.0);
                let (&first_phi, first_lag) = terms.next().unwrap_or((&0.0, 0));
                let mut sums = &reversed[..len];
                if let Some((&phi, lag)) = terms.next() {
                    let pairs = sums.iter().zip(&reversed[lag..]);
                    errors.iter_mut().zip(pairs).for_each(|(sum, (z, past))| *sum = z - phi * past);
                    for (&phi, lag) in terms {
                        errors
                            .iter_mut()
                            .zip(&reversed[lag..])
                            .for_each(|(sum, z)| *sum -= phi * z);
                    }
                    sums = errors;
                }
                let backwards = sums.iter().zip(&reversed[first_lag..][..len]).rev();
                for ((slot, g), (sum, lagged)) in input.iter_mut().zip(g).zip(backwards) {
                    *slot = g * (sum - first_phi * lagged);
                }
            },
        );
        self.finish(first, errors)
    }

    /// The errors of a constant `level`. That of ones is `g_t` times the ratio of the variances.
    pub(super) fn whiten_constant(&self, level: f64, errors: &mut [f64]) {
        let size = level * self.gains[0].powi(2);
        simd::vectorize(
            #[inline(always)]
            || errors.iter_mut().zip(&self.gains).for_each(|(error, gain)| *error = size / gain),
        );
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
