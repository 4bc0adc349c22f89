//! Keyword arguments, which arrive as a dictionary. One that is absent or `None` keeps its default.

use crate::error::{InputError, OrRaise};
use fts_core::maybe::Maybe;
use fts_core::{MonteCarlo, Named, check};
use longmem_est::Season;
use ndarray::Array2;
use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::borrow::Cow;

/// The Python side makes every series contiguous.
pub(crate) type Series<'py> = PyReadonlyArray1<'py, f64>;
pub(crate) type Matrix<'py> = PyReadonlyArray2<'py, f64>;

#[derive(FromPyObject)]
#[pyo3(transparent)]
pub(crate) struct Options<'py>(Bound<'py, PyDict>);

impl<'py> Options<'py> {
    fn item(&self, name: &str) -> PyResult<Option<Bound<'py, PyAny>>> {
        Ok(if self.0.is_empty() {
            None
        } else {
            self.0.get_item(name)?.filter(|value| !value.is_none())
        })
    }

    pub(crate) fn get<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<Option<T>> {
        let Some(value) = self.item(name)? else { return Ok(None) };
        value.extract::<T>().map(Some).map_err(|error| {
            let (error, py): (PyErr, _) = (error.into(), value.py());
            match error.is_instance_of::<PyOverflowError>(py) {
                true => InputError::new_err(format!(
                    "`{name}` is {value}, but must be a whole number from 0 to 2^64"
                )),
                false => PyTypeError::new_err(format!("`{name}`: {}", error.value(py))),
            }
        })
    }

    pub(crate) fn required<T: FromPyObjectOwned<'py>>(&self, name: &str) -> PyResult<T> {
        self.get(name)?.ok_or_else(|| PyTypeError::new_err(format!("`{name}` must be given")))
    }

    /// Passes a count on to one setter, or `"auto"` to the other.
    pub(crate) fn count_or_auto<S>(
        &self,
        name: &str,
        settings: S,
        given: fn(S, usize) -> S,
        auto: fn(S) -> S,
    ) -> PyResult<S> {
        match self.get::<String>(name) {
            Ok(Some(text)) if text == "auto" => Ok(auto(settings)),
            Ok(Some(text)) => Err(InputError::new_err(format!(
                "`{name}` is {text:?}, but must be a whole number or \"auto\""
            ))),
            _ => Ok(settings.maybe(self.get(name)?, given)),
        }
    }

    pub(crate) fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.get(name)?.unwrap_or(false))
    }

    pub(crate) fn range(&self, name: &str) -> PyResult<Option<(f64, f64)>> {
        Ok(self.get::<[f64; 2]>(name)?.map(Into::into))
    }

    pub(crate) fn matrix(&self, name: &str) -> PyResult<Option<Array2<f64>>> {
        let Some(matrix) = self.get::<Matrix<'py>>(name)? else { return Ok(None) };
        check::room("a matrix", matrix.as_array().len()).or_raise()?;
        Ok(Some(matrix.as_array().to_owned()))
    }

    /// A choice by its name, or by whatever number it allows.
    pub(crate) fn choice<T: Named>(&self, name: &'static str) -> PyResult<Option<T>> {
        self.item(name)?.map(|value| T::named(name, value.str()?.to_str()?).or_raise()).transpose()
    }

    /// The series less the means of any `season`, counted in its `rows` if they are given, and the
    /// season to tell the estimator of.
    pub(crate) fn adjusted<'a>(&self, x: &'a [f64]) -> PyResult<(Cow<'a, [f64]>, Option<Season>)> {
        let season = self.get("season")?.map(Season::new);
        check::room("x", 4 * x.len() * usize::from(season.is_some())).or_raise()?;
        match (season, self.get::<Vec<usize>>("rows")?) {
            (Some(season), Some(rows)) => {
                season.remove_at(x, &rows).or_raise().map(|(x, season)| (x.into(), Some(season)))
            }
            _ => Ok((x.into(), season)),
        }
    }

    /// Every column, [`adjusted`](Self::adjusted).
    pub(crate) fn adjusted_matrix(
        &self,
        x: &Matrix<'_>,
    ) -> PyResult<(Array2<f64>, Option<Season>)> {
        check::room("x", x.as_array().len() + x.as_array().nrows()).or_raise()?;
        let (mut matrix, mut removed) = (x.as_array().to_owned(), None);
        for mut column in matrix.columns_mut() {
            let values = column.to_vec();
            let (adjusted, season) = self.adjusted(&values)?;
            column.assign(&ndarray::aview1(&adjusted));
            removed = season;
        }
        Ok((matrix, removed))
    }

    /// The replications, which are a pair of a first and an end, and their `seed`.
    pub(crate) fn monte_carlo(&self) -> PyResult<Option<MonteCarlo>> {
        let seed = self.get("seed")?.unwrap_or(0);
        Ok(self
            .get::<[u64; 2]>("replications")?
            .map(|[first, end]| MonteCarlo::range(first..end, seed)))
    }

    pub(crate) fn replications(&self) -> PyResult<MonteCarlo> {
        self.monte_carlo()?.ok_or_else(|| PyTypeError::new_err("`replications` must be given"))
    }
}
