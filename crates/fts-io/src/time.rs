use crate::cell::date::{self, Doubt, Resolution, SECOND, Stamp};
use crate::cell::number;
use crate::error::quoted;
use crate::{DateOrder, Error};
use std::ops::RangeInclusive;

pub(crate) const DAY: i64 = 86_400 * SECOND;
/// A key has this many slots for the day and for the month, so that the two can be swapped.
const SLOTS: i64 = 32;

/// An integer that sorts as the time does.
pub(crate) fn key([year, month, day, micros]: [i64; 4]) -> i64 {
    ((year * SLOTS + month) * SLOTS + day) * DAY + micros
}

pub(crate) fn parts(key: i64) -> [i64; 4] {
    let days = key.div_euclid(DAY);
    [
        days.div_euclid(SLOTS * SLOTS),
        days.div_euclid(SLOTS).rem_euclid(SLOTS),
        days.rem_euclid(SLOTS),
        key.rem_euclid(DAY),
    ]
}

/// The key of a time so much later, if the date exists.
pub(crate) fn later(key: i64, micros: i64) -> Option<i64> {
    let [year, month, day, clock] = parts(key);
    let date = jiff::civil::Date::new(year.try_into().ok()?, month as i8, day as i8).ok()?;
    let clock = clock.checked_add(micros)?;
    let date = if (0..DAY).contains(&clock) {
        date
    } else {
        date.checked_add(jiff::Span::new().try_days(clock.div_euclid(DAY)).ok()?).ok()?
    };
    Some(self::key([
        date.year().into(),
        date.month().into(),
        date.day().into(),
        clock.rem_euclid(DAY),
    ]))
}

/// Flips the bits of a negative number so that integers sort as floats do. It is its own inverse.
fn sortable(bits: i64) -> i64 {
    bits ^ ((bits >> 63) & i64::MAX)
}

pub(crate) fn number_key(value: f64) -> i64 {
    sortable((value + 0.0).to_bits() as i64)
}

/// The time of each row.
#[derive(Debug, Clone, PartialEq)]
pub struct Time {
    pub(crate) name: String,
    pub(crate) keys: Vec<i64>,
    pub(crate) resolution: Resolution,
}

impl Time {
    /// The name of its column.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is on the calendar, and not a plain number.
    pub fn is_calendar(&self) -> bool {
        self.resolution != Resolution::Number
    }

    /// A row's time, as `1957`, `1957Q1`, `1957-01`, `1957-01-31`, `1957-01-31 12:00:00` or a number;
    /// `None` past the last row.
    pub fn label(&self, row: usize) -> Option<String> {
        (row < self.keys.len()).then(|| self.spell(row))
    }

    pub(crate) fn spell(&self, row: usize) -> String {
        let [year, month, day, micros] = parts(self.keys[row]);
        match self.resolution {
            Resolution::Number => self.number(row).to_string(),
            Resolution::Year => year.to_string(),
            Resolution::Quarter => format!("{year:04}Q{}", (month + 2) / 3),
            Resolution::Month => format!("{year:04}-{month:02}"),
            Resolution::Day => format!("{year:04}-{month:02}-{day:02}"),
            Resolution::Second => {
                let (seconds, fraction) = (micros / SECOND, micros % SECOND);
                let fraction =
                    if fraction == 0 { String::new() } else { format!(".{fraction:06}") };
                format!(
                    "{year:04}-{month:02}-{day:02} {:02}:{:02}:{:02}{fraction}",
                    seconds / 3600,
                    seconds / 60 % 60,
                    seconds % 60
                )
            }
        }
    }

    /// A row's place on an axis: the number itself, or the year with its fraction to within a few
    /// days; `None` past the last row.
    pub fn position(&self, row: usize) -> Option<f64> {
        (row < self.keys.len()).then(|| self.number(row))
    }

    fn number(&self, row: usize) -> f64 {
        let [year, month, day, micros] = parts(self.keys[row]);
        match self.resolution {
            Resolution::Number => f64::from_bits(sortable(self.keys[row]) as u64),
            _ => {
                year as f64
                    + ((month - 1) as f64 + ((day - 1) as f64 + micros as f64 / DAY as f64) / 31.0)
                        / 12.0
            }
        }
    }

    /// A row's time in days since 1970, or the number itself.
    pub(crate) fn elapsed(&self, row: usize) -> f64 {
        self.since_1970(row).map_or_else(|| self.number(row), |micros| micros as f64 / DAY as f64)
    }

    /// Microseconds from 1970 to the start of a row's time; `None` past the last row, or if the time
    /// is a plain number.
    pub fn since_1970(&self, row: usize) -> Option<i64> {
        let [year, month, day, micros] = parts(*self.keys.get(row).filter(|_| self.is_calendar())?);
        let date = jiff::civil::Date::new(year as i16, month as i8, day as i8).ok()?;
        Some(date.duration_since(jiff::civil::date(1970, 1, 1)).as_secs() * SECOND + micros)
    }

    /// The finest unit that it is written in: `year`, `quarter`, `month`, `day`, `second` or `number`.
    pub fn unit(&self) -> &'static str {
        ["number", "year", "quarter", "month", "day", "second"][self.resolution as usize]
    }

    /// The keys that a time such as `2008` or `2008-10` spans.
    pub(crate) fn period(&self, text: &str) -> Result<RangeInclusive<i64>, Error> {
        let text = text.trim();
        let unread = |example: &str| {
            Error::setting(format!(
                "{} is not a time like those of the column {}; write it as {example}",
                quoted(text),
                quoted(&self.name)
            ))
        };
        if !self.is_calendar() {
            return number::plain(text)
                .map(|value| number_key(value)..=number_key(value))
                .ok_or_else(|| unread("a number"));
        }
        let year = text
            .parse()
            .ok()
            .filter(|year| (0..10_000).contains(year))
            .map(|year| Stamp::new(year, 1, 1, Resolution::Year));
        let stamp = year
            .or_else(|| date::parse(text, None::<DateOrder>))
            .filter(|stamp| stamp.doubt == Doubt::None && !stamp.is_short_year);
        let stamp =
            stamp.filter(|stamp| later(key([stamp.year, stamp.month, stamp.day, 0]), 0).is_some());
        let Stamp { year, month, day, clock, resolution, .. } =
            stamp.ok_or_else(|| unread("2008, 2008Q4, 2008-10 or 2008-10-31"))?;
        let start = key([year, month, day, clock.0]);
        Ok(start..=match resolution {
            _ if text.contains(':') => start,
            Resolution::Year => key([year, 12, 31, DAY - 1]),
            Resolution::Quarter => key([year, month + 2, 31, DAY - 1]),
            Resolution::Month => key([year, month, 31, DAY - 1]),
            _ => start + DAY - 1,
        })
    }
}
