use crate::error::{counted, quoted};
use crate::structure::find_name;
use crate::warnings::Warnings;
use crate::{Error, Time, memory};

/// What to do with a row that lacks a value in one of the columns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Missing {
    /// Drop it, with a warning.
    #[default]
    Drop,
    /// Refuse it.
    Error,
    /// Fill it on the straight line between its neighbours, with a warning. Rows before the first
    /// value and after the last are dropped.
    Interpolate,
    /// Keep it, with NaN, for a method that skips gaps itself.
    Keep,
}

/// One numeric column.
#[derive(Debug, Clone, PartialEq)]
pub struct Column {
    pub(crate) name: String,
    pub(crate) values: Vec<f64>,
}

impl Column {
    /// The column's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The values, oldest first. Missing ones are NaN until [`Table::without_missing`] deals with them.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The values alone, without a copy.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The values, to transform in place.
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }
}

/// Columns of equal length, in time order, with at least one row.
#[derive(Debug, Clone, PartialEq)]
pub struct Table {
    pub(crate) columns: Vec<Column>,
    pub(crate) time: Option<Time>,
    pub(crate) lines: Vec<u32>,
    /// Where each row stood before rows with a missing value were dropped; `None` if none was.
    pub(crate) positions: Option<Vec<usize>>,
    pub(crate) notes: Vec<String>,
    pub(crate) changes: Vec<String>,
    pub(crate) warnings: Warnings,
    /// What is wrong, if so many times repeat that the rows are not one series.
    pub(crate) repeated: Option<String>,
}

impl Table {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.lines.len()
    }

    /// The columns, in the order asked for.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The column of exactly this name, or else the only one that has it in any letter case.
    pub fn column(&self, name: &str) -> Option<&Column> {
        let names: Vec<&str> = self.columns.iter().map(Column::name).collect();
        find_name(&names, name).map(|at| &self.columns[at])
    }

    /// The columns alone, without a copy.
    pub fn into_columns(self) -> Vec<Column> {
        self.columns
    }

    /// The columns, to transform in place.
    pub fn columns_mut(&mut self) -> &mut [Column] {
        &mut self.columns
    }

    /// The time of each row, if the file has one.
    pub fn time(&self) -> Option<&Time> {
        self.time.as_ref()
    }

    /// Where a row stands in the file, for a message: its line, and its time if it has one.
    /// `None` past the last row.
    pub fn place(&self, row: usize) -> Option<String> {
        let line = self.lines.get(row)?;
        let time =
            self.time.as_ref().map_or(String::new(), |time| format!(" ({})", time.spell(row)));
        Some(format!("line {line}{time}"))
    }

    /// Where each row stood, from 0, before [`without_missing`](Self::without_missing) dropped
    /// others; `None` if it dropped none. A season must be counted in these.
    pub fn positions(&self) -> Option<&[usize]> {
        self.positions.as_deref()
    }

    /// A table of the column at this position alone, with none of this table's notes or warnings.
    /// `None` past the last column.
    pub fn only(&self, column: usize) -> Option<Self> {
        let (notes, changes, warnings) = Default::default();
        let (time, lines, positions) =
            (self.time.clone(), self.lines.clone(), self.positions.clone());
        let columns = vec![self.columns.get(column)?.clone()];
        Some(Self {
            columns,
            time,
            lines,
            positions,
            notes,
            changes,
            warnings,
            repeated: self.repeated.clone(),
        })
    }

    /// Keeps the columns that `is_kept` accepts.
    pub fn retain_columns(&mut self, is_kept: impl FnMut(&Column) -> bool) {
        self.columns.retain(is_kept);
    }

    /// How the file was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What was done to the rows that leaves no doubt, such as reversing them.
    pub fn changes(&self) -> &[String] {
        &self.changes
    }

    /// What was dropped, filled, sorted or guessed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings.messages
    }

    /// The stable name of each of the [warnings](Self::warnings), such as `dropped-rows`.
    pub fn warning_codes(&self) -> &[&'static str] {
        &self.warnings.codes
    }

    fn timed(&self) -> Result<&Time, Error> {
        self.time().ok_or_else(|| {
            Error::setting("the file has no time column to select rows by; name one with --time")
        })
    }

    /// The number of rows before a time such as `2008` or `2008-10-31` begins.
    ///
    /// # Errors
    /// There is no time column, or the text is not a time.
    pub fn rows_before(&self, time: &str) -> Result<usize, Error> {
        let period = self.timed()?.period(time)?;
        Ok(self.timed()?.keys.partition_point(|key| key < period.start()))
    }

    /// The rows from the start of one time to the end of another, so `2003` to `2007` is five years.
    ///
    /// # Errors
    /// As for [`rows_before`](Self::rows_before), or no row is left.
    pub fn between(mut self, from: Option<&str>, to: Option<&str>) -> Result<Self, Error> {
        let start = from.map_or(Ok(0), |from| self.rows_before(from))?;
        let end = to.map(|to| self.timed()?.period(to)).transpose()?;
        let end = end.zip(self.time()).map_or(self.rows(), |(period, time)| {
            time.keys.partition_point(|key| key <= period.end())
        });
        if start >= end {
            let [first, last] =
                [0, self.rows() - 1].map(|row| self.timed().map(|time| time.spell(row)));
            return Err(Error::setting(format!(
                "no rows lie between --from and --to; the file runs from {} to {}",
                first?, last?
            )));
        }
        if end - start < self.rows() {
            self.keep(&|row| (start..end).contains(&row));
            self.check_spacing();
        }
        Ok(self)
    }

    /// The table as one series for each column, with no value missing unless those are [kept](Missing::Keep).
    ///
    /// # Errors
    /// A value is missing and that is refused; no row is complete; or over a fifth of the rows repeat
    /// a time, as when several series are stacked.
    pub fn without_missing(mut self, missing: Missing) -> Result<Self, Error> {
        if let Some(report) = &self.repeated {
            return Err(Error::setting(report));
        }
        if missing == Missing::Keep {
            return Ok(self);
        }
        let gap = |table: &Self, row: usize| {
            table.columns.iter().position(|column| column.values[row].is_nan())
        };
        let gaps = |table: &Self| {
            (0..table.rows()).map(|row| gap(table, row).is_some()).collect::<Vec<bool>>()
        };
        let Some(first) = (0..self.rows()).find(|&row| gap(&self, row).is_some()) else {
            return Ok(self);
        };
        memory::room(10 * self.rows())?;
        let mut is_gap = gaps(&self);
        let name = quoted(&self.columns[gap(&self, first).unwrap_or(0)].name);
        let (place, count) = (
            self.place(first).unwrap_or_default(),
            is_gap.iter().filter(|&&is_gap| is_gap).count(),
        );
        if missing == Missing::Error {
            return Err(Error::line(
                self.lines[first],
                format!(
                    "the column {name} has no value; {} in all, which --missing drop or interpolate would mend",
                    counted(count, "such row")
                ),
            ));
        }
        if missing == Missing::Interpolate {
            self.columns.iter_mut().for_each(|column| interpolate(&mut column.values));
            is_gap = gaps(&self);
        }
        let dropped = is_gap.iter().filter(|&&is_gap| is_gap).count();
        if let Some(empty) =
            self.columns.iter().find(|it| it.values.iter().all(|value| value.is_nan()))
        {
            let name = quoted(&empty.name);
            return Err(Error::setting(format!(
                "the column {name} has no values, so no row has a value in every chosen column"
            )));
        }
        if dropped == self.rows() {
            return Err(Error::setting(format!(
                "no row has a value in every chosen column; {name} is the first to lack one"
            )));
        }
        match missing {
            Missing::Interpolate => self.warnings.warn("interpolated-rows", format!("missing values were interpolated in {}, and {dropped} at the ends dropped; the first is at {place}", counted(count - dropped, "row"))),
            _ => self.warnings.warn("dropped-rows", format!("dropped {} with a missing value, the first at {place}; the rest are treated as evenly spaced (see --missing)", counted(count, "row"))),
        }
        self.positions.get_or_insert_with(|| (0..is_gap.len()).collect());
        self.keep(&|row| !is_gap[row]);
        Ok(self)
    }

    fn keep(&mut self, is_kept: &dyn Fn(usize) -> bool) {
        fn retain<T>(values: &mut Vec<T>, is_kept: &dyn Fn(usize) -> bool) {
            let mut rows = 0..;
            values.retain(|_| rows.next().is_some_and(is_kept));
        }
        retain(&mut self.lines, is_kept);
        self.positions.iter_mut().for_each(|positions| retain(positions, is_kept));
        self.time.iter_mut().for_each(|time| retain(&mut time.keys, is_kept));
        self.columns.iter_mut().for_each(|column| retain(&mut column.values, is_kept));
    }
}

fn interpolate(values: &mut [f64]) {
    let mut known: Option<usize> = None;
    for row in 0..values.len() {
        if values[row].is_nan() {
            continue;
        }
        if let Some(before) = known.replace(row) {
            for between in before + 1..row {
                let share = (between - before) as f64 / (row - before) as f64;
                values[between] = (1.0 - share) * values[before] + share * values[row];
            }
        }
    }
}
