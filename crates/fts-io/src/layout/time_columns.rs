//! Which columns give the time of a row.

use super::{Names, Row};
use crate::cell::date::Resolution;
use crate::cell::date::{self, Stamp};
use crate::cell::{Kind, number};
use crate::{Error, Reader};

const DATES: [&str; 14] = [
    "date",
    "dates",
    "datum",
    "data",
    "fecha",
    "datetime",
    "observation_date",
    "time_period",
    "yyyymmdd",
    "yyyymm",
    "дата",
    "日付",
    "日期",
    "caldt",
];
const YEARS: [&str; 11] =
    ["year", "yr", "yyyy", "jahr", "année", "annee", "año", "ano", "anno", "rok", "год"];
const MONTHS: [&str; 8] = ["month", "mon", "mo", "mm", "monat", "mois", "mes", "mese"];
const QUARTERS: [&str; 4] = ["quarter", "qtr", "quartal", "trimestre"];
const DAYS: [&str; 6] = ["day", "dd", "dy", "tag", "jour", "dia"];
const HOURS: [&str; 3] = ["hour", "hr", "hh"];
const TIMES: [&str; 5] = ["time", "t", "timestamp", "zeit", "week"];
/// Headings that name a time only if the column rises or falls in equal steps.
const COUNTERS: [&str; 9] = ["", "index", "obs", "period", "step", "n", "i", "id", "rownames"];

fn is_among(name: &str, words: &[&str]) -> bool {
    words.contains(&name.trim_matches(['<', '>']).to_lowercase().as_str())
}

pub(super) fn is_time_name(name: &str) -> bool {
    [&DATES[..], &YEARS, &MONTHS, &QUARTERS, &DAYS, &TIMES]
        .iter()
        .any(|words| is_among(name, words))
}

/// How a time is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    Date,
    /// As in 20240131.
    PackedDay,
    /// As in 202401.
    PackedMonth,
    /// Days since 1899-12-30, as spreadsheets count.
    Serial,
    /// Seconds since 1970, or this many to a second.
    Unix(f64),
    Year,
    Number,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct TimeColumns {
    pub(crate) main: usize,
    pub(crate) spelling: Spelling,
    /// The columns that refine it.
    pub(crate) parts: Vec<(Part, usize)>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Quarter,
    Month,
    Day,
    Hour,
    Clock,
}

impl Part {
    pub(crate) fn refine(self, stamp: &mut Stamp, text: &str) -> Option<()> {
        let count = |low, high| {
            text.trim_start_matches(['Q', 'q', 'M'])
                .parse::<i64>()
                .ok()
                .filter(|count| (low..=high).contains(count))
        };
        match self {
            Self::Quarter => {
                (stamp.month, stamp.resolution) = (3 * count(1, 4)? - 2, Resolution::Quarter)
            }
            Self::Month => {
                (stamp.month, stamp.resolution) =
                    (count(1, 12).or_else(|| date::month_named(text))?, Resolution::Month)
            }
            Self::Day => (stamp.day, stamp.resolution) = (count(1, 31)?, Resolution::Day),
            Self::Hour => stamp.clock.0 = count(0, 24)? * 3600 * date::SECOND,
            Self::Clock => stamp.clock = date::clock(text)?,
        }
        Some(())
    }
}

impl TimeColumns {
    pub(crate) fn columns(&self) -> impl Iterator<Item = usize> {
        [self.main].into_iter().chain(self.parts.iter().map(|&(_, column)| column))
    }
}

struct Columns<'a> {
    names: &'a Names,
    kinds: &'a [Kind],
    rows: &'a [&'a Row<'a>],
}

impl Columns<'_> {
    fn is_named(&self, column: usize, words: &[&str]) -> bool {
        let written = &self.names.written[column];
        is_among(&written[0], words)
            || written[1..].iter().any(|name| !name.is_empty() && is_among(name, words))
    }

    fn values(&self, column: usize) -> Vec<f64> {
        let readings = self.rows.iter().filter_map(|row| number::parse(row.field(column)));
        readings.filter_map(|readings| readings.point.or(readings.comma)).collect()
    }

    /// How a numeric column spells a time, if its name or its pattern says that it is one.
    fn spelling(&self, column: usize, is_chosen: bool) -> Option<Spelling> {
        let values = self.values(column);
        let steps = || values.windows(2).map(|pair| pair[1] - pair[0]);
        let is_monotone =
            values.len() > 2 && (steps().all(|step| step > 0.0) || steps().all(|step| step < 0.0));
        let is_whole = values.iter().all(|value| value.fract() == 0.0);
        let is_even =
            is_monotone && steps().all(|step| (step / (values[1] - values[0]) - 1.0).abs() < 1e-6);
        let within = |low: f64, high: f64| values.iter().all(|value| (low..high).contains(value));
        let are_packed = |day: f64| {
            is_whole
                && within(1e5 * day, 2.3e5 * day)
                && values.iter().all(|value| (1.0..13.0).contains(&(value / day % 100.0)))
        };

        // "Data" is a date in Polish and Italian, and anything in English.
        let is_dated =
            self.is_named(column, &DATES) && (is_monotone || !self.is_named(column, &["data"]));
        let is_timed = [&TIMES[..], &MONTHS, &QUARTERS, &DAYS]
            .iter()
            .any(|words| self.is_named(column, words))
            && is_monotone;
        let is_unnamed = column == 0 && self.names.written[0][0].is_empty();
        let is_time = is_chosen || is_dated || is_timed;
        let unix = [1.0, 1e3, 1e6, 1e9].into_iter().find(|unit| within(3e8 * unit, 5e9 * unit));
        match unix {
            _ if (is_time || is_unnamed && is_monotone) && are_packed(100.0) => {
                Some(Spelling::PackedDay)
            }
            _ if (is_time || is_unnamed && is_monotone) && are_packed(1.0) => {
                Some(Spelling::PackedMonth)
            }
            _ if self.is_named(column, &YEARS) && is_whole && within(0.0, 10_000.0) => {
                Some(Spelling::Year)
            }
            _ if is_unnamed
                && is_whole
                && within(1000.0, 2300.0)
                && values.is_sorted()
                && self.is_cycle(1, 12.0) =>
            {
                Some(Spelling::Year)
            }
            _ if is_dated && within(10_000.0, 80_000.0) => Some(Spelling::Serial),
            Some(unit) if is_time => Some(Spelling::Unix(unit)),
            _ if is_time || self.is_named(column, &YEARS) && is_monotone => Some(Spelling::Number),
            _ => (is_even && column == 0 && self.is_named(column, &COUNTERS))
                .then_some(Spelling::Number),
        }
    }

    /// Whether a column counts from 1 to `period` again and again.
    fn is_cycle(&self, column: usize, period: f64) -> bool {
        let values = if column + 1 < self.kinds.len() { self.values(column) } else { Vec::new() };
        values.len() as f64 > period
            && values.windows(2).all(|pair| pair[1] == pair[0] % period + 1.0)
    }

    fn with_parts(&self, main: usize, spelling: Spelling) -> TimeColumns {
        let named = |part: Part, words: &[&str]| {
            let is_valid = |column: usize| {
                let valid = self.rows.iter().filter(|row| {
                    part.refine(&mut Stamp::new(0, 1, 1, Resolution::Year), row.field(column))
                        .is_some()
                });
                2 * valid.count() > self.rows.len()
            };
            (0..self.kinds.len())
                .find(|&column| column != main && self.is_named(column, words) && is_valid(column))
                .map(|column| (part, column))
        };
        let mut parts = Vec::new();
        if spelling == Spelling::Year {
            let unnamed_month = (self.names.written[main][0].is_empty()
                && self.is_cycle(main + 1, 12.0))
            .then_some((Part::Month, main + 1));
            let month = named(Part::Month, &MONTHS).or(unnamed_month);
            parts.extend(
                month
                    .or_else(|| named(Part::Quarter, &QUARTERS))
                    .into_iter()
                    .chain(month.and_then(|_| named(Part::Day, &DAYS))),
            );
        }
        if matches!(spelling, Spelling::Date | Spelling::PackedDay | Spelling::Serial)
            || parts.len() == 2
        {
            let beside = [main + 1, main.wrapping_sub(1), main + 3]
                .into_iter()
                .find(|&column| self.kinds.get(column) == Some(&Kind::Clock));
            parts.extend(
                beside.map(|column| (Part::Clock, column)).or_else(|| named(Part::Hour, &HOURS)),
            );
        }
        TimeColumns { main, spelling, parts }
    }
}

pub(super) fn find(
    settings: &Reader,
    names: &Names,
    kinds: &[Kind],
    rows: &[&Row<'_>],
) -> Result<Option<TimeColumns>, Error> {
    let columns = Columns { names, kinds, rows };
    let found = match settings.time.as_deref() {
        Some(none) if none.eq_ignore_ascii_case("none") => None,
        Some(wanted) => {
            let column = names.find(wanted)?;
            Some((
                column,
                columns
                    .spelling(column, true)
                    .filter(|_| kinds[column] == Kind::Number)
                    .unwrap_or(Spelling::Date),
            ))
        }
        None => {
            let of_kind =
                |kind: Kind| (0..kinds.len()).filter(move |&column| kinds[column] == kind);
            let varies =
                |&column: &usize| rows.iter().any(|row| row.field(column) != rows[0].field(column));
            let dated = of_kind(Kind::Date)
                .min_by_key(|column| (!varies(column), !columns.is_named(*column, &DATES)));
            let is_candidate = |&column: &usize| {
                column == 0 || names.written[column].iter().any(|name| is_time_name(name))
            };
            let numeric = of_kind(Kind::Number)
                .filter(is_candidate)
                .filter_map(|column| Some((column, columns.spelling(column, false)?)));
            let numeric = numeric.min_by_key(|&(_, spelling)| {
                (spelling == Spelling::Number, spelling == Spelling::Year)
            });
            let found = dated
                .map(|column| (column, Spelling::Date))
                .or(numeric.filter(|_| of_kind(Kind::Number).count() > 1));
            // Dates in a spelling that is not understood may be in any order, so they cannot be passed over.
            let unread = of_kind(Kind::Text).find(|&column| {
                columns.is_named(column, &DATES)
                    && rows
                        .iter()
                        .all(|row| row.field(column).contains(|c: char| c.is_ascii_digit()))
            });
            found.or(unread.map(|column| (column, Spelling::Date)))
        }
    };
    Ok(found.map(|(main, spelling)| columns.with_parts(main, spelling)))
}
