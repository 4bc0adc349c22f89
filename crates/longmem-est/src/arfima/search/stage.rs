//! The outcome of the search within one band of `d`.

use super::estimates::Estimates;
use super::space::Space;
use crate::arfima::model::ArfimaModel;
use crate::arfima::model::dynamics::has_unit_root;
use crate::arfima::model::level::Level;
use crate::arfima::model::orders::{Orders, Part};
use crate::arfima::model::settings::Arfima;
use fbm_sim::ProcessType;
use ndarray::Array2;

/// A local maximum of the likelihood that was searched.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Deserialize))]
#[non_exhaustive]
pub struct ArfimaPeak {
    /// The `d` of the maximum.
    pub d: f64,
    /// The AR coefficients there.
    pub ar: Vec<f64>,
    /// The MA coefficients there.
    pub ma: Vec<f64>,
    /// The seasonal AR coefficients there.
    pub seasonal_ar: Vec<f64>,
    /// The seasonal MA coefficients there.
    pub seasonal_ma: Vec<f64>,
    /// The log-likelihood there.
    pub loglik: f64,
}

impl ArfimaPeak {
    pub(super) fn at(orders: &Orders, at: &[f64], loglik: f64) -> Self {
        let values = orders.values(at);
        let [ar, ma, seasonal_ar, seasonal_ma] =
            Part::ALL.map(|part| orders.polynomial(&values, part));
        Self { d: at[0], ar, ma, seasonal_ar, seasonal_ma, loglik }
    }

    /// Its coordinates in its own orders, or in any that these are nested in.
    pub(crate) fn coordinates(&self, orders: &Orders) -> Vec<f64> {
        orders.coordinates(self.d, [&self.ar, &self.ma, &self.seasonal_ar, &self.seasonal_ma])
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Stage {
    pub(crate) space: Space,
    pub(crate) estimates: Estimates,
    /// The covariance of the estimates, in the order of [`Estimates::to_vec`]: zero for one that is
    /// fixed or at a bound. `None` if the Hessian is singular.
    pub(crate) covariance: Option<Array2<f64>>,
    pub(crate) estimates_mean: bool,
    /// The number of seasonal means that were free.
    pub(crate) classes: usize,
    pub(crate) maxima: Vec<ArfimaPeak>,
    pub(crate) converged: bool,
    /// How often the likelihood's own data were differenced.
    pub(crate) differences: usize,
    /// The shocks of a conditional fit.
    pub(crate) shocks: Option<Vec<f64>>,
}

impl Stage {
    pub(crate) fn d(&self) -> f64 {
        self.estimates.dynamics[0]
    }

    /// The maximum of the likelihood that was searched.
    pub(crate) fn top(&self) -> f64 {
        self.maxima[0].loglik
    }

    /// Whether `d` is within two standard errors of the upper end of its band.
    pub(crate) fn is_near_the_top(&self) -> bool {
        let (low, top) = self.space.d_range;
        let se = self.covariance.as_ref().map_or(0.0, |covariance| covariance[[0, 0]].sqrt());
        low < top && self.d() + (2.0 * se).max(0.01) > top
    }

    pub(crate) fn has_unit_ar_root(&self) -> bool {
        let model = ArfimaModel::of(self.space.orders, self.estimates.dynamics.clone());
        has_unit_root(&model.inverse_roots(Part::Ar), self.space.n)
    }

    /// Lists other peaks after the estimate, from the highest down.
    pub(super) fn add_rivals(&mut self, rivals: impl IntoIterator<Item = ArfimaPeak>) {
        self.maxima.extend(rivals);
        self.maxima[1..].sort_by(|a, b| b.loglik.total_cmp(&a.loglik));
    }

    pub(crate) fn model(&self, settings: &Arfima) -> ArfimaModel {
        let Estimates { dynamics, level, sigma, df, .. } = self.estimates.clone();
        let process_type = settings.process_type();
        let type_ii = process_type == ProcessType::II;
        let needed = ArfimaModel::differences_for(self.d());
        let differences = if type_ii { self.differences } else { needed.max(self.differences) };
        // Past 1/2, Whittle's fit has a level that differencing removes, and no drift.
        let mean = if differences > self.differences { 0.0 } else { level.mean };
        ArfimaModel {
            differences,
            level: Level { mean, ..level },
            sigma2: sigma.powi(2),
            df,
            process_type,
            ..ArfimaModel::of(self.space.orders, dynamics)
        }
    }
}
