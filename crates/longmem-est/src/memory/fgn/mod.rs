//! Parametric estimates of the Hurst exponent of fractional Gaussian noise.

mod exact;
mod spectrum;

use crate::memory::methods::Method;
use crate::sample::Sample;
use crate::{Error, Estimator, Memory, MemoryFit, Minimum, SeriesKind, Warning};
use fts_core::check;
use fts_core::newton::{Objective, climb};

const HURST_RANGE: (f64, f64) = (0.001, 0.999);
/// The exact likelihood costs the square of the sample size.
const LONGEST_EXACT: usize = 50_000;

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
pub struct FgnWhittle(SeriesKind);

impl FgnWhittle {
    /// For a series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self(kind)
    }

    /// Estimates `H`, within 0.001 to 0.999.
    ///
    /// # Errors
    /// `x` is shorter than 11, constant or not finite, or a path is a straight line.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let noise = increments(self.0, x)?;
        let spectrum = spectrum::Whittle::new(&noise)?;
        let estimator = Estimator::FgnWhittle { kind: self.0 };
        let fit =
            maximise(estimator, self.0, noise.len(), 0.7, &mut |at| Some(spectrum.loglik(at[0])))?;
        Ok(MemoryFit { bandwidth: Some((noise.len() - 1) / 2), ..fit })
    }
}

impl Method for FgnWhittle {
    fn defaults() -> Memory {
        let it = Self::new(SeriesKind::default());
        Memory { kind: Some(it.0), ..Memory::default() }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new(settings.kind.unwrap_or_default()).fit(x)
    }
}

/// The exact Gaussian maximum-likelihood estimator of the Hurst exponent of fractional Gaussian
/// noise, with its mean and variance estimated too.
///
/// The limit is 50,000 values. By then [`FgnWhittle`] differs by a small part of a standard error.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FgnExact(SeriesKind);

impl FgnExact {
    /// For a series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self(kind)
    }

    /// Estimates `H`, within 0.001 to 0.999.
    ///
    /// # Errors
    /// As for [`FgnWhittle::fit`], or `x` is too long.
    pub fn fit(&self, x: &[f64]) -> Result<MemoryFit, Error> {
        let allowed = "at most 50000 for the exact likelihood of fGn; use Whittle's";
        check::parameter("the length of x", x.len() as f64, x.len() <= LONGEST_EXACT, allowed)?;
        let (start, noise) = (FgnWhittle(self.0).fit(x)?.hurst(self.0), increments(self.0, x)?);
        let estimator = Estimator::FgnExact { kind: self.0 };
        maximise(estimator, self.0, noise.len(), start.clamp(0.02, 0.98), &mut |at| {
            exact::loglik(&noise, at[0])
        })
    }
}

impl Method for FgnExact {
    const IS_SLOW: bool = true;

    fn defaults() -> Memory {
        let it = Self::new(SeriesKind::default());
        Memory { kind: Some(it.0), ..Memory::default() }
    }

    fn fit_with(settings: &Memory, x: &[f64]) -> Result<MemoryFit, Error> {
        Self::new(settings.kind.unwrap_or_default()).fit(x)
    }
}

fn increments(kind: SeriesKind, x: &[f64]) -> Result<Vec<f64>, Error> {
    let values = Sample::new(x, 0)?.values;
    if kind == SeriesKind::Increments {
        return Ok(values);
    }
    Sample::new(x, 1)?;
    Ok(Sample::new(&values.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>(), 0)?.values)
}

fn maximise(
    estimator: Estimator,
    kind: SeriesKind,
    n: usize,
    start: f64,
    loglik: &mut Objective<'_>,
) -> Result<MemoryFit, Error> {
    let top = climb(loglik, &[start], &[HURST_RANGE], &|_| false).ok_or(Error::NoLikelihood)?;
    let (hurst, on_boundary) = (top.at[0], [HURST_RANGE.0, HURST_RANGE.1].contains(&top.at[0]));
    let observed =
        top.covariance.map(|covariance| covariance[[0, 0]].sqrt()).filter(|se| se.is_normal());
    let d = hurst - kind.hurst_offset();
    let reason = match hurst > 0.5 {
        true => {
            "H is at the upper end of its range; the series may be a path and not its increments"
        }
        false => {
            "H is at the lower end of its range; the series may be increments and not their path"
        }
    };
    let warnings =
        Warning::doubt("hurst-at-end", !(0.01..0.98).contains(&hurst), reason).into_iter();
    Ok(MemoryFit {
        estimator,
        d,
        se: observed.unwrap_or_else(|| spectrum::asymptotic_se(hurst, n)),
        n,
        bandwidth: None,
        trend: 0,
        minima: vec![Minimum::new(d, -top.value / n as f64, on_boundary)],
        warnings: warnings.chain((!top.converged).then_some(Warning::NotConverged)).collect(),
        errors: None,
    })
}
