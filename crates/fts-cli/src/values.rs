//! Parsers of the values of flags.

use clap::builder::{PossibleValue, TypedValueParser};
use fts_core::{InputError, Named};
use ndarray::Array2;
use std::marker::PhantomData;

/// Parses any of the libraries' choices by its name.
#[derive(Clone)]
pub(crate) struct Choice<T>(PhantomData<T>);

pub(crate) fn choice<T>() -> Choice<T> {
    Choice(PhantomData)
}

impl<T: Named + Send + Sync> TypedValueParser for Choice<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&clap::Arg>,
        value: &std::ffi::OsStr,
    ) -> Result<T, clap::Error> {
        let parse = |text: &str| {
            T::named("", text).map_err(|error| match error {
                InputError::UnknownChoice { allowed, .. } => {
                    format!("it must be one of: {allowed}")
                }
                other => other.to_string(),
            })
        };
        parse.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        T::OTHERS.is_empty().then(|| {
            Box::new(T::NAMES.iter().map(|(name, _)| PossibleValue::new(name)))
                as Box<dyn Iterator<Item = _>>
        })
    }
}

pub(crate) fn number(text: &str) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or(format!("`{text}` is not a finite number"))
}

pub(crate) fn period(text: &str) -> Result<f64, String> {
    number(text)
        .ok()
        .filter(|&period| period >= 2.0)
        .ok_or("it must be a number of rows, from 2".into())
}

/// A whole number, or `auto` for one that the data choose.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Count(pub(crate) Option<usize>);

pub(crate) fn count(text: &str) -> Result<Count, &'static str> {
    match text {
        "auto" => Ok(Count(None)),
        _ => text
            .parse()
            .map(|count| Count(Some(count)))
            .map_err(|_| "it must be a whole number, or auto"),
    }
}

impl Count {
    /// Passes itself on to the one setter or the other.
    pub(crate) fn set<S>(self, settings: S, given: fn(S, usize) -> S, auto: fn(S) -> S) -> S {
        match self.0 {
            Some(count) => given(settings, count),
            None => auto(settings),
        }
    }
}

/// Numbers separated by commas.
#[derive(Debug, Clone, Default)]
pub(crate) struct List(pub(crate) Vec<f64>);

pub(crate) fn list(text: &str) -> Result<List, String> {
    text.split(',').map(number).collect::<Result<_, _>>().map(List)
}

pub(crate) fn range(text: &str) -> Result<(f64, f64), String> {
    match list(text)?.0[..] {
        [low, high] if low <= high => Ok((low, high)),
        _ => Err("it must be two rising numbers, such as 0,0.5".into()),
    }
}

/// Rows separated by semicolons.
pub(crate) fn rows(text: &str) -> Result<Array2<f64>, String> {
    let rows = text.split(';').map(|row| Ok(list(row)?.0)).collect::<Result<Vec<_>, String>>()?;
    if rows.iter().any(|row| row.len() != rows[0].len()) {
        return Err("the groups between semicolons must be equally long".into());
    }
    Ok(Array2::from_shape_fn((rows.len(), rows[0].len()), |(i, j)| rows[i][j]))
}

/// Columns separated by semicolons.
pub(crate) fn columns(text: &str) -> Result<Array2<f64>, String> {
    rows(text).map(Array2::reversed_axes)
}

/// Weights and what their sum equals, as in `1,1,0=0`.
pub(crate) fn equation(text: &str) -> Result<(List, f64), String> {
    let (weights, value) = text.split_once('=').unwrap_or((text, "0"));
    Ok((list(weights)?, number(value)?))
}
