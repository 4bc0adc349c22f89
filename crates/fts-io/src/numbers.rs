//! A column of numbers, read before its decimal mark is known.

use crate::cell::is_missing;
use crate::cell::number::{self, Readings};
use crate::error::{counted, quoted};
use crate::structure::looks_numeric;
use crate::warnings::Warnings;
use crate::{Decimal, Delimiter, Error, Reader, memory};

#[derive(Debug, Default)]
pub(crate) struct Numbers {
    /// NaN where missing. Until the mark is known, a field such as 1,234 is read with a decimal point.
    values: Vec<f64>,
    decimal: Option<Decimal>,
    /// For each value so far, the power of 1000 that a decimal comma would multiply it by.
    shifts: Vec<i8>,
    /// The first field that has two readings, and whether its mark is a comma.
    undecided: Option<(u32, String, bool)>,
    has_percent: bool,
    na: Vec<(String, Option<f64>)>,
    /// The first field with a mark after its number, and the count of such fields.
    marked: Option<(u32, String, usize)>,
    /// Words in place of the latest value. They are a remark if no row follows, and else an error.
    remark: Option<(u32, String)>,
}

impl Numbers {
    pub(crate) fn new(settings: &Reader) -> Self {
        let na = settings
            .na
            .iter()
            .map(|spelling| (spelling.clone(), number::plain(spelling)))
            .collect();
        Self { decimal: settings.decimal, na, ..Self::default() }
    }

    /// Whether the user named this as a missing value.
    pub(crate) fn is_na(&self, text: &str) -> bool {
        self.na.iter().any(|(spelling, value)| {
            spelling.eq_ignore_ascii_case(text) || value.is_some() && *value == number::plain(text)
        })
    }

    /// Adds a value. If the row `is_dated`, it is known to be one of data.
    pub(crate) fn push(
        &mut self,
        text: &str,
        line: u32,
        name: &str,
        is_dated: bool,
    ) -> Result<(), Error> {
        if let Some((line, text)) = &self.remark {
            return Err(not_a_number(text, *line, name));
        }
        let plain = number::plain(text);
        let value = match plain {
            _ if self.is_na(text) => f64::NAN,
            Some(value) if self.decimal == Some(Decimal::Point) || !text.contains('.') => value,
            _ => match number::parse(text) {
                Some(readings) => self.choose(readings, text, line, name)?,
                None if is_missing(text) => f64::NAN,
                None if is_dated && !looks_numeric(text) && !self.values.is_empty() => {
                    self.remark = Some((line, text.into()));
                    f64::NAN
                }
                None => return Err(not_a_number(text, line, name)),
            },
        };
        memory::push(&mut self.values, value)
    }

    fn choose(
        &mut self,
        readings: Readings,
        text: &str,
        line: u32,
        name: &str,
    ) -> Result<f64, Error> {
        if readings.is_marked {
            self.marked.get_or_insert_with(|| (line, text.into(), 0)).2 += 1;
        }
        self.has_percent |= text.ends_with('%');
        self.decimal = self.decimal.or(readings.evidence());
        if let (None, Some(point), Some(comma)) = (self.decimal, readings.point, readings.comma)
            && point != comma
        {
            let shift = if text.contains(',') { -1 } else { 1 };
            memory::push_at(&mut self.shifts, self.values.len(), shift)?;
            self.undecided.get_or_insert_with(|| (line, text.into(), text.contains(',')));
        }
        let decimal = self.decimal.unwrap_or(Decimal::Point);
        readings.under(decimal).ok_or_else(|| {
            let mark = if decimal == Decimal::Point { "point" } else { "comma" };
            Error::line(line, format!("{} does not fit the decimal {mark} of the column {}; mend the file, or check --decimal", quoted(text), quoted(name)))
        })
    }

    pub(crate) fn decimal(&self) -> Option<Decimal> {
        self.decimal
    }

    /// The values, given what the other columns say of the decimal mark.
    pub(crate) fn finish(
        mut self,
        name: &str,
        elsewhere: Option<Decimal>,
        delimiter: Delimiter,
        warnings: &mut Warnings,
    ) -> Result<Vec<f64>, Error> {
        if let Some((line, text, has_comma)) = &self.undecided {
            let example = format!("{} in line {line}", quoted(text));
            // As in 984, 1.157, 1.088: the marked values only fit beside the others as thousands.
            let is_marked = |row: usize| self.shifts.get(row).is_some_and(|&shift| shift != 0);
            let sizes = |marked: bool| {
                self.values
                    .iter()
                    .enumerate()
                    .filter(move |&(row, _)| is_marked(row) == marked)
                    .map(|(_, value)| value.abs())
            };
            let is_suspect = sizes(false).any(|size| size >= 100.0)
                && sizes(true).all(|size| size < if *has_comma { 1e4 } else { 10.0 });
            let decimal = match (self.decimal.or(elsewhere), delimiter, has_comma) {
                (Some(decimal), ..) => decimal,
                (None, Delimiter::Character(b','), false) => Decimal::Point,
                _ if is_suspect && delimiter != Delimiter::Character(b',') => {
                    return Err(ambiguous(&example));
                }
                (None, Delimiter::Character(b';'), _)
                | (None, Delimiter::Character(b','), true) => {
                    let is_thousands = delimiter == Delimiter::Character(b',');
                    let role =
                        if is_thousands { "to separate thousands" } else { "as the decimal mark" };
                    warnings.warn("guessed-decimal-mark", format!(
                        "the mark of {example} was taken {role}; if that is wrong, set --decimal"
                    ));
                    if *has_comma && !is_thousands { Decimal::Comma } else { Decimal::Point }
                }
                (None, _, false) => Decimal::Point,
                _ => return Err(ambiguous(&example)),
            };
            for (value, shift) in
                self.values.iter_mut().zip(&self.shifts).filter(|_| decimal == Decimal::Comma)
            {
                match shift {
                    1 => *value = (*value * 1000.0).round(),
                    -1 => *value /= 1000.0,
                    _ => {}
                }
            }
        }
        if let Some((line, text, count)) = &self.marked {
            let (name, count, text) = (quoted(name), counted(*count, "number"), quoted(text));
            warnings.warn("marked-values", format!(
                "the marks after {count} of the column {name} were dropped, first in {text} in line {line}"
            ));
        }
        if let Some((line, text)) = &self.remark {
            let (name, text) = (quoted(name), quoted(text));
            warnings.warn("remark", format!(
                "the last row, line {line}, has {text} in the column {name}, which was taken as missing"
            ));
        }
        self.values.shrink_to_fit();
        Ok(self.values)
    }

    pub(crate) fn has_percent(&self) -> bool {
        self.has_percent
    }
}

fn ambiguous(example: &str) -> Error {
    let reason = format!("the mark of {example} may be the decimal one, or separate thousands");
    Error::Ambiguous { reason, setting: "--decimal comma or --decimal point" }
}

fn not_a_number(text: &str, line: u32, name: &str) -> Error {
    let (text, name) = (quoted(text), quoted(name));
    Error::line(
        line,
        format!(
            "{text} in the column {name} is not a finite number; if it means a missing value, name it with --na"
        ),
    )
}
