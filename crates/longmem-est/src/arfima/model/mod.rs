//! The parameters of an ARFIMA model, the settings of a fit, and the data.

pub(super) mod choices;
pub(super) mod data;
pub(super) mod dynamics;
pub(super) mod level;
pub(super) mod orders;
pub(super) mod recursion;
pub(super) mod regression;
pub(super) mod settings;

use crate::{Error, Season};
use data::{Data, differenced};
use dynamics::{Dynamics, inverse_roots};
use fbm_sim::ProcessType;
use fts_core::check;
use fts_core::fft::Complex64;
use level::Level;
use orders::{Orders, Part};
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
    pub(crate) orders: Orders,
    /// `d`, and the coefficients that the orders name.
    pub(crate) values: Vec<f64>,
    /// The coefficients of each part at every lag.
    pub(crate) polynomials: [Vec<f64>; 4],
    pub(crate) differences: usize,
    pub(crate) level: Level,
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
        let model = Self::of(Orders::plain(ar.len(), ma.len()), [&[d], ar, ma].concat());
        for (name, part) in
            [("the largest inverse AR root", Part::Ar), ("the largest inverse MA root", Part::Ma)]
        {
            let modulus =
                model.inverse_roots(part).iter().map(|root| root.norm()).fold(0.0, f64::max);
            check::parameter(name, modulus, modulus < 1.0, "below 1")?;
        }
        Ok(model)
    }

    pub(crate) fn of(orders: Orders, values: Vec<f64>) -> Self {
        Self {
            orders,
            polynomials: Part::ALL.map(|part| orders.polynomial(&values, part)),
            differences: Self::differences_for(values[0]),
            values,
            level: Level::default(),
            sigma2: 1.0,
            df: None,
            process_type: ProcessType::I,
        }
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
        Ok(Self { level: Level { mean, ..self.level }, ..self })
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
        self.values[0]
    }

    /// The coefficients of `1 - ar_1 L - ...`, with zeros at the lags that a subset leaves out.
    pub fn ar(&self) -> &[f64] {
        &self.polynomials[Part::Ar as usize]
    }

    /// The coefficients of `1 + ma_1 L + ...`.
    pub fn ma(&self) -> &[f64] {
        &self.polynomials[Part::Ma as usize]
    }

    /// The coefficients of `1 - sar_1 L^P - ...`, where `P` is the [`season`](Self::season).
    pub fn seasonal_ar(&self) -> &[f64] {
        &self.polynomials[Part::SeasonalAr as usize]
    }

    /// The coefficients of `1 + sma_1 L^P + ...`.
    pub fn seasonal_ma(&self) -> &[f64] {
        &self.polynomials[Part::SeasonalMa as usize]
    }

    /// The number of rows in a season's cycle, if there is one.
    pub fn season(&self) -> Option<f64> {
        self.level.season.as_ref().map(Season::period)
    }

    /// The means of the season's classes, from that of the first row. They sum to zero.
    pub fn seasonal_means(&self) -> &[f64] {
        &self.level.seasonal_means
    }

    /// The coefficients of `t`, `t^2` and so on in the levels, where `t` is 1 in the first row.
    /// Those of the powers below the [`differences`](Self::differences) are zero.
    pub fn trend(&self) -> &[f64] {
        &self.level.trend
    }

    /// How often the series is differenced to make it stationary.
    pub fn differences(&self) -> usize {
        self.differences
    }

    /// The mean of the series after its [`differences`](Self::differences), so a drift if there is one.
    /// A [`trend`](Self::trend) takes the place of a drift.
    pub fn mean(&self) -> f64 {
        self.level.mean
    }

    /// The coefficients of the regressors.
    pub fn coefficients(&self) -> &[f64] {
        &self.level.coefficients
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

    /// The inverse roots of one part, in the powers of its own lag.
    pub(crate) fn inverse_roots(&self, part: Part) -> Vec<Complex64> {
        inverse_roots(&self.polynomials[part as usize], part.sign())
    }

    pub(crate) fn stationary_dynamics(&self) -> Dynamics {
        self.orders.dynamics(&self.values, self.differences)
    }

    /// The series less its trend, season and regressors, with its gaps [filled](Data::filled).
    pub(crate) fn unexplained(&self, data: &Data) -> Result<Vec<f64>, Error> {
        check::min_len("x", data.present(), self.differences + self.orders.degrees().0 + 1)?;
        check::same_len("a row of regressors", data.regressors.len(), self.coefficients().len())?;
        let mut values = data.x.to_vec();
        self.level.add_to(&mut values, -1.0, 0, &data.regressors);
        Ok(data.filled(values))
    }

    /// The `unexplained` series differenced, centred and in units of `sigma`.
    pub(crate) fn standardised(&self, unexplained: Vec<f64>) -> Vec<f64> {
        let (mut values, sigma) = (differenced(unexplained, self.differences), self.sigma2.sqrt());
        values.iter_mut().for_each(|value| *value = (*value - self.level.mean) / sigma);
        values
    }

    /// What the mean, or the drift, adds to the level of a row.
    pub(crate) fn mean_level(&self, row: usize) -> f64 {
        (1..=self.differences).fold(self.level.mean, |level, k| level * row as f64 / k as f64)
    }
}
