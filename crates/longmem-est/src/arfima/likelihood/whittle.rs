//! Whittle's likelihood, over every frequency or over about a hundred bands of them, with its
//! gradient and Hessian in closed form.
//!
//! Let `l` be the logarithm of one over the spectrum, `I` a band's power, `m` its number of
//! frequencies and `M` their total. The likelihood is `sum of m l - M ln(sum of I exp(l))`, plus a
//! constant. With `w = M I exp(l) / sum of I exp(l)`, its gradient is the sum of `(m - w) l'`, and
//! its Hessian is the sum of `(m - w) l''`, less `M` times the covariance of `l'` under `w / M`.

use crate::Error;
use crate::arfima::model::orders::{Orders, Part, step_up};
use fts_core::linalg::small::dot;
use fts_core::newton::{Derivatives, Surface};
use fts_core::periodogram::{fourier_sums, frequency, log_chord};
use fts_core::simd;
use std::array::from_fn;
use std::f64::consts::TAU;
use std::ops::Range;

const LANES: usize = 8;
/// A value for each of a group of bands.
type Lanes = [f64; LANES];

#[derive(Debug)]
pub(crate) struct Periodogram {
    n: usize,
    differences: usize,
    powers: Vec<f64>,
}

impl Periodogram {
    /// Of a series that has had so many `differences`.
    pub(crate) fn new(x: &[f64], differences: usize) -> Result<Self, Error> {
        let n = x.len();
        let powers =
            fourier_sums(x, (n - 1) / 2)?.iter().map(|sum| sum.norm_sqr() / n as f64).collect();
        Ok(Self { n, differences, powers })
    }

    pub(crate) fn whole(&self, orders: Orders) -> Spectrum {
        self.in_bands(orders, |_| 1)
    }

    /// A likelihood of the same shape at a cost that hardly grows with the sample. Bands are narrow
    /// near zero, where the spectrum is steep, and a model of more lags gets more of them.
    pub(crate) fn coarse(&self, orders: Orders) -> Spectrum {
        let (p, q) = orders.degrees();
        let widest = self.powers.len() / (48 + 8 * (p + q));
        self.in_bands(orders, |first| (first / 12).min(widest).max(1))
    }

    fn in_bands(&self, orders: Orders, width: impl Fn(usize) -> usize) -> Spectrum {
        let (mut bands, mut first) = (Vec::new(), 0);
        while first < self.powers.len() {
            let count = width(first).min(self.powers.len() - first);
            let middle = frequency(2 * first + count + 1, 2 * self.n);
            bands.push((count as f64, self.powers[first..first + count].iter().sum(), middle));
            first += count;
        }
        bands.resize(bands.len().next_multiple_of(LANES), (0.0, 0.0, 1.0));
        let lags = |part: Part| orders.of(part).iter().map(move |lag| lag * orders.step(part));
        let lags: Vec<usize> = orders.parts().flat_map(lags).collect();
        let (bands, mut turns) = (bands.as_chunks::<LANES>().0, Vec::new());
        for bands in bands {
            for &lag in &lags {
                let turn = bands.map(|band| (band.2 * lag as f64).sin_cos());
                turns.push(Turn { re: turn.map(|turn| turn.1), im: turn.map(|turn| turn.0) });
            }
        }
        Spectrum {
            orders,
            parts: orders.parts().map(|part| (part, orders.range(part))).collect(),
            differences: self.differences as f64,
            count: self.powers.len() as f64,
            has_log_term: true,
            counts: bands.iter().map(|bands| bands.map(|band| band.0)).collect(),
            powers: bands.iter().map(|bands| bands.map(|band| band.1)).collect(),
            log_chords: bands.iter().map(|bands| bands.map(|band| log_chord(band.2))).collect(),
            ratios: vec![[0.0; LANES]; bands.len()],
            logs: vec![[0.0; LANES]; bands.len()],
            turns,
            known: Vec::new(),
            values: Vec::new(),
            variance: f64::NAN,
            scratch: Vec::new(),
            sums: Vec::new(),
        }
    }
}

/// A complex number for each of a group of bands.
#[derive(Debug, Clone, Copy, Default)]
#[repr(align(64))]
struct Turn {
    re: Lanes,
    im: Lanes,
}

/// A lag polynomial, from its coefficients as users see them and `exp(i lag lambda)` for each.
#[inline(always)]
fn polynomial(part: Part, values: &[f64], turns: &[Turn]) -> Turn {
    let mut sum = Turn { re: [1.0; LANES], im: [0.0; LANES] };
    for (value, turn) in values.iter().zip(turns) {
        let value = part.sign() * value;
        sum.re = from_fn(|i| sum.re[i] - value * turn.re[i]);
        sum.im = from_fn(|i| sum.im[i] - value * turn.im[i]);
    }
    sum
}

#[inline(always)]
fn total(lanes: Lanes) -> f64 {
    ((lanes[0] + lanes[4]) + (lanes[2] + lanes[6]))
        + ((lanes[1] + lanes[5]) + (lanes[3] + lanes[7]))
}

/// Whittle's likelihood in the coordinates of some [`Orders`], with the `d` of the levels.
#[derive(Debug)]
pub(crate) struct Spectrum {
    orders: Orders,
    parts: Vec<(Part, Range<usize>)>,
    differences: f64,
    count: f64,
    has_log_term: bool,
    /// The number of frequencies in each band, and the sum of `2 pi` times their periodogram.
    counts: Vec<Lanes>,
    powers: Vec<Lanes>,
    /// `ln(2 sin(lambda / 2))` at its middle.
    log_chords: Vec<Lanes>,
    /// The power over the spectrum and `l`, at the last point.
    ratios: Vec<Lanes>,
    logs: Vec<Lanes>,
    /// For each group, `exp(i lag lambda)` for each coefficient.
    turns: Vec<Turn>,
    /// The last point, its parameters, and the variance of the shocks there.
    known: Vec<f64>,
    values: Vec<f64>,
    variance: f64,
    scratch: Vec<Turn>,
    sums: Vec<Lanes>,
}

impl Spectrum {
    /// Leaves out the sum of the log spectrum.
    pub(crate) fn without_log_term(self) -> Self {
        Self { has_log_term: false, ..self }
    }

    /// The variance of the shocks that maximises the likelihood at a point.
    pub(crate) fn variance(&mut self, at: &[f64]) -> Option<f64> {
        self.value(at).map(|_| self.variance)
    }

    /// The derivatives in `d` and the coefficients of the polynomials `1 - c_1 L - ...`.
    fn by_coefficients(&mut self, out: &mut Derivatives) {
        let len = self.values.len();
        let Self { parts, counts, log_chords, ratios, turns, values, scratch, sums, .. } = self;
        scratch.resize(len, Turn::default());
        sums.clear();
        sums.resize(len * (len + 2), [0.0; LANES]);
        let (gradient, rest) = sums.split_at_mut(len);
        let (means, information) = rest.split_at_mut(len);
        let (precision, share) = (self.variance.recip(), f64::from(self.has_log_term));
        simd::vectorize(
            #[inline(always)]
            || {
                for (index, &counts) in counts.iter().enumerate() {
                    let turns = &turns[index * (len - 1)..];
                    let weights: Lanes = from_fn(|i| ratios[index][i] * precision);
                    let excess: Lanes = from_fn(|i| share * counts[i] - weights[i]);
                    // The derivative of l is the real part of each of these.
                    scratch[0].re = from_fn(|i| 2.0 * log_chords[index][i]);
                    for (part, range) in &*parts {
                        let turns = &turns[range.start - 1..range.end - 1];
                        let Turn { re, im } = polynomial(*part, &values[range.clone()], turns);
                        let size: Lanes =
                            from_fn(|i| -2.0 * part.sign() / (re[i] * re[i] + im[i] * im[i]));
                        let own = &mut scratch[range.clone()];
                        for (slope, turn) in own.iter_mut().zip(turns) {
                            slope.re =
                                from_fn(|i| (turn.re[i] * re[i] + turn.im[i] * im[i]) * size[i]);
                            slope.im =
                                from_fn(|i| (turn.im[i] * re[i] - turn.re[i] * im[i]) * size[i]);
                        }
                        let bend = from_fn::<_, LANES, _>(|i| excess[i] * part.sign() / 2.0);
                        for (k, a) in own.iter().enumerate() {
                            let row = &mut information[(range.start + k) * len + range.start..];
                            for (sum, b) in row.iter_mut().zip(&own[..=k]) {
                                *sum = from_fn(|i| {
                                    sum[i] + bend[i] * (a.re[i] * b.re[i] - a.im[i] * b.im[i])
                                });
                            }
                        }
                    }
                    for (k, a) in scratch.iter().enumerate() {
                        let weighted: Lanes = from_fn(|i| weights[i] * a.re[i]);
                        gradient[k] = from_fn(|i| gradient[k][i] + excess[i] * a.re[i]);
                        means[k] = from_fn(|i| means[k][i] + weighted[i]);
                        for (sum, b) in information[k * len..].iter_mut().zip(&scratch[..=k]) {
                            *sum = from_fn(|i| sum[i] + weighted[i] * b.re[i]);
                        }
                    }
                }
            },
        );
        for k in 0..len {
            (out.gradient[k], means[k][0]) = (total(gradient[k]), total(means[k]));
            for j in 0..=k {
                let value =
                    total(information[k * len + j]) - means[k][0] * means[j][0] / self.count;
                (out.information[k * len + j], out.information[j * len + k]) = (value, value);
            }
        }
    }
}

impl Surface for Spectrum {
    fn value(&mut self, at: &[f64]) -> Option<f64> {
        self.values = self.orders.values(at);
        self.known.clear();
        self.orders.admits(&self.values).then_some(())?;
        self.known.extend(at);
        let Self { parts, counts, powers, log_chords, ratios, logs, turns, values, .. } = self;
        let (twice_d, lags) = (2.0 * (at[0] - self.differences), values.len() - 1);
        let (ratios, logs) = simd::vectorize(
            #[inline(always)]
            move || {
                // First the gains of the AR and the MA side, in the room of the results.
                for (index, (of_ar, of_ma)) in ratios.iter_mut().zip(&mut *logs).enumerate() {
                    (*of_ar, *of_ma) = ([1.0; LANES], [1.0; LANES]);
                    for (part, range) in &*parts {
                        let turns = &turns[index * lags + range.start - 1..];
                        let Turn { re, im } = polynomial(*part, &values[range.clone()], turns);
                        let gain = if part.sign() > 0.0 { &mut *of_ar } else { &mut *of_ma };
                        *gain = from_fn(|i| gain[i] * (re[i] * re[i] + im[i] * im[i]));
                    }
                }
                let given = powers.as_flattened().iter().zip(log_chords.as_flattened());
                let results = ratios.as_flattened_mut().iter_mut().zip(logs.as_flattened_mut());
                for ((ratio, log), (power, log_chord)) in results.zip(given) {
                    let (memory, gain) = (twice_d * log_chord, *ratio / *log);
                    (*ratio, *log) = (power * simd::exp(memory) * gain, memory + simd::ln(gain));
                }
                let mut sums = [[0.0; LANES]; 2];
                for ((ratios, logs), counts) in ratios.iter().zip(&*logs).zip(&*counts) {
                    sums[0] = from_fn(|i| sums[0][i] + ratios[i]);
                    sums[1] = from_fn(|i| sums[1][i] + counts[i] * logs[i]);
                }
                (total(sums[0]), total(sums[1]))
            },
        );
        self.variance = ratios / self.count;
        let logs = if self.has_log_term { logs } else { 0.0 };
        Some(logs - self.count * (1.0 + (TAU * self.variance).ln()))
            .filter(|value| value.is_finite())
    }

    fn derivatives(
        &mut self,
        at: &[f64],
        _: f64,
        _: &[(f64, f64)],
        out: &mut Derivatives,
    ) -> Option<()> {
        if self.known != at {
            self.value(at)?;
        }
        self.by_coefficients(out);
        for (part, range) in &self.parts {
            if self.orders.of(*part).is_even() {
                to_angles(&at[range.clone()], range.start, out);
            }
        }
        Some(())
    }
}

/// Turns the derivatives in one polynomial's coefficients, which start at position `first`, into
/// those in its `angles`. The coefficients are linear in the sine of each angle.
fn to_angles(angles: &[f64], first: usize, out: &mut Derivatives) {
    const MOST: usize = crate::arfima::model::settings::MAX_ORDER;
    let (order, len) = (angles.len(), out.gradient.len());
    let mut turns = [(0.0, 0.0); MOST];
    turns.iter_mut().zip(angles).for_each(|(turn, angle)| *turn = angle.sin_cos());
    // The coefficients, differentiated in each of these angles.
    let differentiate = |by: &[usize], slopes: &mut [f64]| {
        let mut lead = 1.0;
        for (k, &(sin, cos)) in turns[..order].iter().enumerate() {
            let times = by.iter().filter(|&&angle| angle == k).count();
            let keep = f64::from(times == 0);
            slopes[k] = [sin, cos, -sin][times];
            step_up(&mut slopes[..=k], lead, keep);
            lead *= keep;
        }
    };
    let (mut jacobian, mut row) = (vec![0.0; order * order], [0.0; MOST]);
    jacobian.chunks_mut(order).enumerate().for_each(|(k, slopes)| differentiate(&[k], slopes));
    let mut transform = |values: &mut [f64], stride: usize| {
        (0..order).for_each(|k| row[k] = values[k * stride]);
        (0..order).for_each(|k| values[k * stride] = dot(&jacobian[k * order..], &row[..order]));
    };
    (0..len).for_each(|i| transform(&mut out.information[i * len + first..], 1));
    (0..len).for_each(|j| transform(&mut out.information[first * len + j..], len));
    let mut bends = [0.0; MOST];
    for (k, j) in (0..order).flat_map(|k| (0..=k).map(move |j| (k, j))) {
        differentiate(&[k, j], &mut bends);
        let (k, j) = (first + k, first + j);
        out.information[k * len + j] -= dot(&bends[..order], &out.gradient[first..]);
        out.information[j * len + k] = out.information[k * len + j];
    }
    transform(&mut out.gradient[first..], 1);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arfima::model::orders::Lags;

    #[test]
    fn the_derivatives_are_those_of_the_likelihood() {
        let x: Vec<f64> =
            (0..500).map(|t| f64::from(t * t).sin() + f64::from(t).sqrt().cos()).collect();
        let lags =
            [Lags::up_to(3), Lags::default().with(2).with(5), Lags::up_to(1), Lags::up_to(2)];
        let (orders, periodogram) = (Orders { lags, period: 4 }, Periodogram::new(&x, 1).unwrap());
        let at = [1.2, 0.9, -0.4, 0.3, 0.2, -0.1, 0.5, 0.6, -0.7];
        for mut spectrum in
            [periodogram.coarse(orders), periodogram.whole(orders).without_log_term()]
        {
            let mut expand = |i: usize, step: f64| {
                let (mut moved, mut out) = (at, Derivatives::new(at.len()));
                moved[i] += step;
                spectrum.derivatives(&moved, 0.0, &[], &mut out).unwrap();
                (spectrum.value(&moved).unwrap(), out)
            };
            let exact = expand(0, 0.0).1;
            for i in 0..at.len() {
                let [ahead, behind] = [1e-6, -1e-6].map(|step| expand(i, step));
                assert!(((ahead.0 - behind.0) / 2e-6 - exact.gradient[i]).abs() < 1e-5);
                for j in 0..at.len() {
                    let bend = (behind.1.gradient[j] - ahead.1.gradient[j]) / 2e-6;
                    assert!((bend - exact.information[i * at.len() + j]).abs() < 1e-4, "{i} {j}");
                }
            }
        }
    }
}
