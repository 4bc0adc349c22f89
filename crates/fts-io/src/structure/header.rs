//! The names of the columns, from the rows above the data.

use super::Row;
use super::time_names::is_time_name;
use crate::cell::Kind;
use crate::cell::date::month_named;
use crate::error::{counted, is_unprintable, listed, quoted};
use crate::format::Format;
use crate::{Delimiter, Error};
use std::collections::{HashMap, HashSet};

const UNITS: [&str; 16] = [
    "usd",
    "eur",
    "gbp",
    "$",
    "%",
    "percent",
    "index",
    "points",
    "units",
    "unit",
    "m",
    "mm",
    "cm",
    "kg",
    "m3/s",
    "yyyy-mm-dd",
];
/// So many columns are listed in a message.
const LISTED: usize = 40;

/// What the rows of data look like.
pub(super) struct Shape<'a> {
    pub(super) kinds: &'a [Kind],
    pub(super) data: &'a [&'a Row<'a>],
    pub(super) usual_len: usize,
    pub(super) delimiter: Delimiter,
    pub(super) format: Format,
    pub(super) first_line: u32,
}

#[derive(Debug)]
pub(crate) struct Names {
    /// All different, and none empty.
    pub(crate) shown: Vec<String>,
    /// For each column, its field in the row of names and then in the other header rows.
    pub(crate) written: Vec<Vec<String>>,
}

fn only(count: usize, is_it: impl Fn(usize) -> bool) -> Option<usize> {
    let mut matches = (0..count).filter(|&column| is_it(column));
    matches.next().filter(|_| matches.next().is_none())
}

fn folded(name: &str) -> String {
    name.trim().to_lowercase()
}

/// The name that is exactly the one `wanted`, or else the only one that is so in any letter case.
pub(crate) fn find_name(names: &[impl AsRef<str>], wanted: &str) -> Option<usize> {
    (names.iter().position(|name| name.as_ref() == wanted))
        .or_else(|| only(names.len(), |at| folded(names[at].as_ref()) == folded(wanted)))
}

impl Names {
    pub(crate) fn new(written: Vec<Vec<String>>) -> Self {
        Self { shown: distinct(&written), written }
    }

    pub(crate) fn len(&self) -> usize {
        self.shown.len()
    }

    /// By [`find_name`], by position from 1, or by a name in another header row.
    pub(crate) fn find(&self, wanted: &str) -> Result<usize, Error> {
        let loose = |name: &str| folded(name).replace([' ', '_', '-', '.'], "");
        let is_alike = |column: usize| {
            let mut names = self.written[column].iter().chain([&self.shown[column]]);
            names.any(|name| !name.is_empty() && loose(name) == loose(wanted))
        };
        find_name(&self.shown, wanted)
            .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < self.len()))
            .or_else(|| only(self.len(), is_alike))
            .ok_or_else(|| Error::UnknownColumn {
                name: wanted.into(),
                available: self.list(0..self.len()),
            })
    }

    pub(crate) fn list(&self, columns: impl ExactSizeIterator<Item = usize>) -> String {
        listed(
            columns.map(|column| format!("{} {}", column + 1, quoted(&self.shown[column]))),
            LISTED,
        )
    }
}

pub(crate) fn cleaned(field: &str, delimiter: Delimiter) -> String {
    let field =
        if delimiter == Delimiter::Whitespace { field.trim_end_matches(',') } else { field };
    field.replace("\"\"", "\"").replace(is_unprintable, " ").trim().to_owned()
}

/// A row's fields under the columns, if it has as many.
fn aligned(row: &Row<'_>, shape: &Shape<'_>) -> Option<Vec<String>> {
    let (len, width) = (row.fields.len(), shape.kinds.len());
    let mut names: Vec<String> =
        row.fields.iter().map(|field| cleaned(field, shape.delimiter)).collect();
    let is_spaced = shape.delimiter == Delimiter::Whitespace;
    if shape.format != Format::Text || len == width || len > width && !is_spaced {
        return Some(names);
    }
    if len + 1 != width {
        // A remark after most rows has no name.
        let has_remarks =
            shape.kinds.get(len..).is_some_and(|rest| rest.iter().all(|&kind| kind == Kind::Text));
        return (is_spaced && has_remarks && len > 1).then_some(names);
    }
    let has_time = names.iter().any(|name| is_time_name(name));
    let clock = shape.kinds.windows(2).position(|pair| pair == [Kind::Date, Kind::Clock]);
    let unnamed = match clock {
        Some(date) if is_spaced => date + 1,
        // R writes no name over its row names.
        _ if has_time && has_row_names(&names, shape) => 0,
        _ if has_time => (is_spaced && shape.kinds[len] == Kind::Text).then_some(len)?,
        _ => (len > 1 || shape.kinds[0] != Kind::Number || is_spaced).then_some(0)?,
    };
    names.insert(unnamed, String::new());
    Some(names)
}

/// Whether the first column lacks its name, though one of the `names` is that of a time.
fn has_row_names(names: &[String], shape: &Shape<'_>) -> bool {
    let counts = || shape.data.iter().filter_map(|row| row.field(0).parse::<u64>().ok());
    let is_counter = counts().count() == shape.data.len()
        && counts().is_sorted_by(|a, b| a < b)
        && (counts().next() == Some(1)
            || !is_time_name(&names[0]) && shape.delimiter == Delimiter::Whitespace);
    let is_dated = |(name, kind): (&String, &Kind)| is_time_name(name) && *kind == Kind::Date;
    shape.kinds[0] != Kind::Date
        && (is_counter && shape.data.len() > 1
            || shape.kinds[0] == Kind::Text
            || month_named(&names[0]) == Some(1)
            || names.iter().zip(&shape.kinds[1..]).any(is_dated))
}

/// How much a row looks like the names. The parts are compared in order.
fn likeness(row: &Row<'_>, names: &[String], shape: &Shape<'_>) -> (bool, bool, usize, bool, bool) {
    let over_numbers = || {
        names
            .iter()
            .zip(shape.kinds)
            .filter(|(name, kind)| **kind == Kind::Number && !name.is_empty())
            .map(|(name, _)| name)
    };
    let is_unit = |name: &String| {
        name.starts_with(['(', '[']) || UNITS.contains(&name.to_lowercase().as_str())
    };
    let distinct = over_numbers().collect::<HashSet<_>>().len();
    let is_detail =
        names[0].ends_with(':') || over_numbers().all(|name| Kind::of(name) != Kind::Text);
    (
        distinct > 0 && !is_detail,
        !over_numbers().all(is_unit),
        distinct,
        names.iter().any(|name| is_time_name(name)),
        row.fields.len() == shape.usual_len,
    )
}

/// The names, and the line that they stand in.
pub(super) fn names(
    above: &[Row<'_>],
    shape: &Shape<'_>,
    given: Option<u32>,
    changes: &mut Vec<String>,
) -> Result<(Names, Option<u32>), Error> {
    let last_comment = above.last().filter(|row| row.is_comment);
    let candidates = above
        .iter()
        .filter(|row| !row.is_comment || Some(row.line) == given)
        .chain(last_comment.filter(|row| Some(row.line) != given));
    let mut candidates: Vec<(&Row<'_>, Vec<String>)> =
        candidates.filter_map(|row| Some((row, aligned(row, shape)?))).collect();
    let chosen = match given {
        Some(0) => None,
        Some(line) => {
            let position = candidates.iter().position(|(row, _)| row.line == line);
            Some(position.ok_or_else(|| {
                Error::setting(format!(
                    "line {line}, set by --header, does not have a name for each of the {}",
                    counted(shape.kinds.len(), "column")
                ))
            })?)
        }
        None => {
            // Of equals, the first row of the block nearest the data; over one column, the last row.
            let mut block = 0;
            let ranks = candidates.iter().enumerate().map(|(index, (row, names))| {
                block += usize::from(
                    index > 0
                        && (candidates[index - 1].0.line + 1 < row.line || shape.kinds.len() == 1),
                );
                (likeness(row, names, shape), !row.is_comment, block, std::cmp::Reverse(index))
            });
            ranks.max().map(|(.., index)| index.0)
        }
    };
    let misfit = above
        .last()
        .filter(|row| !row.is_comment && row.line + 1 == shape.first_line && row.width() > 1);
    if let Some(row) = misfit
        .filter(|_| chosen.is_none() && given.is_none() && shape.delimiter != Delimiter::Whitespace)
    {
        let reason = format!(
            "there are {} names, but the rows below have {} fields; numbers with commas need quotes, and --header 0 reads without names",
            row.width(),
            shape.kinds.len()
        );
        return Err(Error::line(row.line, reason));
    }

    if let Some(row) = misfit.filter(|row| chosen.is_none() && given.is_none() && !row.has_number())
    {
        changes.push(format!(
            "line {} has {} words over {} fields, so the columns have no names; choose them by position",
            row.line,
            row.width(),
            shape.kinds.len()
        ));
    }

    let header = chosen.map(|index| candidates.remove(index));
    let (line, own) = header.map_or((None, Vec::new()), |(row, names)| (Some(row.line), names));
    candidates.retain(|(row, _)| {
        line.is_some_and(|line| row.line.abs_diff(line) <= 2) && !row.is_comment
    });
    let width = shape
        .kinds
        .len()
        .max(own.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
    let rows = || [&own].into_iter().chain(candidates.iter().map(|(_, names)| names));
    let written: Vec<Vec<String>> = (0..width)
        .map(|column| rows().map(|names| names.get(column).cloned().unwrap_or_default()).collect())
        .collect();
    Ok((Names::new(written), line))
}

/// A name that repeats takes its field in the next header row, and failing that a number.
fn distinct(written: &[Vec<String>]) -> Vec<String> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    written.iter().for_each(|names| *counts.entry(&names[0]).or_default() += 1);
    let (mut taken, mut uses) = (HashSet::new(), HashMap::new());
    let name = |(column, names): (usize, &Vec<String>)| {
        let base = match (names[0].as_str(), names.get(1).filter(|second| !second.is_empty())) {
            ("", _) => format!("column{}", column + 1),
            (first, Some(second)) if counts[first] > 1 => format!("{first} {second}"),
            (first, _) => first.to_owned(),
        };
        loop {
            let count: &mut usize = uses.entry(base.clone()).or_default();
            *count += 1;
            let name = if *count == 1 { base.clone() } else { format!("{base}_{count}") };
            if taken.insert(name.clone()) {
                return name;
            }
        }
    };
    written.iter().enumerate().map(name).collect()
}
