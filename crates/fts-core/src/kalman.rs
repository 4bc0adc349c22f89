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

use crate::Interrupt;
use crate::gls::Gls;
use crate::linalg::{self, Aligned, CHUNK};
use crate::simd::{self, Simd, WithSimd, load, store};
use ndarray::{Array2, s};

/// Rows are padded to whole vectors.
const LANES: usize = 8;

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
    /// The variance of white noise that is added to `y` as it is seen.
    pub noise: f64,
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
    decays: Vec<f64>,
    intake: Vec<f64>,
    /// By state: its weight in the next `z`, and in the next `y`.
    weights: [Vec<f64>; 2],
    covariance: Aligned,
    /// The covariance is still to lose this times the square of `with_y`, for the last observation.
    pending: f64,
    /// The expected state of each column, and then the state's loadings on each diffuse value.
    states: Vec<f64>,
    columns: usize,
    /// The covariances of the state with the newest `y`, and room for those with the next `z` and `y`.
    with_y: Vec<f64>,
    next: [Vec<f64>; 2],
    log_determinant: f64,
    has_seen_a_value: bool,
}

/// The work of a step on the covariance of the states.
struct Pass<'a> {
    covariance: &'a mut [f64],
    with_y: &'a [f64],
    decays: &'a [f64],
    weights: &'a [Vec<f64>; 2],
    next: &'a mut [Vec<f64>; 2],
    poles: usize,
    pending: f64,
}

impl Pass<'_> {
    /// For `VECTORS` vectors of each row, from the column `at`.
    #[inline(always)]
    fn run<S: Simd, const VECTORS: usize>(&mut self, simd: S, at: usize) {
        let (zero, width) = (simd.splat_f64s(0.0), self.decays.len());
        let (mut seen, mut decay, mut carried) =
            ([zero; VECTORS], [zero; VECTORS], [zero; VECTORS]);
        for v in 0..VECTORS {
            let at = at + v * S::F64_LANES;
            seen[v] = simd.mul_f64s(load::<S>(&self.with_y[at..]), simd.splat_f64s(-self.pending));
            decay[v] = load::<S>(&self.decays[at..]);
        }
        // Every pole has the weight 1 in both sums, and no lag decays.
        let (poles, lags) = self.covariance.split_at_mut(self.poles * width);
        for (row, (&own, &own_decay)) in
            poles.chunks_exact_mut(width).zip(self.with_y.iter().zip(self.decays))
        {
            let row = S::as_mut_simd_f64s(&mut row[at..at + VECTORS * S::F64_LANES]).0;
            for v in 0..VECTORS {
                let value = simd.mul_add_e_f64s(seen[v], simd.splat_f64s(own), row[v]);
                carried[v] = simd.add_f64s(carried[v], value);
                row[v] = simd.mul_f64s(value, simd.mul_f64s(decay[v], simd.splat_f64s(own_decay)));
            }
        }
        let mut sums = carried.map(|sum| [sum; 2]);
        for (row, slot) in lags.chunks_exact_mut(width).zip(self.poles..) {
            let row = S::as_mut_simd_f64s(&mut row[at..at + VECTORS * S::F64_LANES]).0;
            let (in_z, in_y) = (self.weights[0][slot], self.weights[1][slot]);
            for v in 0..VECTORS {
                let value =
                    simd.mul_add_e_f64s(seen[v], simd.splat_f64s(self.with_y[slot]), row[v]);
                sums[v][0] = simd.mul_add_e_f64s(value, simd.splat_f64s(in_z), sums[v][0]);
                sums[v][1] = simd.mul_add_e_f64s(value, simd.splat_f64s(in_y), sums[v][1]);
                row[v] = simd.mul_f64s(value, decay[v]);
            }
        }
        for (v, sums) in sums.iter().enumerate() {
            store::<S>(&mut self.next[0][at + v * S::F64_LANES..], sums[0]);
            store::<S>(&mut self.next[1][at + v * S::F64_LANES..], sums[1]);
        }
    }
}

struct Advance<'f, 'a>(&'f mut Filter<'a>);

impl WithSimd for Advance<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Filter { law, cumulation, z, y, decays, weights, covariance, with_y, next, .. } =
            self.0;
        let (width, pending) = (decays.len(), std::mem::take(&mut self.0.pending));
        let covariance = &mut **covariance;
        for (slot, lag) in z.slots().zip(0..) {
            weights[0][slot] = law.ar.get(lag).map_or(0.0, |&phi| phi);
            weights[1][slot] = weights[0][slot] + law.ma.get(lag).map_or(0.0, |&theta| theta);
        }
        for (slot, &weight) in y.slots().zip(&*cumulation) {
            weights[1][slot] = weight;
        }

        // One pass takes in the last observation, weighs the rows for the new lags, and lets the
        // states decay.
        let mut pass = Pass { covariance, with_y, decays, weights, next, poles: z.first, pending };
        let (mut at, wide) = (0, 3 * S::F64_LANES);
        // Several vectors share each row's factors, and their sums do not wait for one another.
        while at + wide <= width {
            pass.run::<S, 3>(simd, at);
            at += wide;
        }
        match (width - at) / S::F64_LANES {
            2 => pass.run::<S, 2>(simd, at),
            1 => pass.run::<S, 1>(simd, at),
            _ => {}
        }

        let (new_z, new_y, [next_z, next_y]) = (z.turn(), y.turn(), next);
        let (count, states) = (self.0.states.len() / width, self.0.states.chunks_exact_mut(width));
        for (index, state) in states.chain([&mut next_z[..], &mut next_y[..]]).enumerate() {
            let (share, mut sums) = (f64::from(index >= count), [simd.splat_f64s(0.0); 2]);
            for at in (0..width).step_by(S::F64_LANES) {
                let value = load::<S>(&state[at..]);
                sums[0] = simd.mul_add_e_f64s(value, load::<S>(&weights[0][at..]), sums[0]);
                sums[1] = simd.mul_add_e_f64s(value, load::<S>(&weights[1][at..]), sums[1]);
                let fresh = simd.mul_f64s(simd.splat_f64s(share), load::<S>(&self.0.intake[at..]));
                store::<S>(
                    &mut state[at..],
                    simd.mul_add_e_f64s(value, load::<S>(&decays[at..]), fresh),
                );
            }
            state[new_z] = simd.reduce_sum_f64s(sums[0]) + share * law.variance;
            state[new_y] = simd.reduce_sum_f64s(sums[1]) + share * law.variance;
        }
        // These two differ by rounding alone, but the recursion would magnify the difference.
        next_z[new_y] = next_y[new_z];
        for (row, (&with_z, &with_y)) in
            covariance.chunks_exact_mut(width).zip(next_z.iter().zip(&*next_y))
        {
            (row[new_z], row[new_y]) = (with_z, with_y);
        }
        covariance[new_z * width..][..width].copy_from_slice(next_z);
        covariance[new_y * width..][..width].copy_from_slice(next_y);
        std::mem::swap(with_y, next_y);
    }
}

impl<'a> Filter<'a> {
    /// The filter before the first row.
    pub fn new(law: &'a StateSpace<'a>, columns: usize) -> Self {
        let (poles, k) = (law.poles.len(), law.differences);
        let z = Ring { first: poles, len: law.ar.len().max(law.ma.len()).max(1), newest: 0 };
        let y = Ring { first: poles + z.len, len: k.max(1), newest: 0 };
        let (count, width) = (y.first + y.len, (y.first + y.len).next_multiple_of(LANES));
        let zeros = |rows: usize| vec![0.0; rows * width];
        let (mut decays, mut intake, mut weights) = (vec![1.0; width], zeros(1), zeros(1));
        let (mut covariance, mut states) = (Aligned::zeros(count * width), zeros(columns + k));
        for (j, pole) in law.poles.iter().enumerate() {
            (decays[j], intake[j], weights[j]) = (pole.decay, pole.with_noise, 1.0);
            let mut value = pole.with_ar;
            for slot in z.slots() {
                (covariance[j * width + slot], covariance[slot * width + j]) = (value, value);
                value *= pole.decay;
            }
        }
        for (i, j) in z.slots().flat_map(|i| z.slots().map(move |j| (i, j))) {
            covariance[i * width + j] = law.autocovariances[i.abs_diff(j)];
        }
        (0..k).for_each(|lag| states[(columns + lag) * width + y.first + lag] = 1.0);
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
            weights: [weights.clone(), weights],
            covariance,
            pending: 0.0,
            states,
            columns,
            with_y: zeros(1),
            next: [zeros(1), zeros(1)],
            log_determinant: 0.0,
            has_seen_a_value: false,
        }
    }

    /// Moves to the next row, whose values are not yet seen.
    pub fn advance(&mut self) {
        simd::arch().dispatch(Advance(self));
    }

    /// The expected value of a `column` in the row just advanced to, and its variance.
    pub fn prediction(&self, column: usize) -> (f64, f64) {
        let slot = self.y.first + self.y.newest;
        (self.states[column * self.decays.len() + slot], self.with_y[slot] + self.law.noise)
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
        self.pending = variance.recip();
        for (state, error) in self.states.chunks_exact_mut(width).zip(values) {
            simd::add_multiple(state, *error * self.pending, &self.with_y);
            *error *= self.pending.sqrt();
        }
        self.log_determinant += variance.ln();
        let is_first = !std::mem::replace(&mut self.has_seen_a_value, true);
        if is_first && self.law.ma.is_empty() && self.law.differences == 0 {
            self.settle_first_value();
        }
        (variance > 0.0).then_some(true)
    }

    /// Gives the value just seen its covariances directly. Near a unit root it had a huge variance,
    /// and the usual subtraction would leave only rounding error.
    fn settle_first_value(&mut self) {
        let (width, left) = (self.decays.len(), self.law.noise * self.pending);
        let slots = [self.z, self.y].map(|ring| ring.first + ring.newest);
        for (other, slot) in
            (0..self.covariance.len() / width).flat_map(|other| slots.map(|slot| (other, slot)))
        {
            let value = self.with_y[other] * left;
            (self.covariance[other * width + slot], self.covariance[slot * width + other]) =
                (value, value);
        }
        slots.into_iter().for_each(|slot| self.with_y[slot] = 0.0);
    }

    /// The limit of the update as the variance of one diffuse value grows without bound.
    fn fix_diffuse_value(&mut self, errors: &[f64], variance: f64) {
        let width = self.decays.len();
        let loading = |filter: &Self, column: usize| filter.prediction(column).0;
        let largest = (self.columns..self.states.len() / width)
            .max_by(|&a, &b| loading(self, a).abs().total_cmp(&loading(self, b).abs()))
            .unwrap_or(self.columns);
        let size = loading(self, largest);
        let gain: Vec<f64> = self
            .states
            .drain(largest * width..(largest + 1) * width)
            .map(|value| value / size)
            .collect();
        for column in 0..self.states.len() / width {
            let error = errors.get(column).copied().unwrap_or_else(|| -loading(self, column));
            simd::add_multiple(&mut self.states[column * width..], error, &gain);
        }
        for (row, (own_gain, own)) in
            self.covariance.chunks_exact_mut(width).zip(gain.iter().zip(&self.with_y))
        {
            simd::add_multiple(row, own_gain * variance - own, &gain);
            simd::add_multiple(row, -own_gain, &self.with_y);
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
