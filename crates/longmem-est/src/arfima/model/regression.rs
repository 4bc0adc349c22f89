//! The regression that a likelihood sees: the series on its constant, trend, season and regressors.

use super::data::{Data, differenced};
use super::level::Level;
use super::settings::Arfima;
use crate::sample::ROUNDING;
use crate::{Error, Mean, Season};
use fts_core::gls::coefficients;
use fts_core::{check, linalg, moments, simd};
use std::sync::Arc;

/// A column with less of its length outside the span of the others is dependent.
const DEPENDENT: f64 = 1e-10;
/// The most seasonal columns that every evaluation of the likelihood carries.
const MOST_CARRIED: usize = 24;

/// What a column stands for.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Term {
    Constant,
    /// A power of time.
    Power(usize),
    /// The rows of one class of the season, less those of the first row's class.
    Class(usize),
    Regressor(usize),
    Series,
}

#[derive(Debug, Clone, Copy)]
struct Unit {
    term: Term,
    /// What was subtracted from the column, and what it was then divided by.
    centre: f64,
    sd: f64,
}

/// Differenced data, centred where there is a constant, with each column of unit size.
#[derive(Debug)]
pub(crate) struct Regression {
    /// The constant if it is estimated, the other terms, and last the series.
    pub(crate) columns: Vec<Vec<f64>>,
    units: Vec<Unit>,
    trend: usize,
    season: Option<Season>,
    pub(crate) has_constant: bool,
    pub(crate) differences: usize,
    /// The rows of the levels that have no value.
    pub(crate) gaps: Arc<[usize]>,
    /// The coefficients by ordinary least squares.
    pub(crate) least_squares: Vec<f64>,
}

impl Regression {
    pub(crate) fn new(settings: &Arfima, data: &Data, differences: usize) -> Result<Self, Error> {
        let attempt = |has_constant| Self::build(settings, data, differences, has_constant, false);
        match attempt(settings.mean == Mean::Estimate && settings.has_constant(differences)) {
            // A trend among the regressors is the drift already.
            Err(Error::CollinearRegressors { .. }) if differences == 1 => attempt(false),
            outcome => outcome,
        }
    }

    /// The regression of the restricted likelihood. It has all the powers of time below the
    /// `removed`-th, and leaves out a regressor that these explain.
    pub(crate) fn restricted(
        settings: &Arfima,
        data: &Data,
        differences: usize,
        removed: usize,
    ) -> Result<Self, Error> {
        let settings =
            settings.mean(Mean::Estimate).trend(settings.trend.unwrap_or(0).max(removed - 1));
        Self::build(&settings, data, differences, differences == 0, true)
    }

    fn build(
        settings: &Arfima,
        data: &Data,
        differences: usize,
        has_constant: bool,
        drops_dependent: bool,
    ) -> Result<Self, Error> {
        let (trend, season) = (settings.trend.unwrap_or(0), settings.season);
        let terms = (has_constant.then_some(Term::Constant).into_iter())
            .chain((differences.max(1)..=trend).map(Term::Power))
            .chain(seen_classes(season, data).into_iter().skip(1).map(Term::Class))
            .chain((0..data.regressors.len()).map(Term::Regressor))
            .chain([Term::Series]);
        let mut regression = Self {
            columns: Vec::new(),
            units: Vec::new(),
            trend,
            season,
            has_constant,
            differences,
            gaps: data.gaps.clone(),
            least_squares: Vec::new(),
        };
        let dependence = |term: Term| match term {
            Term::Regressor(_) if drops_dependent => Ok(()),
            Term::Regressor(column) => Err(Error::CollinearRegressors { column }),
            Term::Series => Err(Error::Unsupported {
                reason: "the regressors, trend and season explain the series exactly",
            }),
            _ => Err(Error::Unsupported {
                reason: "the values present cannot tell the season and the trend apart; give more rows, or a lower trend",
            }),
        };

        for term in terms {
            check::room("x", 4 * data.x.len())?;
            match regression.column(term, data, settings)? {
                Some((column, unit)) => {
                    regression.columns.push(column);
                    regression.units.push(unit);
                }
                None if term == Term::Series => {
                    return Err(Error::NoResiduals { degree: differences });
                }
                None => dependence(term)?,
            }
        }
        // The series is centred, so a constant alone has nothing left to explain.
        if regression.width() == usize::from(has_constant) {
            regression.least_squares = vec![0.0; regression.width()];
            return Ok(regression);
        }

        let (count, len) = (regression.columns.len(), regression.len());
        let mut all = check::zeros("x", count * len)?;
        all.chunks_mut(len)
            .zip(&regression.columns)
            .for_each(|(to, from)| to.copy_from_slice(from));
        let factor = linalg::factor_in_place(&mut all, (count, len), (0, 0), DEPENDENT);
        regression.least_squares = coefficients(factor.view());
        for at in (0..count).filter(|&at| factor[[at, at]] == 0.0) {
            dependence(regression.units[at].term)?;
        }
        for at in (0..count).rev().filter(|&at| factor[[at, at]] == 0.0) {
            regression.columns.remove(at);
            regression.units.remove(at);
            regression.least_squares.remove(at);
        }
        Ok(regression)
    }

    /// The column of a term; `None` if nothing is left of it but rounding error.
    fn column(
        &self,
        term: Term,
        data: &Data,
        settings: &Arfima,
    ) -> Result<Option<(Vec<f64>, Unit)>, Error> {
        let (rows, differences) = (data.x.len(), self.differences);
        let made = |value: &dyn Fn(usize) -> f64| -> Result<Vec<f64>, Error> {
            let mut values = check::zeros("x", rows)?;
            values.iter_mut().enumerate().for_each(|(row, slot)| *slot = value(row));
            Ok(values)
        };
        let given = data.filled(match term {
            Term::Constant => {
                let unit = Unit { term, centre: 0.0, sd: 1.0 };
                return Ok(Some((vec![1.0; rows - differences], unit)));
            }
            Term::Power(power) => made(&|row| ((row + 1) as f64).powi(power as i32))?,
            Term::Class(class) => made(&|row| {
                let own = self.season.map(|season| season.class(row));
                f64::from(own == Some(class)) - f64::from(own == Some(0))
            })?,
            Term::Regressor(column) => data.regressors[column].clone(),
            Term::Series => data.x.to_vec(),
        });
        let size = moments::largest(&given);
        check::parameter(
            "the largest absolute value",
            size,
            size < 1e100,
            "below 1e100; rescale the data",
        )?;
        let mut values = differenced(given, differences);
        let centre = match settings.mean {
            Mean::Known(level) if term == Term::Series && differences == 0 => level,
            Mean::Sample if differences == 0 => {
                moments::mean(&data.rows().map(|row| values[row]).collect::<Vec<_>>())
            }
            Mean::Sample if settings.has_constant(differences) => moments::mean(&values),
            _ if self.has_constant => moments::mean(&values),
            _ => 0.0,
        };
        values.iter_mut().for_each(|value| *value -= centre);
        let spread = moments::largest(&values);
        if !(spread > ROUNDING * size * (1 << differences) as f64) {
            return Ok(None);
        }
        check::scale("the largest deviation from the mean", spread.min(1.0))?;
        // Not a power of two: the search must take the same steps in any unit.
        let sd = (simd::dot(&values, &values) / values.len() as f64).sqrt();
        values.iter_mut().for_each(|value| *value /= sd);
        Ok(Some((values, Unit { term, centre, sd })))
    }

    /// The number of rows, gaps included.
    pub(crate) fn len(&self) -> usize {
        self.columns[0].len()
    }

    /// The number of observations.
    pub(crate) fn n(&self) -> usize {
        self.len() - self.gaps.len()
    }

    /// The number of coefficients.
    pub(crate) fn width(&self) -> usize {
        self.columns.len() - 1
    }

    /// The unit of the series.
    pub(crate) fn scale(&self) -> f64 {
        self.units[self.width()].sd
    }

    /// The series less its least-squares fit.
    pub(crate) fn residuals(&self) -> Vec<f64> {
        less_fit(&self.columns, &self.least_squares)
    }

    /// The number of seasonal columns.
    pub(crate) fn classes(&self) -> usize {
        self.units.iter().filter(|unit| matches!(unit.term, Term::Class(_))).count()
    }

    /// For a long season, the regression of the series less its seasonal columns at these
    /// `coefficients`. Its own [`level`](Self::level) means nothing.
    pub(crate) fn holding_season(&self, coefficients: &[f64]) -> Option<Self> {
        if self.classes() <= MOST_CARRIED {
            return None;
        }
        let is_held = |at: usize| matches!(self.units[at].term, Term::Class(_));
        let kept = || (0..self.width()).filter(|&at| !is_held(at));
        let held: Vec<f64> =
            (0..self.width()).map(|at| if is_held(at) { coefficients[at] } else { 0.0 }).collect();
        let series = less_fit(&self.columns, &held);
        Some(Self {
            columns: kept().map(|at| self.columns[at].clone()).chain([series]).collect(),
            units: kept().chain([self.width()]).map(|at| self.units[at]).collect(),
            least_squares: kept().map(|at| coefficients[at]).collect(),
            gaps: self.gaps.clone(),
            ..*self
        })
    }

    /// What the units take from the restricted log-likelihood, which has `removed` more degrees of
    /// freedom taken out.
    pub(crate) fn restricted_offset(&self, removed: usize) -> f64 {
        let of_columns: f64 = self.units[..self.width()].iter().map(|unit| unit.sd.ln()).sum();
        of_columns + (self.n() - self.width() - removed) as f64 * self.scale().ln()
    }

    /// The deterministic part in the data's units, from the coefficients of the columns.
    pub(crate) fn level(&self, coefficients: &[f64]) -> Level {
        let classes = self.season.map_or(0, |season| season.period() as usize);
        let mut level = Level {
            trend: vec![0.0; self.trend],
            season: self.season,
            seasonal_means: vec![0.0; classes],
            ..Level::default()
        };
        let mut shift = 0.0;
        for (value, unit) in coefficients.iter().zip(&self.units) {
            let value = value * self.scale() / unit.sd;
            shift += value * unit.centre;
            match unit.term {
                Term::Constant => level.mean = value,
                Term::Power(power) => level.trend[power - 1] = value,
                Term::Class(class) => {
                    level.seasonal_means[class] = value;
                    level.seasonal_means[0] -= value;
                }
                Term::Regressor(_) | Term::Series => level.coefficients.push(value),
            }
        }
        level.mean += self.units[self.width()].centre - shift;
        level
    }
}

/// The classes of the season that have a value, from that of the first row.
fn seen_classes(season: Option<Season>, data: &Data) -> Vec<usize> {
    let Some(season) = season else { return Vec::new() };
    let mut is_seen = vec![false; season.period() as usize];
    data.rows().for_each(|row| is_seen[season.class(row)] = true);
    (0..is_seen.len()).filter(|&class| is_seen[class]).collect()
}

/// The last column less these multiples of the others.
pub(crate) fn less_fit(columns: &[impl AsRef<[f64]>], coefficients: &[f64]) -> Vec<f64> {
    let mut left = columns[columns.len() - 1].as_ref().to_vec();
    for (column, &coefficient) in columns.iter().zip(coefficients).filter(|&(_, &c)| c != 0.0) {
        simd::add_multiple(&mut left, -coefficient, column.as_ref());
    }
    left
}
