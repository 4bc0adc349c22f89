//! Columns, with their names and times.

use super::SeasonFlag;
use crate::series::{self, Series};
use anyhow::{Context, Result, anyhow};
use fts_io::Table;
use longmem_est::Season;
use ndarray::Array2;
use std::borrow::Cow;

/// Columns with no value missing, unless the command keeps gaps.
#[derive(Debug)]
pub(crate) struct Data(pub(crate) Table);

impl Data {
    pub(crate) fn names(&self) -> Vec<&str> {
        self.0.columns().iter().map(|column| column.name()).collect()
    }

    pub(crate) fn values(&self, column: usize) -> &[f64] {
        self.0.columns()[column].values()
    }

    /// Where each row stands among those of the file, counting any that were dropped.
    pub(crate) fn rows(&self) -> Vec<usize> {
        self.0.positions().map_or_else(|| (0..self.0.rows()).collect(), <[usize]>::to_vec)
    }

    /// The columns from `first` on.
    pub(crate) fn matrix(&self, first: usize) -> Array2<f64> {
        let columns = &self.0.columns()[first..];
        Array2::from_shape_fn((self.0.rows(), columns.len()), |(row, column)| {
            columns[column].values()[row]
        })
    }

    /// A column less the means of any season, and the season to tell the estimator of. The reader
    /// knows which rows it dropped, so the season is removed here.
    pub(crate) fn adjusted(
        &self,
        column: usize,
        flag: SeasonFlag,
    ) -> Result<(Cow<'_, [f64]>, Option<Season>)> {
        let x = self.values(column);
        let Some(season) = flag.season.map(Season::new) else { return Ok((x.into(), None)) };
        let (adjusted, season) = match self.0.positions() {
            Some(rows) => season.remove_at(x, rows)?,
            None => season.remove(x)?,
        };
        Ok((adjusted.into(), Some(season)))
    }

    /// Every column, [`adjusted`](Self::adjusted).
    pub(crate) fn adjusted_matrix(
        &self,
        flag: SeasonFlag,
    ) -> Result<(Array2<f64>, Option<Season>)> {
        let (mut matrix, mut removed) = (self.matrix(0), None);
        for (at, mut column) in matrix.columns_mut().into_iter().enumerate() {
            let (adjusted, season) = self
                .adjusted(at, flag)
                .with_context(|| format!("the column `{}`", self.names()[at]))?;
            column.assign(&ndarray::aview1(&adjusted));
            removed = season;
        }
        Ok((matrix, removed))
    }

    /// Why the rows do not keep their places in a season of this `period`, if they do not.
    pub(crate) fn shift_of_season(&self, period: f64) -> Option<String> {
        if self.0.positions().is_some_and(|rows| rows.windows(2).any(|pair| pair[1] > pair[0] + 1))
        {
            return Some("dropping rows moves every later one to the wrong place in the season; use --missing keep, or interpolate".into());
        }
        self.absent_dates(period)
    }

    /// The same, where dates that the file leaves out are the only possible cause.
    pub(crate) fn absent_dates(&self, period: f64) -> Option<String> {
        let rows = self.rows();
        // A place on an axis is too coarse, since it gives every month 31 days.
        let exact = |row: usize| self.0.time()?.since_1970(row);
        let at = |row: usize| exact(row).map_or_else(|| self.position(row), |micros| micros as f64);
        let step = |row: usize| (at(row) - at(row - 1)) / (rows[row] - rows[row - 1]) as f64;
        let steps = Vec::from_iter((1..self.0.rows()).map(step));
        let mut sorted = steps.clone();
        sorted.sort_by(f64::total_cmp);
        let usual = *sorted.get(sorted.len() / 2)?;
        let longer = |low: f64, high: f64| {
            Vec::from_iter(
                (0..steps.len()).filter(|&at| (low * usual..high * usual).contains(&steps[at])),
            )
        };
        // Weekends are the calendar of trading days, and holidays matter only to a season of weekdays.
        let holes = match longer(2.5, 3.5).len() * 10 > steps.len() {
            true if period == 5.0 => [longer(1.5, 2.5), longer(3.5, f64::INFINITY)].concat(),
            true => Vec::new(),
            false => longer(1.5, f64::INFINITY),
        };
        let first = self.label(*holes.iter().min()?);
        Some(format!(
            "the file leaves out dates in {} places, first after {first}, and each moves the later rows to the wrong place in the season; add those dates with empty values",
            holes.len()
        ))
    }

    /// Puts a column's name in place of its position in an error.
    pub(crate) fn blame(&self, error: longmem_est::Error) -> anyhow::Error {
        match error {
            longmem_est::Error::Column { column, cause, .. } => {
                anyhow!("the column `{}`: {cause}", self.names()[column])
            }
            other => other.into(),
        }
    }

    /// A library's sentence with this file's times and names in place of `row R (index I)` and
    /// `column K:`. The library counted its rows from `first`.
    pub(crate) fn reword(&self, text: &str, first: usize) -> String {
        let mut text = text.to_owned();
        let numbers_after = |text: &str, opening: &str, closing: char| -> Vec<usize> {
            text.split(opening)
                .skip(1)
                .filter_map(|rest| rest.split_once(closing)?.0.parse().ok())
                .collect()
        };
        for index in numbers_after(&text, " (index ", ')') {
            let (row, Some(place)) = (first + index, self.0.place(first + index)) else { continue };
            let line = place.split(" (").next().unwrap_or_default();
            let name = if self.0.time().is_some() {
                self.label(row)
            } else {
                format!("row {}", self.label_before_gaps(row))
            };
            text = text.replace(
                &format!("row {} (index {index})", index + 1),
                &format!("{name} ({line})"),
            );
        }
        for column in numbers_after(&text, "column ", ':') {
            if let Some(name) = self.names().get(column) {
                text = text.replace(&format!("column {column}:"), &format!("the column `{name}`:"));
            }
        }
        text
    }

    /// A row's number from 1, counting those that were dropped.
    fn label_before_gaps(&self, row: usize) -> usize {
        self.0.positions().map_or(row, |positions| positions[row]) + 1
    }

    /// A row's time, or its number from 1.
    pub(crate) fn label(&self, row: usize) -> String {
        self.0.time().and_then(|time| time.label(row)).unwrap_or_else(|| (row + 1).to_string())
    }

    /// A row's place on an axis. Past the end, rows go on at the average pace.
    pub(crate) fn position(&self, row: usize) -> f64 {
        let last = self.0.rows() - 1;
        let in_time = self.0.time().and_then(|time| {
            let pace = (time.position(last)? - time.position(0)?) / last.max(1) as f64;
            Some(time.position(row.min(last))? + pace * row.saturating_sub(last) as f64)
        });
        in_time.unwrap_or((row + 1) as f64)
    }

    pub(crate) fn axis_name(&self) -> &str {
        self.0.time().map_or("row", |time| if time.is_calendar() { "year" } else { time.name() })
    }

    /// Calls `write` with the time column of series that end where the data do, if there is one.
    pub(crate) fn with_times<T>(
        &self,
        columns: &[Series<'_>],
        write: impl FnOnce(Option<series::Times<'_>>) -> T,
    ) -> T {
        let skipped = self.0.rows() - columns[0].values.len();
        let label = |row: usize| self.label(skipped + row);
        write(self.0.time().map(|time| (time.name(), &label as &dyn Fn(usize) -> String)))
    }

    /// Writes such series to a file of their own.
    pub(crate) fn save(&self, path: &std::path::Path, columns: &[Series<'_>]) -> Result<()> {
        Ok(self.with_times(columns, |times| {
            fts_report::write_whole_with(path, &mut |out| series::write_csv(out, times, columns))
        })?)
    }
}

impl fts_pages::Times for Data {
    fn position(&self, row: usize) -> f64 {
        self.position(row)
    }

    fn axis_name(&self) -> &str {
        self.axis_name()
    }

    fn dated(&self, text: &str) -> String {
        self.reword(text, 0)
    }
}
