use crate::{Error, Source};
use std::io::{self, Read};
use std::path::Path;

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
