//! The exact Gaussian likelihood in linear time.
//!
//! Write `x = theta(L) z` and `w = phi(L) z`, so that `w` is fractional noise, which one filter
//! call [whitens](noise). Two small sets of values remain. The first `p` values of `z` are whitened
//! given `w`. The `q` values of `z` before the sample are free, and are integrated out as if they
//! were coefficients of a regression.

mod covariance;
mod noise;
mod prediction;

pub(super) use covariance::ar_autocovariances;

use crate::Error;
use crate::arfima::model::dynamics::Dynamics;
use crate::arfima::model::recursion::Recursion;
use covariance::ArCovariances;
use fts_core::gls::Gls;
use fts_core::linalg::{self, small};
use fts_core::{check, simd};
use noise::Noise;

/// A free solution of the MA recursion is dropped once it falls below this.
const DIED_OUT: f64 = 1e-14;
/// Where the MA polynomial at 1 is smaller, a free solution is nearly constant, and the constant
/// column's closed form would cancel against it.
const LEAST_MA_GAIN: f64 = 1e-3;

/// A column of a regression.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Column<'a> {
    Ones,
    Values(&'a [f64]),
}

/// Room for the likelihood of one sample size and one pair of orders.
#[derive(Debug)]
pub(crate) struct Exact {
    /// The length of `z`.
    len: usize,
    start: Start,
    /// The whitened `z` of each free value, and then of each column.
    rows: Vec<f64>,
    z: Vec<f64>,
    /// The impulse response of the MA recursion.
    response: Vec<f64>,
}

/// The whitening of `z`. It is kept while `d` and the AR part stay the same.
#[derive(Debug)]
struct Start {
    noise: Noise,
    covariances: ArCovariances,
    /// For each of the first `p` values of `z`, its covariances with the whitened `w`.
    loadings: Vec<Vec<f64>>,
    /// The Cholesky factor of those values' covariance given `w`, in the lower triangle.
    root: Vec<f64>,
    log_determinant: f64,
    /// The `d` and the AR coefficients that all this is for.
    known: Vec<f64>,
}

impl Start {
    /// Sets the dynamics, for a `z` of `len` values.
    fn set(&mut self, dynamics: &Dynamics, len: usize) -> Option<()> {
        if self.known.split_first() == Some((&dynamics.d, &dynamics.ar)) {
            return Some(());
        }
        self.known.clear();
        let p = dynamics.ar.len();
        self.noise.set_d(dynamics.d);
        self.log_determinant = self.noise.log_determinant(len - p);
        if p > 0 {
            self.covariances.compute(dynamics, self.noise.autocovariances())?;
            for (j, loadings) in self.loadings.iter_mut().enumerate() {
                let with_noise = self.covariances.with_noise(p - j, loadings.len());
                self.noise.whiten_reversed(with_noise, loadings)?;
            }
            for (i, j) in (0..p).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                let explained = simd::dot(&self.loadings[i][..len - p], &self.loadings[j]);
                self.root[i * p + j] = self.covariances.own[i - j] - explained;
            }
            small::cholesky(&mut self.root, p, 0.0).then_some(())?;
            self.log_determinant +=
                self.root.iter().step_by(p + 1).map(|s| 2.0 * s.ln()).sum::<f64>();
        }
        self.known.push(dynamics.d);
        self.known.extend(&dynamics.ar);
        Some(())
    }

    /// Whitens the first values of `z` in `start`, given the `errors` of `w` from position `first`.
    fn whiten(&self, start: &mut [f64], first: usize, errors: &[f64]) {
        for (value, loadings) in start.iter_mut().zip(&self.loadings) {
            *value -= simd::dot(&loadings[first..], errors);
        }
        small::solve_lower(&self.root, start);
    }

    /// Whitens a `z` that is given backwards, and is zero before the values in `reversed`. The end of
    /// `row` takes the errors of `w`, and then those of the start; the rest is not written.
    fn whiten_reversed(
        &mut self,
        dynamics: &Dynamics,
        reversed: &[f64],
        row: &mut [f64],
    ) -> Option<()> {
        let (p, first) = (dynamics.ar.len(), row.len() - reversed.len());
        let (errors, start) = row[first..].split_at_mut(reversed.len() - p);
        self.noise.whiten_filtered(&dynamics.ar, reversed, first, errors)?;
        start.iter_mut().zip(reversed.iter().rev()).for_each(|(slot, value)| *slot = *value);
        self.whiten(start, first, errors);
        Some(())
    }
}

impl Exact {
    /// For `columns` of `n` values, with the degrees `p` and `q`, and forecasts up to `horizon`.
    pub(crate) fn new(
        n: usize,
        (p, q): (usize, usize),
        columns: usize,
        horizon: usize,
    ) -> Result<Self, Error> {
        let len = n + q;
        let noise_len = len - p + horizon;
        let covariances = ArCovariances::new(p, noise_len)?;
        let start = Start {
            noise: Noise::new(noise_len, covariances.len())?,
            covariances,
            loadings: (0..p).map(|_| check::zeros("x", noise_len)).collect::<Result<_, _>>()?,
            root: vec![0.0; p * p],
            log_determinant: 0.0,
            known: Vec::new(),
        };
        let rows = check::zeros("x", (q + columns).saturating_mul(len))?;
        let z = check::zeros("x", if q == 0 { 0 } else { len })?;
        Ok(Self { len, start, rows, z, response: Vec::new() })
    }

    /// The variance of `z` in the last regression, if it has an AR part.
    pub(crate) fn ar_variance(&self) -> Option<f64> {
        self.start.covariances.own.first().copied()
    }

    /// Regresses the last column on the others, with the coefficients of the `free` ones integrated
    /// out. `None` where rounding leaves no variance.
    ///
    /// A stationary Gaussian series has the same law backwards, so `z` is whitened from its end. The
    /// free solutions, which die out from its start, then fill only the last few errors.
    pub(crate) fn regress(
        &mut self,
        dynamics: &Dynamics,
        free: &[Vec<f64>],
        columns: &[Column<'_>],
    ) -> Option<Gls> {
        let ((p, q), len) = (dynamics.degrees(), self.len);
        let Self { start, rows, z, response, .. } = self;
        start.set(dynamics, len)?;
        let count = q + free.len() + columns.len();
        let mut each_row = rows.chunks_mut(len);
        let (recursion, mut reach) = (Recursion::new(&dynamics.ma, -1.0), len);
        if q > 0 {
            // The impulse response and its shifts are a basis of the free solutions.
            recursion.respond(len, DIED_OUT, response);
            reach = len.min(response.len() + q + p);
            response.resize(reach, 0.0);
            for (shift, row) in (0..q).zip(&mut each_row) {
                z[..shift].fill(0.0);
                z[shift..reach].copy_from_slice(&response[..reach - shift]);
                start.whiten_reversed(dynamics, &z[..reach], row)?;
            }
        }
        let ma_gain = 1.0 + dynamics.ma.iter().sum::<f64>();
        let given = free.iter().map(|values| Column::Values(values)).chain(columns.iter().copied());
        for (column, row) in given.zip(each_row) {
            z[..q].fill(0.0);
            match column {
                Column::Ones if ma_gain > LEAST_MA_GAIN => {
                    let (errors, first) = row.split_at_mut(len - p);
                    start.noise.whiten_constant(dynamics.ar_at(1.0) / ma_gain, errors);
                    first.fill(ma_gain.recip());
                    start.whiten(first, 0, errors);
                }
                Column::Ones => {
                    z[q..].fill(1.0);
                    recursion.run(z, q);
                    start.whiten_reversed(dynamics, z, row)?;
                }
                Column::Values(values) if q == 0 => start.whiten_reversed(dynamics, values, row)?,
                Column::Values(values) => {
                    recursion.run_on(values, z, q);
                    start.whiten_reversed(dynamics, z, row)?;
                }
            }
        }
        let factor = linalg::factor_in_place(rows, (count, len), (q, len - reach), 1e-13);
        Gls::new(factor, len, q + free.len(), start.log_determinant)
    }
}
