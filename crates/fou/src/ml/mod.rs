//! Exact maximum likelihood for the stationary process, seen at regular steps.

mod fit;
mod forecast;
mod likelihood;
mod profile;
mod search;
#[cfg(feature = "serde")]
mod stored;

pub use fit::{FouMlFit, FouPeak, NoiseTest};
#[cfg(feature = "serde")]
pub use stored::StoredFou;

use crate::Error;
use fts_core::check;
use fts_core::rough::Quadrature;
use likelihood::{HURSTS, Likelihood, Standardised};

/// The fewest values of a fit.
const FEWEST: usize = 20;

/// The exact maximum-likelihood estimator of the stationary process
///
/// ```text
/// dX = kappa (mean - X) dt + sigma dB_H
/// ```
///
/// from its values at regular steps, perhaps with white noise added. A positive `kappa` reverts, so it
/// is minus the `alpha` of [`Fou`](crate::Fou). The time is linear in the length.
///
/// There are usually two peaks: a rough process that reverts slowly, and a smooth one that reverts
/// within a step. The search has several starts, and lists each peak. The interval for `H` is from the
/// profile of the likelihood. That for `kappa` is from the profile of the restricted likelihood, which
/// has the mean integrated out and so can reach zero. These rules have no published source, and were
/// checked by simulation.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`hurst`](Self::hurst) | estimated | 0.001 to 0.999 |
/// | [`kappa`](Self::kappa) | estimated, from `1e-6 / n` to 50 a step | 1e-15 to 100 a step |
/// | [`noise`](Self::noise) | none | |
/// | [`keep_missing`](Self::keep_missing) | NaN is refused | |
///
/// ```
/// use fou::{FouMl, Process, Start};
///
/// let process = Process::new(0.15, -5.0)?.span(10.0).start(Start::Stationary);
/// let x = process.plan(2520)?.sample(&mut fou::stream(1, 0))?;
/// let fit = FouMl::new(1.0 / 252.0).fit(&x)?;
/// println!("{fit}");
/// assert!((fit.hurst() - 0.15).abs() < 0.03);
/// let next_week = fit.update(&[0.3, 0.2])?.forecast(5)?;
/// println!("{:.3?}", next_week.exp_mean());
/// # Ok::<(), fou::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FouMl {
    step: f64,
    hurst: Option<f64>,
    kappa: Option<f64>,
    has_noise: bool,
    keeps_missing: bool,
}

impl Default for FouMl {
    /// With a step of 1.
    fn default() -> Self {
        Self::new(1.0)
    }
}

impl FouMl {
    /// For values that are this `step` apart, in the unit of time that `kappa` and `sigma` will have.
    pub fn new(step: f64) -> Self {
        Self { step, hurst: None, kappa: None, has_noise: false, keeps_missing: false }
    }

    /// Fixes `H`.
    #[must_use]
    pub fn hurst(self, hurst: f64) -> Self {
        Self { hurst: Some(hurst), ..self }
    }

    /// Fixes `kappa`.
    #[must_use]
    pub fn kappa(self, kappa: f64) -> Self {
        Self { kappa: Some(kappa), ..self }
    }

    /// Adds white measurement error, which otherwise makes a series look rougher, and tests for it.
    #[must_use]
    pub fn noise(self, has_noise: bool) -> Self {
        Self { has_noise, ..self }
    }

    /// Takes NaN as a step with no value, which the likelihood skips exactly. That costs about twenty
    /// times as much.
    #[must_use]
    pub fn keep_missing(self, keeps_missing: bool) -> Self {
        Self { keeps_missing, ..self }
    }

    /// Checks the settings alone.
    ///
    /// # Errors
    /// One is out of range.
    pub fn check(&self) -> Result<(), Error> {
        check::parameter(
            "step",
            self.step,
            (1e-100..=1e100).contains(&self.step),
            "from 1e-100 to 1e100",
        )?;
        if let Some(hurst) = self.hurst {
            check::parameter(
                "hurst",
                hurst,
                (HURSTS.0..=HURSTS.1).contains(&hurst),
                "from 0.001 to 0.999",
            )?;
        }
        if let Some(kappa) = self.kappa {
            let (low, high) = Quadrature::SPEEDS;
            let allowed =
                format_args!("positive, and from {low:e} to {high} when multiplied by the step");
            check::parameter("kappa", kappa, (low..=high).contains(&(kappa * self.step)), allowed)?;
        }
        Ok(())
    }

    /// Requires values that are finite, or else gaps that may be kept.
    fn check_values(&self, x: &[f64]) -> Result<(), Error> {
        check::room("x", 7 * x.len())?;
        match self.keeps_missing {
            true => check::finite(
                "x",
                &Vec::from_iter(x.iter().map(|&value| if value.is_nan() { 0.0 } else { value })),
            )?,
            false => check::finite("x", x)?,
        }
        Ok(())
    }

    fn standardised(&self, x: &[f64]) -> Result<Standardised, Error> {
        self.check()?;
        self.check_values(x)?;
        Standardised::new(x, FEWEST)
    }

    /// Fits the process.
    ///
    /// # Errors
    /// `x` has fewer than 20 values, is constant or not finite, or varies on a scale outside 1e-100
    /// to 1e100; or a setting is out of range.
    pub fn fit(&self, x: &[f64]) -> Result<FouMlFit, Error> {
        let standardised = self.standardised(x)?;
        let likelihood = Likelihood::new(*self, &standardised.values);
        FouMlFit::new(x, &standardised, &likelihood, search::maxima(&likelihood)?)
    }
}
