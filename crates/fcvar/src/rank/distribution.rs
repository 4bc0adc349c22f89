//! The null laws of the rank statistics, from the table that [`simulation`](super::simulation) makes.

use crate::Error;
use fts_core::check;
use fts_core::distributions::{
    chi_squared_quantile, chi_squared_tail, normal_cdf, normal_quantile,
};
use std::sync::LazyLock;

pub(super) const VERSION_LINE: &str = "version,1";
pub(super) const MAX_TRENDS: usize = 12;
/// The orders simulated. At 1/2 the law is chi-squared.
pub(super) const ORDERS: [f64; 11] = [0.55, 0.6, 0.7, 0.8, 0.9, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0];
pub(super) const PROBABILITIES: [f64; 17] = [
    0.005, 0.025, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.95, 0.975, 0.99, 0.995,
    0.999,
];

type Quantiles = [f64; PROBABILITIES.len()];

/// The deterministic terms, as they affect the law of a rank statistic.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RankTerms {
    /// None.
    None,
    /// A restricted constant.
    Constant,
    /// An unrestricted constant that makes the series trend; for Johansen's tests only.
    Drift,
    /// A trend within the relations, and an unrestricted constant; for Johansen's tests only.
    Trend,
}

/// The statistic of a rank test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RankStatistic {
    /// Against full rank.
    Trace,
    /// Against the next rank.
    MaxEigenvalue,
}

/// The start of a line of the table.
pub(super) fn key(statistic: RankStatistic, terms: RankTerms, trends: usize, b: f64) -> String {
    format!("{statistic:?},{terms:?},{trends},{b},")
}

fn tabulated(key: &str) -> Option<Quantiles> {
    static LINES: LazyLock<Vec<&str>> =
        LazyLock::new(|| include_str!("table.csv").lines().collect());
    let values = LINES.iter().find_map(|line| line.strip_prefix(key))?.split(',');
    values.map(|value| value.parse().ok()).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

/// The asymptotic null law of a rank statistic with `q` common trends, which is the number of series
/// less the rank.
///
/// For `b <= 1/2` it is chi-squared with `q^2` degrees of freedom, or `q (q + 1)` with a restricted
/// constant. Above that it comes from our own simulation, for `q` up to 12 and `b` up to 2. Its 5%
/// points are within 1.5% of MacKinnon and Nielsen's (2014) from `b = 0.7`. Nearer 1/2 ours join the
/// chi-squared limit, and theirs are up to 5% away from it. Tails below 0.001 are extrapolated.
#[derive(Debug, Clone, PartialEq)]
pub struct RankDistribution(Law);

#[derive(Debug, Clone, PartialEq)]
enum Law {
    ChiSquared(usize),
    /// The cube roots of the quantiles, which are nearly linear in the normal scores.
    CubeRoots(Quantiles),
}

impl RankDistribution {
    /// The law of the trace statistic in the fractional model.
    ///
    /// # Errors
    /// `q` is 0, or `b` is not positive; `b > 1/2` and the table does not reach; or the terms are a
    /// drift or a trend.
    pub fn new(q: usize, b: f64, terms: RankTerms) -> Result<Self, Error> {
        check::parameter("b", b, b > 0.0 && b <= 2.0, "above 0 and at most 2")?;
        check::count("q", q, 1..=if b <= 0.5 { 1000 } else { MAX_TRENDS })?;
        let df = match terms {
            RankTerms::None => q * q,
            RankTerms::Constant => q * (q + 1),
            RankTerms::Drift | RankTerms::Trend => {
                return Err(Error::Unsupported {
                    reason: "a drift or a trend is tabulated for Johansen's tests only",
                });
            }
        };
        if b <= 0.5 {
            return Ok(Self(Law::ChiSquared(df)));
        }
        // A cubic through the four nearest orders.
        let orders = [&[0.5][..], &ORDERS].concat();
        let first =
            orders.partition_point(|&order| order < b).saturating_sub(2).min(orders.len() - 4);
        let nodes = &orders[first..first + 4];
        let mut roots = [0.0; PROBABILITIES.len()];
        for &node in nodes {
            let weight: f64 = nodes
                .iter()
                .filter(|&&other| other != node)
                .map(|other| (b - other) / (node - other))
                .product();
            let quantiles =
                tabulated(&key(RankStatistic::Trace, terms, q, node)).unwrap_or_else(|| {
                    PROBABILITIES.map(|probability| chi_squared_quantile(probability, df))
                });
            roots
                .iter_mut()
                .zip(quantiles)
                .for_each(|(root, quantile)| *root += weight * quantile.cbrt());
        }
        Ok(Self(Law::CubeRoots(roots)))
    }

    /// The law of either of Johansen's statistics in the ordinary model.
    ///
    /// # Errors
    /// `q` is not from 1 to 12.
    pub fn johansen(q: usize, terms: RankTerms, statistic: RankStatistic) -> Result<Self, Error> {
        check::count("q", q, 1..=MAX_TRENDS)?;
        // With one trend, and that a drift, no line is needed.
        let quantiles = tabulated(&key(statistic, terms, q, 1.0))
            .filter(|_| (q, terms) != (1, RankTerms::Drift));
        Ok(Self(
            quantiles
                .map_or(Law::ChiSquared(1), |quantiles| Law::CubeRoots(quantiles.map(f64::cbrt))),
        ))
    }

    /// The probability of a larger statistic.
    ///
    /// # Errors
    /// `statistic` is not finite.
    pub fn p_value(&self, statistic: f64) -> Result<f64, Error> {
        check::real("statistic", statistic)?;
        Ok(match &self.0 {
            _ if statistic <= 0.0 => 1.0,
            Law::ChiSquared(df) => chi_squared_tail(statistic, *df),
            Law::CubeRoots(roots) => normal_cdf(-broken_line(
                roots,
                &PROBABILITIES.map(normal_quantile),
                statistic.cbrt(),
            )),
        })
    }

    /// The value that the statistic exceeds with probability `level`.
    ///
    /// # Errors
    /// `level` is not strictly between 0 and 1.
    pub fn critical_value(&self, level: f64) -> Result<f64, Error> {
        check::between("level", level, 0.0, 1.0)?;
        Ok(match &self.0 {
            Law::ChiSquared(df) if level > 1e-12 => chi_squared_quantile(1.0 - level, *df),
            Law::ChiSquared(df) => {
                let excess = |x: f64| {
                    chi_squared_tail(x, *df).max(f64::MIN_POSITIVE).ln() - level.max(1e-300).ln()
                };
                fts_core::optim::root(excess, (0.0, 2e3 + 2.0 * *df as f64))
                    .ok_or(Error::Overflow)?
            }
            Law::CubeRoots(roots) => {
                broken_line(&PROBABILITIES.map(normal_quantile), roots, -normal_quantile(level))
                    .max(0.0)
                    .powi(3)
            }
        })
    }
}

/// Straight lines between the points, continued past the ends.
fn broken_line(xs: &Quantiles, ys: &Quantiles, x: f64) -> f64 {
    let i = xs[1..xs.len() - 1].partition_point(|&knot| knot < x);
    ys[i] + (ys[i + 1] - ys[i]) * (x - xs[i]) / (xs[i + 1] - xs[i])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_is_whole_and_rises() {
        assert!(include_str!("table.csv").lines().any(|line| line == VERSION_LINE));
        for b in ORDERS {
            for (statistic, terms) in super::super::simulation::cases(b) {
                for q in 1..=MAX_TRENDS {
                    assert!(
                        tabulated(&key(statistic, terms, q, b)).unwrap().is_sorted_by(|a, b| a < b)
                    );
                }
            }
        }
    }
}
