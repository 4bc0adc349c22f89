use super::{Fou, Level, Roughness, Rule};
use crate::covariance::{stationary_variance, wick_correction};
use crate::error::finite;
use crate::{Error, Estimator, Interval, Warning};
use fts_core::format::number;
use std::fmt;

/// The estimates from one path. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct FouFit {
    pub(super) settings: Fou,
    pub(super) roughness: Roughness,
    pub(super) level: f64,
    pub(super) n: usize,
    pub(super) mle: f64,
    pub(super) mce: f64,
    /// The integrals of `Y dY` and `Y^2 dt`, in units of a step and of the noise over it.
    pub(super) half_change: f64,
    pub(super) squares: f64,
    pub(super) interval: Option<Interval>,
    pub(super) median_unbiased: Option<f64>,
    pub(super) p_value: f64,
    pub(super) warnings: Vec<Warning>,
}

impl FouFit {
    /// The drift by the chosen [`estimator`](Self::estimator), per unit of time.
    pub fn alpha(&self) -> f64 {
        if self.estimator() == Estimator::Mle { self.mle } else { self.mce }
    }

    /// The interval of drifts under which that estimate is in neither tail. It takes `H` and `sigma`
    /// as known, even if they were estimated. `None` beyond the range of the exact law.
    pub fn interval(&self) -> Option<Interval> {
        self.interval
    }

    /// The drift under which the estimate is the median. It is as often too high as too low.
    pub fn median_unbiased(&self) -> Option<f64> {
        self.median_unbiased
    }

    /// The p-value of a unit root against a negative drift.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// [`Estimator::Mle`].
    pub fn mle(&self) -> f64 {
        self.mle
    }

    /// [`Estimator::Mce`].
    pub fn mce(&self) -> f64 {
        self.mce
    }

    /// [`Estimator::Ols1`], which needs the true drift.
    ///
    /// # Errors
    /// `alpha` is not finite, or is so large that the estimate overflows.
    pub fn ols1(&self, alpha: f64) -> Result<f64, Error> {
        fts_core::check::real("alpha", alpha)?;
        let correction = (self.n as f64).powf(2.0 * self.hurst())
            * wick_correction(self.hurst(), alpha * self.span());
        finite("the estimate", (self.half_change - correction) / self.squares / self.step())
    }

    /// [`Estimator::Ols2`].
    pub fn ols2(&self) -> f64 {
        self.half_change / self.squares / self.step()
    }

    /// [`Estimator::Ols3`]; `None` if it overflows, as it may for the smallest `H`.
    pub fn ols3(&self) -> Option<f64> {
        let ratio = self.squares / (self.n as f64 * stationary_variance(self.hurst()));
        Some(-ratio.powf(-0.5 / self.hurst()) / self.step()).filter(|estimate| estimate.is_finite())
    }

    /// The Hurst exponent used.
    pub fn hurst(&self) -> f64 {
        self.roughness.hurst()
    }

    /// The scale of the noise used.
    pub fn sigma(&self) -> f64 {
        self.roughness.sigma()
    }

    /// `H` and `sigma`, with the standard errors of those that were estimated.
    pub fn roughness(&self) -> Roughness {
        self.roughness
    }

    /// The level used.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// The number of steps.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The time between values.
    pub fn step(&self) -> f64 {
        self.settings.step
    }

    /// The time covered.
    pub fn span(&self) -> f64 {
        self.n as f64 * self.step()
    }

    /// The estimator behind the interval and the test.
    pub fn estimator(&self) -> Estimator {
        self.settings.estimator
    }

    /// The rule used; never [`Rule::Auto`].
    pub fn rule(&self) -> Rule {
        self.settings.rule
    }

    /// Reasons to doubt the fit.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Display for FouFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Fractional Ornstein-Uhlenbeck process, dY = alpha (Y - level) dt + sigma dB_H"
        )?;
        writeln!(f, "  alpha            {} by the {}", number(self.alpha()), self.estimator())?;
        if let Some((interval, median)) = self.interval.zip(self.median_unbiased) {
            let label = format!("{}% interval", (1e8 * interval.confidence()).round() / 1e6);
            writeln!(
                f,
                "  {label:<17}[{}, {}]",
                number(interval.lower()),
                number(interval.upper())
            )?;
            writeln!(f, "  median-unbiased  {}", number(median))?;
        }
        writeln!(f, "  unit root        p = {:.4}, against alpha < 0", self.p_value)?;
        let [mle, mce, ols2] = [self.mle, self.mce, self.ols2()].map(number);
        writeln!(
            f,
            "  all estimates    MLE {mle}, MCE {mce}, OLS 2 {ols2}, OLS 3 {}",
            self.ols3().map_or("-".into(), number)
        )?;
        let errors = [self.roughness.hurst_se(), self.roughness.sigma_se()];
        for ((name, value), se) in
            [("H", self.hurst()), ("sigma", self.sigma())].into_iter().zip(errors)
        {
            let source = se.map_or("given".into(), |se| format!("std. error {}", number(se)));
            writeln!(f, "  {name:<17}{} ({source})", number(value))?;
        }
        let source = match self.settings.level {
            Level::First => "the first value",
            Level::Known(_) => "given",
            Level::Mean => "the mean",
        };
        writeln!(
            f,
            "  level            {} ({source}); the exact law assumes a start there",
            number(self.level)
        )?;
        write!(
            f,
            "  grid             {} steps over a span of {}, {} rule",
            self.n,
            number(self.span()),
            self.rule()
        )?;
        if errors.iter().any(Option::is_some) {
            write!(
                f,
                "\n  The interval and the test treat H and sigma as known, so they overstate the precision."
            )?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
