//! A fit made again from its keys, with no search.

use super::{ArfimaFit, Parameter};
use crate::arfima::model::ArfimaModel;
use crate::arfima::model::level::Level;
use crate::arfima::search::LazyProfile;
use crate::{Arfima, ArfimaPeak, Error, Interval, Restricted};
use fts_core::check;
use fts_core::stored::Remarks;
use ndarray::ArrayView2;
use serde::Deserialize;
use std::sync::Arc;

#[derive(Debug, Deserialize)]
struct Estimate {
    name: String,
    value: f64,
    se: Option<f64>,
}

#[derive(Debug, Deserialize)]
struct Profile {
    d: f64,
    loglik: f64,
    interval: [f64; 2],
    in_pieces: bool,
}

/// The keys of an [`ArfimaFit`] that hold its model, and its `free_parameters`.
#[derive(Debug, Deserialize)]
pub struct StoredArfima {
    ar: Vec<f64>,
    ma: Vec<f64>,
    mean: f64,
    trend: Vec<f64>,
    seasonal_means: Vec<f64>,
    coefficients: Vec<f64>,
    sigma2: f64,
    df: Option<f64>,
    differences: usize,
    loglik: f64,
    parameters: Vec<Estimate>,
    maxima: Vec<ArfimaPeak>,
    restricted: Option<Profile>,
    free_parameters: usize,
    #[serde(flatten)]
    remarks: Remarks,
}

impl StoredArfima {
    /// The fit that these `settings` made of these data. NaN marks what the `covariance` lacks.
    ///
    /// # Errors
    /// The parts do not belong together.
    pub fn restore(
        self,
        settings: Arfima,
        (x, regressors): (&[f64], ArrayView2<'_, f64>),
        covariance: ArrayView2<'_, f64>,
        residuals: &[f64],
    ) -> Result<ArfimaFit, Error> {
        let data = settings.checked(x, regressors)?;
        let orders = settings.ar(self.ar.len()).ma(self.ma.len()).orders();
        check::min_len("parameters", self.parameters.len(), 1 + orders.count())?;
        check::count("differences", self.differences, 0..=3)?;
        check::count("the residuals", residuals.len(), 1..=data.present())?;

        let values = self.parameters[..=orders.count()].iter().map(|it| it.value).collect();
        let Self { mean, trend, seasonal_means, coefficients, .. } = self;
        let model = ArfimaModel {
            differences: self.differences,
            level: Level { mean, trend, season: settings.season, seasonal_means, coefficients },
            sigma2: self.sigma2,
            df: self.df,
            process_type: settings.process_type(),
            ..ArfimaModel::of(orders, values)
        };
        let parameter = |Estimate { name, value, se }| Parameter { name, value, se, profile: None };
        let mut parameters: Vec<_> = self.parameters.into_iter().map(parameter).collect();
        let restricted = self.restricted.map(|Profile { d, loglik, interval, in_pieces }| {
            let interval = Interval::new(interval[0], interval[1], 0.95);
            Restricted { d, loglik, interval, in_pieces }
        });
        parameters[0].profile = settings
            .has_profile()
            .then(|| Arc::new(LazyProfile::known(&settings, &data, restricted)));
        Ok(ArfimaFit {
            settings,
            model,
            parameters,
            covariance: covariance.mapv(|entry| (!entry.is_nan()).then_some(entry)),
            free_parameters: self.free_parameters,
            loglik: self.loglik,
            residuals: residuals.to_vec(),
            maxima: self.maxima,
            chosen: self.remarks.chosen(),
            warnings: self.remarks.warnings(),
            data,
            estimated_on: None,
        })
    }
}
