//! Reads the reference cases and the series that they are computed on.

use fcvar::ndarray::{Array2, Axis};
use serde_json::Value;
use std::path::{Path, PathBuf};

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub(crate) fn reference(name: &str) -> Value {
    let text = std::fs::read(path(&format!("reference/{name}.json"))).unwrap();
    serde_json::from_slice(&text).unwrap()
}

pub(crate) struct Case {
    pub(crate) id: String,
    input: Value,
    pub(crate) options: Value,
    pub(crate) expected: Value,
}

/// The cases of one method, which must number `count`.
pub(crate) fn cases(method: &str, count: usize) -> Vec<Case> {
    let case = |case: &Value| Case {
        id: case["id"].as_str().unwrap().into(),
        input: case["input"].clone(),
        options: case["options"].clone(),
        expected: case["expected"].clone(),
    };
    let cases: Vec<Case> = reference(method).as_array().unwrap().iter().map(case).collect();
    assert_eq!(cases.len(), count);
    cases
}

/// Every number in `value`, however deeply its lists nest.
pub(crate) fn numbers(value: &Value) -> Vec<f64> {
    match value.as_array() {
        Some(items) => items.iter().flat_map(numbers).collect(),
        None => vec![value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))],
    }
}

pub(crate) fn number(value: &Value) -> f64 {
    numbers(value)[0]
}

impl Case {
    /// A whole-number option.
    pub(crate) fn count(&self, option: &str) -> usize {
        number(&self.options[option]) as usize
    }

    pub(crate) fn is_bundled(&self) -> bool {
        path("../data").join(self.input["file"].as_str().unwrap()).exists()
    }

    /// The case's several series, as columns.
    pub(crate) fn matrix(&self) -> Array2<f64> {
        let read = if self.input["log"] == true { Self::log_column } else { Self::column };
        let names = self.input["columns"].as_array().unwrap().iter();
        let columns: Vec<Vec<f64>> = names.map(|name| read(self, name.as_str().unwrap())).collect();
        let x = Array2::from_shape_fn((columns[0].len(), columns.len()), |(t, k)| columns[k][t]);
        if let Some(sums) = self.input.get("sums") {
            self.check(&x.sum_axis(Axis(0)).to_vec(), sums, 1e-7);
        }
        x
    }

    /// A column of the case's file, over its dates.
    pub(crate) fn column(&self, name: &str) -> Vec<f64> {
        let folder = match self.is_bundled() {
            true => path("../data"),
            false => {
                std::env::var_os("FTS_DATA").expect("FTS_DATA names the folder of data").into()
            }
        };
        let file = self.input["file"].as_str().unwrap();
        let mut reader = csv::Reader::from_path(folder.join(file)).unwrap();
        let column = reader.headers().unwrap().iter().position(|field| field == name).unwrap();
        let limit = |end: &str| self.input[end].as_str();
        let rows = reader.records().map(Result::unwrap).filter(|row| {
            limit("from").is_none_or(|from| from <= &row[0])
                && limit("to").is_none_or(|to| &row[0] <= to)
        });
        rows.map(|row| row[column].parse().unwrap()).collect()
    }

    pub(crate) fn log_column(&self, name: &str) -> Vec<f64> {
        self.column(name).into_iter().map(f64::ln).collect()
    }

    pub(crate) fn series(&self) -> Vec<f64> {
        let minus = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>();
        let returns = || minus(&self.log_column("close")[1..], &self.log_column("close"));
        let series = match self.input["transform"].as_str().unwrap() {
            "level" => self.column("level"),
            "log(high)" => self.log_column("high"),
            "log(rv5)" => self.log_column("rv5"),
            "log(low)" => self.log_column("low"),
            "log(high)-log(low)" => minus(&self.log_column("high"), &self.log_column("low")),
            "log(log(high)-log(low))" => minus(&self.log_column("high"), &self.log_column("low"))
                .into_iter()
                .map(f64::ln)
                .collect(),
            "diff(log(close))" => returns(),
            "abs(diff(log(close)))" => returns().into_iter().map(f64::abs).collect(),
            other => panic!("unknown transform {other}"),
        };
        self.check(&[series.len() as f64], &self.input["n"], 0.0);
        self.check(&[series.iter().sum()], &self.input["sum"], 1e-8);
        series
    }

    #[track_caller]
    pub(crate) fn check(&self, actual: &[f64], expected: &Value, tolerance: f64) {
        self.compare(actual, expected, |_| tolerance);
    }

    #[track_caller]
    pub(crate) fn check_relative(&self, actual: &[f64], expected: &Value, tolerance: f64) {
        self.compare(actual, expected, |expected| tolerance * expected.abs());
    }

    #[track_caller]
    pub(crate) fn compare(&self, actual: &[f64], expected: &Value, tolerance: impl Fn(f64) -> f64) {
        let expected = numbers(expected);
        assert_eq!(actual.len(), expected.len(), "{}: {actual:?} against {expected:?}", self.id);
        for (actual, expected) in actual.iter().zip(expected) {
            assert!(
                (actual - expected).abs() <= tolerance(expected),
                "{}: {actual} against {expected}",
                self.id
            );
        }
    }
}
