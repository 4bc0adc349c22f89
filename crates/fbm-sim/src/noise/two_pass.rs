//! Spectral synthesis for circles too large for the cache.
//!
//! One long FFT crosses memory about ten times. Here the frequencies `r + rows c` form a matrix.
//! Each row is drawn and transformed within the cache, and then each column, so memory is crossed
//! twice. Random inputs can be drawn in any order, which spares the usual transposition.

use crate::Error;
use fts_core::fft::{Complex64, RealFft};
use fts_core::{check, simd};
use std::sync::Arc;

/// Columns that are stored, transformed and written out together.
const GROUP: usize = 16;

/// Makes a complex number of each pair of draws.
pub(super) fn scale_draws(draws: &[f64], amplitudes: &[f64], spectrum: &mut [Complex64]) {
    let terms = spectrum.iter_mut().zip(draws.as_chunks().0.iter().zip(amplitudes));
    simd::vectorize(
        #[inline(always)]
        || terms.for_each(|(slot, ([re, im], size))| *slot = Complex64::new(re * size, im * size)),
    );
}

struct Tables {
    /// By row. Only rows up to `rows / 2` are drawn; the others are their conjugates.
    amplitudes: Vec<f64>,
    /// Per row, the twiddle factor at each column of the first group and at each group's start.
    twiddles: Vec<([Complex64; GROUP], Vec<Complex64>)>,
    along_rows: Arc<dyn rustfft::Fft<f64>>,
}

#[derive(Clone)]
pub(super) struct TwoPass {
    tables: Arc<Tables>,
    down_columns: RealFft,
    draws: Vec<f64>,
    row: Vec<Complex64>,
    scratch: Vec<Complex64>,
    /// By group of columns, and then by row.
    matrix: Vec<[Complex64; GROUP]>,
    finished: Vec<[f64; GROUP]>,
}

impl TwoPass {
    /// The most columns, in whole groups and up to `limit`, that leave an even number of rows.
    pub(super) fn columns(size: usize, limit: usize) -> Option<usize> {
        (1..=limit / GROUP)
            .rev()
            .map(|groups| groups * GROUP)
            .find(|&columns| size.is_multiple_of(2 * columns))
    }

    /// `variances` holds those of the frequencies `0..=size/2`.
    pub(super) fn new(variances: &[f64], columns: usize) -> Result<Self, Error> {
        let size = 2 * (variances.len() - 1);
        let (rows, groups) = (size / columns, columns / GROUP);
        let drawn = rows / 2 + 1;
        let amplitude = |index: usize| {
            let (r, c) = (index / columns, index % columns);
            let frequency = r + rows * c;
            // The first and last rows have no conjugate row, and only their real parts are kept.
            let share = if r == 0 || r == rows / 2 { 1.0 } else { 0.5 };
            (share * variances[frequency.min(size - frequency)]).sqrt()
        };
        let twiddle =
            |r: usize, c: usize| Complex64::cis(fts_core::periodogram::frequency(r * c, size));
        let twiddles = |r| {
            (
                std::array::from_fn(|c| twiddle(r, c)),
                (0..groups).map(|g| twiddle(r, g * GROUP)).collect(),
            )
        };
        let along_rows = rustfft::FftPlanner::new().plan_fft_inverse(columns);
        Ok(Self {
            matrix: check::zeros("n", drawn * groups)?,
            down_columns: RealFft::new(rows)?.with_inverse(),
            draws: vec![0.0; 2 * columns],
            row: vec![Complex64::ZERO; columns],
            scratch: vec![Complex64::ZERO; along_rows.get_inplace_scratch_len()],
            finished: vec![[0.0; GROUP]; rows],
            tables: Arc::new(Tables {
                amplitudes: (0..drawn * columns).map(amplitude).collect(),
                twiddles: (0..drawn).map(twiddles).collect(),
                along_rows,
            }),
        })
    }

    pub(super) fn draws(&self) -> usize {
        2 * self.tables.amplitudes.len()
    }

    pub(super) fn run(&mut self, fill: &mut dyn FnMut(&mut [f64]), out: &mut [f64]) {
        let (columns, drawn) = (self.row.len(), self.tables.twiddles.len());
        let rows = self.tables.amplitudes.chunks(columns).zip(&self.tables.twiddles);
        for (r, (amplitudes, (within, between))) in rows.enumerate() {
            fill(&mut self.draws);
            scale_draws(&self.draws, amplitudes, &mut self.row);
            self.tables.along_rows.process_with_scratch(&mut self.row, &mut self.scratch);
            let groups = self.row.as_chunks::<GROUP>().0.iter().zip(between);
            let slots = self.matrix[r..].iter_mut().step_by(drawn);
            simd::vectorize(
                #[inline(always)]
                || {
                    for (slot, (values, start)) in slots.zip(groups) {
                        for c in 0..GROUP {
                            slot[c] = values[c] * (within[c] * start);
                        }
                    }
                },
            );
        }

        let needed = out.len().div_ceil(columns);
        for (g, group) in self.matrix.chunks(drawn).enumerate() {
            for c in 0..GROUP {
                self.down_columns
                    .spectrum_mut()
                    .iter_mut()
                    .zip(group)
                    .for_each(|(slot, row)| *slot = row[c]);
                self.finished[..needed]
                    .iter_mut()
                    .zip(self.down_columns.inverse())
                    .for_each(|(row, x)| row[c] = *x);
            }
            for (times, values) in out.chunks_mut(columns).zip(&self.finished) {
                times
                    .iter_mut()
                    .skip(g * GROUP)
                    .zip(values)
                    .for_each(|(slot, value)| *slot = *value);
            }
        }
    }
}

impl std::fmt::Debug for TwoPass {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TwoPass").field("columns", &self.row.len()).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_covariances_are_the_transform_of_the_variances() {
        for (size, columns, len) in [(32, 16, 16), (192, 32, 77), (480, 48, 240)] {
            let variances: Vec<f64> = (0..=size / 2).map(|j| 1.0 / (1.0 + j as f64)).collect();
            let mut engine = TwoPass::new(&variances, columns).unwrap();
            let mut implied = vec![vec![0.0; len]; len];
            for impulse in 0..engine.draws() {
                let (mut inputs, mut path) =
                    ((0..).map(|i| f64::from(i == impulse)), vec![0.0; len]);
                engine.run(&mut |draws| draws.fill_with(|| inputs.next().unwrap()), &mut path);
                implied
                    .iter_mut()
                    .zip(&path)
                    .for_each(|(row, &x)| simd::add_multiple(row, x, &path));
            }
            for (t, row) in implied.iter().enumerate() {
                for (s, value) in row.iter().enumerate() {
                    let angle =
                        |j: usize| fts_core::periodogram::frequency(j * t.abs_diff(s), size);
                    let exact: f64 =
                        (0..size).map(|j| variances[j.min(size - j)] * angle(j).cos()).sum();
                    assert!((value - exact).abs() < 1e-11, "{size}: {t} {s}");
                }
            }
        }
    }
}
