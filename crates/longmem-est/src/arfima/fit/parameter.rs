//! An estimate, with its standard error and interval.

use crate::Interval;
use crate::arfima::search::LazyProfile;
use fts_core::distributions::normal_cdf;
use std::sync::Arc;

/// One estimate of an [`ArfimaFit`](crate::ArfimaFit).
#[derive(Debug, Clone, PartialEq)]
pub struct Parameter {
    pub(crate) name: String,
    pub(crate) value: f64,
    pub(crate) se: Option<f64>,
    pub(crate) profile: Option<Arc<LazyProfile>>,
}

impl Parameter {
    /// `d`; `ar1`, `ma1`, `sar1`, `sma1` and so on, by lag; `mean` or `drift`; `trend1` and so on, by
    /// power; `x1` and so on for the regressors; `z1` and so on for the presample; `sigma`; or `df`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The estimate.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// The standard error; `None` if the value is given or at a bound, or the Hessian is singular.
    pub fn se(&self) -> Option<f64> {
        self.se
    }

    /// The 95% interval. That of `d` is by default the [restricted](crate::Restricted) likelihood's,
    /// which is computed on first use. The others are from the standard error.
    pub fn interval(&self) -> Option<Interval> {
        match &self.profile {
            Some(profile) => Some(profile.get()?.interval()),
            None => self.se.map(|se| Interval::normal(self.value, se, 0.95)),
        }
    }

    /// The two-sided p-value of the hypothesis that the parameter is zero.
    pub fn p_value(&self) -> Option<f64> {
        Some(2.0 * normal_cdf(-(self.value / self.se?).abs()))
    }
}
