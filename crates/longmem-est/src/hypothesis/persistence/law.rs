//! The statistic of the test of persistence, and its null law from a simulated table.

use crate::memory::whittle_regression::WhittleRegression;
use crate::{Error, MonteCarlo};
use fts_core::periodogram::fourier_sums;
use std::fmt::Write;
use std::sync::LazyLock;

/// The series is split after 3 to 17 of this many parts.
const PARTS: usize = 20;
const SPLITS: std::ops::RangeInclusive<usize> = 3..=17;
/// The shortest part then has three frequencies.
pub(super) const MIN_BANDWIDTH: usize = 20;
/// The upper tails at which the quantiles are tabulated.
pub(super) const TAILS: [f64; 17] = [
    0.999, 0.99, 0.95, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05, 0.025, 0.01, 0.005, 0.002,
];

pub(super) type Quantiles = [f64; TAILS.len()];

static TABLE: LazyLock<Vec<(f64, Quantiles)>> = LazyLock::new(|| {
    let mut lines = include_str!("table.csv").lines().skip(1);
    assert_eq!(lines.next(), Some("version,1"));
    let row = |line: &str| {
        let mut values = line.split(',').map(|value| value.parse().expect("a number"));
        let mut next = || values.next().expect("a whole row");
        (next(), TAILS.map(|_| next()))
    };
    lines.skip(1).map(row).collect()
});

/// The largest gap between the local Whittle estimates of two parts of `x`, in standard errors, and
/// the length of the first part there. Both parts use the band of `m` frequencies of the whole, so
/// their short-run biases cancel. `None` if some part has no estimate.
pub(super) fn largest_gap(x: &[f64], m: usize) -> Option<(f64, usize)> {
    let estimate = |part: &[f64], m: usize| {
        let sums = fourier_sums(part, m).ok()?;
        let regression =
            WhittleRegression::new(vec![(1..=m).map(|j| 2.0 * (j as f64).ln()).collect()]);
        let variance = regression.variance()?;
        Some((
            regression.fit(&Vec::from_iter(sums.iter().map(|sum| sum.norm_sqr())), 0.0)?.0,
            variance,
        ))
    };
    SPLITS.clone().try_fold((0.0, 0), |best, i| {
        let (before, after) = x.split_at(x.len() * i / PARTS);
        let (first, second) =
            (estimate(before, m * i / PARTS)?, estimate(after, m * (PARTS - i) / PARTS)?);
        let gap = (second.0 - first.0).abs() / (first.1 + second.1).sqrt();
        Some(if gap >= best.0 { (gap, before.len()) } else { best })
    })
}

/// The quantiles at the bandwidth `m`: linear in `log m` between the rows, and held beyond the last.
pub(super) fn quantiles(m: usize) -> Quantiles {
    let above = TABLE.partition_point(|row| row.0 < m as f64).clamp(1, TABLE.len() - 1);
    let (low, high) = (TABLE[above - 1], TABLE[above]);
    let share = ((m as f64 / low.0).ln() / (high.0 / low.0).ln()).min(1.0);
    std::array::from_fn(|i| low.1[i] + share * (high.1[i] - low.1[i]))
}

/// Simulates the table that this crate ships, as the text of its file.
///
/// # Errors
/// There are too few replications, or the simulation was cancelled.
pub fn simulate_persistence_table(monte_carlo: &MonteCarlo) -> Result<String, Error> {
    let (replications, seed) = (monte_carlo.replications(), monte_carlo.seed());
    let mut text = format!(
        "# Made by `cargo xtask memory-tables`, from {replications} replications of seed {seed}.\nversion,1\n"
    );
    _ = writeln!(text, "m,{}", TAILS.map(|tail| tail.to_string()).join(","));
    // The law jumps whenever the shortest parts gain a frequency, so small bandwidths all have a row.
    for m in (MIN_BANDWIDTH..=60).chain([70, 83, 103, 130, 163, 250, 400, 1000]) {
        let noise = fbm_sim::Arfima::new(0.0)?.plan(PARTS * (m / 8).next_power_of_two().max(8))?;
        let law =
            noise.distribution(monte_carlo, |x| largest_gap(x, m).map_or(f64::NAN, |gap| gap.0))?;
        _ = write!(text, "{m}");
        for tail in TAILS {
            _ = write!(text, ",{:.3}", law.quantile(1.0 - tail)?.value());
        }
        text.push('\n');
    }
    Ok(text)
}
