//! Fits of every pair of orders, and the choice among them.

use super::ArfimaFit;
use crate::arfima::model::choices::Criterion;
use crate::arfima::model::data::{Data, no_regressors};
use crate::arfima::model::settings::Arfima;
use crate::arfima::search::search_bands;
use crate::{Chosen, Error, Interrupt, Mean, Named, parallel};
use fts_core::check;
use ndarray::ArrayView2;
use std::fmt;

/// The orders searched go up to this, since each pair is a search of its own.
const MAX_SEARCHED: usize = 6;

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

    /// The log-likelihood that the criteria rest on. If some fits of the table difference more often
    /// than this one, it is that of the series differenced as often, at this fit's estimates. So
    /// all the rows can be compared, in any unit.
    pub fn common_loglik(&self) -> f64 {
        self.loglik
    }

    /// The criterion, from the [`common_loglik`](Self::common_loglik).
    pub fn criterion(&self, criterion: Criterion) -> f64 {
        self.parameters * if criterion == Criterion::Aic { 2.0 } else { self.n.ln() }
            - 2.0 * self.loglik
    }
}

/// Fits of every pair of orders. Its `Display` is the table.
#[derive(Debug, Clone, PartialEq)]
pub struct OrderTable {
    settings: Arfima,
    rows: Vec<OrderRow>,
}

impl Arfima {
    /// Fits every pair of orders up to those [set](Self::ar), in parallel. No fit ends below one that
    /// is nested in it and has as many differences.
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
        self.table_of(&self.checked(x, regressors)?)
    }

    pub(super) fn table_of(&self, data: &Data) -> Result<OrderTable, Error> {
        check::count("ar", self.ar, 0..=MAX_SEARCHED)?;
        check::count("ma", self.ma, 0..=MAX_SEARCHED)?;
        let (width, count) = (self.ma + 1, (self.ar + 1) * (self.ma + 1));
        let settings =
            |index: usize| Self { select: None, ..self.ar(index / width).ma(index % width) };
        // The largest models come first, so that no thread is left with one at the end.
        Interrupt::expect_fits(count);
        let stages = parallel::map(0..count, |index| {
            let found = search_bands(&settings(count - 1 - index), data);
            Interrupt::count_fit();
            found.map(|found| found.0)
        });
        let mut stages = stages.into_iter().rev().collect::<Result<Vec<_>, _>>()?;
        for index in 1..count {
            let (smaller, rest) = stages.split_at_mut(index);
            let nested = smaller.iter().enumerate().filter(|(at, _)| at % width <= index % width);
            let alike = nested
                .map(|(_, stage)| stage)
                .filter(|stage| stage.differences == rest[0].differences);
            if let Some(highest) = alike.max_by(|a, b| a.top().total_cmp(&b.top())) {
                rest[0].rise_above(highest, &settings(index), data)?;
            }
        }
        let fits = parallel::map(0..count, |index| {
            stages[index].clone().report(&settings(index), data.clone())
        });
        let fits = fits.into_iter().collect::<Result<Vec<_>, _>>()?;
        let differences = fits.iter().map(|fit| fit.model.differences).max().unwrap_or(0);
        let row = |fit: ArfimaFit| {
            let (loglik, lost) = match fit.model.differences < differences {
                // Differencing removes the constant, and then a linear trend, which no longer count.
                true => (
                    fit.model.loglik_of_differences(&fit.data, differences)?,
                    usize::from(fit.model.mean() != 0.0 && !matches!(self.mean, Mean::Known(_)))
                        + usize::from(fit.parameter("trend1").is_some() && differences > 1),
                ),
                false => (fit.loglik, 0),
            };
            Ok(OrderRow {
                parameters: (fit.free_parameters - lost) as f64,
                n: (data.present() - differences) as f64,
                loglik,
                fit,
            })
        };
        Ok(OrderTable {
            settings: *self,
            rows: fits.into_iter().map(row).collect::<Result<_, Error>>()?,
        })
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

    /// The [`best`](Self::best) fit, with the choice among its [settings](ArfimaFit::settings) and
    /// listed under [`chosen`](ArfimaFit::chosen).
    pub fn choose(&self, criterion: Criterion) -> ArfimaFit {
        let (best, Arfima { ar, ma, .. }) = (self.best(criterion), self.settings);
        let reason = format!(
            "the lowest {} of the orders up to ({ar}, {ma})",
            criterion.name().unwrap_or_default().to_uppercase()
        );
        let orders = [("ar", ar, best.settings.ar), ("ma", ma, best.settings.ma)];
        let searched = orders.into_iter().filter(|&(_, largest, _)| largest > 0);
        let chosen =
            searched.map(|(option, _, order)| Chosen::new(option, order, &reason)).collect();
        let warnings = best.warnings.iter().map(super::warnings::after_selection).collect();
        ArfimaFit { settings: self.settings.select(criterion), chosen, warnings, ..best.clone() }
    }
}

impl fmt::Display for OrderTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Order selection\n   p  q        d  diffs    own loglik common loglik           AIC           BIC"
        )?;
        for row in &self.rows {
            let (fit, [aic, bic]) =
                (&row.fit, [Criterion::Aic, Criterion::Bic].map(|kind| row.criterion(kind)));
            let (p, q, differences) =
                (fit.model.ar().len(), fit.model.ma().len(), fit.model.differences);
            write!(
                f,
                "\n  {p:>2} {q:>2} {:>8.4} {differences:>6} {:>13.3} {:>13.3} {aic:>13.3} {bic:>13.3}",
                fit.d(),
                fit.loglik,
                row.loglik
            )?;
        }
        let differences = self.rows.iter().map(|row| row.fit.model.differences);
        let (fewest, most) =
            (differences.clone().min().unwrap_or(0), differences.max().unwrap_or(0));
        let series =
            ["series", "first differences", "second differences", "third differences"][most];
        write!(
            f,
            "\n  AIC and BIC rest on the common log-likelihood, that of the {series} in every row."
        )?;
        if fewest < most {
            write!(f, "\n  A fit's own is of the series differenced as often as its row says.")?;
        }
        let [aic, bic] = [Criterion::Aic, Criterion::Bic]
            .map(|kind| &self.best(kind).model)
            .map(|model| (model.ar().len(), model.ma().len()));
        write!(f, "\n  AIC chooses {aic:?} and BIC {bic:?}.")
    }
}
