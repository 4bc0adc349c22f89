//! The one pass over a file's rows.

use crate::cell::{self, Kind};
use crate::error::{counted, quoted};
use crate::layout::{Layout, Line, looks_numeric};
use crate::numbers::Numbers;
use crate::source::{self, Format, Lines};
use crate::times::Times;
use crate::warnings::Warnings;
use crate::{Column, Decimal, Delimiter, Error, MAX_VALUES, Reader, Table};
use std::io::Read;

/// The table must begin within so many lines that are not blank, and is recognised from them.
const PREVIEW_LINES: usize = 2000;
const PREVIEW_BYTES: usize = 1 << 20;
/// So many lines of text may follow the table.
const MAX_FOOTER: usize = 1000;
const TOTALS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "average", "mean", "gesamt"];

/// A file whose columns are known, and whose rows are still to be read.
pub struct Source<'a> {
    settings: Reader,
    format: Format,
    lines: Lines<'a>,
    preview: Vec<Line>,
    layout: Layout,
    notes: Vec<String>,
}

impl std::fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Source").field("names", &self.names()).finish_non_exhaustive()
    }
}

impl<'a> Source<'a> {
    pub(crate) fn new(settings: Reader, input: Box<dyn Read + 'a>) -> Result<Self, Error> {
        let (mut notes, mut preview, mut text, mut bytes) =
            (Vec::new(), Vec::new(), String::new(), 0);
        let (mut lines, format) = source::open(&settings, input, &mut notes)?;
        while (preview.len() < PREVIEW_LINES && bytes < PREVIEW_BYTES || preview.len() < 6)
            && let Some(line) = lines.next(&mut text)?
            && settings.last_line.is_none_or(|last| line <= last)
        {
            if !text.trim().is_empty() {
                bytes += text.len();
                preview.push((line, text.clone()));
            }
        }
        let layout = Layout::new(&settings, format, &preview, &mut notes)?;
        Ok(Self { settings, format, lines, preview, layout, notes })
    }

    /// The names of all the columns. One without a name is called `column1` and so on, and repeated
    /// names are told apart as `price`, `price_2`.
    pub fn names(&self) -> &[String] {
        &self.layout.names.shown
    }

    /// The position, from 0, of the column with this name in any letter case, or this number from 1.
    ///
    /// # Errors
    /// There is none. The error lists those that there are.
    pub fn find(&self, name: &str) -> Result<usize, Error> {
        self.layout.names.find(name)
    }

    /// The positions of the columns that hold numbers in the first rows, and are not the time.
    pub fn numeric_columns(&self) -> Vec<usize> {
        let is_time = |column: usize| {
            self.layout.time.as_ref().is_some_and(|time| time.columns().any(|own| own == column))
        };
        (0..self.names().len())
            .filter(|&column| self.layout.kinds[column] == Kind::Number && !is_time(column))
            .collect()
    }

    /// The names of `columns` with their numbers from 1, for a message.
    #[doc(hidden)]
    pub fn list(&self, columns: &[usize]) -> String {
        self.layout.names.list(
            columns
                .iter()
                .copied()
                .filter(|&column| column < self.names().len())
                .collect::<Vec<_>>()
                .into_iter(),
        )
    }

    /// Reads the columns at these positions, in time order.
    ///
    /// # Errors
    /// A row has text in one of them, too many fields or no time; numbers or dates are ambiguous; or
    /// the file is past a limit.
    pub fn read(mut self, columns: &[usize]) -> Result<Table, Error> {
        if let Some(column) = columns.iter().find(|&&column| column >= self.names().len()) {
            return Err(Error::UnknownColumn {
                name: format!("{} (index {column})", column.saturating_add(1)),
                available: self.layout.names.list(0..self.names().len()),
            });
        }
        let decimal = self.settings.decimal.or(self.layout.decimal).unwrap_or(Decimal::Point);
        let mut rows = Rows {
            layout: &self.layout,
            format: self.format,
            numbers: columns.iter().map(|&column| (column, Numbers::new(&self.settings))).collect(),
            times: self
                .layout
                .time
                .clone()
                .map(|time| Times::new(time, self.settings.date_order, decimal)),
            numeric: self.numeric_columns(),
            lines: Vec::new(),
            fields: Vec::new(),
            footer: None,
            short_rows: None,
        };
        for (line, text) in self.preview.iter().filter(|(line, _)| *line >= self.layout.first_line)
        {
            rows.add(*line, text)?;
        }
        let mut text = String::new();
        while let Some(line) = self.lines.next(&mut text)?
            && self.settings.last_line.is_none_or(|last| line <= last)
        {
            rows.add(line, &text)?;
        }
        let mut warnings = Warnings::default();
        if let Some(line) = self.lines.first_spanning {
            let message = format!(
                "a quoted field in line {line} spans several lines; check that its quotes are right"
            );
            warnings.warn("multi-line-field", message);
        }
        rows.finish(self.notes, warnings)
    }
}

/// Lines that are not data. They are a footer if no data follow.
struct Footer {
    first: Line,
    count: usize,
    /// The error if data do follow.
    fault: String,
}

struct Rows<'a> {
    layout: &'a Layout,
    format: Format,
    numbers: Vec<(usize, Numbers)>,
    times: Option<Times>,
    numeric: Vec<usize>,
    lines: Vec<u32>,
    fields: Vec<std::ops::Range<usize>>,
    footer: Option<Footer>,
    /// The first line with too few fields, and their count.
    short_rows: Option<(u32, usize)>,
}

impl Rows<'_> {
    fn add(&mut self, line: u32, text: &str) -> Result<(), Error> {
        let Layout { delimiter, names, header_text, usual_len, .. } = self.layout;
        cell::split(text, *delimiter, &mut self.fields);
        let fields = &self.fields;
        let field = |column: usize| fields.get(column).map_or("", |range| &text[range.clone()]);
        let is_blank = fields.iter().all(|range| range.is_empty()) && text.trim() != "\"\""
            || text == "\u{1a}";
        if is_blank
            || !text.starts_with(|c: char| c.is_ascii_digit())
                && (cell::comment(text).is_some()
                    || header_text.as_deref() == Some(text.trim_start_matches('\u{feff}')))
        {
            return Ok(());
        }

        let is_words = |text: &str| {
            cell::number::plain(text).is_none()
                && matches!(Kind::of(text), Kind::Text | Kind::Date)
                && !looks_numeric(text)
        };
        let has_number = || {
            self.numeric.iter().any(|&column| {
                cell::number::plain(field(column)).is_some()
                    || Kind::of(field(column)) == Kind::Number
            })
        };
        let fault = match self.times.as_mut().map(|times| (times.push(field), times.main_column()))
        {
            Some((Ok(()), _)) => None,
            Some((Err(column), main)) => {
                let fault = format!(
                    "{} in the column {} is not a time that is understood; --time none keeps the file's order",
                    quoted(field(column)),
                    quoted(&names.shown[column])
                );
                if column != main || looks_numeric(field(main)) && has_number() {
                    return Err(Error::line(line, fault));
                }
                Some(fault)
            }
            None => {
                let is_total = TOTALS
                    .iter()
                    .any(|word| word.eq_ignore_ascii_case(field(0).trim_end_matches(':')));
                let is_text = (0..fields.len()).any(|column| is_words(field(column)))
                    && (!has_number()
                        || (fields.len() < *usual_len || field(0).contains(':'))
                            && is_words(field(0))
                            && self.numeric.contains(&0));
                let is_labelled_gap = || {
                    fields.len() >= *usual_len
                        && self.numeric.iter().all(|&column| !is_words(field(column)))
                        && self.format == Format::Text
                        && self.numeric.iter().any(|&column| !field(column).is_empty())
                };
                let is_na =
                    || self.numbers.iter().all(|(column, numbers)| numbers.is_na(field(*column)));
                (is_total || is_text && !is_labelled_gap() && !is_na()).then(|| format!("{} is not a row of numbers; if it means a missing value, name it with --na", quoted(text)))
            }
        };
        match (fault, &mut self.footer) {
            (None, None) => {}
            (Some(fault), None) => {
                self.footer = Some(Footer { first: (line, text.into()), count: 1, fault });
                return Ok(());
            }
            (Some(_), Some(footer)) if footer.count < MAX_FOOTER => {
                footer.count += 1;
                return Ok(());
            }
            (_, Some(Footer { first, fault, .. })) => {
                return Err(Error::line(
                    first.0,
                    format!("{fault}. If the table ends above, add --last-line {}", first.0 - 1),
                ));
            }
        }

        let width = fields.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1);
        let is_short = fields.len() < names.len().min(*usual_len) && self.format == Format::Text;
        if width > names.len().max(*usual_len) && self.format == Format::Text
            || is_short && *delimiter == Delimiter::Whitespace
        {
            return Err(Error::line(
                line,
                format!(
                    "there are {}, but the table has {}",
                    counted(fields.len(), "field"),
                    counted(names.len(), "column")
                ),
            ));
        }
        if is_short {
            self.short_rows.get_or_insert((line, 0)).1 += 1;
        }
        if (self.lines.len() + 1) * self.numbers.len().max(1) > MAX_VALUES {
            return Err(Error::TooLarge {
                what: "the number of values in the chosen columns".into(),
                limit: MAX_VALUES as u64,
            });
        }
        self.lines.push(line);
        self.numbers.iter_mut().try_for_each(|(column, numbers)| {
            numbers.push(field(*column), line, &names.shown[*column])
        })
    }

    fn finish(self, mut notes: Vec<String>, mut warnings: Warnings) -> Result<Table, Error> {
        let Self { layout, numbers, lines, .. } = self;
        match self.footer {
            Some(Footer { first, fault, .. }) if lines.is_empty() => {
                return Err(Error::line(first.0, fault));
            }
            Some(Footer { first, count, .. }) => warnings.warn(
                "lines-below-table",
                format!(
                    "{} below the table, from line {}, {}, {} not read as data",
                    counted(count, "line"),
                    first.0,
                    quoted(&first.1),
                    if count == 1 { "was" } else { "were" }
                ),
            ),
            None if lines.is_empty() => return Err(Error::format("the table has no rows")),
            None => {}
        }
        if let Some((line, count)) = self.short_rows {
            warnings.warn(
                "short-rows",
                format!(
                    "{}, from line {line}, had too few fields; the last ones were taken as missing",
                    counted(count, "row")
                ),
            );
        }
        let time = self.times.map(|times| {
            let written = &layout.names.written[times.main_column()];
            let named = written
                .iter()
                .find(|name| name.eq_ignore_ascii_case("date"))
                .unwrap_or(&written[0]);
            let name = if named.is_empty() { "time" } else { named };
            notes.push(format!("the time is in the column {}", quoted(name)));
            times.finish(name, &lines, &mut notes)
        });
        let time = time.transpose()?;

        let typed = (self.format == Format::Cells).then_some(Decimal::Point);
        let elsewhere = layout
            .decimal
            .or_else(|| numbers.iter().find_map(|(_, numbers)| numbers.decimal()))
            .or(typed);
        notes.extend((elsewhere == Some(Decimal::Comma)).then(|| "decimal commas".into()));
        let mut columns = Vec::new();
        for (column, numbers) in numbers {
            let name = layout.names.shown[column].clone();
            notes.extend(numbers.has_percent().then(|| {
                format!("the percentages of {} are read as written, so 5% is 5", quoted(&name))
            }));
            columns.push(Column {
                values: numbers.finish(&name, elsewhere, layout.delimiter, &mut warnings)?,
                name,
            });
        }
        let mut table = Table {
            columns,
            time,
            lines,
            notes,
            changes: Vec::new(),
            warnings,
            repeated: None,
            positions: None,
        };
        table.put_in_time_order();
        Ok(table)
    }
}
