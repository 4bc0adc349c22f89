//! The maximum at one `(d, b)` over the level `mu`, when nothing else is restricted.
//!
//! At a given `mu` the other coefficients come from a reduced-rank regression, so only `mu` is
//! iterated, by Gauss-Newton steps with the others projected out. In the canonical equations the
//! errors are uncorrelated. The first `rank` of them have every long-run regressor free, and the rest
//! only the relations. The derivation is our own, and is tested against the switching algorithm.

use super::Layout;
use super::canonical::Canonical;
use super::design::Design;
use super::switching::{Effort, line_search};
use fts_core::linalg::small::{self, dot};

/// The likelihood at one `mu`, and the step from there.
#[derive(Debug)]
pub(crate) struct Trial {
    pub(crate) mu: Vec<f64>,
    pub(crate) loglik: f64,
    pub(crate) converged: bool,
    step: Vec<f64>,
    /// Twice the gain that the step promises.
    slope: f64,
}

/// The triangular factor of the regressors and responses less `mu`, each row ending with the filtered
/// ones. Below it are the rows of what is left of those.
fn centred_factor(design: &Design, layout: &Layout, mu: &[f64]) -> Option<Vec<f64>> {
    let (given, size) = (design.factor.as_slice()?, design.factor.ncols());
    let (first, blocks) = (layout.first_gamma(), layout.lags + 2);
    let (count, stride) = (blocks * mu.len(), blocks * (mu.len() + 1));
    let mut all = vec![0.0; stride * stride];
    let (upper, below) = all.split_at_mut(count * stride);
    for (row, from) in
        upper.chunks_exact_mut(stride).zip(given.chunks_exact(size).skip(first + blocks))
    {
        row[..count].copy_from_slice(&from[first + blocks..]);
    }
    for (row, from) in below.chunks_exact_mut(stride).zip(given.chunks_exact(size).skip(first)) {
        let (ones, series) = from[first..].split_at(blocks);
        row[count..].copy_from_slice(ones);
        for ((block, series), one) in
            row.chunks_exact_mut(mu.len()).zip(series.chunks_exact(mu.len())).zip(ones)
        {
            block
                .iter_mut()
                .zip(series.iter().zip(mu))
                .for_each(|(slot, (value, mu))| *slot = value - mu * one);
        }
    }
    // Only the rows of the ones have changed, and a reflection for each column takes them in.
    let mut before = vec![0.0; stride];
    for (i, row) in upper.chunks_exact_mut(stride).enumerate() {
        let (row, before) = (&mut row[i..], &mut before[i..]);
        let size = below
            .chunks_exact(stride)
            .fold(row[0] * row[0], |sum, other| sum + other[i] * other[i])
            .sqrt();
        (size > 0.0).then_some(())?;
        let (shrink, pivot) = (size.recip(), row[0]);
        before.copy_from_slice(row);
        row.iter_mut().for_each(|value| *value *= pivot * shrink);
        for other in below.chunks_exact(stride) {
            row.iter_mut()
                .zip(&other[i..])
                .for_each(|(value, entry)| *value += other[i] * shrink * entry);
        }
        for other in below.chunks_exact_mut(stride) {
            let share = other[i] / (pivot + size);
            other[i..]
                .iter_mut()
                .zip(row.iter().zip(&*before))
                .for_each(|(value, (new, old))| *value -= share * (new + old));
        }
    }
    Some(all)
}

impl Trial {
    fn new(design: &Design, layout: &Layout, mu: Vec<f64>) -> Option<Self> {
        let (p, blocks, factor) =
            (layout.series, layout.lags + 2, centred_factor(design, layout, &mu)?);
        let (long, count, stride) = (layout.lags * p, blocks * p, blocks * (p + 1));
        let canonical = Canonical::new(&factor, stride, long..long + p, p)?;
        let ones = |row: usize| &factor[row * stride + count..][..blocks];
        let add_outer = |gram: &mut [f64], sign: f64, values: &[f64]| {
            for (sums, a) in gram.chunks_exact_mut(blocks).zip(values) {
                sums.iter_mut().zip(values).for_each(|(sum, b)| *sum += sign * a * b);
            }
        };
        // The inner products of the ones, beyond all the regressors and then beyond the relations.
        let mut gram = vec![0.0; blocks * blocks];
        (long + p..stride).for_each(|row| add_outer(&mut gram, 1.0, ones(row)));
        let mut wider = gram.clone();
        (long..long + p).for_each(|row| add_outer(&mut wider, 1.0, ones(row)));

        let (mut score, mut information) = (vec![0.0; p], vec![0.0; p * p]);
        let (mut weights, mut overlaps, mut spread) =
            (vec![0.0; count], vec![0.0; blocks], vec![0.0; p]);
        for (i, (equation, &odds)) in
            canonical.equations.chunks_exact(p).zip(&canonical.odds).enumerate()
        {
            // The equation's residual, in the rows of the factor.
            let overlap = |weights: &[f64], overlaps: &mut [f64]| {
                overlaps.fill(0.0);
                for (row, weight) in weights.iter().enumerate().skip(long) {
                    overlaps.iter_mut().zip(ones(row)).for_each(|(sum, one)| *sum += weight * one);
                }
            };
            weights.fill(0.0);
            for (slot, row) in weights[long..].iter_mut().zip(canonical.explained.chunks_exact(p)) {
                *slot = dot(row, equation);
            }
            let is_related = i < layout.rank;
            if is_related {
                overlap(&weights[..long + p], &mut overlaps);
                add_outer(&mut wider, -odds.max(f64::MIN_POSITIVE).recip(), &overlaps);
                weights.fill(0.0);
            }
            weights[long + p..].copy_from_slice(equation);
            overlap(&weights, &mut overlaps);
            // Its weight on each regressor and response, which is also that on the level.
            for row in (0..count).rev() {
                let upper = &factor[row * stride..][row..count];
                weights[row] = (weights[row] - dot(&upper[1..], &weights[row + 1..])) / upper[0];
            }
            let precision = layout.rows as f64 / if is_related { 1.0 } else { 1.0 + odds };
            let rows = if is_related { &gram } else { &wider }.chunks_exact(blocks);
            for ((block, overlap), row) in weights.chunks_exact(p).zip(&overlaps).zip(rows) {
                spread.fill(0.0);
                for (other, product) in weights.chunks_exact(p).zip(row) {
                    spread.iter_mut().zip(other).for_each(|(sum, weight)| *sum += product * weight);
                }
                for ((score, sums), weight) in
                    score.iter_mut().zip(information.chunks_exact_mut(p)).zip(block)
                {
                    *score += precision * weight * overlap;
                    sums.iter_mut()
                        .zip(&spread)
                        .for_each(|(sum, spread)| *sum += precision * weight * spread);
                }
            }
        }
        // Whole differences remove some directions of the level, and the ridge leaves those alone.
        information
            .iter_mut()
            .step_by(p + 1)
            .for_each(|own| *own = *own * (1.0 + 1e-12) + f64::MIN_POSITIVE);
        let mut step = score.clone();
        match small::cholesky(&mut information, p, 0.0) {
            true => small::solve_factored(&information, &mut step),
            false => step.fill(0.0),
        }
        Some(Self {
            mu,
            loglik: canonical.loglik(layout),
            converged: false,
            slope: dot(&score, &step),
            step,
        })
    }
}

/// Starts for the `mu` of `series` that begin at zero: their first row, their mean, and far to each
/// side along their common movement, where a level acts as a drift.
pub(crate) fn starts(series: &[Vec<f64>]) -> Vec<Vec<f64>> {
    const FAR: f64 = 20.0;
    let Some(first) = series.first() else { return Vec::new() };
    let n = first.len() as f64;
    let means: Vec<f64> = series.iter().map(|values| values.iter().sum::<f64>() / n).collect();
    let covariances: Vec<f64> =
        series.iter().zip(&means).map(|(x, mean)| dot(x, first) / n - mean * means[0]).collect();
    let beside = |side: f64| {
        let step = side / covariances[0].sqrt();
        means.iter().zip(&covariances).map(|(mean, covariance)| mean + step * covariance).collect()
    };
    vec![vec![0.0; series.len()], beside(0.0), beside(FAR), beside(-FAR)]
}

/// Maximises over `mu`, from `start` and within `limits` of zero.
pub(crate) fn maximise(
    design: &Design,
    layout: &Layout,
    start: Vec<f64>,
    limits: &[f64],
    effort: Effort,
) -> Option<Trial> {
    let mut current = Trial::new(design, layout, start)?;
    for _ in 0..effort.rounds {
        if current.slope < effort.tolerance {
            break;
        }
        let attempt = |length: f64| {
            let mu: Vec<f64> =
                current.mu.iter().zip(&current.step).map(|(mu, step)| mu + length * step).collect();
            mu.iter().zip(limits).all(|(mu, limit)| mu.abs() <= *limit).then_some(())?;
            Trial::new(design, layout, mu).map(|next| (next.loglik, next))
        };
        match line_search(current.loglik, current.slope, attempt) {
            Some(next) => current = next,
            // Rounding hides any further gain.
            None => return Some(Trial { converged: current.slope < 1e-6, ..current }),
        }
    }
    Some(Trial { converged: current.slope < effort.tolerance, ..current })
}
