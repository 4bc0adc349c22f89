use super::test_result::{LEVELS, cut_off, interpolate};
use crate::memory::diagnostics::Diagnosis;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{Deterministic, Error, PValues, Season, Test, TestResult};
use fts_core::autocorrelation::{long_run_variance, partial_sums};
use fts_core::optim::root;
use fts_core::simd;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The stationarity test of Kwiatkowski, Phillips, Schmidt and Shin (1992).
///
/// ```text
/// sum of S_t^2 / (n^2 s^2),    S the partial sums of the residuals, s^2 their long-run variance
/// ```
///
/// KPSS rejects for long memory as well as for a unit root. The p-value comes from the exact limit
/// law, so unlike that of R or statsmodels it is not cut off at 0.01 and 0.1.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`deterministic`](Self::deterministic) | constant | |
/// | [`lags`](Self::lags) | `floor(4 (n / 100)^(1/4))`, as in R's `tseries` | 0 to `n - 1` |
/// | [`p_values`](Self::p_values) | asymptotic | |
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Kpss {
    deterministic: Deterministic,
    lags: Option<usize>,
    p_values: PValues,
    season: Option<Season>,
}

impl Kpss {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the terms removed first.
    #[must_use]
    pub fn deterministic(self, deterministic: Deterministic) -> Self {
        Self { deterministic, ..self }
    }

    /// Sets the last lag of the Bartlett kernel. Strong short-run dependence needs more.
    #[must_use]
    pub fn lags(self, lags: usize) -> Self {
        Self { lags: Some(lags), ..self }
    }

    /// Sets where the p-value comes from.
    #[must_use]
    pub fn p_values(self, p_values: PValues) -> Self {
        Self { p_values, ..self }
    }

    season_setter!();

    /// Runs the test.
    ///
    /// # Errors
    /// `x` has fewer than 10 values, holds one that is not finite, or is constant or a pure trend;
    /// there are too many lags; or tabulated p-values are asked for without a constant.
    pub fn test(&self, x: &[f64]) -> Result<TestResult, Error> {
        let Self { deterministic, p_values, .. } = *self;
        let sample = Sample::residuals(x, deterministic, self.season)?;
        let sums = partial_sums(&sample.values);
        let n = x.len() as f64;
        let lags = self.lags.unwrap_or((4.0 * (n / 100.0).powf(0.25)) as usize);
        let statistic = simd::dot(&sums, &sums) / (n * n * long_run_variance(&sums, lags)?);
        if !(statistic.is_finite() && statistic >= 0.0) {
            return Err(Error::Collinear { lags });
        }
        let kept = sample.kept_share();
        let law = &LAWS[deterministic.terms()];
        let (p_value, warnings) = match p_values {
            PValues::Asymptotic => (law.tail(kept * statistic), Vec::new()),
            PValues::Tabulated => cut_off(tabulated(kept * statistic, deterministic)?, 0.01, 0.1),
        };
        let (test, critical_values) =
            (Test::Kpss { deterministic, p_values }, law.critical_values.map(|value| value / kept));
        Ok(TestResult {
            test,
            statistic,
            p_value,
            n: x.len(),
            lags: Some(lags),
            critical_values,
            warnings: [Diagnosis::screen(&sample)?, warnings].concat(),
        })
    }
}

/// The broken line through Table 1 of the paper, continued past its ends.
fn tabulated(statistic: f64, deterministic: Deterministic) -> Result<f64, Error> {
    let quantiles = match deterministic {
        Deterministic::None => {
            return Err(Error::Unsupported { reason: "tabulated p-values need a constant" });
        }
        Deterministic::Constant => [0.347, 0.463, 0.574, 0.739],
        Deterministic::Trend => [0.119, 0.146, 0.176, 0.216],
    };
    let point = |i: usize| (quantiles[i], [0.1, 0.05, 0.025, 0.01][i]);
    let segment = quantiles[1..3].partition_point(|&quantile| quantile < statistic);
    Ok(interpolate(statistic, point(segment), point(segment + 1)))
}

/// The law of the integral of a squared Brownian motion, bridge or second-level bridge.
struct Law {
    /// For each integral of the series, `y^2 / 2` and the weight at each node.
    integrals: Vec<[Vec<f64>; 2]>,
    critical_values: [f64; 3],
}

/// Below this statistic the p-value is 1 to rounding, and above it these many zeros suffice.
const SMALLEST: f64 = 0.002;
const ZEROS: u32 = 70;
/// Gauss-Chebyshev nodes, which absorb the inverse square root at each end.
/// Only the first integral counts far out in the tail, where it is steep.
const NODES: [usize; 2] = [128, 32];

static LAWS: LazyLock<[Law; 3]> = LazyLock::new(|| {
    let tan_fixed_point = |k: f64| (0..20).fold(k * PI, |z: f64, _| k * PI + z.atan());
    [
        Law::new(f64::cos, &|k| (f64::from(k) - 0.5) * PI),
        Law::new(|y| y.sin() / y, &|k| f64::from(k) * PI),
        Law::new(
            |y| 24.0 * (y / 2.0).sin() * (2.0 * (y / 2.0).sin() - y * (y / 2.0).cos()) / y.powi(4),
            &|k| {
                if k % 2 == 1 {
                    f64::from(k + 1) * PI
                } else {
                    2.0 * tan_fixed_point(f64::from(k / 2))
                }
            },
        ),
    ]
});

impl Law {
    /// From the Fredholm `determinant` at `y^2`, and each `zero` of it in `y`.
    fn new(determinant: fn(f64) -> f64, zero: &dyn Fn(u32) -> f64) -> Self {
        let integral = |k: u32| {
            let (from, to) = (zero(k), zero(k + 1));
            let count = NODES[usize::from(k > 1)];
            let nodes = (0..count).map(|node| {
                let (sine, cosine) = (PI * (node as f64 + 0.5) / count as f64).sin_cos();
                let y = (from + to) / 2.0 + (to - from) / 2.0 * cosine;
                (y * y / 2.0, (to - from) * sine / (y * determinant(y).abs().sqrt() * count as f64))
            });
            nodes.unzip::<_, _, Vec<f64>, Vec<f64>>().into()
        };
        let law = Self {
            integrals: (1..ZEROS).step_by(2).map(integral).collect(),
            critical_values: [0.0; 3],
        };
        let quantile = |level: f64| {
            root(|x| law.tail(x) - level, (0.05, 5.0)).expect("the tail spans the levels")
        };
        Self { critical_values: LEVELS.map(quantile), ..law }
    }

    /// Smirnov's alternating series of integrals between the zeros.
    fn tail(&self, x: f64) -> f64 {
        if x < SMALLEST {
            return 1.0;
        }
        let least = |[rates, _]: &[Vec<f64>; 2]| x * rates[rates.len() - 1];
        let needed =
            self.integrals.partition_point(|it| least(it) - least(&self.integrals[0]) < 40.0);
        let integral = |it: &[Vec<f64>; 2]| {
            let (mut terms, least) = ([0.0; NODES[0]], least(it));
            simd::vectorize(
                #[inline(always)]
                || {
                    for (term, rate) in terms.iter_mut().zip(&it[0]) {
                        *term = simd::exp((least - x * rate).max(-100.0));
                    }
                },
            );
            simd::dot(&terms, &it[1]) * (-least).exp()
        };
        self.integrals[..needed]
            .iter()
            .rev()
            .fold(0.0, |rest, it| integral(it) - rest)
            .clamp(0.0, 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_law_has_its_mean() {
        // The mean is the integral of the tail, and the trace of the covariance.
        for (law, mean) in LAWS.iter().zip([1.0 / 2.0, 1.0 / 6.0, 1.0 / 15.0]) {
            let step = 0.02;
            let terms =
                (-1300..200).map(|k| (f64::from(k) * step).exp()).map(|x| step * x * law.tail(x));
            assert!((terms.sum::<f64>() - mean).abs() < 1e-9);
        }
    }

    #[test]
    fn the_bridge_has_anderson_and_darlings_percentage_points() {
        for (ours, published) in LAWS[1].critical_values.iter().zip([0.347_30, 0.461_36, 0.743_46])
        {
            assert!((ours - published).abs() < 1e-5);
        }
    }
}
