use crate::{Error, Source};
use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

/// What separates the fields of a line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Delimiter {
    /// This ASCII character.
    Character(u8),
    /// Any run of spaces and tabs.
    Whitespace,
    /// Nothing: there is one column.
    None,
}

/// The decimal mark. The other of the two may separate thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Decimal {
    /// As in 1,234.5.
    Point,
    /// As in 1.234,5.
    Comma,
}

/// The order of the parts of a date such as 01/02/03.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DateOrder {
    /// Day, month, year.
    Dmy,
    /// Month, day, year.
    Mdy,
    /// Year, month, day.
    Ymd,
}

/// How a table holds its series.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Layout {
    /// A column for each series, and a row for each time.
    Columns,
    /// A row for each year and a column for each month, which become one column, `value`.
    YearMonth,
    /// A row for each series, with the times in the header.
    Across,
}

/// The order of rows whose times are not understood.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RowOrder {
    /// The rows stay as they are.
    OldestFirst,
    /// The rows are reversed.
    NewestFirst,
}

/// Settings for reading a file. Whatever is not set is told from the file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Reader {
    pub(crate) delimiter: Option<Delimiter>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) date_order: Option<DateOrder>,
    pub(crate) encoding: Option<String>,
    pub(crate) sheet: Option<String>,
    pub(crate) header: Option<u32>,
    pub(crate) last_line: Option<u32>,
    pub(crate) time: Option<String>,
    pub(crate) na: Vec<String>,
    pub(crate) conditions: Vec<(String, String)>,
    pub(crate) by: Option<String>,
    pub(crate) layout: Option<Layout>,
    pub(crate) table: Option<String>,
    pub(crate) row_order: Option<RowOrder>,
    pub(crate) keep_codes: bool,
}

impl Reader {
    /// A reader with nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the delimiter of a text file.
    #[must_use]
    pub fn delimiter(self, delimiter: Delimiter) -> Self {
        Self { delimiter: Some(delimiter), ..self }
    }

    /// Sets the decimal mark.
    #[must_use]
    pub fn decimal(self, decimal: Decimal) -> Self {
        Self { decimal: Some(decimal), ..self }
    }

    /// Sets the order of dates written in numbers.
    #[must_use]
    pub fn date_order(self, date_order: DateOrder) -> Self {
        Self { date_order: Some(date_order), ..self }
    }

    /// Sets the encoding of a text file that has no byte-order mark, by a label such as `windows-1250`.
    #[must_use]
    pub fn encoding(self, label: &str) -> Self {
        Self { encoding: Some(label.into()), ..self }
    }

    /// Chooses a workbook's sheet, by name or by position from 1.
    #[must_use]
    pub fn sheet(self, sheet: &str) -> Self {
        Self { sheet: Some(sheet.into()), ..self }
    }

    /// Sets the line that names the columns, from 1; 0 if there is none.
    #[must_use]
    pub fn header(self, line: u32) -> Self {
        Self { header: Some(line), ..self }
    }

    /// Ignores everything after this line.
    #[must_use]
    pub fn last_line(self, line: u32) -> Self {
        Self { last_line: Some(line), ..self }
    }

    /// Chooses the time column, by name or position. With `none` the rows stay in the file's order.
    #[must_use]
    pub fn time(self, column: &str) -> Self {
        Self { time: Some(column.into()), ..self }
    }

    /// Adds a spelling of a missing value, such as `-999`.
    #[must_use]
    pub fn na(mut self, spelling: &str) -> Self {
        self.na.push(spelling.trim().into());
        self
    }

    /// Keeps the rows with this text in this column, as `--where` does. Conditions on different
    /// columns must all hold, and of those on one column, any.
    #[must_use]
    pub fn keep_where(mut self, column: &str, value: &str) -> Self {
        self.conditions.push((column.trim().into(), value.trim().into()));
        self
    }

    /// Spreads each column that is read into one for each value of this column, aligned on the time.
    #[must_use]
    pub fn by(self, column: &str) -> Self {
        Self { by: Some(column.into()), ..self }
    }

    /// Sets how the table holds its series.
    #[must_use]
    pub fn layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// Chooses one of several tables, by its place from 1 or by a part of its title.
    #[must_use]
    pub fn table(self, table: &str) -> Self {
        Self { table: Some(table.into()), ..self }
    }

    /// Sets the order of rows whose times are not understood.
    #[must_use]
    pub fn row_order(self, row_order: RowOrder) -> Self {
        Self { row_order: Some(row_order), ..self }
    }

    /// Takes values that look like missing-value codes, such as -99.9, as data.
    #[must_use]
    pub fn keep_codes(self, keep_codes: bool) -> Self {
        Self { keep_codes, ..self }
    }

    /// Reads the start of `input`, and finds the table in it.
    ///
    /// # Errors
    /// The input cannot be read, holds no table, is ambiguous or past a limit; or a setting does not fit it.
    pub fn open<'a>(&self, input: impl Read + 'a) -> Result<Source<'a>, Error> {
        Source::new(self.clone(), Box::new(input))
    }

    /// [`open`](Self::open) for a file.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_path(&self, path: impl AsRef<Path>) -> Result<Source<'static>, Error> {
        let path = path.as_ref();
        let named =
            |cause: io::Error| io::Error::new(cause.kind(), format!("{}: {cause}", path.display()));
        self.open(std::fs::File::open(path).map_err(named)?)
    }
}

/// Reads a choice as the `fts` program spells it.
macro_rules! choices {
    ($($type:ident { $($name:literal => $variant:ident),* })*) => {
        $(impl FromStr for $type {
            type Err = Error;

            fn from_str(text: &str) -> Result<Self, Error> {
                match text {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(Error::setting(format!("it must be one of: {}", [$($name),*].join(", ")))),
                }
            }
        }

        impl $type {
            /// The names that parse.
            #[doc(hidden)]
            pub const NAMES: &[&str] = &[$($name),*];
        })*
    };
}

choices! {
    Decimal { "point" => Point, "comma" => Comma }
    DateOrder { "dmy" => Dmy, "mdy" => Mdy, "ymd" => Ymd }
    Layout { "columns" => Columns, "year-month" => YearMonth, "across" => Across }
    RowOrder { "oldest-first" => OldestFirst, "newest-first" => NewestFirst }
}

impl FromStr for Delimiter {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(match text.as_bytes() {
            b"comma" => Self::Character(b','),
            b"semicolon" => Self::Character(b';'),
            b"tab" | b"\\t" => Self::Character(b'\t'),
            b"space" | b" " => Self::Whitespace,
            b"none" => Self::None,
            &[character] => Self::Character(character),
            _ => {
                let allowed = "it must be comma, semicolon, tab, space, none or one character";
                return Err(Error::setting(allowed));
            }
        })
    }
}
