//! Parametric estimates of the Hurst exponent of fractional Gaussian noise.

mod spectrum;

use super::interval::interval_setter;
use crate::memory::methods::Method;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{
    Error, Estimator, IntervalMethod, Memory, MemoryFit, Minimum, Season, SeriesKind, Warning,
};
use fts_core::maybe::Maybe;
use fts_core::newton::{LocalMaximum, climb};
use fts_core::rough::{Quadrature, Series};
use spectrum::Whittle;

const HURST_RANGE: (f64, f64) = (0.001, 0.999);
/// The two-sided 5% point of the test that the series is fGn.
const MISFIT: f64 = 1.96;

/// Whittle's estimator of the Hurst exponent of fractional Gaussian noise, with its exact spectrum.
///
/// Every frequency is used, so it is efficient if the series is fGn, and biased if it has other
/// short-run dynamics. R's longmemo normalises the spectrum otherwise, and differs by about `1 / n`.
///
/// ```
/// use longmem_est::{FgnWhittle, SeriesKind};
///
/// let x = fbm_sim::Fgn::new(0.8)?.plan(4000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let fit = FgnWhittle::new(SeriesKind::Increments).fit(&x)?;
/// assert!((fit.hurst(SeriesKind::Increments) - 0.8).abs() < 3.0 * fit.se());
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FgnWhittle {
    settings: Settings,
}

impl FgnWhittle {
    /// For a series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self { settings: Settings::new(kind) }
    }

    season_setter!(settings);
    interval_setter!(settings);

    /// Estimates `H`, within 0.001 to 0.999.
    ///
    /// # Errors
    /// `x` is shorter than 11, constant or not finite, or a path is a straight line.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let problem = Problem::new(self.settings, x)?;
        let fit = problem
            .report(Estimator::FgnWhittle { kind: self.settings.kind }, problem.by_whittle()?)?;
        Ok(MemoryFit { bandwidth: Some((fit.n - 1) / 2), ..fit })
    }
}

impl Method for FgnWhittle {
    fn defaults() -> Memory {
        let it = Self::new(SeriesKind::default());
        Memory { kind: Some(it.settings.kind), ..Memory::default() }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new(settings.kind.unwrap_or_default())
            .maybe(settings.season, Self::season)
            .maybe(settings.interval, Self::interval)
            .fit(x)
    }
}

/// The exact Gaussian maximum-likelihood estimator of the Hurst exponent of fractional Gaussian
/// noise, with its mean and variance estimated too.
///
/// The time is linear in the length, by Schur's recursion on a sum of exponentials.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FgnExact {
    settings: Settings,
}

impl FgnExact {
    /// For a series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self { settings: Settings::new(kind) }
    }

    season_setter!(settings);
    interval_setter!(settings);

    /// Estimates `H`, within 0.001 to 0.999.
    ///
    /// # Errors
    /// As for [`FgnWhittle::fit`].
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let problem = Problem::new(self.settings, x)?;
        let start = problem.by_whittle()?.at[0].clamp(0.02, 0.98);
        let noise = &problem.noise().values;
        let quadrature = Quadrature::new(noise.len());
        // The objective in `minima` leaves out the constant of the normal density.
        let constant = noise.len() as f64 * (1.0 + std::f64::consts::TAU.ln()) / 2.0;
        let loglik = &mut |at: &[f64]| {
            Some(quadrature.fgn(at[0]).regress(&Series::Whole(noise))?.loglik() + constant)
        };
        let top =
            climb(loglik, &[start], &[HURST_RANGE], &|_, _| false).ok_or(Error::NoLikelihood)?;
        problem.report(Estimator::FgnExact { kind: self.settings.kind }, top)
    }
}

impl Method for FgnExact {
    fn defaults() -> Memory {
        let it = Self::new(SeriesKind::default());
        Memory { kind: Some(it.settings.kind), ..Memory::default() }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new(settings.kind.unwrap_or_default())
            .maybe(settings.season, Self::season)
            .maybe(settings.interval, Self::interval)
            .fit(x)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Settings {
    kind: SeriesKind,
    season: Option<Season>,
    interval: IntervalMethod,
}

impl Settings {
    fn new(kind: SeriesKind) -> Self {
        Self { kind, season: None, interval: IntervalMethod::default() }
    }
}

/// What both likelihoods need of a series.
struct Problem {
    settings: Settings,
    sample: Sample,
    /// The increments, if the sample is a path.
    increments: Option<Sample>,
    spectrum: Whittle,
}

impl Problem {
    fn new(settings: Settings, x: &[f64]) -> Result<Self, Error> {
        let sample = Sample::adjusted(x, 0, settings.season)?;
        let increments =
            (settings.kind == SeriesKind::Path).then(|| sample.increments()).transpose()?;
        let spectrum = Whittle::new(increments.as_ref().unwrap_or(&sample))?;
        Ok(Self { settings, sample, increments, spectrum })
    }

    fn noise(&self) -> &Sample {
        self.increments.as_ref().unwrap_or(&self.sample)
    }

    fn by_whittle(&self) -> Result<LocalMaximum, Error> {
        let loglik = &mut |at: &[f64]| Some(self.spectrum.loglik(at[0]));
        climb(loglik, &[0.7], &[HURST_RANGE], &|_, _| false).ok_or(Error::NoLikelihood)
    }

    fn report(&self, estimator: Estimator, top: LocalMaximum) -> Result<MemoryFit, Error> {
        let (hurst, n) = (top.at[0], self.noise().len());
        let observed =
            top.covariance.map(|covariance| covariance[[0, 0]].sqrt()).filter(|se| se.is_normal());
        let kept = self.sample.kept_share().sqrt();
        let se = observed.unwrap_or_else(|| self.spectrum.asymptotic_se(hurst)) / kept;
        let d = hurst - self.settings.kind.hurst_offset();
        let reason = match hurst > 0.5 {
            true => {
                "H is at the upper end of its range; the series may be a path and not its increments"
            }
            false => {
                "H is at the lower end of its range; the series may be increments and not their path"
            }
        };
        let at_end = Warning::doubt("hurst-at-end", !(0.01..0.98).contains(&hurst), reason);
        let reason = "the spectrum is not that of fractional Gaussian noise, so H is biased and its interval too short; use --method elw2, the default, which assumes less";
        let misfit =
            Warning::doubt("not-fgn", kept * self.spectrum.misfit(hurst).abs() > MISFIT, reason);
        let warnings = [at_end, misfit, (!top.converged).then_some(Warning::NotConverged)];
        let warnings = warnings.into_iter().flatten().collect();
        let on_boundary = [HURST_RANGE.0, HURST_RANGE.1].contains(&hurst);
        let minima = vec![Minimum::new(d, -top.value / n as f64, on_boundary)];
        let fit = MemoryFit { minima, warnings, ..MemoryFit::new(estimator, n, d, (se, se)) };
        fit.finish(&self.sample, None, self.settings.interval)
    }
}
