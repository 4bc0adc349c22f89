//! Two simple models without long memory, each held against fractional noise by its likelihood.

use fts_core::linalg::small::dot;
use fts_core::moments;
use longmem_est::Arfima;

const MOST_SHIFTS: usize = 10;
/// A level lasts at least so many rows, or it is a burst of outliers.
const SHORTEST_LEVEL: usize = 10;

/// About zero, in a unit whose squares cannot overflow.
pub(crate) fn standardised(x: &[f64]) -> Vec<f64> {
    let scale = moments::binary_scale(x);
    let scaled = Vec::from_iter(x.iter().map(|value| value / scale));
    let mean = moments::mean(&scaled);
    scaled.into_iter().map(|value| value - mean).collect()
}

/// Minus twice the Gaussian log-likelihood of `n` shocks, less a constant.
fn deviance(n: usize, variance: f64) -> f64 {
    n as f64 * variance.ln()
}

fn deviance_of(settings: Arfima, x: &[f64]) -> Option<f64> {
    Some(deviance(x.len(), settings.fit(x).ok()?.model().sigma2()))
}

/// Whether an AR(1) fits better than fractional noise.
pub(crate) fn is_autoregressive(x: &[f64]) -> bool {
    let (x, n) = (standardised(x), x.len());
    let (past, present) = (&x[..n - 1], &x[1..]);
    let squares = dot(present, present) - dot(past, present).powi(2) / dot(past, past);
    deviance_of(Arfima::new(), &x)
        .is_some_and(|theirs| deviance(n, squares / (n - 1) as f64) < theirs)
}

/// The best row for a shift between two others, and what it takes off the sum of squares.
fn best_split(sums: &[f64], start: usize, end: usize) -> Option<(usize, f64)> {
    let explained = |from: usize, to: usize| (sums[to] - sums[from]).powi(2) / (to - from) as f64;
    (start + SHORTEST_LEVEL..=end.saturating_sub(SHORTEST_LEVEL))
        .map(|at| (at, explained(start, at) + explained(at, end) - explained(start, end)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
}

/// The first row of each new level, if white noise about a few levels is the best account of `x` by BIC.
pub(crate) fn shifts(x: &[f64]) -> Option<Vec<usize>> {
    let (x, n, penalty) = (standardised(x), x.len(), (x.len() as f64).ln());
    let mut sums = vec![0.0];
    x.iter().for_each(|value| sums.push(sums[sums.len() - 1] + value));
    let residuals = |ends: &[usize]| {
        Vec::from_iter(ends.windows(2).flat_map(|level| {
            let mean = (sums[level[1]] - sums[level[0]]) / (level[1] - level[0]) as f64;
            x[level[0]..level[1]].iter().map(move |value| value - mean)
        }))
    };
    // Binary segmentation, in which each new shift lets the others move.
    let (mut ends, mut best) = (vec![0, n], (f64::INFINITY, Vec::new()));
    for count in 1..=MOST_SHIFTS {
        let splits = ends.windows(2).filter_map(|level| best_split(&sums, level[0], level[1]));
        let Some((row, _)) = splits.max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        ends.insert(ends.partition_point(|&end| end < row), row);
        for at in 1..=count {
            ends[at] = best_split(&sums, ends[at - 1], ends[at + 1])?.0;
        }
        let left = residuals(&ends);
        // A shift has a size and a date, and the search for the date counts twice.
        let criterion = deviance(n, dot(&left, &left) / n as f64) + 3.0 * count as f64 * penalty;
        if criterion < best.0 {
            best = (criterion, ends.clone());
        }
    }
    let (criterion, ends) = best;
    let left = residuals(&ends);
    let correlation = dot(&left, left.get(1..)?) / dot(&left, &left);
    let is_white = correlation * (n as f64).sqrt() < penalty.sqrt();
    let beats = |settings: Arfima, parameters: f64| {
        deviance_of(settings, &x).is_some_and(|theirs| criterion < theirs + parameters * penalty)
    };
    // The MA term stands in for noise that is added to true memory.
    (is_white && beats(Arfima::new(), 1.0) && beats(Arfima::new().ma(1), 2.0))
        .then(|| ends[1..ends.len() - 1].to_vec())
}
