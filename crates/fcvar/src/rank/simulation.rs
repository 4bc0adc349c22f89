//! Simulates the limit of the rank statistics: functions of `A' M^-1 A`, where `A` is the integral
//! of `F dW'`, `M` that of `F F'`, and `F` a type II fractional Brownian motion of order `b`.
//!
//! Plain random walks converge very slowly for `b` near 1/2, where much of `F`'s variance lies
//! within a step. So `F` is averaged over each step, the variance that this loses is added to `M`,
//! and what it would add to `A` is drawn as a Gaussian matrix.

use super::distribution::{MAX_TRENDS, ORDERS, PROBABILITIES, VERSION_LINE, key};
use crate::likelihood::regression::whitener;
use crate::{Error, MonteCarlo, RankStatistic, RankTerms};
use fts_core::covariance::gamma;
use fts_core::fft::{Complex64, RealFft};
use fts_core::normal::fill_normal;
use fts_core::{check, linalg, simd};
use ndarray::{Array2, Axis, s};

const STEPS: usize = 1024;
/// The regressors: a constant, a trend, and the motions.
const FIRST_MOTION: usize = 2;

/// What is tabulated at this order.
pub(super) fn cases(b: f64) -> Vec<(RankStatistic, RankTerms)> {
    let terms = [RankTerms::None, RankTerms::Constant, RankTerms::Drift, RankTerms::Trend];
    match b {
        1.0 => [RankStatistic::Trace, RankStatistic::MaxEigenvalue]
            .into_iter()
            .flat_map(|s| terms.map(|t| (s, t)))
            .collect(),
        _ => terms[..2].iter().map(|&terms| (RankStatistic::Trace, terms)).collect(),
    }
}

/// Simulates the table behind [`RankDistribution`](crate::RankDistribution), and returns it as the
/// text of its CSV file. Each replication gives `12 / q` independent draws for `q` trends.
///
/// # Errors
/// There are fewer than 100 replications, or the callback cancelled. Progress restarts at each `b`.
#[doc(hidden)]
pub fn simulate_rank_table(monte_carlo: &MonteCarlo) -> Result<String, Error> {
    check::count("replications", monte_carlo.replications() as usize, 100..=check::MAX_VALUES)?;
    let mut table = format!(
        "# Made by `cargo xtask rank-table`: {} replications of seed {}, {STEPS} steps.\n{VERSION_LINE}\nstatistic,terms,q,b,{}\n",
        monte_carlo.replications(),
        monte_carlo.seed(),
        PROBABILITIES.map(|probability| probability.to_string()).join(","),
    );
    for b in ORDERS {
        // The motions from `first` on, for each case and each number of trends.
        let blocks = |q: usize| (0..MAX_TRENDS / q).map(move |block| (q, block * q));
        let draws: Vec<_> = cases(b)
            .into_iter()
            .flat_map(|case| (1..=MAX_TRENDS).flat_map(blocks).map(move |block| (case, block)))
            .collect();
        let scheme = Scheme::new(b)?;
        let values = monte_carlo.run(
            draws.len(),
            || scheme.clone(),
            |scheme, _, rng, out| {
                let (moments, integrals) = scheme.draw(rng);
                draws.iter().zip(out).try_for_each(|(&(case, block), slot)| {
                    statistic(&moments, &integrals, case, block)
                        .map(|value| *slot = value)
                        .ok_or(Error::Collinear)
                })
            },
        )?;
        let mut start = 0;
        for same in draws.chunk_by(|a, b| (a.0, a.1.0) == (b.0, b.1.0)) {
            let mut sorted: Vec<f64> = values
                .chunks(draws.len())
                .flat_map(|row| &row[start..start + same.len()])
                .copied()
                .collect();
            sorted.sort_unstable_by(f64::total_cmp);
            let quantiles = PROBABILITIES.map(|probability| {
                let value = sorted[(probability * sorted.len() as f64) as usize];
                format!("{value:.*}", (4.0 - value.log10().floor()).clamp(0.0, 12.0) as usize)
            });
            let ((statistic, terms), (q, _)) = same[0];
            table += &format!("{}{}\n", key(statistic, terms, q, b), quantiles.join(","));
            start += same.len();
        }
    }
    Ok(table)
}

fn statistic(
    moments: &Array2<f64>,
    integrals: &Array2<f64>,
    (statistic, terms): (RankStatistic, RankTerms),
    (q, first): (usize, usize),
) -> Option<f64> {
    // A drift takes the place of one motion, and an unrestricted constant is partialled out.
    let (fixed, motions, skipped) = match terms {
        RankTerms::None => (0, q, 0),
        RankTerms::Constant => (1, q, 0),
        RankTerms::Drift => (2, q - 1, 1),
        RankTerms::Trend => (2, q, 1),
    };
    let rows: Vec<usize> = (0..fixed).chain((FIRST_MOTION + first..).take(motions)).collect();
    let lower = linalg::cholesky(
        Array2::from_shape_fn((rows.len(), rows.len()), |(i, j)| moments[[rows[i], rows[j]]])
            .view(),
    )?;
    let white = whitener(lower.t())
        .dot(&Array2::from_shape_fn((rows.len(), q), |(i, j)| integrals[[rows[i], first + j]]));
    let white = white.slice(s![skipped.., ..]);
    match statistic {
        RankStatistic::MaxEigenvalue if q > 1 => {
            Some(linalg::symmetric_eigen(white.t().dot(&white).view())?.0[0])
        }
        _ => Some(white.iter().map(|value| value * value).sum()),
    }
}

#[derive(Clone)]
struct Scheme {
    fft: RealFft,
    response: Vec<Complex64>,
    /// The weight of a step's own shock in its average.
    own_weight: f64,
    /// The variance of `F` within steps, summed over them.
    lost: f64,
    shocks: Array2<f64>,
    regressors: Array2<f64>,
}

impl Scheme {
    fn new(b: f64) -> Result<Self, Error> {
        let (n, power) = (STEPS as f64, |j: f64| j.max(0.0).powf(b + 1.0));
        let weight = |j: f64| (power(j + 1.0) - 2.0 * power(j) + power(j - 1.0)) / gamma(b + 2.0);
        let weights: Vec<f64> = (0..STEPS).map(|j| weight(j as f64)).collect();
        let kept: f64 =
            weights.iter().enumerate().map(|(j, weight)| (n - j as f64) * weight * weight).sum();
        let whole = n.powf(2.0 * b) / (gamma(b).powi(2) * 2.0 * b * (2.0 * b - 1.0));
        let mut fft = RealFft::new(2 * STEPS)?.with_inverse();
        let response = fft.forward(&weights).iter().map(|value| value / (2.0 * n)).collect();
        let regressors = Array2::from_shape_fn((FIRST_MOTION + MAX_TRENDS, STEPS), |(row, t)| {
            (t as f64).powi(row.min(1) as i32)
        });
        let shocks = Array2::zeros((MAX_TRENDS, STEPS));
        Ok(Self {
            fft,
            response,
            own_weight: weights[0],
            // Above 3/2 the motion has a derivative. What is lost is then negligible, and far from the
            // same in every direction, so adding it would bias the statistic.
            lost: if b > 1.5 { 0.0 } else { (whole - kept).max(0.0) },
            shocks,
            regressors,
        })
    }

    /// `M` and `A`.
    fn draw(&mut self, rng: &mut fts_core::Pcg64) -> (Array2<f64>, Array2<f64>) {
        let shocks = self.shocks.as_slice_mut().expect("the layout is standard");
        fill_normal(rng, shocks);
        let regressors = self.regressors.as_slice_mut().expect("the layout is standard");
        for (shocks, motion) in
            shocks.chunks(STEPS).zip(regressors.chunks_mut(STEPS).skip(FIRST_MOTION))
        {
            self.fft
                .forward(shocks)
                .iter_mut()
                .zip(&self.response)
                .for_each(|(value, gain)| *value *= gain);
            motion.copy_from_slice(&self.fft.inverse()[..STEPS]);
        }
        let count = FIRST_MOTION + MAX_TRENDS;
        let product = |i: usize, others: &[f64], j: usize| {
            simd::dot(&regressors[i * STEPS..][..STEPS], &others[j * STEPS..])
        };
        // Only the lower triangle of M is read.
        let mut moments = Array2::from_shape_fn((count, count), |(i, j)| {
            if j <= i { product(i, regressors, j) } else { 0.0 }
        });
        let mut integrals =
            Array2::from_shape_fn((count, MAX_TRENDS), |(i, j)| product(i, shocks, j));

        let mut noise = [[0.0; MAX_TRENDS]; MAX_TRENDS];
        fill_normal(rng, noise.as_flattened_mut());
        let own = STEPS as f64 * self.own_weight.powi(2);
        let (symmetric, skew) = ((self.lost - own).max(0.0).sqrt(), (self.lost + own).sqrt());
        for (i, mut row) in integrals.axis_iter_mut(Axis(0)).skip(FIRST_MOTION).enumerate() {
            moments[[FIRST_MOTION + i, FIRST_MOTION + i]] += self.lost;
            row[i] -= STEPS as f64 * self.own_weight;
            for (j, value) in row.iter_mut().enumerate() {
                *value += (symmetric * (noise[i][j] + noise[j][i])
                    + skew * (noise[i][j] - noise[j][i]))
                    / 2.0;
            }
        }
        (moments, integrals)
    }
}
