//! From the flags of a command that reads a file to the data that it analyses.

mod data;
mod flags;

pub(crate) use data::Data;
pub(crate) use flags::{Input, SeasonFlag};

use crate::report::Report;
use crate::session::Session;
use anyhow::{Context, Result, bail, ensure};
use fts_core::check;
use fts_io::{Missing, Source, Table};
use std::io::Read;

impl Input {
    /// The file's name, without its folders.
    pub(crate) fn name(&self) -> String {
        let name = self.file.file_name().unwrap_or(self.file.as_os_str()).to_string_lossy();
        if name == "-" { "standard input".into() } else { fts_io::printable(&name) }
    }

    /// The rows between the dates of the columns that `choose` picks, with missing values as NaN.
    pub(crate) fn table(
        &self,
        session: &mut Session,
        choose: impl FnOnce(&Source<'_>) -> Result<Vec<usize>>,
    ) -> Result<Table> {
        if self.missing() == Missing::Keep && !self.skips_gaps {
            let advice = "--missing keep is for `fts arfima` and `fts fou ml`, whose likelihoods skip gaps; here use drop or interpolate";
            return Err(crate::usage(advice));
        }
        session.files.reads(&self.file)?;
        // Columns that are read one by one need standard input more than once.
        let (is_piped, mut kept) = (self.file.as_os_str() == "-", Vec::new());
        if is_piped && self.all_columns {
            std::io::stdin().read_to_end(&mut kept).with_context(|| self.name())?;
        }
        let open = || -> Result<Source<'_>> {
            Ok(match is_piped {
                true if self.all_columns => self.reader().open(&kept[..])?,
                true => self.reader().open(std::io::stdin().lock())?,
                false => self.reader().open(std::fs::File::open(&self.file)?)?,
            })
        };
        let read = || -> Result<Table> {
            let source = open()?;
            let (mut columns, names) = (choose(&source)?, source.names().to_vec());
            if let Some(at) =
                (1..columns.len().min(1000)).find(|&at| columns[..at].contains(&columns[at]))
            {
                bail!("the column `{}` is chosen twice", names[columns[at]]);
            }
            let table = match source.read(&columns) {
                Err(error) if self.all_columns => {
                    let failures = failures(&columns, &|columns| Ok(open()?.read(columns)?));
                    ensure!(failures.len() < columns.len(), error);
                    for (column, error) in failures {
                        session.skip(&names[column], &error);
                        columns.retain(|&kept| kept != column);
                    }
                    open()?.read(&columns)?
                }
                table => table?,
            };
            // The commands keep a copy or two: as a matrix, without gaps, or as their result.
            check::room("the table", table.rows() * (table.columns().len() + 3))?;
            Ok(table.between(self.from.as_deref(), self.to.as_deref())?)
        };
        read().with_context(|| self.name())
    }

    /// The columns named by `-c`, or else every numeric one.
    pub(crate) fn named_or_all(&self, source: &Source<'_>) -> Result<Vec<usize>> {
        Ok(source.named_or_numeric(&self.column)?)
    }

    /// The columns named by `-c`, or else the only numeric one that is not `taken`.
    pub(crate) fn named_or_only(&self, source: &Source<'_>, taken: &[usize]) -> Result<Vec<usize>> {
        let mut columns = self.named_or_all(source)?;
        if self.column.is_empty() {
            columns.retain(|column| !taken.contains(column));
            ensure!(
                columns.len() == 1 || self.all_columns && !columns.is_empty(),
                "choose a column with -c, or all with --all-columns; the numeric ones are {}",
                source.list(&source.numeric_columns())
            );
        }
        Ok(columns)
    }

    /// Whether the columns are all that the file or `--by` gives, so that one may fail alone.
    pub(crate) fn takes_all(&self) -> bool {
        self.all_columns || self.by.is_some()
    }

    pub(crate) fn treats_missing(&self) -> bool {
        self.missing.is_some()
    }

    /// Deals with missing values, and reports what was done to the file.
    pub(crate) fn complete(&self, session: &mut Session, table: Table) -> Result<Table> {
        let table = table.without_missing(self.missing()).with_context(|| self.name())?;
        table.changes().iter().for_each(|change| session.note(change));
        session.warn_of(&table, "");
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

    /// The complete table, with the logarithms of all but the last `plain` columns if they were
    /// asked for. With `--all-columns`, a column that would fail the others is left out.
    pub(crate) fn load(
        &self,
        session: &mut Session,
        plain: usize,
        choose: impl FnOnce(&Source<'_>) -> Result<Vec<usize>>,
    ) -> Result<Data> {
        if plain > 0 && self.by.is_some() {
            return Err(crate::usage(
                "--by cannot spread regressors; keep one series with --where",
            ));
        }
        let mut table = self.table(session, choose)?;
        if self.all_columns {
            let count = table.columns().len() - plain.min(table.columns().len());
            let present = |at: usize| {
                table.columns()[at].values().iter().filter(|value| !value.is_nan()).count()
            };
            let fullest = (0..count).map(present).max().unwrap_or(0);
            let check = |at: usize| {
                let own = present(at);
                ensure!(
                    2 * own >= fullest,
                    "it has only {own} values where another has {fullest}, and the columns share their rows here; choose it with -c"
                );
                self.alone(&table, at)
            };
            let faults: Vec<_> = (0..count).map(|at| check(at).err()).collect();
            if faults.iter().any(Option::is_none) {
                let mut faults = faults.into_iter();
                table.retain_columns(|column| {
                    faults
                        .next()
                        .flatten()
                        .map(|error| session.skip(column.name(), &error))
                        .is_none()
                });
            }
        }
        let mut table = self.complete(session, table)?;
        let count = table.columns().len().saturating_sub(plain);
        self.take_logs(&mut table, count)?;
        Ok(Data(table))
    }

    /// One column of `table`, without the rows that it alone lacks.
    pub(crate) fn alone(&self, table: &Table, column: usize) -> Result<Data> {
        let mut table = table
            .only(column)
            .context("there is no such column")?
            .without_missing(self.missing())?;
        self.take_logs(&mut table, 1)?;
        Ok(Data(table))
    }

    /// The columns of `table` with these `names`, in the rows that they all have.
    pub(crate) fn common(&self, mut table: Table, names: &[&str]) -> Result<Data> {
        table.retain_columns(|column| names.contains(&column.name()));
        let mut table = table.without_missing(self.missing())?;
        self.take_logs(&mut table, names.len())?;
        Ok(Data(table))
    }

    /// For a command that treats each column alone, and writes them side by side.
    pub(crate) fn each(&self, session: &mut Session) -> Result<Data> {
        self.load(session, 0, |source| self.named_or_only(source, &[]))
    }

    /// What `analyse` gives for each column, with the column's name. With `--all-columns`, each
    /// column keeps the rows that others lack, and one that fails is left out with a warning.
    pub(crate) fn analyse<T>(
        &self,
        session: &mut Session,
        mut analyse: impl FnMut(&mut Session, &Data) -> Result<T>,
    ) -> Result<Vec<(String, T)>> {
        if !self.takes_all() {
            let data = self.each(session)?;
            let one = |session: &mut Session, at: usize| match data
                .0
                .only(at)
                .filter(|_| data.0.columns().len() > 1)
            {
                Some(table) => analyse(session, &Data(table)),
                None => analyse(session, &data),
            };
            return self.over_columns(session, &data.names(), one);
        }
        let all = Data(self.table(session, |source| self.named_or_only(source, &[]))?);
        all.0.changes().iter().for_each(|change| session.note(change));
        session.warn_of(&all.0, "");
        self.over_columns(session, &all.names(), |session, at| {
            let data = self.alone(&all.0, at)?;
            session.warn_of(&data.0, &format!("{}: ", data.names()[0]));
            analyse(session, &data)
        })
    }

    /// One report for each column, under `results`.
    pub(crate) fn results(
        &self,
        session: &mut Session,
        mut analyse: impl FnMut(&Session, &Data) -> Result<Report>,
    ) -> Result<Report> {
        let each =
            self.analyse(session, |session, data| Ok(analyse(session, data)?.dated(data, 0)))?;
        Ok(Report::list("results", "column", each))
    }

    /// Runs `analyse` on the position of each of `names`. A failure ends the command, unless it is
    /// of some columns among `--all-columns`.
    pub(crate) fn over_columns<T>(
        &self,
        session: &mut Session,
        names: &[&str],
        mut analyse: impl FnMut(&mut Session, usize) -> Result<T>,
    ) -> Result<Vec<(String, T)>> {
        let (mut done, mut failed) = (Vec::new(), Vec::new());
        for (at, &name) in names.iter().enumerate() {
            match analyse(session, at) {
                Ok(result) => done.push((name.to_owned(), result)),
                Err(error) if self.takes_all() && !error.is::<crate::Usage>() => {
                    failed.push((name, error))
                }
                Err(error) => return Err(error.context(format!("the column `{name}`"))),
            }
        }
        if done.is_empty() && !failed.is_empty() {
            let (name, error) = failed.swap_remove(0);
            return Err(error.context(format!("no column gave a result, starting with `{name}`")));
        }
        failed.iter().for_each(|(name, error)| session.skip(name, error));
        Ok(done)
    }

    /// Refuses several columns for a flag that takes one.
    pub(crate) fn require_one(&self, flag: &str) -> Result<()> {
        match self.column.len() > 1 || self.takes_all() {
            true => Err(crate::usage(format!("{flag} takes one column at a time"))),
            false => Ok(()),
        }
    }

    /// For a command that treats the columns together.
    pub(crate) fn together(&self, session: &mut Session) -> Result<Data> {
        let data = self.load(session, 0, |source| self.named_or_all(source))?;
        if self.column.is_empty() && !self.takes_all() && data.0.columns().len() > 2 {
            session.note(format_args!(
                "using all {} numeric columns; -c chooses some",
                data.0.columns().len()
            ));
        }
        Ok(data)
    }
}

/// The `columns` that cannot be read, found by halving, so that a wide file is read few times.
fn failures(
    columns: &[usize],
    read: &dyn Fn(&[usize]) -> Result<Table>,
) -> Vec<(usize, anyhow::Error)> {
    match (read(columns), columns) {
        (Ok(_), _) | (_, []) => Vec::new(),
        (Err(error), &[column]) => vec![(column, error)],
        (Err(_), _) => {
            let (left, right) = columns.split_at(columns.len() / 2);
            [left, right].into_iter().flat_map(|half| failures(half, read)).collect()
        }
    }
}
