//! The flags of every command that reads a file.

use crate::values;
use clap::ValueEnum;
use fts_core::maybe::Maybe;
use fts_io::{DateOrder, Decimal, Delimiter, Missing, Reader};
use std::path::PathBuf;

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum MissingFlag {
    Drop,
    Error,
    Interpolate,
    Keep,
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

#[derive(Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading the file")]
pub(crate) struct Input {
    /// A CSV, text, xlsx or Stata file; - is standard input
    #[arg(help_heading = "Arguments")]
    pub(crate) file: PathBuf,
    /// A column, by name in any letter case or by position from 1; repeat it for more
    #[arg(short, long, value_name = "NAME")]
    pub(crate) column: Vec<String>,
    /// Take every numeric column; where each is analysed alone, one that fails is left out
    #[arg(long, conflicts_with = "column")]
    pub(crate) all_columns: bool,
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
        (self.na.iter().fold(Reader::new(), |reader, spelling| reader.na(spelling)))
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
