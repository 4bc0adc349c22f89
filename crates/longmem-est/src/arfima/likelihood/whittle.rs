//! Whittle's likelihood, over every frequency or over a few hundred bands of them.

use crate::Error;
use crate::arfima::model::dynamics::Dynamics;
use fts_core::fft::Complex64;
use fts_core::periodogram::{fourier_sums, frequency, log_chord};
use std::f64::consts::TAU;

#[derive(Debug, Clone, Copy)]
struct Band {
    /// The number of frequencies.
    count: f64,
    /// The sum of `2 pi` times their periodogram.
    power: f64,
    /// `exp(i lambda)` and `ln(2 sin(lambda / 2))` at its middle.
    turn: Complex64,
    log_chord: f64,
}

impl Band {
    fn new(count: usize, power: f64, lambda: f64) -> Self {
        Self {
            count: count as f64,
            power,
            turn: Complex64::cis(lambda),
            log_chord: log_chord(lambda),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Periodogram {
    n: usize,
    powers: Vec<f64>,
}

impl Periodogram {
    pub(crate) fn new(x: &[f64]) -> Result<Self, Error> {
        let n = x.len();
        Ok(Self {
            n,
            powers: fourier_sums(x, (n - 1) / 2)?
                .iter()
                .map(|sum| sum.norm_sqr() / n as f64)
                .collect(),
        })
    }

    pub(crate) fn whole(&self) -> Spectrum {
        self.in_bands(|_| 1)
    }

    /// A likelihood of the same shape at a cost that hardly grows with the sample. Bands are narrow
    /// near zero, where the spectrum is steep, and a model of more lags gets more of them.
    pub(crate) fn coarse(&self, lags: usize) -> Spectrum {
        let widest = self.powers.len() / (48 + 8 * lags);
        self.in_bands(|first| (first / 12).min(widest).max(1))
    }

    fn in_bands(&self, width: impl Fn(usize) -> usize) -> Spectrum {
        let (mut bands, mut first) = (Vec::new(), 0);
        while first < self.powers.len() {
            let count = width(first).min(self.powers.len() - first);
            let middle = frequency(2 * first + count + 1, 2 * self.n);
            bands.push(Band::new(count, self.powers[first..first + count].iter().sum(), middle));
            first += count;
        }
        Spectrum { bands, count: self.powers.len() as f64, weighted: (f64::NAN, Vec::new()) }
    }
}

#[derive(Debug)]
pub(crate) struct Spectrum {
    bands: Vec<Band>,
    count: f64,
    /// The last `d`, and each band's power with that memory removed.
    weighted: (f64, Vec<f64>),
}

impl Spectrum {
    /// The log-likelihood and the variance of the shocks that maximises it.
    pub(crate) fn loglik(&mut self, dynamics: &Dynamics, with_log_term: bool) -> (f64, f64) {
        let d = dynamics.d;
        if self.weighted.0 != d {
            self.weighted = (
                d,
                self.bands
                    .iter()
                    .map(|band| band.power * (2.0 * d * band.log_chord).exp())
                    .collect(),
            );
        }
        let gain = |coefficients: &[f64], sign: f64, turn: Complex64| {
            let lagged =
                coefficients.iter().rev().fold(Complex64::ZERO, |sum, value| (sum + value) * turn);
            (1.0 + sign * lagged).norm_sqr()
        };
        let (mut ratios, mut logs) = (0.0, 0.0);
        for (band, power) in self.bands.iter().zip(&self.weighted.1) {
            let inverse = gain(&dynamics.ar, -1.0, band.turn) / gain(&dynamics.ma, 1.0, band.turn);
            ratios += power * inverse;
            if with_log_term {
                logs -= band.count * (2.0 * d * band.log_chord + inverse.ln());
            }
        }
        let variance = ratios / self.count;
        (-self.count * (1.0 + (TAU * variance).ln()) - logs, variance)
    }
}
