use super::test_result::{LEVELS, cut_off};
use crate::memory::diagnostics::Diagnosis;
use crate::memory::local_whittle::{DEFAULT_RANGE, minimise};
use crate::sample::{Sample, require_frequencies};
use crate::season::season_setter;
use crate::{Bandwidth, Error, MonteCarlo, Season, Taper, Test, TestResult};
use fbm_sim::Distribution;
use fts_core::recent::Recent;
use fts_core::{Warning, check, moments};
use std::sync::Arc;

/// The limit process is simulated at this many points after `epsilon`.
const POINTS: usize = 100;
/// A maximum over a grid falls short of the continuous one by this many standard deviations of a
/// step (Siegmund's correction).
const OVERSHOOT: f64 = 0.5826;

/// Qu's (2011) test of true long memory against the spurious kind, which level shifts and trends
/// produce. A small p-value says that the memory is spurious.
///
/// ```text
/// W = max over k >= epsilon m of |sum over j <= k of v_j (I_j lambda_j^(2d) / G - 1)| / sqrt(sum v_j^2)
/// ```
///
/// Here `v` is the centred `log lambda`, and `d` and `G` are the local Whittle estimates. The series
/// is not prewhitened, so strong short-run dynamics call for a smaller bandwidth.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)`; Qu advises 0.7 | 4 to `n / 2` |
/// | [`epsilon`](Self::epsilon) | 0.02, or 0.05 for `n < 500` | strictly between 0 and 1/2 |
/// | [`monte_carlo`](Self::monte_carlo) | 20,000 replications of seed 0 | |
///
/// The p-value is simulated from the limit law. The critical values are Qu's own for the two default
/// `epsilon`, and simulated for others.
#[derive(Debug, Clone, Default)]
pub struct Qu {
    bandwidth: Bandwidth,
    epsilon: Option<f64>,
    monte_carlo: Option<MonteCarlo>,
    season: Option<Season>,
}

impl Qu {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    /// Sets the share of the frequencies before the maximum starts.
    #[must_use]
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon: Some(epsilon), ..self }
    }

    /// Sets the simulation of the limit law.
    #[must_use]
    pub fn monte_carlo(self, monte_carlo: MonteCarlo) -> Self {
        Self { monte_carlo: Some(monte_carlo), ..self }
    }

    season_setter!();

    /// Runs the test.
    ///
    /// # Errors
    /// As for [`LocalWhittle::fit`](crate::LocalWhittle::fit), or the simulation was cancelled.
    pub fn test(&self, x: &[f64]) -> Result<TestResult, Error> {
        let (sample, n) = (Sample::adjusted(x, 0, self.season)?, x.len());
        let m = self.bandwidth.resolve(n, 4)?;
        let epsilon = self.epsilon.unwrap_or(if n < 500 { 0.05 } else { 0.02 });
        check::between("epsilon", epsilon, 0.0, 0.5)?;
        let ordinates = Taper::None.ordinates(&sample, 0.0, m)?;
        let used = ordinates.count(m);
        require_frequencies(used, 4)?;
        let d = minimise(&ordinates, m, used, used as f64, DEFAULT_RANGE)?.at;

        let centre = moments::mean(&ordinates.log_frequencies);
        let v: Vec<f64> = ordinates.log_frequencies.iter().map(|log| log - centre).collect();
        let whitened: Vec<f64> =
            v.iter().zip(&ordinates.powers).map(|(v, power)| power * (2.0 * d * v).exp()).collect();
        let level = moments::mean(&whitened);
        let scores = v.iter().zip(&whitened).scan(0.0, |sum, (v, power)| {
            *sum += v * (power / level - 1.0);
            Some(f64::abs(*sum))
        });
        let first = ((epsilon * used as f64) as usize).max(1);
        let statistic =
            scores.skip(first - 1).fold(0.0, f64::max) / fts_core::simd::dot(&v, &v).sqrt();

        let (law, monte_carlo) = match &self.monte_carlo {
            Some(given) => (Arc::new(limit_law(epsilon, given)?), given),
            None => (default_law(epsilon)?, &default_simulation()),
        };
        let (p_value, mut warnings) =
            cut_off(1.0 - law.cdf(statistic)?.value(), 1.0 / law.values().len() as f64, 1.0);
        warnings.splice(0..0, Diagnosis::screen(&sample)?);
        let advice =
            "a larger estimate is itself a sign of level shifts, or of a non-stationary series";
        warnings.extend(Warning::outside_theory("d", d, (-0.5, 0.5), advice));
        let [ten, five, one] = LEVELS.map(|level| law.quantile(1.0 - level));
        let critical_values = match epsilon {
            0.02 => [1.118, 1.252, 1.517],
            0.05 => [1.022, 1.155, 1.426],
            _ => [ten?.value(), five?.value(), one?.value()],
        };
        let test = Test::Qu {
            bandwidth: m,
            epsilon,
            d,
            replications: monte_carlo.replications(),
            seed: monte_carlo.seed(),
        };
        Ok(TestResult { test, statistic, p_value, n, lags: None, critical_values, warnings })
    }
}

fn default_simulation() -> MonteCarlo {
    MonteCarlo::new(20_000, 0)
}

/// The simulation takes 200 times as long as a test, so the next series reuses it.
fn default_law(epsilon: f64) -> Result<Arc<Distribution>, Error> {
    thread_local!(static KEPT: Recent<f64, Arc<Distribution>> = const { Recent::new() });
    if let Some(kept) = KEPT.with(|kept| kept.get(&epsilon)) {
        return Ok(kept);
    }
    let law = Arc::new(limit_law(epsilon, &default_simulation())?);
    KEPT.with(|kept| kept.keep(epsilon, Arc::clone(&law)));
    Ok(law)
}

/// The supremum over `[epsilon, 1]` of `|B(r) - W(1) G(r) - B(1) F(r)|`, where `B`, `G` and `F` are
/// the integrals up to `r` of `(1 + log s) dW`, `1 + log s` and its square.
fn limit_law(epsilon: f64, monte_carlo: &MonteCarlo) -> Result<Distribution, Error> {
    struct Point {
        mean: f64,
        variance: f64,
        step_sd: f64,
        /// What this step's draw contributes to `W(1)`.
        loading: f64,
    }
    let mut points: Vec<Point> = Vec::new();
    for k in 0..=POINTS {
        let log = epsilon.max(1e-9).ln() * (1.0 - k as f64 / POINTS as f64);
        let (mean, variance) = (log.exp() * log, log.exp() * (1.0 + log * log));
        let before = points.last().map_or((0.0, 0.0), |point| (point.mean, point.variance));
        let step_sd = (variance - before.1).sqrt();
        points.push(Point { mean, variance, step_sd, loading: (mean - before.0) / step_sd });
    }
    let unexplained =
        (1.0 - points.iter().map(|point| point.loading.powi(2)).sum::<f64>()).max(0.0).sqrt();
    let supremum = |draws: &[f64]| {
        let steps = || points.iter().zip(draws);
        let end: f64 = steps().map(|(point, draw)| point.step_sd * draw).sum();
        let plain = steps().map(|(point, draw)| point.loading * draw).sum::<f64>()
            + unexplained * draws[POINTS + 1];
        let (mut level, mut largest) = (0.0, 0.0_f64);
        for (k, (point, draw)) in steps().enumerate() {
            level += point.step_sd * draw;
            let size = (level - plain * point.mean - end * point.variance).abs();
            largest = largest.max(size + OVERSHOOT * points[k.max(1)].step_sd);
        }
        largest
    };
    Ok(white_noise(POINTS + 2)?.distribution(monte_carlo, supremum)?)
}

fn white_noise(n: usize) -> Result<fbm_sim::Plan, fbm_sim::Error> {
    fbm_sim::Arfima::new(0.0)?.process_type(fbm_sim::ProcessType::II).plan(n)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_kept_law_gives_the_p_value_of_a_fresh_one() {
        let x = crate::sample::nile();
        for epsilon in [0.02, 0.1, 0.02] {
            let qu = Qu::new().epsilon(epsilon);
            let fresh = qu.clone().monte_carlo(default_simulation()).test(&x).unwrap();
            assert_eq!(qu.test(&x).unwrap().p_value(), fresh.p_value());
        }
    }

    #[test]
    fn the_simulated_law_has_qus_critical_values() {
        for (epsilon, published) in [(0.02, [1.118, 1.252, 1.517]), (0.05, [1.022, 1.155, 1.426])] {
            let law = limit_law(epsilon, &MonteCarlo::new(200_000, 1)).unwrap();
            for (level, published) in LEVELS.into_iter().zip(published) {
                let ours = law.quantile(1.0 - level).unwrap().value();
                // His are simulated too, on a grid that misses a little of the supremum.
                assert!((ours / published - 1.0).abs() < 0.015, "{epsilon} {level}: {ours}");
            }
        }
    }
}
