//! Nearly the inverse of the covariance matrix of fractional Gaussian noise, in O(n).
//!
//! A short autoregression turns that noise into almost fractional noise of order `d = H - 1/2`, whose
//! innovations are exactly `(1-L)^d (g x) / g`, with `g_t` the product of `1 - d/k` up to `t`
//! (Hosking 1981).

use fts_core::autocorrelation::{durbin_levinson, extend_predictor};
use fts_core::simd;
use std::f64::consts::PI;

const LAGS: usize = 24;
const FREQUENCIES: usize = 128;
/// The autoregression runs on this many values at a time, within the cache.
const BLOCK: usize = 2048;

/// The spectrum of fGn over that of fractional noise, roughly, at `f` cycles.
fn spectral_ratio(hurst: f64, f: f64) -> f64 {
    let power = 2.0 * hurst + 1.0;
    let near: f64 = (-2..=2).map(|k| (f + f64::from(k)).abs().powf(-power)).sum();
    let far = ((2.5 + f).powf(1.0 - power) + (2.5 - f).powf(1.0 - power)) / (power - 1.0);
    (near + far) * (PI * f).sin().powf(power)
}

/// The coefficients, from the oldest lag, that predict a series with that spectrum.
fn predictor(hurst: f64) -> [f64; LAGS] {
    let mut autocovariances = [0.0; LAGS + 1];
    for j in 0..FREQUENCIES {
        let f = (j as f64 + 0.5) / (2 * FREQUENCIES) as f64;
        let (ratio, cosine) = (spectral_ratio(hurst, f), (2.0 * PI * f).cos());
        let (mut wave, mut before) = (ratio, ratio * cosine);
        for sum in &mut autocovariances {
            *sum += wave;
            (wave, before) = (2.0 * cosine * wave - before, wave);
        }
    }
    let mut predictor = [0.0; LAGS];
    for (lag, (partial, _)) in durbin_levinson(&autocovariances).into_iter().enumerate() {
        extend_predictor(&mut predictor[LAGS - lag..], partial);
    }
    predictor
}

pub(super) struct Preconditioner {
    d: f64,
    predictor: [f64; LAGS],
    gains: Vec<f64>,
    /// One over the innovations' variances and the squared gains.
    weights: Vec<f64>,
    plan: fracops::Plan,
    work: Vec<f64>,
}

impl Preconditioner {
    pub(super) fn new(hurst: f64, n: usize) -> Result<Self, fracops::Error> {
        let (d, mut gain, mut weight) = (hurst - 0.5, 1.0, 1.0);
        let (gains, weights) = (1..=n)
            .map(|t| {
                let (t, current) = (t as f64, (gain, weight));
                gain *= (t - d) / t;
                weight *= t / (t - 2.0 * d);
                current
            })
            .unzip();
        let plan = fracops::Plan::new(n)?;
        Ok(Self { d, predictor: predictor(hurst), gains, weights, plan, work: vec![0.0; n] })
    }

    fn prediction_errors(predictor: &[f64; LAGS], values: &[f64], out: &mut [f64]) {
        for (block, start) in out.chunks_mut(BLOCK).zip((0..).step_by(BLOCK)) {
            block.copy_from_slice(&values[start..start + block.len()]);
            for (lag, &coefficient) in (1_usize..).zip(predictor.iter().rev()) {
                if let Some(sums) = block.get_mut(lag.saturating_sub(start)..) {
                    simd::add_multiple(sums, -coefficient, &values[start.saturating_sub(lag)..]);
                }
            }
        }
    }

    /// Whitens, and then applies the transpose of that, which is the same filters on reversed time.
    pub(super) fn apply(&mut self, values: &[f64], out: &mut [f64]) -> Result<(), fracops::Error> {
        Self::prediction_errors(&self.predictor, values, &mut self.work);
        simd::multiply(&mut self.work, &self.gains);
        self.plan.apply_into(self.d, &self.work, out)?;
        simd::multiply(out, &self.weights);
        out.reverse();
        self.plan.apply_into(self.d, out, &mut self.work)?;
        self.work.iter_mut().zip(self.gains.iter().rev()).for_each(|(value, gain)| *value *= gain);
        Self::prediction_errors(&self.predictor, &self.work, out);
        out.reverse();
        Ok(())
    }
}
