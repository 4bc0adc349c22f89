//! Fractional noise refined from a coarse draw, an octave at a time.
//!
//! Let `u0` and `v0` be the filters of an orthonormal wavelet, `u = (1+z)^d u0` and
//! `v = (1-z)^(-d) v0`. Upsampling fractional noise through `u`, and adding white noise upsampled
//! through `v`, gives fractional noise again at twice the rate (Abry and Sellan 1996).

use super::Innovations;
use crate::Error;
use crate::error::from_filter;
use fts_core::fft::Complex64;
use fts_core::{check, linalg, simd};
use ndarray::Array2;

/// The wavelet's vanishing moments. The fractional filters decay like `k^(-MOMENTS - 1 + |d|)`.
const MOMENTS: usize = 10;
/// Taps per output; each filter has twice as many, and the rest are below 1e-13.
const TAPS: usize = 40;
/// A level this short is drawn directly.
const COARSEST: usize = 3 * TAPS;

/// The taps for even and for odd outputs, oldest input first.
type Phases = [[f64; TAPS]; 2];

#[derive(Debug, Clone)]
pub(crate) struct Wavelet {
    scaling: Phases,
    detail: Phases,
    /// The length of each level, from the coarsest to the output.
    lens: Vec<usize>,
    coarsest: Innovations,
    coarse: Vec<f64>,
}

impl Wavelet {
    pub(crate) fn new(d: f64, len: usize) -> Result<Self, Error> {
        let coarser = |len: usize| len.div_ceil(2) + TAPS - 1;
        let mut lens = vec![coarser(len), len];
        while lens[0] > COARSEST {
            lens.insert(0, coarser(lens[0]));
        }
        // u0 = (1+z)^MOMENTS q(z), and v0 is its alternating flip. Joining the fractional power to
        // the whole one first avoids cancellation.
        let q = daubechies_factor()?;
        let alternate = |values: Vec<f64>| -> Vec<f64> {
            values
                .into_iter()
                .zip([1.0, -1.0].into_iter().cycle())
                .map(|(v, sign)| v * sign)
                .collect()
        };
        let binomial = |power: f64| {
            fracops::FracDiff::new(power)
                .and_then(|filter| filter.coefficients(2 * TAPS))
                .map_err(from_filter)
        };
        let flipped = alternate(q.iter().rev().copied().collect());
        Ok(Self {
            scaling: phases(&alternate(binomial(MOMENTS as f64 + d)?), &q),
            detail: phases(&binomial(MOMENTS as f64 - d)?, &flipped),
            coarsest: Innovations::new(d, lens[0])?,
            coarse: check::zeros("n", coarser(len))?,
            lens,
        })
    }

    pub(super) fn draws(&self) -> usize {
        self.lens[0] + self.lens[..self.lens.len() - 1].iter().sum::<usize>()
    }

    pub(super) fn run(&mut self, draws: &[f64], out: &mut [f64]) -> Result<(), Error> {
        let (first, mut draws) = draws.split_at(self.lens[0]);
        self.coarsest.run(first, &mut self.coarse[..first.len()])?;
        for (level, lens) in self.lens.windows(2).enumerate() {
            let (details, rest) = draws.split_at(lens[0]);
            draws = rest;
            let inputs = self.coarse.windows(TAPS).zip(details.windows(TAPS));
            simd::vectorize(
                #[inline(always)]
                || {
                    for (pair, (coarse, details)) in out[..lens[1]].chunks_mut(2).zip(inputs) {
                        for (phase, slot) in pair.iter_mut().enumerate() {
                            *slot = simd::dot_inline(&self.scaling[phase], coarse)
                                + simd::dot_inline(&self.detail[phase], details);
                        }
                    }
                },
            );
            if level + 2 < self.lens.len() {
                self.coarse[..lens[1]].copy_from_slice(&out[..lens[1]]);
            }
        }
        Ok(())
    }
}

/// The product of a power series and a polynomial, split into phases.
fn phases(series: &[f64], polynomial: &[f64]) -> Phases {
    let tap = |k: usize| series[..=k].iter().rev().zip(polynomial).map(|(a, b)| a * b).sum();
    [0, 1].map(|phase| std::array::from_fn(|i| tap(2 * (TAPS - 1 - i) + phase)))
}

/// Daubechies' `q`: the minimum-phase root of `P(y) = sum of binom(MOMENTS - 1 + k, k) y^k`, where
/// `y = (2 - z - 1/z) / 4`.
fn daubechies_factor() -> Result<Vec<f64>, Error> {
    let degree = MOMENTS - 1;
    let mut p = [1.0; MOMENTS];
    (1..MOMENTS).for_each(|k| p[k] = p[k - 1] * (degree + k) as f64 / k as f64);
    let companion = Array2::from_shape_fn((degree, degree), |(i, j)| match i {
        0 => -p[degree - 1 - j] / p[degree],
        _ => f64::from(i == j + 1),
    });
    let mut q = vec![Complex64::from(2.0_f64.sqrt() / f64::from(1 << MOMENTS))];
    for mut y in linalg::eigenvalues(companion.view()).ok_or(Error::Overflow)? {
        // A Newton step restores the digits that the eigenvalues lost.
        let horner =
            |(value, slope): (Complex64, Complex64), c: &f64| (value * y + c, slope * y + value);
        let (value, slope) = p.iter().rev().fold((Complex64::ZERO, Complex64::ZERO), horner);
        y -= value / slope;
        let middle = 1.0 - 2.0 * y;
        let root = middle + (middle * middle - 1.0).sqrt();
        let root = if root.norm() < 1.0 { root } else { root.inv() };
        q.push(Complex64::ZERO);
        for k in (0..q.len()).rev() {
            q[k] = (q[k] - if k > 0 { root * q[k - 1] } else { Complex64::ZERO }) / (1.0 - root);
        }
    }
    Ok(q.into_iter().map(|coefficient| coefficient.re).collect())
}
