//! Schur's recursion for the prediction errors, with its two generators and the predictions all held
//! as sums of the law's exponentials. So a value costs as many operations as there are of those.

use super::Law;
use crate::Interrupt;
use crate::gls::Gls;
use crate::simd::{self, Simd, WithSimd};

/// Sums and products are taken in blocks of this many values, which keeps their rounding small.
const BLOCK: usize = 32;
/// The vectors are padded to the widest that any CPU has.
const LANES: usize = 8;

/// A sequence `z_t = phi z_(t-1) + the sum of the exponentials`, from its next term on.
#[derive(Debug, Clone)]
struct Sequence {
    next: f64,
    exponentials: Vec<f64>,
}

impl Sequence {
    fn new(next: f64, exponentials: impl Iterator<Item = f64>) -> Self {
        let mut exponentials: Vec<f64> = exponentials.collect();
        exponentials.resize(exponentials.len().next_multiple_of(LANES), 0.0);
        Self { next, exponentials }
    }

    /// Gives the next term, and moves past it.
    fn pop(&mut self, phi: f64, decays: &[f64]) -> f64 {
        let term = self.next;
        self.next = phi * term + self.exponentials.iter().sum::<f64>();
        for (value, decay) in self.exponentials.iter_mut().zip(decays) {
            *value = if value.abs() < 1e-200 { 0.0 } else { *value - decay * *value };
        }
        term
    }
}

#[derive(Debug, Clone)]
pub(super) struct Schur {
    phi: f64,
    decays: Vec<f64>,
    /// The covariances of the later values with the last backward error, and with the next forward one.
    backward: Sequence,
    forward: Sequence,
    predictions: Sequence,
    /// The variance of the next error, and the error that a series of ones would have.
    variance: f64,
    of_ones: f64,
}

impl Schur {
    /// The state after the `first` value. `note` gets each error, its precision and the error of ones.
    pub(super) fn new(law: &Law, first: f64, note: &mut impl FnMut(f64, f64, f64)) -> Self {
        let ([phi], variance) = (law.phi, law.variance + law.noise);
        note(first, variance.recip(), 1.0);
        // These forms lose nothing when the variance is huge beside the variogram.
        let (ones, lag_1) = ((law.variogram + law.noise) / variance, law.variance - law.variogram);
        let terms = || law.weights.iter().zip(&law.decays);
        let fall = phi * law.variogram + terms().map(|(u, x)| u * x).sum::<f64>();
        let each = |factor: &dyn Fn(f64) -> f64| {
            Vec::from_iter(terms().map(|(u, &x)| u * (1.0 - x) * factor(x))).into_iter()
        };
        Self {
            phi,
            decays: Sequence::new(0.0, law.decays.iter().copied()).exponentials,
            backward: Sequence::new(ones * lag_1 - fall, each(&|x| ones - x)),
            forward: Sequence::new(
                fall + ones * (lag_1 - fall),
                each(&|x| ones + (1.0 - ones) * x),
            ),
            predictions: Sequence::new(lag_1 * first / variance, each(&|_| first / variance)),
            variance: variance * ones * (2.0 - ones),
            of_ones: ones,
        }
    }

    /// Takes in further values.
    #[inline(always)]
    pub(super) fn run(&mut self, x: &[f64], note: &mut impl FnMut(f64, f64, f64)) {
        for block in x.chunks(BLOCK) {
            simd::arch().dispatch(Run { schur: self, x: block, note });
            // Near H = 1/2 this dies away geometrically, and subnormal numbers are slow.
            if self.backward.next.abs() < 1e-150 {
                self.backward.next = 0.0;
                self.backward.exponentials.fill(0.0);
            }
        }
    }

    /// The forecast of each later value, and its variance.
    pub(super) fn ahead(&self) -> impl Iterator<Item = (f64, f64)> {
        let (mut it, mut variance) = (self.clone(), self.variance);
        std::iter::repeat_with(move || {
            let [backward, forward, mean] =
                [&mut it.backward, &mut it.forward, &mut it.predictions]
                    .map(|terms| terms.pop(it.phi, &it.decays));
            let own = variance;
            variance += (forward - backward) * (forward + backward) / it.variance;
            (mean, own)
        })
    }
}

struct Run<'a, F> {
    schur: &'a mut Schur,
    x: &'a [f64],
    note: &'a mut F,
}

impl<F: FnMut(f64, f64, f64)> WithSimd for Run<'_, F> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let Schur { phi, decays, backward, forward, predictions, variance, of_ones } = self.schur;
        let (phi, decays) = (*phi, S::as_simd_f64s(decays).0);
        let all_a = S::as_mut_simd_f64s(&mut backward.exponentials).0;
        let all_b = S::as_mut_simd_f64s(&mut forward.exponentials).0;
        let all_s = S::as_mut_simd_f64s(&mut predictions.exponentials).0;
        let (mut a, mut b, mut s) = (backward.next, forward.next, predictions.next);
        let (mut v, mut ones) = (*variance, *of_ones);
        for &value in self.x {
            let (error, precision) = (value - s, v.recip());
            (self.note)(error, precision, ones);
            let (partial, gain) = (a * precision, error * precision);
            let (less_partial, gains) = (simd.splat_f64s(-partial), simd.splat_f64s(gain));
            let (mut sum_a, mut sum_s) = (simd.splat_f64s(0.0), simd.splat_f64s(0.0));
            for (((a, b), s), &decay) in
                all_a.iter_mut().zip(&mut *all_b).zip(&mut *all_s).zip(decays)
            {
                (sum_a, sum_s) = (simd.add_f64s(sum_a, *a), simd.add_f64s(sum_s, *s));
                let decay = simd.neg_f64s(decay);
                let shifted = simd.mul_add_e_f64s(decay, *a, *a);
                *s = simd.mul_add_e_f64s(*b, gains, simd.mul_add_e_f64s(decay, *s, *s));
                *a = simd.mul_add_e_f64s(less_partial, *b, shifted);
                *b = simd.mul_add_e_f64s(less_partial, shifted, *b);
            }
            let shifted = phi * a + simd.reduce_sum_f64s(sum_a);
            s = phi * s + b * gain + simd.reduce_sum_f64s(sum_s);
            (v, ones) = (v - a * partial, ones - ones * partial);
            (a, b) = (shifted - partial * b, b - partial * shifted);
        }
        (backward.next, forward.next, predictions.next) = (a, b, s);
        (*variance, *of_ones) = (v, ones);
    }
}

/// The sums of the products of the errors of ones and of the series, and the product of the precisions.
#[derive(Clone, Copy)]
struct Sums([f64; 3], f64);

impl Sums {
    const NONE: Self = Self([0.0; 3], 1.0);

    #[inline(always)]
    fn add(&mut self, error: f64, precision: f64, ones: f64) {
        let [of_ones, cross, squares] = &mut self.0;
        *of_ones += ones * precision * ones;
        *cross += error * precision * ones;
        *squares += error * precision * error;
        self.1 *= precision;
    }
}

/// The regression of a series with no gaps on a constant.
pub(super) fn regress(law: &Law, x: &[f64]) -> Option<Gls> {
    let mut first = Sums::NONE;
    let mut schur =
        Schur::new(law, x[0], &mut |error, precision, ones| first.add(error, precision, ones));
    let mut totals = [first.0[0], first.0[1], first.0[2], -first.1.ln()];
    for stretch in x[1..].chunks(BLOCK * BLOCK) {
        let mut parts = [0.0; 4];
        for block in stretch.chunks(BLOCK) {
            let mut sums = Sums::NONE;
            schur.run(block, &mut |error, precision, ones| sums.add(error, precision, ones));
            let Sums([of_ones, cross, squares], product) = sums;
            parts
                .iter_mut()
                .zip([of_ones, cross, squares, -product.ln()])
                .for_each(|(sum, term)| *sum += term);
        }
        totals.iter_mut().zip(parts).for_each(|(sum, part)| *sum += part);
        (schur.variance > 0.0 && !Interrupt::is_pending()).then_some(())?;
    }
    let [of_ones, cross, squares, log_determinant] = totals;
    let (size, along) = (of_ones.sqrt(), cross / of_ones.sqrt());
    Gls::new(
        ndarray::array![[size, along], [0.0, (squares - along * along).sqrt()]],
        x.len(),
        0,
        log_determinant,
    )
}
