//! The parameters of an ARFIMA model, the settings of a fit, and the data.

pub(super) mod data;
pub(super) mod dynamics;
pub(super) mod settings;

use crate::Error;
use data::{Data, differenced, less_fit};
use dynamics::Dynamics;
use fbm_sim::ProcessType;
use fts_core::check;
use settings::MAX_ORDER;

/// The parameters of an ARFIMA model, estimated or made up; [`Arfima`](crate::Arfima) gives the equation.
///
/// ```
/// let model = longmem_est::ArfimaModel::new(0.4, &[], &[])?.with_mean(2.0)?;
/// // The first partial autocorrelation is d / (1 - d).
/// let forecast = model.forecast(&[5.0], 1)?;
/// assert!((forecast.mean()[0] - 4.0).abs() < 1e-12);
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct ArfimaModel {
    pub(crate) dynamics: Dynamics,
    pub(crate) differences: usize,
    pub(crate) mean: f64,
    pub(crate) coefficients: Vec<f64>,
    pub(crate) sigma2: f64,
    pub(crate) df: Option<f64>,
    pub(crate) process_type: ProcessType,
}

impl ArfimaModel {
    /// A type I model with mean 0 and Gaussian shocks of variance 1. From `d = 1/2` it is that of
    /// the first differences, and from 3/2 of the second.
    ///
    /// # Errors
    /// `d` is not from -1 to below 2.5; there are more than 24 coefficients of a kind; or the AR part
    /// is not stationary or the MA part not invertible.
    pub fn new(d: f64, ar: &[f64], ma: &[f64]) -> Result<Self, Error> {
        check::parameter("d", d, (-1.0..2.5).contains(&d), "at least -1 and below 2.5")?;
        check::count("the AR order", ar.len(), 0..=MAX_ORDER)?;
        check::count("the MA order", ma.len(), 0..=MAX_ORDER)?;
        check::finite("ar", ar)?;
        check::finite("ma", ma)?;
        let dynamics = Dynamics { d, ar: ar.to_vec(), ma: ma.to_vec() };
        let roots = [
            ("the largest inverse AR root", dynamics.inverse_ar_roots()),
            ("the largest inverse MA root", dynamics.inverse_ma_roots()),
        ];
        for (name, roots) in roots {
            let modulus = roots.iter().map(|root| root.norm()).fold(0.0, f64::max);
            check::parameter(name, modulus, modulus < 1.0, "below 1")?;
        }
        let (differences, process_type) = (Self::differences_for(d), ProcessType::I);
        Ok(Self {
            dynamics,
            differences,
            mean: 0.0,
            coefficients: Vec::new(),
            sigma2: 1.0,
            df: None,
            process_type,
        })
    }

    pub(crate) fn differences_for(d: f64) -> usize {
        (d + 0.5).max(0.0) as usize
    }

    /// Sets the [`mean`](Self::mean).
    ///
    /// # Errors
    /// `mean` is not finite.
    pub fn with_mean(self, mean: f64) -> Result<Self, Error> {
        check::real("mean", mean)?;
        Ok(Self { mean, ..self })
    }

    /// Sets the variance of the shocks.
    ///
    /// # Errors
    /// `sigma2` is not positive.
    pub fn with_sigma2(self, sigma2: f64) -> Result<Self, Error> {
        check::positive("sigma2", sigma2)?;
        Ok(Self { sigma2, ..self })
    }

    /// The order of the series as given, with any whole differences.
    pub fn d(&self) -> f64 {
        self.dynamics.d
    }

    /// The coefficients of `1 - ar_1 L - ...`.
    pub fn ar(&self) -> &[f64] {
        &self.dynamics.ar
    }

    /// The coefficients of `1 + ma_1 L + ...`.
    pub fn ma(&self) -> &[f64] {
        &self.dynamics.ma
    }

    /// How often the series is differenced to make it stationary.
    pub fn differences(&self) -> usize {
        self.differences
    }

    /// The mean of the series after its [`differences`](Self::differences), so a drift if there is one.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// The coefficients of the regressors.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    /// The variance of the shocks. In a fit its divisor is the number of observations.
    pub fn sigma2(&self) -> f64 {
        self.sigma2
    }

    /// The degrees of freedom, if the shocks are Student's t.
    pub fn df(&self) -> Option<f64> {
        self.df
    }

    /// Type II for a conditional fit without presample regressors, and otherwise type I.
    pub fn process_type(&self) -> ProcessType {
        self.process_type
    }

    pub(crate) fn orders(&self) -> (usize, usize) {
        (self.dynamics.ar.len(), self.dynamics.ma.len())
    }

    pub(crate) fn stationary_dynamics(&self) -> Dynamics {
        self.dynamics.clone().differenced(self.differences)
    }

    /// The series less its regressors.
    pub(crate) fn unexplained(&self, data: &Data) -> Result<Vec<f64>, Error> {
        check::min_len("x", data.x.len(), self.differences + self.orders().0 + 1)?;
        check::same_len("a row of regressors", data.regressors.len(), self.coefficients.len())?;
        let columns: Vec<&[f64]> =
            data.regressors.iter().map(Vec::as_slice).chain([&*data.x]).collect();
        Ok(less_fit(&columns, &self.coefficients))
    }

    /// The `unexplained` series differenced, centred and in units of `sigma`.
    pub(crate) fn standardised(&self, unexplained: &[f64]) -> Vec<f64> {
        let (mut values, sigma) = (differenced(unexplained, self.differences), self.sigma2.sqrt());
        values.iter_mut().for_each(|value| *value = (*value - self.mean) / sigma);
        values
    }
}
