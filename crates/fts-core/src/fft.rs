//! Real Fourier transforms with their buffers.

use crate::recent::Recent;
use crate::{InputError, check};
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use std::sync::Arc;

pub use rustfft::num_complex::Complex64;

/// The longest transform: 2^29. A plan holds about five times its length in values.
pub const MAX_LEN: usize = 1 << 29;

/// Each thread keeps its last plans up to this length, since loops repeat their lengths, and planning
/// costs more than a transform.
const LONGEST_KEPT: usize = 1 << 18;

fn plan<T: Clone>(kept: &Recent<usize, T>, len: usize, make: impl FnOnce() -> T) -> T {
    kept.get(&len).unwrap_or_else(|| {
        let plan = make();
        if len <= LONGEST_KEPT {
            kept.keep(len, plan.clone());
        }
        plan
    })
}

/// What is left of `len` without the prime factors that have fast transforms.
pub fn rough_part(len: usize) -> usize {
    [2, 3, 5, 7, 11].iter().fold(len, |mut rest, prime| {
        while rest.is_multiple_of(*prime) {
            rest /= prime;
        }
        rest
    })
}

/// The smallest even length of at least `min` with no prime factor above 5.
///
/// # Errors
/// [`InputError::TooLarge`] past [`MAX_LEN`]; `argument` names what set the size.
pub fn smooth_len(argument: &'static str, min: usize) -> Result<usize, InputError> {
    if min > MAX_LEN {
        return Err(InputError::TooLarge { argument, values: min });
    }
    let powers = |base: usize, from: usize| {
        std::iter::successors(Some(from), move |&power| (power < min).then(|| power * base))
    };
    let candidates = powers(5, 2).flat_map(|even| powers(3, even));
    Ok(candidates
        .map(|part| part * min.div_ceil(part).next_power_of_two())
        .fold(MAX_LEN, usize::min))
}

/// A transform of real values of one length, and its inverse. Neither is normalised.
///
/// Clones share the twiddle factors and own their buffers.
#[derive(Clone)]
pub struct RealFft {
    forward: Arc<dyn RealToComplex<f64>>,
    inverse: Option<Arc<dyn ComplexToReal<f64>>>,
    signal: Vec<f64>,
    spectrum: Vec<Complex64>,
    scratch: Vec<Complex64>,
}

impl RealFft {
    /// Prepares transforms of `len` values. The inverse is planned when it is first used.
    ///
    /// # Errors
    /// `len` is 0 or above [`MAX_LEN`], or the buffers cannot be allocated.
    pub fn new(len: usize) -> Result<Self, InputError> {
        thread_local!(static KEPT: Recent<usize, Arc<dyn RealToComplex<f64>>> = const { Recent::new() });
        check::count("len", len, 1..=MAX_LEN)?;
        // The planner allocates on its own: the tables of both directions, and for a length with a
        // large prime factor those of a longer transform.
        let tables =
            if len.is_multiple_of(2) { 7 * len / 2 } else { 8 * len } + 20 * rough_part(len);
        check::room("n", 2 * len + tables)?;
        let (signal, spectrum) = (vec![0.0; len], vec![Complex64::ZERO; len / 2 + 1]);
        let forward =
            KEPT.with(|kept| plan(kept, len, || RealFftPlanner::new().plan_fft_forward(len)));
        let scratch = check::zeros("n", forward.get_scratch_len())?;
        Ok(Self { forward, inverse: None, signal, spectrum, scratch })
    }

    /// Plans the inverse now, so that no later call allocates.
    #[must_use]
    pub fn with_inverse(mut self) -> Self {
        self.plan_inverse();
        self
    }

    fn plan_inverse(&mut self) -> Arc<dyn ComplexToReal<f64>> {
        thread_local!(static KEPT: Recent<usize, Arc<dyn ComplexToReal<f64>>> = const { Recent::new() });
        let len = self.size();
        let inverse = self.inverse.get_or_insert_with(|| {
            KEPT.with(|kept| plan(kept, len, || RealFftPlanner::new().plan_fft_inverse(len)))
        });
        self.scratch.resize(self.scratch.len().max(inverse.get_scratch_len()), Complex64::ZERO);
        Arc::clone(inverse)
    }

    /// How many values a clone allocates.
    pub fn own_values(&self) -> usize {
        self.signal.len() + 2 * (self.spectrum.len() + self.scratch.len())
    }

    /// The length of the transform.
    pub fn size(&self) -> usize {
        self.signal.len()
    }

    /// Transforms `values`, cut or padded with zeros to the plan's length, into
    /// `sum_t x_t exp(-2 pi i j t / len)` for `j = 0..=len/2`.
    pub fn forward(&mut self, values: &[f64]) -> &mut [Complex64] {
        let used = values.len().min(self.size());
        self.signal[..used].copy_from_slice(&values[..used]);
        self.signal[used..].fill(0.0);
        self.transform()
    }

    /// The values that [`transform`](Self::transform) will read.
    pub fn signal_mut(&mut self) -> &mut [f64] {
        &mut self.signal
    }

    /// [`forward`](Self::forward) of values written in place, which spoils them.
    pub fn transform(&mut self) -> &mut [Complex64] {
        self.forward
            .process_with_scratch(&mut self.signal, &mut self.spectrum, &mut self.scratch)
            .expect("the buffers were sized for this plan");
        &mut self.spectrum
    }

    /// The spectrum that [`inverse`](Self::inverse) will read.
    pub fn spectrum_mut(&mut self) -> &mut [Complex64] {
        &mut self.spectrum
    }

    /// Transforms the spectrum back, which spoils it. A round trip multiplies by the length.
    pub fn inverse(&mut self) -> &[f64] {
        // A real signal has no imaginary part here, and realfft refuses one.
        self.spectrum[0].im = 0.0;
        if self.size().is_multiple_of(2) {
            let last = self.size() / 2;
            self.spectrum[last].im = 0.0;
        }
        self.plan_inverse()
            .process_with_scratch(&mut self.spectrum, &mut self.signal, &mut self.scratch)
            .expect("the buffers were sized for this plan");
        &self.signal
    }
}

impl std::fmt::Debug for RealFft {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("RealFft").field("size", &self.size()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn smooth_lengths_match_a_search() {
        let is_smooth = |mut len: usize| {
            for prime in [2, 3, 5] {
                while len.is_multiple_of(prime) {
                    len /= prime;
                }
            }
            len == 1
        };
        for min in 0..3000 {
            let expected = (min.max(2)..).find(|&len| len % 2 == 0 && is_smooth(len));
            assert_eq!(smooth_len("n", min).ok(), expected);
        }
    }

    #[test]
    fn transforms_match_the_definition_and_return() {
        for len in 1..40 {
            let x: Vec<f64> = (0..len).map(|t| (t as f64 + 1.0).sqrt().sin()).collect();
            let mut fft = RealFft::new(len).unwrap();
            for (j, value) in fft.forward(&x).iter().enumerate() {
                let angle = -std::f64::consts::TAU * j as f64 / len as f64;
                let terms = x.iter().enumerate().map(|(t, x)| x * Complex64::cis(angle * t as f64));
                assert!((value - terms.sum::<Complex64>()).norm() < 1e-12);
            }
            for (back, x) in fft.inverse().iter().zip(&x) {
                assert!((back / len as f64 - x).abs() < 1e-14);
            }
        }
    }
}
