//! The convolution as it is defined, vectorised across outputs.

use fts_core::simd::{self, load, store};
use fts_core::{InputError, Interrupt, check};
use pulp::{Arch, Simd, WithSimd};

/// The most outputs computed at once, and so the zeros needed on each side of the weights.
const MARGIN: usize = 32;

/// A causal filter with finitely many weights.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Direct {
    padded: Vec<f64>,
}

impl Direct {
    pub(crate) fn new(width: usize) -> Result<Self, InputError> {
        Ok(Self { padded: check::zeros("n", width.saturating_add(2 * MARGIN))? })
    }

    pub(crate) fn weights(&self) -> &[f64] {
        &self.padded[MARGIN..self.padded.len() - MARGIN]
    }

    pub(crate) fn weights_mut(&mut self) -> &mut [f64] {
        let end = self.padded.len() - MARGIN;
        &mut self.padded[MARGIN..end]
    }

    pub(crate) fn apply(&self, x: &[f64], out: &mut [f64]) {
        self.apply_on(simd::arch(), x, out);
    }

    fn apply_on(&self, arch: Arch, x: &[f64], out: &mut [f64]) {
        arch.dispatch(Convolve { filter: self, x, out });
    }
}

struct Convolve<'a> {
    filter: &'a Direct,
    x: &'a [f64],
    out: &'a mut [f64],
}

impl WithSimd for Convolve<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        match S::F64_LANES {
            8 => self.run::<S, 4>(simd),
            1 => self.run::<S, 16>(simd),
            _ => self.run::<S, 8>(simd),
        }
    }
}

impl Convolve<'_> {
    #[inline(always)]
    fn run<S: Simd, const VECTORS: usize>(self, simd: S) {
        let tile = VECTORS * S::F64_LANES;
        let width = self.filter.weights().len();
        for (index, out) in self.out.chunks_mut(tile).enumerate() {
            let start = index * tile;
            if start.is_multiple_of(1024) && Interrupt::is_pending() {
                return;
            }
            let oldest = (start + 1).saturating_sub(width);
            let weights = self.filter.padded[..MARGIN + start - oldest + tile].windows(tile).rev();
            let mut sums = [simd.splat_f64s(0.0); VECTORS];
            // Oldest first: the small terms are added before the large ones.
            for (&value, weights) in self.x[oldest..start + out.len()].iter().zip(weights) {
                let value = simd.splat_f64s(value);
                for (v, sum) in sums.iter_mut().enumerate() {
                    *sum =
                        simd.mul_add_e_f64s(load::<S>(&weights[v * S::F64_LANES..]), value, *sum);
                }
            }
            let mut whole = [0.0; MARGIN];
            for (v, sum) in sums.into_iter().enumerate() {
                store::<S>(&mut whole[v * S::F64_LANES..], sum);
            }
            out.copy_from_slice(&whole[..out.len()]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_instruction_set_gives_the_whole_number_convolution() {
        let x: Vec<f64> = (0..100).map(|t| f64::from(t * t % 17)).collect();
        for arch in simd::every_arch() {
            for width in [1, 2, 31, 32, 33, 100] {
                let mut filter = Direct::new(width).unwrap();
                filter.weights_mut().iter_mut().zip(1..).for_each(|(w, j)| *w = f64::from(j));
                let mut out = vec![0.0; x.len()];
                filter.apply_on(arch, &x, &mut out);
                for (t, &value) in out.iter().enumerate() {
                    let terms = x[..=t].iter().rev().zip(filter.weights());
                    assert_eq!(value, terms.map(|(x, w)| x * w).sum::<f64>());
                }
            }
        }
    }
}
