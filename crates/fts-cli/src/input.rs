//! The flags of every command that reads a file, and the data that they give.

use crate::report::Report;
use crate::series::{self, Series};
use crate::session::Session;
use anyhow::{Context, Result, bail, ensure};
use clap::ValueEnum;
use fts_core::maybe::Maybe;
use fts_io::{DateOrder, Decimal, Delimiter, Missing, Reader, Source, Table};
use ndarray::Array2;
use std::path::PathBuf;

#[derive(Debug, Clone, Copy, ValueEnum)]
enum MissingFlag {
    Drop,
    Error,
    Interpolate,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum DecimalFlag {
    Point,
    Comma,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum DateOrderFlag {
    Dmy,
    Mdy,
    Ymd,
}

fn delimiter(text: &str) -> Result<Delimiter, &'static str> {
    Ok(match text.as_bytes() {
        b"comma" => Delimiter::Character(b','),
        b"semicolon" => Delimiter::Character(b';'),
        b"tab" | b"\\t" => Delimiter::Character(b'\t'),
        b"space" | b" " => Delimiter::Whitespace,
        b"none" => Delimiter::None,
        &[character] => Delimiter::Character(character),
        _ => return Err("it must be comma, semicolon, tab, space, none or one character"),
    })
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct Input {
    /// A CSV, text, xlsx or Stata file; - is standard input
    #[arg(help_heading = "Arguments")]
    pub(crate) file: PathBuf,
    /// A column, by name in any letter case or by position from 1; repeat it for more
    #[arg(short, long, value_name = "NAME")]
    pub(crate) column: Vec<String>,
    /// Take natural logarithms first
    #[arg(long)]
    pub(crate) log: bool,
    /// Start here, such as 2008, 2008Q4 or 2008-10-01
    #[arg(long, value_name = "DATE")]
    from: Option<String>,
    /// End here; 2012 means the end of that year
    #[arg(long, value_name = "DATE")]
    to: Option<String>,
    /// What to do with rows that lack a value [default: drop]
    #[arg(long)]
    missing: Option<MissingFlag>,
    /// A further spelling of a missing value, such as -999; repeat it for more
    #[arg(long, value_name = "TEXT", hide_short_help = true)]
    na: Vec<String>,
    /// The time column, or none to keep the file's order
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    time: Option<String>,
    /// The order of dates such as 01/02/03
    #[arg(long, value_name = "ORDER", hide_short_help = true)]
    date_order: Option<DateOrderFlag>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", hide_short_help = true)]
    decimal: Option<DecimalFlag>,
    /// comma, semicolon, tab, space, none or one character
    #[arg(long, value_parser = delimiter, hide_short_help = true)]
    delimiter: Option<Delimiter>,
    /// The encoding of a text file, such as windows-1250
    #[arg(long, value_name = "LABEL", hide_short_help = true)]
    encoding: Option<String>,
    /// The sheet of a workbook, by name or position
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    sheet: Option<String>,
    /// The line that names the columns; 0 if there is none
    #[arg(long, value_name = "LINE", hide_short_help = true)]
    header: Option<u32>,
    /// Ignore everything after this line
    #[arg(long, value_name = "LINE", hide_short_help = true)]
    last_line: Option<u32>,
}

impl Input {
    /// The file's name, without its folders.
    pub(crate) fn name(&self) -> String {
        let name = self.file.file_name().unwrap_or(self.file.as_os_str()).to_string_lossy();
        if name == "-" { "standard input".into() } else { name.replace(char::is_control, " ") }
    }

    /// The rows between the dates of the columns that `choose` picks, with missing values as NaN.
    pub(crate) fn table(
        &self,
        session: &mut Session,
        choose: impl FnOnce(&Source<'_>) -> Result<Vec<usize>>,
    ) -> Result<Table> {
        session.claim(Some(&self.file))?;
        let reader = (self.na.iter().fold(Reader::new(), |reader, spelling| reader.na(spelling)))
            .maybe(self.time.as_deref(), Reader::time)
            .maybe(
                self.date_order
                    .map(|order| [DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd][order as usize]),
                Reader::date_order,
            )
            .maybe(
                self.decimal.map(|mark| [Decimal::Point, Decimal::Comma][mark as usize]),
                Reader::decimal,
            )
            .maybe(self.delimiter, Reader::delimiter)
            .maybe(self.encoding.as_deref(), Reader::encoding)
            .maybe(self.sheet.as_deref(), Reader::sheet)
            .maybe(self.header, Reader::header)
            .maybe(self.last_line, Reader::last_line);
        let read = || -> Result<Table> {
            let source = if self.file.as_os_str() == "-" {
                reader.open(std::io::stdin().lock())?
            } else {
                reader.open(std::fs::File::open(&self.file)?)?
            };
            let columns = choose(&source)?;
            if let Some(at) =
                (1..columns.len().min(1000)).find(|&at| columns[..at].contains(&columns[at]))
            {
                bail!("the column `{}` is chosen twice", source.names()[columns[at]]);
            }
            Ok(source.read(&columns)?.between(self.from.as_deref(), self.to.as_deref())?)
        };
        read().with_context(|| self.name())
    }

    /// The columns named by `-c`, or else every numeric one.
    pub(crate) fn named_or_all(&self, source: &Source<'_>) -> Result<Vec<usize>> {
        let named =
            self.column.iter().map(|name| source.find(name)).collect::<Result<Vec<_>, _>>()?;
        let columns = if named.is_empty() { source.numeric_columns() } else { named };
        ensure!(
            !columns.is_empty(),
            "no column but the time holds numbers; the columns are {}",
            source.list(&Vec::from_iter(0..source.names().len()))
        );
        Ok(columns)
    }

    /// The columns named by `-c`, or else the only numeric one that is not `taken`.
    pub(crate) fn named_or_only(&self, source: &Source<'_>, taken: &[usize]) -> Result<Vec<usize>> {
        let mut columns = self.named_or_all(source)?;
        if self.column.is_empty() {
            columns.retain(|column| !taken.contains(column));
            ensure!(
                columns.len() == 1,
                "choose a column with -c; the numeric ones are {}",
                source.list(&source.numeric_columns())
            );
        }
        Ok(columns)
    }

    pub(crate) fn treats_missing(&self) -> bool {
        self.missing.is_some()
    }

    /// Deals with missing values, and reports what was done to the file.
    pub(crate) fn complete(&self, session: &mut Session, table: Table) -> Result<Table> {
        let missing = self.missing.map_or(Missing::Drop, |flag| {
            [Missing::Drop, Missing::Error, Missing::Interpolate][flag as usize]
        });
        let table = table.without_missing(missing).with_context(|| self.name())?;
        table.changes().iter().for_each(|change| session.note(change));
        session.warn_of(&table);
        Ok(table)
    }

    /// Takes the logarithms of the first `count` columns, if they were asked for.
    pub(crate) fn take_logs(&self, table: &mut Table, count: usize) -> Result<()> {
        for at in (0..count).filter(|_| self.log) {
            let column = &table.columns()[at];
            if let Some(row) = column.values().iter().position(|&value| value <= 0.0) {
                bail!(
                    "{}: {}: `{}` is {}, but --log needs positive values",
                    self.name(),
                    table.place(row).unwrap_or_default(),
                    column.name(),
                    column.values()[row]
                );
            }
            table.columns_mut()[at].values_mut().iter_mut().for_each(|value| *value = value.ln());
        }
        Ok(())
    }

    fn load(
        &self,
        session: &mut Session,
        choose: impl FnOnce(&Source<'_>) -> Result<Vec<usize>>,
    ) -> Result<Data> {
        let table = self.table(session, choose)?;
        let mut table = self.complete(session, table)?;
        let count = table.columns().len();
        self.take_logs(&mut table, count)?;
        Ok(Data(table))
    }

    /// For a command that treats each column alone.
    pub(crate) fn each(&self, session: &mut Session) -> Result<Data> {
        self.load(session, |source| self.named_or_only(source, &[]))
    }

    /// For a command that treats the columns together.
    pub(crate) fn together(&self, session: &mut Session) -> Result<Data> {
        let data = self.load(session, |source| self.named_or_all(source))?;
        if self.column.is_empty() && data.0.columns().len() > 2 {
            session.note(format_args!(
                "using all {} numeric columns; -c chooses some",
                data.0.columns().len()
            ));
        }
        Ok(data)
    }
}

/// Columns with no value missing.
pub(crate) struct Data(pub(crate) Table);

impl Data {
    pub(crate) fn names(&self) -> Vec<&str> {
        self.0.columns().iter().map(|column| column.name()).collect()
    }

    pub(crate) fn values(&self, column: usize) -> &[f64] {
        self.0.columns()[column].values()
    }

    /// The columns from `first` on.
    pub(crate) fn matrix(&self, first: usize) -> Array2<f64> {
        let columns = &self.0.columns()[first..];
        Array2::from_shape_fn((self.0.rows(), columns.len()), |(row, column)| {
            columns[column].values()[row]
        })
    }

    /// Refuses several columns for a flag that takes one.
    pub(crate) fn require_one(&self, flag: &str) -> Result<()> {
        if self.0.columns().len() == 1 {
            Ok(())
        } else {
            Err(crate::usage(format!("{flag} takes one column at a time")))
        }
    }

    /// One report for each of the first `count` columns, under `results`.
    pub(crate) fn results(
        &self,
        count: usize,
        mut analyse: impl FnMut(&str, &[f64]) -> Result<Report>,
    ) -> Result<Report> {
        let each = self.0.columns().iter().take(count).map(|column| {
            let report = analyse(column.name(), column.values())
                .with_context(|| format!("the column `{}`", column.name()))?;
            Ok((column.name().to_owned(), report))
        });
        Ok(Report::list("results", "column", each.collect::<Result<_>>()?))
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
