//! The mean and the spread of R/S and DFA at their default scales, from a simulated table.
//!
//! An interval inverts them. Fractional Gaussian noise and fractional noise differ at small scales,
//! enough that an interval for one misses the other, so the interval covers under both. The method
//! has no published source, and was checked by simulation.

use super::bootstrap::Model;
use super::dfa::Fluctuation;
use super::rescaled_range::MeanRatio;
use super::{Statistic, default_scales};
use crate::hypothesis::test_result::interpolate;
use crate::{Error, MonteCarlo};
use fts_core::distributions::normal_quantile;
use std::fmt::Write;
use std::sync::LazyLock;

const HURSTS: [f64; 11] = [0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99];
const LENGTHS: [usize; 8] = [64, 128, 256, 512, 1024, 2048, 4096, 8192];
/// The estimators, in the order of their rows.
const ESTIMATORS: [&str; 3] = ["rs", "dfa1", "dfa2"];
/// A quantile that rises less than this for a unit of `H` is taken to rise this much.
const MIN_SLOPE: f64 = 0.1;

type Curve = [f64; HURSTS.len()];

/// By length, model and estimator: the mean and the standard deviation at each `H`.
static TABLE: LazyLock<Vec<[Curve; 2]>> = LazyLock::new(|| {
    let mut lines = include_str!("table.csv").lines().skip(1);
    assert_eq!(lines.next(), Some("version,1"));
    let row = |line: &str| {
        let mut values = line.split(',').skip(3).map(|value| value.parse().expect("a number"));
        [(); 2].map(|()| HURSTS.map(|_| values.next().expect("a whole row")))
    };
    lines.skip(1).map(row).collect()
});

/// The mean and the standard deviation of an estimate under each model, at one length.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Calibration([[Curve; 2]; 2]);

impl Calibration {
    /// For R/S, whose `order` is 0, or DFA of order 1 or 2, on `n` increments.
    pub(super) fn new(order: usize, n: usize) -> Self {
        let place = ((n as f64 / LENGTHS[0] as f64).log2()).clamp(0.0, (LENGTHS.len() - 1) as f64);
        let below = (place as usize).min(LENGTHS.len() - 2);
        // The bias and the spread fall about as one over the logarithm of the range of the scales.
        let range = |n: usize| (n as f64 / 8.0).ln();
        let weight =
            |row: usize| (1.0 - (place - row as f64).abs()) * range(LENGTHS[row]) / range(n);
        // The largest scale is n / 4 rounded. Rounded up, it has three windows and not four.
        let fewer_windows = if n % 4 >= 2 { 1.05 } else { 1.0 };
        Self([0, 1].map(|model| {
            let blend = |value: &dyn Fn(&[Curve; 2]) -> f64| {
                let at = |row: usize| {
                    weight(row) * value(&TABLE[(2 * row + model) * ESTIMATORS.len() + order])
                };
                at(below) + at(below + 1)
            };
            [
                std::array::from_fn(|h| HURSTS[h] + blend(&|row| row[0][h] - HURSTS[h])),
                std::array::from_fn(|h| fewer_windows * blend(&|row| row[1][h])),
            ]
        }))
    }

    /// The `H` at which `estimate` lies `score` standard deviations above its mean.
    fn solve(&self, model: usize, estimate: f64, score: f64) -> f64 {
        let [means, sds] = &self.0[model];
        let mut curve: Curve = std::array::from_fn(|h| means[h] + score * sds[h]);
        (1..curve.len()).for_each(|h| {
            curve[h] = curve[h].max(curve[h - 1] + MIN_SLOPE * (HURSTS[h] - HURSTS[h - 1]))
        });
        let h = curve.partition_point(|&value| value < estimate).clamp(1, curve.len() - 1);
        interpolate(estimate, (curve[h - 1], HURSTS[h - 1]), (curve[h], HURSTS[h]))
    }

    /// The `H` of the fGn whose mean estimate is `estimate`, and the standard error of that `H`.
    pub(super) fn corrected(&self, estimate: f64) -> (f64, f64) {
        (
            self.solve(0, estimate, 0.0),
            (self.solve(0, estimate, -1.0) - self.solve(0, estimate, 1.0)) / 2.0,
        )
    }

    pub(crate) fn interval(&self, estimate: f64, confidence: f64) -> (f64, f64) {
        let score = -normal_quantile((1.0 - confidence) / 2.0);
        let ends = |score: f64| [0, 1].map(|model| self.solve(model, estimate, score));
        let (lower, upper) = (ends(score), ends(-score));
        (lower[0].min(lower[1]), upper[0].max(upper[1]))
    }
}

/// Simulates the table that this crate ships, as the text of its file.
///
/// # Errors
/// There are fewer than 2 replications, or the simulation was cancelled.
pub fn simulate_scaling_table(monte_carlo: &MonteCarlo) -> Result<String, Error> {
    let columns = |name: &str| HURSTS.map(|hurst| format!("{name} {hurst}")).join(",");
    let (replications, seed) = (monte_carlo.replications(), monte_carlo.seed());
    let mut text = format!(
        "# Made by `cargo xtask memory-tables`, from {replications} replications of seed {seed}.\nversion,1\n"
    );
    _ = writeln!(text, "n,model,estimator,{},{}", columns("mean"), columns("sd"));
    for (n, model) in LENGTHS.into_iter().flat_map(|n| Model::BOTH.map(|model| (n, model))) {
        let scales = default_scales(8, n);
        let (range, first, second) = (
            MeanRatio::new(&scales, true),
            Fluctuation::new(&scales, 1),
            Fluctuation::new(&scales, 2),
        );
        let estimates = |x: &[f64]| {
            [range.hurst(&scales, x), first.hurst(&scales, x), second.hurst(&scales, x)]
        };
        let laws =
            HURSTS.iter().map(|&hurst| model.plan(hurst, n)?.distributions(monte_carlo, estimates));
        let laws = laws.collect::<Result<Vec<_>, _>>()?;
        for (at, estimator) in ESTIMATORS.iter().enumerate() {
            let values =
                laws.iter().map(|law| law[at].mean()).chain(laws.iter().map(|law| law[at].sd()));
            let values: String = values.map(|value| format!(",{:.4}", value.value())).collect();
            _ = writeln!(text, "{n},{model:?},{estimator}{values}");
        }
    }
    Ok(text)
}
