//! Turns the estimates of a stage into a fit.

use super::{ArfimaFit, Parameter};
use crate::arfima::likelihood::conditional::log_density;
use crate::arfima::model::ArfimaModel;
use crate::arfima::model::choices::Likelihood;
use crate::arfima::model::data::Data;
use crate::arfima::model::settings::Arfima;
use crate::arfima::search::{LazyProfile, Stage, restricted_stage};
use crate::{Error, Mean};
use ndarray::Array2;
use std::sync::Arc;

impl Stage {
    /// The parameters that the model has, and their covariance.
    fn parameters(&self, model: &ArfimaModel) -> (Vec<Parameter>, Array2<Option<f64>>) {
        let constant = if model.differences == 0 { "mean" } else { "drift" };
        let parameter = |(index, (name, value)): (usize, (String, f64))| {
            let se = self
                .covariance
                .as_ref()
                .map(|all| all[[index, index]].sqrt())
                .filter(|se| se.is_normal());
            let is_absent =
                match name.strip_prefix("trend").and_then(|power| power.parse::<usize>().ok()) {
                    Some(power) => power < self.differences,
                    None => name == "drift" && model.mean() == 0.0,
                };
            (!is_absent)
                .then_some((Parameter { name, value, se, profile: None }, se.map(|_| index)))
        };
        let names = self.estimates.names(&model.orders, constant);
        let (parameters, places): (Vec<_>, Vec<_>) = names
            .into_iter()
            .zip(self.estimates.to_vec())
            .enumerate()
            .filter_map(parameter)
            .unzip();
        let entry =
            |(i, j): (usize, usize)| Some(self.covariance.as_ref()?[[places[i]?, places[j]?]]);
        (parameters, Array2::from_shape_fn((places.len(), places.len()), entry))
    }

    pub(super) fn report(mut self, settings: &Arfima, data: Data) -> Result<ArfimaFit, Error> {
        let (low, high) = settings.d_range;
        let profile =
            settings.has_profile().then(|| Arc::new(LazyProfile::new(settings, &data, &self)));
        if settings.likelihood == Likelihood::Restricted {
            self = restricted_stage(settings, &data, &self)?;
        }
        let model = self.model(settings);
        let (residuals, loglik) = match self.shocks.take() {
            Some(shocks) => {
                let loglik =
                    shocks.iter().copied().map(log_density(model.sigma2.sqrt(), model.df)).sum();
                (shocks, loglik)
            }
            None => model.evaluate(&data)?,
        };
        let (mut parameters, covariance) = self.parameters(&model);
        parameters[0].profile = profile;
        let has_mean = self.estimates_mean && model.differences <= self.differences
            || settings.mean == Mean::Sample && model.mean() != 0.0;
        let is_free = |parameter: &&Parameter| match parameter.name() {
            "d" => low < high,
            "mean" | "drift" => has_mean,
            _ => true,
        };
        let mut fit = ArfimaFit {
            settings: *settings,
            free_parameters: parameters.iter().filter(is_free).count() + self.classes,
            parameters,
            covariance,
            warnings: Vec::new(),
            chosen: Vec::new(),
            maxima: self.maxima.clone(),
            estimated_on: None,
            model,
            loglik,
            residuals,
            data,
        };
        fit.warnings =
            [fit.data_warnings(self.classes)?, self.warnings(settings, &fit.model)].concat();
        Ok(fit)
    }
}
