//! The program's reader of files.

use crate::error::{InputError, OrRaise};
use crate::options::Options;
use crate::work::quick;
use fts_core::check;
use fts_core::maybe::Maybe;
use fts_io::{Column, Error, Missing, Reader};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use std::path::PathBuf;
use std::str::FromStr;

#[derive(FromPyObject)]
pub(crate) enum File {
    Contents(PyBackedBytes),
    Path(PathBuf),
}

fn parsed<T: FromStr<Err = Error>>(options: &Options<'_>, name: &str) -> PyResult<Option<T>> {
    let parse = |text: String| {
        text.parse()
            .map_err(|error| InputError::new_err(format!("`{name}` is {text:?}, but {error}")))
    };
    options.get::<String>(name)?.map(parse).transpose()
}

fn reader(options: &Options<'_>) -> PyResult<Reader> {
    let text = |name: &str| options.get::<String>(name);
    let (na, conditions): (Vec<String>, Vec<(String, String)>) =
        (options.required("na")?, options.required("where")?);
    let reader = na.iter().fold(Reader::new(), |reader, spelling| reader.na(spelling));
    Ok((conditions.iter().fold(reader, |reader, (column, value)| reader.keep_where(column, value)))
        .keep_codes(options.flag("keep_codes")?)
        .maybe(text("by")?.as_deref(), Reader::by)
        .maybe(text("table")?.as_deref(), Reader::table)
        .maybe(text("time")?.as_deref(), Reader::time)
        .maybe(text("sheet")?.as_deref(), Reader::sheet)
        .maybe(text("encoding")?.as_deref(), Reader::encoding)
        .maybe(parsed(options, "layout")?, Reader::layout)
        .maybe(parsed(options, "row_order")?, Reader::row_order)
        .maybe(parsed(options, "date_order")?, Reader::date_order)
        .maybe(parsed(options, "decimal")?, Reader::decimal)
        .maybe(parsed(options, "delimiter")?, Reader::delimiter)
        .maybe(options.get("header")?, Reader::header)
        .maybe(options.get("last_line")?, Reader::last_line))
}

/// The `names` and `columns` of a file, its `time`, its `notes` and its `warnings`.
#[pyfunction]
pub(crate) fn read<'py>(
    py: Python<'py>,
    file: File,
    options: Options<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let (reader, names) = (reader(&options)?, options.required::<Vec<String>>("column")?);
    let (from, to) = (options.get::<String>("from")?, options.get::<String>("to")?);
    let missing = match options.required::<String>("missing")?.as_str() {
        "keep" => Missing::Keep,
        "drop" => Missing::Drop,
        "interpolate" => Missing::Interpolate,
        "error" => Missing::Error,
        other => {
            let allowed = "must be keep, drop, interpolate or error";
            return Err(InputError::new_err(format!("`missing` is {other:?}, but {allowed}")));
        }
    };
    let table = quick(py, || {
        let source = match &file {
            File::Contents(bytes) => reader.open(&bytes[..])?,
            File::Path(path) => reader.open_path(path)?,
        };
        let columns = source.named_or_numeric(&names)?;
        source.read(&columns)?.between(from.as_deref(), to.as_deref())?.without_missing(missing)
    })?;

    check::room("the table", table.rows() + 100 * table.columns().len()).or_raise()?;
    let (found, rows) = (PyDict::new(py), 0..table.rows());
    if let Some(time) = table.time() {
        let values = match time.is_calendar() {
            true => {
                PyArray1::from_iter(py, rows.map(|row| time.since_1970(row).unwrap_or_default()))
                    .into_any()
            }
            false => {
                PyArray1::from_iter(py, rows.map(|row| time.position(row).unwrap_or_default()))
                    .into_any()
            }
        };
        found.set_item("time", (time.name(), time.unit(), values))?;
    }
    found.set_item("notes", [table.notes(), table.changes()].concat())?;
    found
        .set_item("warnings", Vec::from_iter(table.warning_codes().iter().zip(table.warnings())))?;
    found.set_item("names", Vec::from_iter(table.columns().iter().map(Column::name)))?;
    let columns =
        table.into_columns().into_iter().map(|column| column.into_values().into_pyarray(py));
    found.set_item("columns", Vec::from_iter(columns))?;
    Ok(found)
}
