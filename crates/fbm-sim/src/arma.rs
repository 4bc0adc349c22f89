//! The short-memory part of a model: correlated shocks, then MA, then AR.
//!
//! Several series lie one after another in one slice.

use crate::Error;
use fts_core::{check, covariance, linalg, simd};
use ndarray::{Array2, s};

/// An AR part forgets its start after this many time constants.
const MEMORY: f64 = 40.0;
/// The largest inverse AR root of a type I process. Its run-in is then four million periods.
const MAX_MODULUS: f64 = 0.999_99;

/// `coefficient * source[t - lag]`, added to `target[t]`.
#[derive(Debug, Clone, Copy)]
struct Term {
    target: usize,
    source: usize,
    lag: usize,
    coefficient: f64,
}

#[derive(Debug, Clone)]
pub(crate) struct Arma {
    series: usize,
    /// `Phi_1..Phi_p` of `1 - Phi(L)`.
    ar: Vec<Array2<f64>>,
    /// `Theta_l F` for `l = 0..=q`, where `Theta_0 = 1` and `F F'` is the shocks' covariance.
    pub(crate) loadings: Vec<Array2<f64>>,
    ar_terms: Vec<Term>,
    ma_terms: Vec<Term>,
}

fn terms(matrices: &[Array2<f64>], first_lag: usize) -> Vec<Term> {
    let entries = matrices.iter().zip(first_lag..).flat_map(|(matrix, lag)| {
        (matrix.indexed_iter()).map(move |((target, source), &coefficient)| Term {
            target,
            source,
            lag,
            coefficient,
        })
    });
    entries.filter(|term| term.coefficient != 0.0).collect()
}

impl Arma {
    /// The matrices are finite, and square like `root`, the factor of the shocks' covariance.
    pub(crate) fn new(root: Array2<f64>, ar: Vec<Array2<f64>>, ma: &[Array2<f64>]) -> Self {
        let lagged: Vec<_> = ma.iter().map(|theta| theta.dot(&root)).collect();
        let series = root.nrows();
        let loadings = [vec![root], lagged].concat();
        Self { series, ar_terms: terms(&ar, 1), ma_terms: terms(&loadings, 0), ar, loadings }
    }

    pub(crate) fn univariate(ar: &[f64], ma: &[f64]) -> Self {
        let wrap = |values: &[f64]| {
            values.iter().map(|&v| Array2::from_elem((1, 1), v)).collect::<Vec<_>>()
        };
        Self::new(Array2::eye(1), wrap(ar), &wrap(ma))
    }

    pub(crate) fn series(&self) -> usize {
        self.series
    }

    pub(crate) fn ar_order(&self) -> usize {
        self.ar.len()
    }

    pub(crate) fn ma_order(&self) -> usize {
        self.loadings.len() - 1
    }

    /// Whether [`moving_average`](Self::moving_average) changes anything.
    pub(crate) fn mixes(&self) -> bool {
        self.series > 1 || self.ma_order() > 0
    }

    /// After how many periods the AR part has forgotten its start.
    pub(crate) fn run_in(&self) -> Result<usize, Error> {
        let (k, size) = (self.series, self.series * self.ar.len());
        if size == 0 {
            return Ok(0);
        }
        let mut companion = Array2::zeros((size, size));
        for (lag, phi) in self.ar.iter().enumerate() {
            companion.slice_mut(s![..k, lag * k..(lag + 1) * k]).assign(phi);
        }
        companion.slice_mut(s![k.., ..size - k]).diag_mut().fill(1.0);
        let roots = linalg::eigenvalues(companion.view()).ok_or(Error::Overflow)?;
        let modulus = roots.iter().map(|root| root.norm()).fold(0.0, f64::max);
        if !(modulus <= MAX_MODULUS) {
            return Err(Error::NotStationary { modulus, limit: MAX_MODULUS });
        }
        Ok((MEMORY / -modulus.ln()).ceil() as usize + size)
    }

    /// Whether one series may be started from drawn values. Clustered roots magnify the rounding
    /// errors of those values' covariances by the square of this gain, so they need a run-in.
    pub(crate) fn tolerates_drawn_start(&self) -> Result<bool, Error> {
        const MAX_GAIN: f64 = 50.0;
        let mut response = check::zeros("ar", self.run_in()? + 1)?;
        response[0] = 1.0;
        self.autoregress(&mut response, 0);
        let size: f64 = self.ar_terms.iter().map(|term| term.coefficient.abs()).sum();
        Ok(size * fts_core::moments::largest(&response) <= MAX_GAIN)
    }

    /// Applies the covariance's factor and the MA part in place, with zeros before the start.
    pub(crate) fn moving_average(&self, values: &mut [f64], spare: &mut [f64]) {
        if !self.mixes() {
            return;
        }
        let len = values.len() / self.series;
        spare[..values.len()].copy_from_slice(values);
        values.fill(0.0);
        for term in &self.ma_terms {
            let target = &mut values[term.target * len..][term.lag.min(len)..len];
            simd::add_multiple(target, term.coefficient, &spare[term.source * len..]);
        }
    }

    /// Runs the AR recursion in place from position `from`, with zeros before the start.
    pub(crate) fn autoregress(&self, values: &mut [f64], from: usize) {
        let len = values.len() / self.series;
        match self.ar_terms[..] {
            [] => {}
            // The commonest case, with its state kept in a register.
            [Term { lag: 1, coefficient, .. }] if self.series == 1 => {
                let mut last = from.checked_sub(1).map_or(0.0, |t| values[t]);
                for value in &mut values[from..] {
                    last = *value + coefficient * last;
                    *value = last;
                }
            }
            _ => {
                for t in from..len {
                    for term in self.ar_terms.iter().rev().filter(|term| term.lag <= t) {
                        let past = values[term.source * len + t - term.lag];
                        values[term.target * len + t] += term.coefficient * past;
                    }
                }
            }
        }
    }

    /// The covariances of one series `x` that is this filter of fractional noise `w` of order `d`.
    pub(crate) fn covariances(
        &self,
        d: f64,
        before: usize,
        lags: usize,
    ) -> Result<Covariances, Error> {
        let margin = self.run_in()? + self.ma_order();
        let zero = before + margin;
        let mut with_noise = check::zeros("n", (zero + margin).saturating_add(lags))?;
        let len = with_noise.len();
        for (lag, value) in covariance::fractional_noise(d, d).take(len).enumerate() {
            let places = [Some(zero + lag).filter(|&place| place < len), zero.checked_sub(lag)];
            places.into_iter().flatten().for_each(|place| with_noise[place] = value);
        }
        // Filtering the autocovariances backwards turns one w into x, and forwards the other.
        let mut spare = check::zeros("n", len)?;
        let mut filter = |values: &mut [f64]| {
            self.moving_average(values, &mut spare);
            self.autoregress(values, 0);
        };
        with_noise.reverse();
        filter(&mut with_noise);
        with_noise.reverse();
        let mut own = with_noise.clone();
        filter(&mut own);
        let covariances = Covariances {
            with_noise: with_noise[margin..zero + lags].to_vec(),
            own: own[zero..zero + lags].to_vec(),
        };
        if check::all_finite(&covariances.own) { Ok(covariances) } else { Err(Error::Overflow) }
    }
}

pub(crate) struct Covariances {
    /// `Cov(w_{t+k}, x_t)` for `k` in `-before..lags`.
    pub(crate) with_noise: Vec<f64>,
    /// `Cov(x_{t+k}, x_t)` for `k` in `0..lags`.
    pub(crate) own: Vec<f64>,
}
