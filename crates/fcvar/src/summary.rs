//! The printed summary of a fit.

use crate::{FcvarFit, Selection};
use fts_core::format::number;
use fts_core::{Chosen, Warning};
use ndarray::{ArrayView2, Axis};
use std::fmt;

fn estimate(value: f64, se: Option<f64>) -> String {
    format!(
        "{:>10} {:<10} ",
        number(value),
        se.map_or(String::new(), |se| format!("({})", number(se)))
    )
}

/// The last lines of a summary.
pub(crate) fn closing(
    f: &mut fmt::Formatter<'_>,
    chosen: &[Chosen],
    warnings: &[Warning],
) -> fmt::Result {
    chosen.iter().try_for_each(|chosen| write!(f, "\n  {chosen}"))?;
    warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
}

pub(crate) fn matrix(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    values: ArrayView2<'_, f64>,
    se: Option<ArrayView2<'_, Option<f64>>>,
) -> fmt::Result {
    for (i, row) in values.rows().into_iter().enumerate().filter(|_| !values.is_empty()) {
        let cells: String = row
            .iter()
            .enumerate()
            .map(|(j, &value)| estimate(value, se.and_then(|se| se[[i, j]])))
            .collect();
        write!(f, "\n  {:<9}{}", if i == 0 { name } else { "" }, cells.trim_end())?;
    }
    Ok(())
}

impl fmt::Display for FcvarFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (settings, model, se) = (&self.settings, &self.model, &self.se.parts);
        let restricted = settings.restricts_relations()
            || !settings.gamma_zeros.is_empty()
            || !settings.constraints.is_empty();
        write!(
            f,
            "Fractionally cointegrated VAR: rank {}, lags {}, {}",
            settings.rank, settings.lags, settings.deterministic
        )?;
        writeln!(f, "{}", if restricted { ", with restrictions" } else { "" })?;
        writeln!(
            f,
            "  {} observations after {} initial; {} free parameters",
            self.n(),
            settings.initial,
            self.free_parameters
        )?;
        write!(
            f,
            "  log-likelihood {:.3}, AIC {:.3}, BIC {:.3}",
            self.loglik,
            self.aic(),
            self.bic()
        )?;
        let orders = [("d", self.d(), self.se.d()), ("b", self.b(), self.se.b())];
        for ((name, value, se), interval) in
            orders.into_iter().zip([self.d_interval(), self.b_interval()])
        {
            let interval =
                interval.map_or(String::new(), |interval| format!("95% interval {interval}"));
            write!(f, "\n  {name:<9}{}", (estimate(value, se) + &interval).trim_end())?;
        }
        matrix(f, "beta", model.beta(), Some(se.beta.view()))?;
        for (name, values, se) in
            [("rho", &model.rho, &se.rho), ("mu", &model.mu, &se.mu), ("xi", &model.xi, &se.xi)]
        {
            if let (Some(values), Some(se)) = (values, se) {
                matrix(
                    f,
                    name,
                    values.view().insert_axis(Axis(0)),
                    Some(se.view().insert_axis(Axis(0))),
                )?;
            }
        }
        matrix(f, "alpha", model.alpha(), Some(se.alpha.view()))?;
        for (lag, (gamma, se)) in model.gamma.iter().zip(&se.gamma).enumerate() {
            matrix(f, &format!("Gamma_{}", lag + 1), gamma.view(), Some(se.view()))?;
        }
        matrix(f, "Omega", model.omega(), None)?;
        write!(
            f,
            "\n  Standard errors are in brackets. The model is {}stable.",
            if self.roots.is_stable() { "" } else { "not " }
        )?;
        if self.maxima.len() > 1 {
            let rule = if settings.selection == Selection::Global {
                "the highest"
            } else {
                "the one with the largest b"
            };
            write!(f, "\n  Of {} peaks of the likelihood, this is {rule}.", self.maxima.len())?;
        }
        closing(f, &self.chosen, &self.warnings)
    }
}
