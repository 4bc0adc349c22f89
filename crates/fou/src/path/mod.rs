//! Estimation from a sampled path.

mod fit;
mod roughness;
mod rules;

pub use fit::FouFit;
pub use roughness::Roughness;
pub use rules::Rule;

use crate::covariance::stationary_variance;
use crate::error::finite;
use crate::law::{DRIFTS, increasing_root, spread};
use crate::{Distribution, Error, Estimator, Interval, UnitRootTest, Warning};
use fts_core::distributions::normal_quantile;
use fts_core::{check, moments, simd};

/// The level to which the process is taken to revert. The exact law needs the path to start there.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Level {
    /// The path's first value, which makes that so.
    #[default]
    First,
    /// This value.
    Known(f64),
    /// The path's mean. It suits a long stationary path; otherwise it biases the drift down.
    Mean,
}

/// Estimates the drift from a path sampled at equal steps, with an interval that inverts the exact law.
///
/// | Setting | Default |
/// |---|---|
/// | [`hurst`](Self::hurst), [`sigma`](Self::sigma) | estimated, by [`Roughness`] |
/// | [`level`](Self::level) | the first value |
/// | [`estimator`](Self::estimator) | the MLE |
/// | [`rule`](Self::rule) | chosen by `H` |
/// | [`confidence`](Self::confidence) | 0.95 |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fou {
    step: f64,
    hurst: Option<f64>,
    sigma: Option<f64>,
    level: Level,
    estimator: Estimator,
    rule: Rule,
    confidence: f64,
}

impl Fou {
    /// For paths with this time between values. The drift is per unit of that time.
    pub fn new(step: f64) -> Self {
        let (hurst, sigma, level, estimator, rule) = Default::default();
        Self { step, hurst, sigma, level, estimator, rule, confidence: 0.95 }
    }

    /// Takes the Hurst exponent as known.
    #[must_use]
    pub fn hurst(self, hurst: f64) -> Self {
        Self { hurst: Some(hurst), ..self }
    }

    /// Takes the scale of the noise as known. Set `H` too: the two are hard to tell apart.
    #[must_use]
    pub fn sigma(self, sigma: f64) -> Self {
        Self { sigma: Some(sigma), ..self }
    }

    /// Sets the level.
    #[must_use]
    pub fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// Sets the estimator behind the interval and the test: the MLE or the MCE.
    #[must_use]
    pub fn estimator(self, estimator: Estimator) -> Self {
        Self { estimator, ..self }
    }

    /// Sets the rule of discretisation.
    #[must_use]
    pub fn rule(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    /// Sets the coverage of the interval.
    #[must_use]
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// Fits the path, whose first value is at time 0.
    ///
    /// # Errors
    /// The path has fewer than 20 values, is not finite or is a straight line; a setting is out of
    /// range; or the estimator is a least-squares one.
    pub fn fit(&self, path: &[f64]) -> Result<FouFit, Error> {
        check::between("confidence", self.confidence, 0.0, 1.0)?;
        if !matches!(self.estimator, Estimator::Mle | Estimator::Mce) {
            return Err(Error::Unsupported {
                reason: "the interval rests on the MLE or the MCE; every fit has the least-squares estimates too",
            });
        }
        check::room("path", 20 * path.len())?;
        let roughness = Roughness::given(path, self.step, self.hurst, self.sigma)?;
        let (hurst, n) = (roughness.hurst(), path.len() - 1);
        let (steps, span) = (n as f64, finite("the span", n as f64 * self.step)?);
        let level = match self.level {
            Level::First => path[0],
            Level::Known(level) => check::real("level", level).map(|()| level)?,
            Level::Mean => moments::mean(path),
        };
        // From here a step is the unit of time, and the noise over it the unit of the path.
        let unit = roughness.sigma() * self.step.powf(hurst);
        let y: Vec<f64> = path.iter().map(|value| (value - level) / unit).collect();
        let squares =
            finite("the path over sigma", simd::dot(&y, &y) - (y[0] * y[0] + y[n] * y[n]) / 2.0)?;
        let rule = match self.rule {
            Rule::Auto if hurst < 0.3 => Rule::Whitening,
            Rule::Auto => Rule::Kernel,
            named => named,
        };
        let [u, v] = if rule == Rule::Kernel {
            rules::by_kernel(&y, hurst)?
        } else {
            rules::by_whitening(&y, hurst)?
        };
        let (mle, mce) =
            (finite("the MLE", steps * u / v)?, finite("the MCE", -steps * steps / (2.0 * v))?);
        let estimate = if self.estimator == Estimator::Mle { mle } else { mce };

        let p_value = UnitRootTest::new(self.estimator, hurst, 1.0)?.p_value(estimate)?;
        let reach = -normal_quantile((1.0 - self.confidence) / 2.0);
        let [lower, median, upper] =
            [reach, 0.0, -reach].map(|score| self.invert(hurst, estimate, score));
        let interval = lower?
            .zip(upper?)
            .map(|(lower, upper)| Interval::new(lower / span, upper / span, self.confidence));
        let mut warnings = roughness.warnings();
        warnings.extend(Warning::outlier(path));
        warnings.extend(self.doubts(path, &y, roughness, estimate));
        warnings.extend(Warning::doubt("drift-out-of-reach", interval.is_none(), "alpha x span is outside the range of the exact law, -1e7 to 30, so there is no interval"));
        warnings.extend(Warning::doubt(
            "use-ml",
            self.hurst.is_none() || self.level == Level::Mean,
            "the interval takes H and the level as known, and covers far too seldom when either is estimated; for a stationary series such as log volatility, use `fts fou ml`",
        ));
        Ok(FouFit {
            settings: Self { rule, ..*self },
            mle: finite("the MLE", mle / span)?,
            mce: finite("the MCE", mce / span)?,
            half_change: (y[n] * y[n] - y[0] * y[0]) / 2.0,
            median_unbiased: median?.map(|c| c / span),
            squares,
            roughness,
            level,
            n,
            interval,
            p_value,
            warnings,
        })
    }

    /// The `alpha * span` under which the estimate has this normal score. The score falls as that rises.
    fn invert(&self, hurst: f64, estimate: f64, score: f64) -> Result<Option<f64>, Error> {
        if !(0.9 * DRIFTS.0..DRIFTS.1).contains(&estimate) {
            return Ok(None);
        }
        let drift = |y: f64| (estimate + spread(estimate) * y).clamp(DRIFTS.0, DRIFTS.1);
        let excess = |y: f64| {
            Ok(score
                - Distribution::new(self.estimator, hurst, drift(y), 1.0)?
                    .normal_score(estimate)?)
        };
        let highest = (DRIFTS.1 - estimate) / spread(estimate);
        Ok(increasing_root(&excess, (-score).min(highest), highest)?.map(drift))
    }

    /// What the data say against the exact law, given the standardised path and `alpha * span`.
    fn doubts(
        &self,
        path: &[f64],
        y: &[f64],
        roughness: Roughness,
        c: f64,
    ) -> impl Iterator<Item = Warning> + use<> {
        let (hurst, steps, mean) = (roughness.hurst(), (y.len() - 1) as f64, moments::mean(y));
        // The drift about the path's own mean, and the spread that it leaves that mean.
        let variance = y.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / steps;
        let about_mean = steps * (variance / stationary_variance(hurst)).powf(-0.5 / hurst);
        let mean_sd = (steps.powf(2.0 * hurst) + 2.0 * variance).sqrt() / about_mean;
        let steps_needed = 100.0 + 35.0 * c.abs().powf(1.5) + 10.0 * c.max(0.0) * (c / 2.0).exp();
        let own_scale = Roughness::given(path, self.step, Some(hurst), None)
            .ok()
            .filter(|_| self.sigma.is_some());
        let is_far = |own: Roughness| {
            own.sigma_se().is_some_and(|se| (own.sigma() - roughness.sigma()).abs() > 5.0 * se)
        };
        let doubts = [
            Warning::doubt(
                "coarse-grid",
                steps < steps_needed,
                "the grid is too coarse for the exact law, which needs about 100 + 35 |alpha x span|^1.5 steps; the estimate is biased, and the interval and p-value are approximate",
            ),
            Warning::doubt(
                "first-value-as-level",
                self.level == Level::First
                    && path[0].abs() > roughness.sigma() * self.step.powf(hurst),
                "the path does not start at 0, as the model's does, so its first value was taken as the level; if it reverts to another level the drift is biased towards 0, so set the level or, for a long stationary series, take the mean",
            ),
            Warning::doubt(
                "start-off-level",
                matches!(self.level, Level::Known(_)) && y[0].abs() > 3.0,
                "the path does not start at its level, as the exact law assumes; the interval and p-value are approximate",
            ),
            Warning::doubt(
                "estimated-level",
                self.level == Level::Mean && c > -200.0,
                "the exact law does not allow for a level that is estimated; the drift is biased down, and the p-value too small",
            ),
            Warning::doubt(
                "other-level",
                about_mean > 30.0 && mean.abs() > 4.0 * mean_sd,
                "the path reverts to another level than the one used, which biases the drift towards 0; set the level, or take the mean",
            ),
            Warning::doubt(
                "other-sigma",
                own_scale.is_some_and(is_far),
                "the path's own quadratic variation contradicts the sigma that was set; check sigma, H and the step",
            ),
        ];
        doubts.into_iter().flatten()
    }
}
