//! The increments of type II fBm on a grid, exact in law.
//!
//! The motion at time `t` sums, over the steps `k = 0..t` behind it, an integral of `(k + s)^d`
//! against that step's white noise, `s` in `[0, 1]`. In Legendre polynomials each integral is a sum
//! of independent normals, so the path is a few moving averages added up. Only `k = 0` is not
//! smooth, and what the polynomials miss of it is one more normal.

use crate::Error;
use fts_core::fft::{Complex64, RealFft, smooth_len};
use fts_core::{check, linalg, simd};
use ndarray::Array2;
use std::sync::Arc;

/// Polynomials per step. They leave under 1e-12 of the kernel at `k = 1`, and less beyond.
const DEGREES: usize = 16;
/// A combination of the polynomials that adds less variance than this is dropped.
const NEGLIGIBLE: f64 = 1e-14;
/// The steps that settle which combinations matter; later ones are all but straight lines.
const SURVEYED: usize = 1024;

/// A step's weights on the polynomials, and then on the remainder of `s^d`.
type Weights = [f64; DEGREES + 1];

#[derive(Debug, Clone)]
pub(crate) struct Liouville {
    len: usize,
    /// The transform of each moving average's weights.
    responses: Arc<[Vec<Complex64>]>,
    fft: RealFft,
    total: Vec<Complex64>,
}

impl Liouville {
    pub(crate) fn new(d: f64, len: usize) -> Result<Self, Error> {
        check::room("n", 34 * len)?;
        let mut fft = RealFft::new(smooth_len("n", 2 * len)?)?.with_inverse();
        let channels = channels(d, len)?;
        let kernels = channels.iter().map(|_| check::zeros("n", len));
        let mut kernels = kernels.collect::<Result<Vec<Vec<f64>>, _>>()?;
        for step in 0..len {
            let weights = step_weights(d, step);
            for (kernel, channel) in kernels.iter_mut().zip(&channels) {
                kernel[step] = simd::dot_inline(&weights, channel);
            }
        }
        let scale = (2.0 * d + 1.0).sqrt() / fft.size() as f64;
        let response = |mut kernel: Vec<f64>| {
            (1..len).rev().for_each(|step| kernel[step] -= kernel[step - 1]);
            fft.forward(&kernel).iter().map(|value| value * scale).collect()
        };
        let responses = kernels.into_iter().map(response).collect();
        Ok(Self { len, responses, total: check::zeros("n", fft.size() / 2 + 1)?, fft })
    }

    pub(super) fn draws(&self) -> usize {
        self.len * self.responses.len()
    }

    pub(super) fn run(&mut self, draws: &[f64], out: &mut [f64]) {
        self.total.fill(Complex64::ZERO);
        for (draws, response) in draws.chunks(self.len).zip(&*self.responses) {
            let terms = self.fft.forward(draws).iter().zip(response);
            self.total
                .iter_mut()
                .zip(terms)
                .for_each(|(total, (value, gain))| *total += value * gain);
        }
        self.fft.spectrum_mut().copy_from_slice(&self.total);
        out.copy_from_slice(&self.fft.inverse()[..self.len]);
    }
}

/// Orthonormal combinations that carry all the variance: the constant, and the principal
/// components of the rest.
fn channels(d: f64, len: usize) -> Result<Vec<Weights>, Error> {
    let mut gram = Array2::zeros((DEGREES, DEGREES));
    for weights in (0..len.min(SURVEYED)).map(|step| step_weights(d, step)) {
        gram.indexed_iter_mut().for_each(|((i, j), sum)| *sum += weights[i + 1] * weights[j + 1]);
    }
    let (variances, vectors) = linalg::reproducible_eigen(gram.view()).ok_or(Error::Overflow)?;
    let kept =
        variances.iter().take_while(|&&variance| variance * (2.0 * d + 1.0) > NEGLIGIBLE).count();
    let component =
        |c: usize| std::array::from_fn(|i| if i == 0 { 0.0 } else { vectors[[i - 1, c]] });
    Ok([std::array::from_fn(|i| f64::from(i == 0))]
        .into_iter()
        .chain((0..kept).map(component))
        .collect())
}

/// The coefficients of `(step + s)^d` in the orthonormal Legendre polynomials on `[0, 1]`.
fn step_weights(d: f64, step: usize) -> Weights {
    let mut weights = [0.0; DEGREES + 1];
    if step == 0 {
        let (mut moment, mut missed) = (1.0 / (d + 1.0), 1.0 / (2.0 * d + 1.0).sqrt());
        for (degree, weight) in (0_u8..).map(f64::from).zip(&mut weights[..DEGREES]) {
            *weight = moment * (2.0 * degree + 1.0).sqrt();
            moment *= (d - degree) / (d + degree + 2.0);
            missed *= (d - degree) / (d + degree + 1.0);
        }
        weights[DEGREES] = missed;
        return weights;
    }
    // The binomial series about the middle of the step. Multiplying by s - 1/2 moves weight to
    // the neighbouring degrees.
    let middle = step as f64 + 0.5;
    let link =
        |degree: usize| degree as f64 / (2.0 * (4.0 * (degree * degree) as f64 - 1.0).sqrt());
    const TERMS: usize = 40;
    let mut power = [0.0; TERMS + 2];
    power[0] = 1.0;
    let (mut coefficient, mut size) = (middle.powf(d), 1.0);
    for order in 0..TERMS {
        weights[..DEGREES]
            .iter_mut()
            .zip(&power)
            .for_each(|(weight, share)| *weight += coefficient * share);
        size /= 2.0 * middle;
        if size < 1e-17 {
            break;
        }
        coefficient *= (d - order as f64) / ((order + 1) as f64 * middle);
        // A power holds the degrees of its own parity, so the next one can be written between them.
        for degree in (order % 2..=order).step_by(2) {
            let share = std::mem::take(&mut power[degree]);
            power[degree + 1] += link(degree + 1) * share;
            if degree > 0 {
                power[degree - 1] += link(degree) * share;
            }
        }
    }
    weights
}
