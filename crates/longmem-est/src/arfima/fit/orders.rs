use super::ArfimaFit;
use crate::Error;
use crate::arfima::model::data::no_regressors;
use crate::arfima::model::settings::Arfima;
use fts_core::check;
use ndarray::ArrayView2;
use std::fmt;

/// The orders searched go up to this, since each pair is a search of its own.
const MAX_SEARCHED: usize = 6;

/// An information criterion.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// Akaike's, which tends to choose too many lags.
    Aic,
    /// Schwarz's, which is consistent for ARFIMA (Beran, Bhansali and Ocker 1998).
    #[default]
    Bic,
}

/// One pair of orders of an [`OrderTable`].
#[derive(Debug, Clone, PartialEq)]
pub struct OrderRow {
    fit: ArfimaFit,
    loglik: f64,
    parameters: f64,
    n: f64,
}

impl OrderRow {
    /// The fit.
    pub fn fit(&self) -> &ArfimaFit {
        &self.fit
    }

    /// The criterion of the fit. If some fits of the table difference more often than this one, it is that of
    /// the series differenced as often, so that all can be compared.
    pub fn criterion(&self, criterion: Criterion) -> f64 {
        self.parameters * if criterion == Criterion::Aic { 2.0 } else { self.n.ln() }
            - 2.0 * self.loglik
    }
}

/// Fits of every pair of orders. Its `Display` is the table.
#[derive(Debug, Clone, PartialEq)]
pub struct OrderTable {
    rows: Vec<OrderRow>,
}

impl Arfima {
    /// Fits every pair of orders up to those [set](Self::ar), in parallel.
    ///
    /// # Errors
    /// An order is above 6, or as for [`fit`](Self::fit).
    pub fn order_table(&self, x: &[f64]) -> Result<OrderTable, Error> {
        self.order_table_with(x, no_regressors(x.len()))
    }

    /// [`order_table`](Self::order_table) with regressors.
    ///
    /// # Errors
    /// An order is above 6, or as for [`fit_with`](Self::fit_with).
    pub fn order_table_with(
        &self,
        x: &[f64],
        regressors: ArrayView2<'_, f64>,
    ) -> Result<OrderTable, Error> {
        check::count("ar", self.ar, 0..=MAX_SEARCHED)?;
        check::count("ma", self.ma, 0..=MAX_SEARCHED)?;
        let width = self.ma + 1;
        let fit = |index: usize| self.ar(index / width).ma(index % width).fit_with(x, regressors);
        let fits = crate::parallel::map(0..(self.ar + 1) * width, fit);
        let fits = fits.into_iter().collect::<Result<Vec<_>, _>>()?;
        let differences = fits.iter().map(|fit| fit.model.differences).max().unwrap_or(0);
        let row = |fit: ArfimaFit| {
            let (loglik, lost) = match fit.model.differences < differences {
                // Differencing removes the constant, which then no longer counts.
                true => (
                    fit.model.loglik_of_differences(&fit.data, differences)?,
                    usize::from(
                        fit.model.mean != 0.0 && !matches!(self.mean, crate::Mean::Known(_)),
                    ),
                ),
                false => (fit.loglik, 0),
            };
            Ok(OrderRow {
                parameters: (fit.free_parameters - lost) as f64,
                n: (x.len() - differences) as f64,
                loglik,
                fit,
            })
        };
        Ok(OrderTable { rows: fits.into_iter().map(row).collect::<Result<_, Error>>()? })
    }
}

impl OrderTable {
    /// The largest AR and MA order tried unless others are asked for.
    pub const DEFAULT_ORDER: usize = 2;

    /// The rows, by rising AR order and then MA order.
    pub fn rows(&self) -> &[OrderRow] {
        &self.rows
    }

    /// The fit with the lowest criterion.
    pub fn best(&self, criterion: Criterion) -> &ArfimaFit {
        let lowest = self
            .rows
            .iter()
            .min_by(|a, b| a.criterion(criterion).total_cmp(&b.criterion(criterion)));
        &lowest.expect("there is always the pair (0, 0)").fit
    }
}

impl fmt::Display for OrderTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Order selection\n   p  q        d        loglik           AIC           BIC")?;
        for row in &self.rows {
            let (fit, [aic, bic]) =
                (&row.fit, [Criterion::Aic, Criterion::Bic].map(|kind| row.criterion(kind)));
            write!(
                f,
                "\n  {:>2} {:>2} {:>8.4} {:>13.3} {aic:>13.3} {bic:>13.3}",
                fit.settings.ar,
                fit.settings.ma,
                fit.d(),
                row.loglik
            )?;
        }
        let [aic, bic] =
            [Criterion::Aic, Criterion::Bic].map(|kind| self.best(kind).model.orders());
        write!(f, "\n  AIC chooses {aic:?} and BIC {bic:?}.")
    }
}
