use crate::memory::diagnostics::Diagnosis;
use crate::memory::scaling::design::{Design, design_setters};
use crate::memory::scaling::slope;
use crate::memory::scaling::windows::Profile;
use crate::{Error, SeriesKind, Warning};
use fts_core::distributions::student_t_p_value;
use fts_core::format::{self, number, or_dash};
use fts_core::{check, moments, simd};
use std::fmt;

/// Detrended cross-correlation analysis (DCCA): how two series move together, scale by scale.
///
/// Both summed series are cut into windows as in [`Multifractal`](crate::Multifractal). The
/// covariance is the mean product of their residuals, with its sign, and `rho` divides it by both
/// fluctuations.
///
/// Each p-value is the two-sided t test that the windows cut from the start have a mean product of
/// zero. Unlike bands from white noise, it keeps its size under long memory. That test has no
/// published source, and was checked by simulation.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`order`](Self::order) | 1 | 1 to 10 |
/// | [`scales`](Self::scales) | 12, evenly spaced in the log, from 16 to `n / 4` | 3 or more, each from `order + 2` to n |
///
/// fathon gives the same covariances once it is told not to take absolute values.
///
/// ```
/// use longmem_est::{Dcca, SeriesKind};
///
/// let draw = |seed| fbm_sim::Fgn::new(0.7)?.plan(4000)?.sample(&mut fbm_sim::stream(seed, 0));
/// let (x, other) = (draw(1)?, draw(2)?);
/// let y: Vec<f64> = x.iter().zip(other).map(|(x, other)| 0.8 * x + 0.6 * other).collect();
/// let fit = Dcca::new(SeriesKind::Increments).fit(&x, &y)?;
/// assert!((fit.rho()[0] - 0.8).abs() < 0.05);
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Dcca {
    design: Design,
}

/// The two-sided t test that `values` have mean zero; `None` unless they vary.
fn t_test(values: &[f64]) -> Option<f64> {
    let (mean, count) = (moments::mean(values), values.len() as f64);
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let ratio = mean / (variance / count).sqrt();
    ratio.is_finite().then(|| student_t_p_value(ratio, values.len() - 1))
}

impl Dcca {
    /// The default settings, for two series of this kind.
    pub fn new(kind: SeriesKind) -> Self {
        Self { design: Design::new(kind) }
    }

    design_setters!();

    /// Analyses the pair.
    ///
    /// # Errors
    /// The lengths differ or are below 100; a setting is out of range; or [`Error::Column`], if a
    /// series is not finite or does not fluctuate at some scale.
    pub fn fit(&self, x: &[f64], y: &[f64]) -> Result<DccaFit, Error> {
        check::same_len("y", y.len(), x.len())?;
        check::room("x", 9 * x.len())?;
        let (scales, windows) = self.design.windows(x.len())?;
        let blame = |column: usize| move |cause| Error::Column { column, cause: Box::new(cause) };
        let (mut standard, mut unit, mut warnings) = (Vec::new(), 1.0, Vec::new());
        for (column, series) in [x, y].into_iter().enumerate() {
            let (sample, increments) = self.design.samples(series).map_err(blame(column))?;
            warnings.extend(
                Diagnosis::screen(&sample)?.into_iter().map(|warning| (Some(column), warning)),
            );
            let mut increments = increments.unwrap_or(sample);
            let size = simd::dot(&increments.values, &increments.values).sqrt();
            increments.values.iter_mut().for_each(|value| *value /= size);
            unit *= size * increments.scale;
            standard.push(increments.values);
        }
        // A product of residuals is half of what the square of their sum has beyond their squares.
        standard.push(standard[0].iter().zip(&standard[1]).map(|(x, y)| x + y).collect());
        let profiles = [0, 1, 2].map(|at| Profile::new(&standard[at]));

        let (mut covariances, mut rho, mut p_values) = (Vec::new(), Vec::new(), Vec::new());
        let mut means = [Vec::new(), Vec::new()];
        for (windows, &scale) in windows.iter().zip(&scales) {
            let [of_x, of_y, of_sum] =
                profiles.each_ref().map(|profile| windows.variances(profile, true));
            let variances = [moments::mean(&of_x), moments::mean(&of_y)];
            if let Some(column) = (0..2).find(|&at| variances[at] <= profiles[at].rounding) {
                return Err(blame(column)(Error::NoFluctuation { scale }));
            }
            means.iter_mut().zip(variances).for_each(|(means, variance)| means.push(variance));
            let products =
                Vec::from_iter((0..of_x.len()).map(|k| (of_sum[k] - of_x[k] - of_y[k]) / 2.0));
            let covariance = moments::mean(&products);
            covariances.push(covariance);
            rho.push((covariance / (variances[0] * variances[1]).sqrt()).clamp(-1.0, 1.0));
            p_values.push(t_test(&products[..products.len() / 2]));
        }
        warnings
            .extend((0..2).filter_map(|at| {
                Some((Some(at), self.design.doubt_of_kind(&scales, &means[at])?))
            }));
        let has_one_sign = covariances.iter().all(|covariance| covariance * covariances[0] > 0.0);
        let logs = Vec::from_iter(covariances.iter().map(|covariance| covariance.abs().ln()));
        let reason = "the covariance changes sign between the scales, so it follows no power law and has no exponent; read rho instead";
        warnings.extend(
            Warning::doubt("sign-changes", !has_one_sign, reason).map(|warning| (None, warning)),
        );
        let (columns, warnings) = warnings.into_iter().unzip();
        Ok(DccaFit {
            n: x.len(),
            order: self.design.order,
            covariance: covariances
                .iter()
                .map(|value| {
                    Some(value * unit).filter(|value| unit.is_normal() && value.is_finite())
                })
                .collect(),
            exponent: has_one_sign.then(|| slope(&scales, &logs) / 2.0),
            scales,
            rho,
            p_values,
            warnings,
            columns,
        })
    }
}

/// The outcome of [`Dcca`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct DccaFit {
    n: usize,
    order: usize,
    scales: Vec<usize>,
    covariance: Vec<Option<f64>>,
    rho: Vec<f64>,
    p_values: Vec<Option<f64>>,
    exponent: Option<f64>,
    warnings: Vec<Warning>,
    columns: Vec<Option<usize>>,
}

impl DccaFit {
    /// The lengths of the windows.
    pub fn scales(&self) -> &[usize] {
        &self.scales
    }

    /// The detrended covariance at each scale; `None` if the series' units make it overflow.
    pub fn covariance(&self) -> &[Option<f64>] {
        &self.covariance
    }

    /// The detrended correlation at each scale.
    pub fn rho(&self) -> &[f64] {
        &self.rho
    }

    /// The p-value of no correlation at each scale; `None` if the scale has only one window.
    pub fn p_values(&self) -> &[Option<f64>] {
        &self.p_values
    }

    /// Half the slope of the log of the covariance in the log of the scale; `None` if the
    /// covariance changes sign.
    pub fn exponent(&self) -> Option<f64> {
        self.exponent
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The degree of each window's polynomial.
    pub fn order(&self) -> usize {
        self.order
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Each warning as a sentence that starts with its column, if it concerns one.
    pub fn messages(&self) -> Vec<String> {
        super::messages(self.columns.iter().copied(), &self.warnings)
    }
}

impl fmt::Display for DccaFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "Detrended cross-correlation analysis, order {}", self.order)?;
        writeln!(f, "  {:>7} {:>12} {:>8} {:>13}", "scale", "covariance", "rho", "p-value")?;
        for (at, scale) in self.scales.iter().enumerate() {
            let (covariance, p_value) = (
                self.covariance[at].map_or("-".into(), number),
                self.p_values[at].map_or("-".into(), format::p_value),
            );
            writeln!(f, "  {scale:>7} {covariance:>12} {:>8.4} {p_value:>13}", self.rho[at])?;
        }
        write!(f, "  exponent      {}\n  observations  {}", or_dash(self.exponent, 4), self.n)?;
        self.messages().iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
