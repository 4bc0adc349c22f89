//! A Stata file as tab-separated lines, made as they are read.

use super::{ByLine, as_field};
use crate::Error;
use dta::stata::dta::dta_reader::DtaReader;
use dta::stata::dta::value::Value;
use jiff::SignedDuration;
use jiff::civil::date;
use std::io::{BufReader, Read, Write};

/// The first of January or July that each leap second came before (IERS Bulletin C).
const LEAP_SECONDS: [(i16, i8); 27] = [
    (1972, 7),
    (1973, 1),
    (1974, 1),
    (1975, 1),
    (1976, 1),
    (1977, 1),
    (1978, 1),
    (1979, 1),
    (1980, 1),
    (1981, 7),
    (1982, 7),
    (1983, 7),
    (1985, 7),
    (1988, 1),
    (1990, 1),
    (1991, 1),
    (1992, 7),
    (1993, 7),
    (1994, 7),
    (1996, 1),
    (1997, 7),
    (1999, 1),
    (2006, 1),
    (2009, 1),
    (2012, 7),
    (2015, 7),
    (2017, 1),
];

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::format(format!("the Stata file is damaged or cut short ({cause})"))
}

/// The letter of a time format.
fn unit(format: &str) -> Option<char> {
    let format = format.trim_start_matches(['%', '-']);
    format
        .strip_prefix('t')
        .unwrap_or(format)
        .chars()
        .next()
        .filter(|unit| "cCdwmqhy".contains(*unit))
}

pub(super) fn text(input: impl Read) -> Result<impl Read, Error> {
    let schema =
        DtaReader::new().from_reader(BufReader::new(input)).read_header().map_err(damaged)?;
    let count = schema.header().variable_count() as usize;
    if !(1..=crate::MAX_COLUMNS).contains(&count) {
        return Err(Error::format(format!(
            "the Stata file has {count} variables; the limit is {}",
            crate::MAX_COLUMNS
        )));
    }
    let mut characteristics = schema.read_schema().map_err(damaged)?;
    characteristics.skip_to_end().map_err(damaged)?;
    let mut records = characteristics.into_record_reader().map_err(damaged)?;
    let variables = records.schema().variables().iter();
    let (names, units): (Vec<_>, Vec<_>) =
        variables.map(|variable| (as_field(variable.name()), unit(variable.format()))).unzip();
    Ok(ByLine::under(names.into_iter(), move |line| {
        let Some(record) = records.read_record().map_err(damaged)? else { return Ok(()) };
        for (value, unit) in record.values().iter().zip(&units) {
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
        Ok(())
    }))
}

/// Milliseconds since 1960 without the leap seconds that `%tC` counts. One is the second before it again.
fn without_leap_seconds(count: i64) -> i64 {
    LEAP_SECONDS.iter().fold(count, |count, &(year, month)| {
        let midnight = date(year, month, 1).duration_since(date(1960, 1, 1)).as_millis() as i64;
        if count >= midnight { count - 1000 } else { count }
    })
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
        'c' => after(1960, Some(whole)),
        'C' => after(1960, Some(without_leap_seconds(whole))),
        'd' => after(1960, whole.checked_mul(DAY)),
        'w' => after(split(52).0, Some(split(52).1 * 7 * DAY)),
        'm' => Some(format!("{:04}M{}", split(12).0, split(12).1 + 1)),
        'q' => Some(format!("{:04}Q{}", split(4).0, split(4).1 + 1)),
        'h' => Some(format!("{:04}M{}", split(2).0, 6 * split(2).1 + 1)),
        _ => Some(format!("{whole:04}Y")),
    }
}
