//! A column of times, read before the order of day and month is known.

use crate::cell::date::{self, Doubt, Resolution, SECOND, Stamp};
use crate::cell::number;
use crate::error::quoted;
use crate::structure::time_columns::{Spelling, TimeColumns};
use crate::time::{DAY, Time, key, later, number_key, parts};
use crate::{DateOrder, Decimal, Error, memory};

const ORDER_SETTING: &str = "--date-order dmy, mdy or ymd";

#[derive(Debug, Clone, Copy)]
pub(crate) enum Reading {
    Number(f64),
    Calendar(Stamp),
}

#[derive(Debug)]
pub(crate) struct Times {
    columns: TimeColumns,
    order: Option<DateOrder>,
    decimal: Decimal,
    keys: Vec<i64>,
    resolution: Resolution,
    /// The rows whose day and month may be the other way round, and the first of them as written.
    unordered: (Vec<bool>, Option<String>),
    may_be_quarters: bool,
    has_short_years: bool,
    /// Minutes ahead of UTC, up to the last row that has any.
    offsets: Vec<i16>,
}

impl Times {
    pub(crate) fn new(columns: TimeColumns, order: Option<DateOrder>, decimal: Decimal) -> Self {
        let (keys, unordered, offsets) = Default::default();
        Self {
            columns,
            order,
            decimal,
            keys,
            resolution: Resolution::Number,
            unordered,
            may_be_quarters: true,
            has_short_years: false,
            offsets,
        }
    }

    pub(crate) fn main_column(&self) -> usize {
        self.columns.main
    }

    fn number(&self, text: &str) -> Option<f64> {
        number::plain(text)
            .filter(|_| self.decimal == Decimal::Point)
            .or_else(|| number::parse(text)?.under(self.decimal))
    }

    /// The time of a row, or else the column that does not hold one.
    pub(crate) fn stamp<'a>(&self, field: impl Fn(usize) -> &'a str) -> Result<Reading, usize> {
        let (main, text) = (self.columns.main, field(self.columns.main));
        // A year may stand only in its first row.
        let is_carried = text.is_empty() && !self.columns.parts.is_empty();
        let whole = |low: i64, high: i64| {
            self.number(text)
                .filter(|value| value.fract() == 0.0)
                .map(|value| value as i64)
                .filter(|value| (low..high).contains(value))
        };
        let since = |[year, month, day]: [i64; 3], micros: f64, precision: f64| {
            let [year, month, day, clock] = parts(later(
                key([year, month, day, 0]),
                ((micros / precision).round() * precision) as i64,
            )?);
            Some(Stamp { clock: (clock, None), ..Stamp::new(year, month, day, Resolution::Day) })
        };
        let stamp = match self.columns.spelling {
            Spelling::Number => return self.number(text).map(Reading::Number).ok_or(main),
            Spelling::Date => date::parse(text, self.order),
            Spelling::PackedDay => whole(10_000_000, 100_000_000)
                .map(|n| Stamp::new(n / 10_000, n / 100 % 100, n % 100, Resolution::Day)),
            Spelling::PackedMonth => whole(100_000, 1_000_000)
                .map(|n| Stamp::new(n / 100, n % 100, 1, Resolution::Month)),
            Spelling::YearDotMonth => (number::plain(text).or_else(|| self.number(text)))
                .map(|value| (100.0 * value).round() as i64)
                .filter(|n| (100_000..1_000_000).contains(n))
                .map(|n| Stamp::new(n / 100, n % 100, 1, Resolution::Month)),
            Spelling::Year if is_carried => {
                self.keys.last().map(|&last| Stamp::new(parts(last)[0], 1, 1, Resolution::Year))
            }
            Spelling::Year => whole(0, 10_000).map(|year| Stamp::new(year, 1, 1, Resolution::Year)),
            Spelling::Serial(start) => {
                self.number(text).and_then(|days| since(start, days * DAY as f64, 1e3))
            }
            Spelling::Unix(unit) => self
                .number(text)
                .and_then(|count| since([1970, 1, 1], count / unit * SECOND as f64, 1.0)),
        };
        let mut stamp = stamp.filter(|stamp| stamp.month <= 31 && stamp.day <= 31).ok_or(main)?;
        for &(part, column) in &self.columns.parts {
            part.refine(&mut stamp, field(column)).ok_or(if is_carried { main } else { column })?;
        }
        Ok(Reading::Calendar(stamp))
    }

    /// Adds the time that was read from `text`.
    #[inline]
    pub(crate) fn push(&mut self, reading: Reading, text: &str) -> Result<(), Error> {
        let mut stamp = match reading {
            Reading::Number(value) => return memory::push(&mut self.keys, number_key(value)),
            Reading::Calendar(stamp) => stamp,
        };
        if stamp.is_short_year {
            // The century that keeps it nearest the row before.
            let before = self.keys.last().map_or(2019, |&last| parts(last)[0]).clamp(100, 9900);
            stamp.year = before + (stamp.year - before + 50).rem_euclid(100) - 50;
            self.has_short_years = true;
        }
        if stamp.doubt == Doubt::DayOrMonth {
            memory::push_at(&mut self.unordered.0, self.keys.len(), true)?;
            self.unordered.1.get_or_insert_with(|| text.into());
        }
        if let Some(offset) = stamp.clock.1 {
            memory::push_at(&mut self.offsets, self.keys.len(), offset)?;
        }
        self.may_be_quarters &= stamp.doubt == Doubt::MonthOrQuarter && stamp.month <= 4;
        self.resolution = self.resolution.max(if stamp.clock.0 > 0 {
            Resolution::Second
        } else {
            stamp.resolution
        });
        // 24:00 stays within its day until the calendar is known.
        memory::push(
            &mut self.keys,
            key([stamp.year, stamp.month, stamp.day, stamp.clock.0.min(DAY - 1)]),
        )
    }

    /// Whether the days come first, by the whole column.
    fn days_come_first(&self, example: &str) -> Result<bool, Error> {
        let doubtful = || {
            self.keys
                .iter()
                .zip(&self.unordered.0)
                .filter(|(_, doubtful)| **doubtful)
                .map(|(&key, _)| parts(key))
        };
        let ambiguous = |reason: String| Err(Error::Ambiguous { reason, setting: ORDER_SETTING });
        let [first_over, second_over] = [1, 2].map(|part| doubtful().any(|parts| parts[part] > 12));
        let [first_is_one, second_is_one] =
            [1, 2].map(|part| doubtful().all(|parts| parts[part] == 1));
        let spans_years = doubtful().zip(doubtful().skip(1)).any(|(a, b)| a[0] != b[0]);
        let is_monotone = |swap: bool| {
            let keys = || {
                doubtful().map(|[year, a, b, clock]| {
                    key(if swap { [year, b, a, clock] } else { [year, a, b, clock] })
                })
            };
            keys().is_sorted() || keys().is_sorted_by(|a, b| a >= b)
        };
        match (first_over, second_over) {
            (true, true) => ambiguous(format!(
                "dates such as {} have the day first in some rows and second in others",
                quoted(example)
            )),
            (true, false) | (false, true) => Ok(first_over),
            _ if example.contains('.') && !example.contains(['/', '-'])
                || first_is_one && second_is_one =>
            {
                Ok(true)
            }
            _ if spans_years && first_is_one != second_is_one => Ok(first_is_one),
            _ if is_monotone(true) != is_monotone(false) => Ok(is_monotone(true)),
            _ => ambiguous(format!(
                "dates such as {} may have the day or the month first",
                quoted(example)
            )),
        }
    }

    pub(crate) fn finish(
        mut self,
        name: &str,
        lines: &[u32],
        notes: &mut Vec<String>,
    ) -> Result<Time, Error> {
        if let Some(example) = self.unordered.1.take() {
            let days_first = self.days_come_first(&example)?;
            for (slot, _) in self
                .keys
                .iter_mut()
                .zip(&self.unordered.0)
                .filter(|(_, doubtful)| days_first && **doubtful)
            {
                let [year, a, b, clock] = parts(*slot);
                *slot = key([year, b, a, clock]);
            }
            notes
                .push(format!("dates have the {} first", if days_first { "day" } else { "month" }));
            let is_monotone = self.keys.is_sorted() || self.keys.is_sorted_by(|a, b| a >= b);
            let last_year = self.keys.iter().map(|&key| parts(key)[0]).max().unwrap_or(0);
            if self.has_short_years && (!is_monotone || last_year > 2150) {
                return Err(Error::Ambiguous {
                    reason: format!(
                        "dates such as {} are out of order, and may have the year first",
                        quoted(&example)
                    ),
                    setting: ORDER_SETTING,
                });
            }
        }
        if self.has_short_years {
            let century = if self.keys.iter().any(|&key| parts(key)[0] >= 2050) {
                key([100, 0, 0, 0])
            } else {
                0
            };
            self.keys.iter_mut().for_each(|key| *key -= century);
            notes.push(format!(
                "years have two digits, and the first was taken as {}",
                parts(self.keys[0])[0]
            ));
        }
        if self.may_be_quarters && self.resolution == Resolution::Month && self.keys.len() > 4 {
            self.resolution = Resolution::Quarter;
            self.keys
                .iter_mut()
                .for_each(|slot| *slot = key([parts(*slot)[0], 3 * parts(*slot)[1] - 2, 1, 0]));
        }

        // Daily rows keep their own date. Within the day only UTC has no repeated hour.
        let is_shifted = self.resolution == Resolution::Second
            && self.offsets.iter().any(|&offset| offset != self.offsets[0]);
        notes.extend(is_shifted.then(|| "times were converted to UTC".into()));
        for (row, slot) in
            self.keys.iter_mut().enumerate().filter(|_| self.resolution != Resolution::Number)
        {
            let [year, month, day, clock] = parts(*slot);
            let offset = self
                .offsets
                .get(row)
                .filter(|_| is_shifted)
                .map_or(0, |&minutes| i64::from(minutes) * 60 * SECOND);
            let impossible = || {
                Error::line(
                    lines[row],
                    format!(
                        "there is no day {day} of month {month} in {year}; mend the date, or check {ORDER_SETTING}"
                    ),
                )
            };
            *slot = later(*slot, i64::from(clock == DAY - 1) - offset).ok_or_else(impossible)?;
        }
        self.keys.shrink_to_fit();
        Ok(Time { name: name.into(), keys: self.keys, resolution: self.resolution })
    }
}
