//! The Kalman filter of a long-memory series with gaps. Internal to the fts crates.
//!
//! The series `y` is built on a stationary noise `w`, whose covariances are a sum of exponentials:
//!
//! ```text
//! z_t = ar_1 z_(t-1) + ... + w_t,      (1-L)^k y_t = z_t + ma_1 z_(t-1) + ...
//! ```
//!
//! Each exponential has a state, the part of the next `w` that it carries. The states are given no
//! variance of their own, only a covariance with `w`. Their covariance matrix is then indefinite,
//! which does no harm, since no root of it is taken. This form is our own, and is tested against
//! dense algebra. The `k` values of `y` before the sample are diffuse, and are integrated out.

use crate::gls::Gls;
use crate::linalg::{self, CHUNK};
use crate::{Interrupt, simd};
use ndarray::{Array2, s};

const LANES: usize = 8;
type Lanes = [f64; LANES];

/// One exponential in the covariances of the noise.
#[derive(Debug, Clone, Copy)]
pub struct Pole {
    /// The factor by which it falls at each lag.
    pub decay: f64,
    /// Its share of `Cov(w_(t+1), w_t)`.
    pub with_noise: f64,
    /// Its share of `Cov(w_(t+1), z_t)`.
    pub with_ar: f64,
}

/// The law of the series.
#[derive(Debug, Clone)]
pub struct StateSpace<'a> {
    /// The exponentials.
    pub poles: Vec<Pole>,
    /// The variance of `w`.
    pub variance: f64,
    /// The AR coefficients.
    pub ar: &'a [f64],
    /// The MA coefficients.
    pub ma: &'a [f64],
    /// The autocovariances of `z` from lag 0, as many as the larger order, and at least one.
    pub autocovariances: Vec<f64>,
    /// How often `y` is differenced.
    pub differences: usize,
}

/// The lags of one variable. They take turns in their slots, so that none is ever moved.
#[derive(Debug, Clone, Copy)]
struct Ring {
    first: usize,
    len: usize,
    newest: usize,
}

impl Ring {
    fn slots(self) -> impl Iterator<Item = usize> {
        (self.newest..self.len).chain(0..self.newest).map(move |slot| self.first + slot)
    }

    /// Gives the oldest value's slot to a new one.
    fn turn(&mut self) -> usize {
        self.newest = self.newest.checked_sub(1).unwrap_or(self.len - 1);
        self.first + self.newest
    }
}

/// The filter of several columns that share one law and the same gaps.
#[derive(Debug, Clone)]
pub struct Filter<'a> {
    law: &'a StateSpace<'a>,
    /// The coefficients of `y` on its own lags.
    cumulation: Vec<f64>,
    z: Ring,
    y: Ring,
    /// By state: what a step leaves of it, and its covariance with the next new noise.
    decays: Vec<Lanes>,
    intake: Vec<Lanes>,
    covariance: Vec<Lanes>,
    /// The expected state of each column, and then the state's loadings on each diffuse value.
    states: Vec<Lanes>,
    columns: usize,
    /// The covariances of the state with the newest `z` and `y`.
    with_z: Vec<Lanes>,
    with_y: Vec<Lanes>,
    log_determinant: f64,
}

#[inline(always)]
fn add_multiple(sums: &mut [Lanes], factor: f64, values: &[Lanes]) {
    for (sum, value) in sums.iter_mut().zip(values) {
        *sum = std::array::from_fn(|i| sum[i] + factor * value[i]);
    }
}

impl<'a> Filter<'a> {
    /// The filter before the first row.
    pub fn new(law: &'a StateSpace<'a>, columns: usize) -> Self {
        let (poles, k) = (law.poles.len(), law.differences);
        let z = Ring { first: poles, len: law.ar.len().max(law.ma.len()).max(1), newest: 0 };
        let y = Ring { first: poles + z.len, len: k.max(1), newest: 0 };
        let (count, width) = (y.first + y.len, (y.first + y.len).div_ceil(LANES));
        let zeros = |rows: usize| vec![[0.0; LANES]; rows * width];
        let (mut decays, mut intake) = (vec![[1.0; LANES]; width], zeros(1));
        let (mut covariance, mut states) = (zeros(count), zeros(columns + k));
        let (matrix, stride) = (covariance.as_flattened_mut(), width * LANES);
        for (j, pole) in law.poles.iter().enumerate() {
            decays.as_flattened_mut()[j] = pole.decay;
            intake.as_flattened_mut()[j] = pole.with_noise;
            let mut value = pole.with_ar;
            for slot in z.slots() {
                (matrix[j * stride + slot], matrix[slot * stride + j]) = (value, value);
                value *= pole.decay;
            }
        }
        for (i, j) in z.slots().flat_map(|i| z.slots().map(move |j| (i, j))) {
            matrix[i * stride + j] = law.autocovariances[i.abs_diff(j)];
        }
        for lag in 0..k {
            states.as_flattened_mut()[(columns + lag) * stride + y.first + lag] = 1.0;
        }
        let binomials = (0..k).scan(-1.0, |value, i| {
            *value *= -((k - i) as f64) / (i + 1) as f64;
            Some(*value)
        });
        Self {
            law,
            cumulation: binomials.collect(),
            z,
            y,
            decays,
            intake,
            covariance,
            states,
            columns,
            with_z: zeros(1),
            with_y: zeros(1),
            log_determinant: 0.0,
        }
    }

    /// Moves to the next row, whose values are not yet seen.
    pub fn advance(&mut self) {
        simd::vectorize(
            #[inline(always)]
            || self.advance_inline(),
        );
    }

    #[inline(always)]
    fn advance_inline(&mut self) {
        let Self { law, cumulation, decays, covariance, with_z, with_y, .. } = self;
        let (width, poles, z, y) = (decays.len(), law.poles.len(), self.z, self.y);
        let (new_z, new_y) = (self.z.turn(), self.y.turn());
        let of_z = || z.slots().zip(law.ar);
        let of_y = || z.slots().zip(law.ma).chain(y.slots().zip(&*cumulation));
        let transition = |state: &mut [Lanes]| {
            let flat = state.as_flattened();
            let (whole, rest) = flat[..poles].as_chunks::<LANES>();
            let carried =
                whole.iter().fold([0.0; LANES], |sum, v| std::array::from_fn(|i| sum[i] + v[i]));
            let mut next_z = carried.iter().sum::<f64>() + rest.iter().sum::<f64>();
            of_z().for_each(|(slot, weight)| next_z += weight * flat[slot]);
            let next_y = of_y().fold(next_z, |sum, (slot, weight)| sum + weight * flat[slot]);
            for (values, decays) in state.iter_mut().zip(&*decays) {
                *values = std::array::from_fn(|i| values[i] * decays[i]);
            }
            (state.as_flattened_mut()[new_z], state.as_flattened_mut()[new_y]) = (next_z, next_y);
        };
        self.states.chunks_exact_mut(width).for_each(transition);

        for (at, sum) in with_z.iter_mut().enumerate() {
            let column = covariance[at..poles * width].iter().step_by(width);
            *sum = column.fold([0.0; LANES], |sum, v| std::array::from_fn(|i| sum[i] + v[i]));
        }
        for (slot, &weight) in of_z().filter(|&(_, &weight)| weight != 0.0) {
            add_multiple(with_z, weight, &covariance[slot * width..]);
        }
        with_y.copy_from_slice(with_z);
        for (slot, &weight) in of_y().filter(|&(_, &weight)| weight != 0.0) {
            add_multiple(with_y, weight, &covariance[slot * width..]);
        }
        for row in [&mut *with_z, &mut *with_y] {
            transition(row);
            add_multiple(row, 1.0, &self.intake);
            row.as_flattened_mut()[new_z] += law.variance;
            row.as_flattened_mut()[new_y] += law.variance;
        }

        // These two differ by rounding alone, but the recursion would magnify the difference.
        with_z.as_flattened_mut()[new_y] = with_y.as_flattened()[new_z];

        for (i, row) in covariance.chunks_exact_mut(width).enumerate() {
            let decay = decays.as_flattened()[i];
            for (values, decays) in row.iter_mut().zip(&*decays) {
                *values = std::array::from_fn(|j| values[j] * (decay * decays[j]));
            }
            row.as_flattened_mut()[new_z] = with_z.as_flattened()[i];
            row.as_flattened_mut()[new_y] = with_y.as_flattened()[i];
        }
        covariance[new_z * width..][..width].copy_from_slice(with_z);
        covariance[new_y * width..][..width].copy_from_slice(with_y);
    }

    /// The expected value of a `column` in this row, and its variance.
    pub fn prediction(&self, column: usize) -> (f64, f64) {
        let slot = self.y.first + self.y.newest;
        let state = self.states[column * self.decays.len()..].as_flattened();
        (state[slot], self.with_y.as_flattened()[slot])
    }

    /// Takes this row's value of each column, and overwrites it with its standardised prediction
    /// error. `Some(false)` if the row only fixed a diffuse value, and so has no error; `None` if
    /// rounding leaves no variance.
    pub fn observe(&mut self, values: &mut [f64]) -> Option<bool> {
        let (width, variance) = (self.decays.len(), self.prediction(0).1);
        for (column, value) in values.iter_mut().enumerate() {
            *value -= self.prediction(column).0;
        }
        if self.states.len() > self.columns * width {
            self.fix_diffuse_value(values, variance);
            return Some(false);
        }
        let (precision, shrink) = (variance.recip(), variance.sqrt().recip());
        let Self { states, covariance, with_y, .. } = self;
        simd::vectorize(
            #[inline(always)]
            || {
                for (state, error) in states.chunks_exact_mut(width).zip(values) {
                    add_multiple(state, *error * precision, with_y);
                    *error *= shrink;
                }
                for (row, own) in covariance.chunks_exact_mut(width).zip(with_y.as_flattened()) {
                    add_multiple(row, -own * precision, with_y);
                }
            },
        );
        self.log_determinant += variance.ln();
        (variance > 0.0).then_some(true)
    }

    /// The limit of the update as the variance of one diffuse value grows without bound.
    fn fix_diffuse_value(&mut self, errors: &[f64], variance: f64) {
        let width = self.decays.len();
        let loading = |filter: &Self, column: usize| filter.prediction(column).0;
        let largest = (self.columns..self.states.len() / width)
            .max_by(|&a, &b| loading(self, a).abs().total_cmp(&loading(self, b).abs()))
            .unwrap_or(self.columns);
        let size = loading(self, largest);
        let mut gain: Vec<Lanes> =
            self.states.drain(largest * width..(largest + 1) * width).collect();
        gain.as_flattened_mut().iter_mut().for_each(|value| *value /= size);
        for column in 0..self.states.len() / width {
            let error = errors.get(column).copied().unwrap_or_else(|| -loading(self, column));
            add_multiple(&mut self.states[column * width..], error, &gain);
        }
        for (i, row) in self.covariance.chunks_exact_mut(width).enumerate() {
            let (own_gain, own) = (gain.as_flattened()[i], self.with_y.as_flattened()[i]);
            add_multiple(row, own_gain * variance - own, &gain);
            add_multiple(row, -own_gain, &self.with_y);
        }
        self.log_determinant += 2.0 * size.abs().ln();
    }

    /// Advances by a row of the only column, which is NaN in a gap. Gives its error, if it has one.
    pub fn step(&mut self, value: f64) -> Option<Option<f64>> {
        self.advance();
        let mut values = [value];
        Some((!value.is_nan() && self.observe(&mut values)?).then_some(values[0]))
    }

    /// The log determinant of the covariance of the rows seen so far.
    pub fn log_determinant(&self) -> f64 {
        self.log_determinant
    }
}

/// Regresses the last of the `columns` on the others, over the rows where it is not NaN.
pub fn regress(law: &StateSpace<'_>, columns: &[Vec<f64>]) -> Option<Gls> {
    let (count, series) = (columns.len(), columns.last()?);
    let (mut filter, mut row, mut n) = (Filter::new(law, count), vec![0.0; count], 0);
    let (mut reduced, mut errors) = (Array2::zeros((count, 0)), Array2::zeros((count, CHUNK)));
    for (t, value) in series.iter().enumerate() {
        filter.advance();
        row.iter_mut().zip(columns).for_each(|(slot, column)| *slot = column[t]);
        if !value.is_nan() && filter.observe(&mut row)? {
            row.iter().enumerate().for_each(|(j, &error)| errors[[j, n % CHUNK]] = error);
            n += 1;
            if n % CHUNK == 0 {
                reduced = linalg::absorb(reduced, errors.view());
                (!Interrupt::is_pending()).then_some(())?;
            }
        }
    }
    let reduced = linalg::absorb(reduced, errors.slice(s![.., ..n % CHUNK]));
    Gls::new(linalg::triangular_factor(reduced, 1e-13), n, 0, filter.log_determinant)
}
