//! A Stata file as tab-separated lines, made as they are read.

use super::workbook::as_field;
use crate::Error;
use dta::stata::dta::dta_reader::DtaReader;
use dta::stata::dta::record_reader::RecordReader;
use dta::stata::dta::value::Value;
use jiff::SignedDuration;
use std::io::{BufReader, Cursor, Read, Write};

fn damaged(cause: impl std::fmt::Display) -> String {
    format!("the Stata file is damaged or cut short ({cause})")
}

pub(super) struct Text<R> {
    records: RecordReader<BufReader<R>>,
    /// For each variable, the letter of its time format, if it has one.
    units: Vec<Option<char>>,
    line: Cursor<Vec<u8>>,
}

impl<R: Read> Text<R> {
    pub(super) fn new(input: R) -> Result<Self, Error> {
        let failed = |cause| Error::format(damaged(cause));
        let schema =
            DtaReader::new().from_reader(BufReader::new(input)).read_header().map_err(failed)?;
        let count = schema.header().variable_count() as usize;
        if !(1..=crate::MAX_COLUMNS).contains(&count) {
            return Err(Error::format(format!(
                "the Stata file has {count} variables; the limit is {}",
                crate::MAX_COLUMNS
            )));
        }
        let mut characteristics = schema.read_schema().map_err(failed)?;
        characteristics.skip_to_end().map_err(failed)?;
        let records = characteristics.into_record_reader().map_err(failed)?;
        let variables = records.schema().variables();
        let unit = |format: &str| {
            let format = format.trim_start_matches(['%', '-']);
            format
                .strip_prefix('t')
                .unwrap_or(format)
                .chars()
                .next()
                .filter(|unit| "cCdwmqhy".contains(*unit))
        };
        let names: Vec<String> =
            variables.iter().map(|variable| as_field(variable.name())).collect();
        let units = variables.iter().map(|variable| unit(variable.format())).collect();
        Ok(Self { units, line: Cursor::new((names.join("\t") + "\n").into_bytes()), records })
    }
}

/// Stata counts each unit from the start of 1960.
fn time(unit: char, count: f64) -> Option<String> {
    let whole = Some(count).filter(|count| count.abs() < 1e15)? as i64;
    let split = |per_year: i64| (1960 + whole.div_euclid(per_year), whole.rem_euclid(per_year));
    let after = |year: i64, milliseconds: Option<i64>| {
        let start = jiff::civil::DateTime::new(year.try_into().ok()?, 1, 1, 0, 0, 0, 0).ok()?;
        Some(start.checked_add(SignedDuration::from_millis(milliseconds?)).ok()?.to_string())
    };
    const DAY: i64 = 86_400_000;
    match unit {
        'c' | 'C' => after(1960, Some(whole)),
        'd' => after(1960, whole.checked_mul(DAY)),
        'w' => after(split(52).0, Some(split(52).1 * 7 * DAY)),
        'm' => Some(format!("{:04}M{}", split(12).0, split(12).1 + 1)),
        'q' => Some(format!("{:04}Q{}", split(4).0, split(4).1 + 1)),
        'h' => Some(format!("{:04}M{}", split(2).0, 6 * split(2).1 + 1)),
        _ => Some(format!("{whole:04}Y")),
    }
}

impl<R: Read> Read for Text<R> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            let Some(record) = self
                .records
                .read_record()
                .map_err(|cause| std::io::Error::other(damaged(cause)))?
            else {
                return Ok(0);
            };
            self.line.set_position(0);
            let line = self.line.get_mut();
            line.clear();
            for (value, unit) in record.values().iter().zip(&self.units) {
                let number = match value {
                    Value::Byte(value) => value.present().map(f64::from),
                    Value::Int(value) => value.present().map(f64::from),
                    Value::Long(value) => value.present().map(f64::from),
                    Value::Float(value) => value.present().map(f64::from),
                    Value::Double(value) => value.present(),
                    Value::String(text) => {
                        write!(line, "{}\t", as_field(text))?;
                        continue;
                    }
                    _ => None,
                };
                match (number, unit.zip(number).and_then(|(unit, count)| time(unit, count))) {
                    (_, Some(time)) => write!(line, "{time}\t")?,
                    (Some(number), _) => write!(line, "{number}\t")?,
                    _ => write!(line, ".\t")?,
                }
            }
            line.pop();
            line.push(b'\n');
        }
        self.line.read(out)
    }
}
