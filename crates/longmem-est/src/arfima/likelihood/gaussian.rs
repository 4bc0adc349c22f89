//! The exact likelihood of a regression, by the route that its gaps make cheapest.

use super::exact::{Column, Exact};
use super::state_space::{LARGEST_VARIANCE, state_space};
use crate::Error;
use crate::arfima::model::data::{cumulate, differenced};
use crate::arfima::model::dynamics::Dynamics;
use crate::arfima::model::orders::Orders;
use crate::arfima::model::regression::Regression;
use fts_core::gls::Gls;
use fts_core::kalman;

/// Up to this many gaps, a column for each costs less than the Kalman filter.
const MOST_INDICATORS: usize = 32;
/// The most values that those columns may hold together.
const MOST_INDICATED: usize = 1 << 22;

#[derive(Debug)]
pub(crate) enum Gaussian<'a> {
    /// Each gap has a column, whose coefficient is the missing value and is integrated out.
    Whitened { exact: Box<Exact>, indicators: Vec<Vec<f64>>, columns: Vec<Column<'a>> },
    /// The Kalman filter runs over the levels, and skips the gaps.
    Filtered { levels: Vec<Vec<f64>>, differences: usize },
}

impl<'a> Gaussian<'a> {
    pub(crate) fn new(regression: &'a Regression, orders: &Orders) -> Result<Self, Error> {
        let Regression { columns, has_constant, gaps, differences, .. } = regression;
        Self::of_columns(columns, *has_constant, gaps, *differences, orders.degrees())
    }

    /// For `columns` that are so many `differences` of levels with `gaps`. The first is all ones if
    /// `has_constant`.
    pub(crate) fn of_columns(
        columns: &'a [Vec<f64>],
        has_constant: bool,
        gaps: &[usize],
        differences: usize,
        degrees: (usize, usize),
    ) -> Result<Self, Error> {
        let len = columns[0].len();
        fts_core::check::room(
            "x",
            (columns.len() + 2) * len + (gaps.len() * len).min(MOST_INDICATED),
        )?;
        if gaps.len() > MOST_INDICATORS || gaps.len() * len > MOST_INDICATED {
            // The levels start from zeros, since a polynomial of so low a degree is diffuse.
            let undifferenced = |column: &Vec<f64>| {
                let mut levels = [&vec![0.0; differences], &column[..]].concat();
                (0..differences).for_each(|_| cumulate(&mut levels, 0.0));
                gaps.iter().for_each(|&row| levels[row] = f64::NAN);
                levels
            };
            let levels = columns.iter().map(undifferenced).collect();
            return Ok(Self::Filtered { levels, differences });
        }
        let indicator = |&gap: &usize| {
            differenced(
                (0..len + differences).map(|row| f64::from(row == gap)).collect(),
                differences,
            )
        };
        let column = |(at, values): (usize, &'a Vec<f64>)| match at == 0 && has_constant {
            true => Column::Ones,
            false => Column::Values(values),
        };
        Ok(Self::Whitened {
            exact: Box::new(Exact::new(len, degrees, gaps.len() + columns.len(), 0)?),
            indicators: gaps.iter().map(indicator).collect(),
            columns: columns.iter().enumerate().map(column).collect(),
        })
    }

    /// Regresses the last column on the others. `None` where rounding leaves no variance.
    pub(crate) fn regress(&mut self, dynamics: &Dynamics) -> Option<Gls> {
        match self {
            Self::Whitened { exact, indicators, columns } => {
                // The residuals and the forecasts of a series with gaps will need the filter.
                let gls = exact.regress(dynamics, indicators, columns);
                gls.filter(|_| {
                    indicators.is_empty() || exact.ar_variance() < Some(LARGEST_VARIANCE)
                })
            }
            Self::Filtered { levels, differences } => {
                let law = state_space(dynamics, *differences, levels[0].len());
                kalman::regress(
                    &law.filter(|law| law.autocovariances[0] < LARGEST_VARIANCE)?,
                    levels,
                )
            }
        }
    }
}
