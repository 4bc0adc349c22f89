//! A library's result, kept whole. Its keys and its summary are made only when asked for.

use crate::error::FractsError;
use fcvar::FcvarFit;
use fou::FouMlFit;
use fts_core::Warning;
use longmem_est::ArfimaFit;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use std::any::Any;
use std::fmt::Display;

trait Shown: Any + Display + Send + Sync {
    fn keys(&self) -> Value;
}

impl<T: Any + Display + Serialize + Send + Sync> Shown for T {
    fn keys(&self) -> Value {
        serde_json::to_value(self).expect("every key is text")
    }
}

#[pyclass(frozen, module = "fracts._native")]
pub(crate) struct Outcome {
    value: Box<dyn Shown>,
    /// The code and the message of each warning.
    #[pyo3(get)]
    warnings: Vec<(String, String)>,
}

impl Outcome {
    /// For a result whose warnings are at hand.
    pub(crate) fn new<T: Any + Display + Serialize + Send + Sync>(
        value: T,
        warnings: fn(&T) -> &[Warning],
    ) -> Self {
        Self {
            warnings: warnings(&value)
                .iter()
                .map(|warning| (warning.code().into(), warning.to_string()))
                .collect(),
            value: Box::new(value),
        }
    }

    /// For a result whose warnings, if any, are gathered among its keys.
    pub(crate) fn gathered(value: impl Any + Display + Serialize + Send + Sync) -> Self {
        let mut keys = value.keys();
        let [codes, messages]: [Vec<String>; 2] = ["warning_codes", "warnings"]
            .map(|key| serde_json::from_value(keys[key].take()).unwrap_or_default());
        Self { warnings: codes.into_iter().zip(messages).collect(), value: Box::new(value) }
    }

    pub(crate) fn inner<T: Any>(&self) -> PyResult<&T> {
        (&*self.value as &dyn Any)
            .downcast_ref()
            .ok_or_else(|| PyTypeError::new_err("the result is of another kind"))
    }
}

#[pymethods]
impl Outcome {
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        from_json(py, &self.value.keys())
    }

    /// How many values a fit holds, which the cost of its methods follows.
    #[getter]
    fn size(&self) -> usize {
        let value = &*self.value as &dyn Any;
        (value.downcast_ref::<ArfimaFit>().map(|fit| fit.data().len()))
            .or(value.downcast_ref::<FcvarFit>().map(|fit| fit.data().len()))
            .or(value.downcast_ref::<FouMlFit>().map(|fit| fit.data().len()))
            .unwrap_or(1)
    }

    fn summary(&self) -> String {
        self.value.to_string()
    }
}

/// A value as the dictionaries and lists of its JSON.
pub(crate) fn to_python<'py>(
    py: Python<'py>,
    value: &impl Serialize,
) -> PyResult<Bound<'py, PyAny>> {
    from_json(py, &serde_json::to_value(value).expect("every key is text"))
}

/// What a pickle kept of a result, from the JSON of its keys.
pub(crate) fn from_keys<T: DeserializeOwned>(keys: &str) -> PyResult<T> {
    serde_json::from_str(keys)
        .map_err(|error| FractsError::new_err(format!("the stored fit is damaged: {error}")))
}

fn from_json<'py>(py: Python<'py>, value: &Value) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Value::Null => py.None().into_bound_py_any(py),
        Value::Bool(flag) => flag.into_bound_py_any(py),
        Value::Number(number) if number.is_u64() => number.as_u64().into_bound_py_any(py),
        Value::Number(number) => number.as_f64().into_bound_py_any(py),
        Value::String(text) => text.into_bound_py_any(py),
        Value::Array(items) => Ok(PyList::new(
            py,
            items.iter().map(|item| from_json(py, item)).collect::<PyResult<Vec<_>>>()?,
        )?
        .into_any()),
        Value::Object(entries) => {
            let dict = PyDict::new(py);
            entries
                .iter()
                .try_for_each(|(key, value)| dict.set_item(key, from_json(py, value)?))?;
            Ok(dict.into_any())
        }
    }
}
