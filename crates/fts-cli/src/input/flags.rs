//! The flags of every command that reads a file.

use crate::values;
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fts_core::maybe::Maybe;
use fts_io::{DateOrder, Decimal, Delimiter, Layout, Missing, Reader, RowOrder};
use std::path::PathBuf;
use std::str::FromStr;

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MissingFlag {
    Drop,
    Error,
    Interpolate,
    Keep,
}

/// One of the reader's choices, which the help lists.
fn one_of<T>(names: &'static [&'static str]) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err = fts_io::Error> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

fn condition(text: &str) -> Result<(String, String), &'static str> {
    let (column, value) = text.split_once('=').ok_or("it must be COLUMN=VALUE")?;
    Ok((column.into(), value.into()))
}

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct Input {
    /// A text, spreadsheet, Stata or Parquet file, which may be in gzip or zip; - is standard input
    #[arg(help_heading = "Arguments")]
    pub(crate) file: PathBuf,
    /// A column, by name in any letter case or by position from 1; repeat it for more
    #[arg(short, long, value_name = "NAME")]
    pub(crate) column: Vec<String>,
    /// Take every numeric column; where each is analysed alone, one that fails is left out
    #[arg(long, conflicts_with = "column")]
    pub(crate) all_columns: bool,
    /// Keep the rows with this text in this column; repeat it for more
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = condition)]
    conditions: Vec<(String, String)>,
    /// Spread the chosen column into one series for each value of this column
    #[arg(long, value_name = "COLUMN")]
    pub(crate) by: Option<String>,
    /// Take natural logarithms first
    #[arg(long)]
    pub(crate) log: bool,
    /// Start here, such as 2008, 2008Q4 or 2008-10-01
    #[arg(long, value_name = "DATE")]
    pub(super) from: Option<String>,
    /// End here; 2012 means the end of that year
    #[arg(long, value_name = "DATE")]
    pub(super) to: Option<String>,
    /// What to do with rows that lack a value; keep is for models that skip gaps exactly [default: drop]
    #[arg(long)]
    pub(super) missing: Option<MissingFlag>,
    /// A further spelling of a missing value, such as -999; repeat it for more
    #[arg(long, value_name = "TEXT", hide_short_help = true)]
    na: Vec<String>,
    /// Take values that look like missing-value codes, such as -99.9, as data
    #[arg(long, hide_short_help = true)]
    keep_codes: bool,
    /// A column for each series; a column for each month; or the times across the header
    #[arg(long, value_parser = one_of::<Layout>(Layout::NAMES), hide_short_help = true)]
    layout: Option<Layout>,
    /// One of several tables, by its place from 1 or by a part of its title [default: the longest]
    #[arg(long, value_name = "N|NAME", hide_short_help = true)]
    table: Option<String>,
    /// The order of rows whose times are not understood
    #[arg(long, value_name = "ORDER", value_parser = one_of::<RowOrder>(RowOrder::NAMES), hide_short_help = true)]
    row_order: Option<RowOrder>,
    /// The time column, or none to keep the file's order
    #[arg(long, value_name = "NAME", hide_short_help = true)]
    time: Option<String>,
    /// The order of dates such as 01/02/03
    #[arg(long, value_name = "ORDER", value_parser = one_of::<DateOrder>(DateOrder::NAMES), hide_short_help = true)]
    date_order: Option<DateOrder>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = one_of::<Decimal>(Decimal::NAMES), hide_short_help = true)]
    decimal: Option<Decimal>,
    /// comma, semicolon, tab, space, none or one character
    #[arg(long, hide_short_help = true)]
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
    /// Whether the command can skip gaps.
    #[arg(skip)]
    pub(super) skips_gaps: bool,
}

impl Input {
    /// The flags that read `file` with none set.
    pub(crate) fn plain(file: PathBuf) -> Self {
        Self { file, missing: Some(MissingFlag::Error), ..Self::default() }
    }

    /// Allows `--missing keep`, and makes it the default if `by_default`. Says whether it holds.
    pub(crate) fn allow_gaps(&mut self, by_default: bool) -> bool {
        self.skips_gaps = true;
        self.missing = self.missing.or(by_default.then_some(MissingFlag::Keep));
        self.missing == Some(MissingFlag::Keep)
    }

    pub(super) fn reader(&self) -> Reader {
        let reader = self.na.iter().fold(Reader::new(), |reader, spelling| reader.na(spelling));
        (self
            .conditions
            .iter()
            .fold(reader, |reader, (column, value)| reader.keep_where(column, value)))
        .keep_codes(self.keep_codes)
        .maybe(self.by.as_deref(), Reader::by)
        .maybe(self.layout, Reader::layout)
        .maybe(self.table.as_deref(), Reader::table)
        .maybe(self.row_order, Reader::row_order)
        .maybe(self.time.as_deref(), Reader::time)
        .maybe(self.date_order, Reader::date_order)
        .maybe(self.decimal, Reader::decimal)
        .maybe(self.delimiter, Reader::delimiter)
        .maybe(self.encoding.as_deref(), Reader::encoding)
        .maybe(self.sheet.as_deref(), Reader::sheet)
        .maybe(self.header, Reader::header)
        .maybe(self.last_line, Reader::last_line)
    }

    pub(super) fn missing(&self) -> Missing {
        self.missing.map_or(Missing::Drop, |flag| {
            [Missing::Drop, Missing::Error, Missing::Interpolate, Missing::Keep][flag as usize]
        })
    }
}

#[derive(Debug, Clone, Copy, clap::Args)]
pub(crate) struct SeasonFlag {
    /// First remove the means of a season of this many rows, such as 12 or 365.25
    #[arg(long, value_name = "P", value_parser = values::period)]
    pub(super) season: Option<f64>,
}
