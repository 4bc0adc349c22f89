//! Which columns give the time of a row.

use super::time_names::{
    COUNTERS, DATES, DAYS, HOURS, MONTHS, QUARTERS, TIMES, YEARS, holds, holds_a_time_word,
    is_among, is_time_name,
};
use super::{Names, Row};
use crate::cell::date::{self, Resolution, Stamp};
use crate::cell::{Kind, number};
use crate::error::quoted;
use crate::format::Format;
use crate::times::Times;
use crate::{Decimal, Error, Reader};

/// How a time is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Spelling {
    Date,
    /// As in 20240131.
    PackedDay,
    /// As in 202401.
    PackedMonth,
    /// As in 1871.01, where 1871.1 is October.
    YearDotMonth,
    /// Days since this date, as spreadsheets count.
    Serial([i64; 3]),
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
            text.trim_start_matches(['Q', 'q', 'M', 'T'])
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
    format: Format,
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

    fn is_worded(&self, column: usize) -> bool {
        self.names.written[column].iter().any(|name| is_time_name(name) || holds_a_time_word(name))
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
        // Stacked series go back in time, but seldom.
        let [rises, falls] = [1.0, -1.0].map(|way| steps().filter(|step| step * way > 0.0).count());
        let runs_one_way = rises.max(falls) > 4 * rises.min(falls);
        let within = |low: f64, high: f64| values.iter().all(|value| (low..high).contains(value));
        let are_packed = |day: f64| {
            let is_valid =
                |value: &f64| (1.0..13.0).contains(&(value / day % 100.0)) && value % day < 32.0;
            is_whole && within(1e5 * day, 2.3e5 * day) && values.iter().all(is_valid)
        };
        let months = || values.iter().map(|value| 100.0 * value.fract());
        let are_year_dot_month = within(1000.0, 2300.0)
            && months()
                .all(|month| (month - month.round()).abs() < 1e-6 && (0.5..12.5).contains(&month))
            && months().any(|month| month.round() != 10.0);

        // "Data" is a date in Polish and Italian, and anything in English.
        let is_dated =
            self.is_named(column, &DATES) && (is_monotone || !self.is_named(column, &["data"]));
        let is_timed = [&TIMES[..], &MONTHS, &QUARTERS, &DAYS]
            .iter()
            .any(|words| self.is_named(column, words))
            && is_monotone;
        let is_unnamed = column == 0 && self.names.written[0][0].is_empty();
        let is_time = is_chosen || is_dated || is_timed;
        let is_worded = self.is_worded(column) && runs_one_way;
        let may_be_packed = is_time || is_worded || is_monotone && (is_unnamed || values.len() > 4);
        let is_of_years = self.names.written[column].iter().any(|name| holds(name, &YEARS));
        let are_years = is_whole
            && within(1000.0, 2300.0)
            && (is_of_years && runs_one_way
                || (column == 0 || is_worded)
                    && values.len() > 1
                    && within(1500.0, 2100.0)
                    && steps().all(|step| step.abs() == 1.0)
                    && runs_one_way
                || runs_one_way && self.has_months(column + 1)
                || is_unnamed && self.has_months(1));
        let from_1904 = self.format == Format::Sheet { from_1904: true };
        let unix = [1.0, 1e3, 1e6, 1e9].into_iter().find(|unit| within(3e8 * unit, 5e9 * unit));
        match unix {
            _ if values.is_empty() => is_time.then_some(Spelling::Number),
            _ if may_be_packed && are_packed(100.0) => Some(Spelling::PackedDay),
            _ if may_be_packed && are_packed(1.0) => Some(Spelling::PackedMonth),
            _ if may_be_packed && are_year_dot_month => Some(Spelling::YearDotMonth),
            _ if self.is_named(column, &YEARS) && is_whole && within(0.0, 10_000.0) => {
                Some(Spelling::Year)
            }
            _ if are_years && (!is_time || self.has_months(column + 1)) => Some(Spelling::Year),
            _ if (is_dated || is_worded && holds(&self.names.shown[column], &DATES))
                && within(10_000.0, 80_000.0) =>
            {
                Some(Spelling::Serial(if from_1904 { [1904, 1, 1] } else { [1899, 12, 30] }))
            }
            Some(unit) if is_time || is_worded => Some(Spelling::Unix(unit)),
            _ if is_time || self.is_named(column, &YEARS) && is_monotone => Some(Spelling::Number),
            _ if self.is_named(column, &["t", "time", "period"]) && self.is_stacked(column) => {
                Some(Spelling::Number)
            }
            _ => (is_even && column == 0 && self.is_named(column, &COUNTERS))
                .then_some(Spelling::Number),
        }
    }

    /// Whether the whole numbers of a column rise under each label of another, and so repeat.
    fn is_stacked(&self, column: usize) -> bool {
        let is_label = |&at: &usize| {
            self.kinds[at] == Kind::Text
                || self.is_named(at, &["id", "unit", "site", "station", "firm", "group"])
        };
        (0..self.kinds.len()).filter(is_label).take(20).any(|label| {
            let mut last = std::collections::HashMap::new();
            let rises = self.rows.iter().all(|row| {
                let time = row.field(column).parse::<i64>().ok();
                time.is_some()
                    && last.insert(row.field(label), time).is_none_or(|before| before < time)
            });
            rises && last.len() > 1 && 3 * last.len() <= self.rows.len()
        })
    }

    /// Whether a column names months, or counts them again and again in either direction.
    fn has_months(&self, column: usize) -> bool {
        let values = if column + 1 < self.kinds.len() { self.values(column) } else { Vec::new() };
        let follows = |a: f64, b: f64| b == a % 12.0 + 1.0;
        self.spells(Part::Month, column)
            || values.len() > 12
                && (values.windows(2).all(|pair| follows(pair[0], pair[1]))
                    || values.windows(2).all(|pair| follows(pair[1], pair[0])))
    }

    /// Whether the values say what they are under any name, as `Q1` and `March` do.
    fn spells(&self, part: Part, column: usize) -> bool {
        self.kinds.get(column) == Some(&Kind::Text)
            && self.is_part(part, column)
            && self.rows[0].field(column).starts_with(['Q', 'q', 'T']) == (part == Part::Quarter)
    }

    fn is_part(&self, part: Part, column: usize) -> bool {
        let is_valid = |row: &&&Row<'_>| {
            part.refine(&mut Stamp::new(0, 1, 1, Resolution::Year), row.field(column)).is_some()
        };
        2 * self.rows.iter().filter(is_valid).count() > self.rows.len()
    }

    /// Why a column that is not the time may mean that the rows are not oldest first.
    fn doubt(&self, column: usize) -> Option<&'static str> {
        let fields =
            || self.rows.iter().map(|row| row.field(column)).filter(|field| !field.is_empty());
        let falls = |values: &[f64]| {
            let [rises, falls] = [1.0, -1.0].map(|way| {
                values.windows(2).filter(|pair| (pair[1] - pair[0]) * way > 0.0).count()
            });
            falls > 1 && 4 * rises < falls && (rises == 0 || self.kinds[column] != Kind::Number)
        };
        let does_fall = match self.kinds[column] {
            Kind::Number => {
                let values = self.values(column);
                let are_whole = |low: f64, high: f64| {
                    values.iter().all(|value| value.fract() == 0.0 && (low..high).contains(value))
                };
                let are_years = are_whole(1000.0, 2300.0)
                    && values.windows(2).all(|pair| pair[0] - pair[1] <= 1.0);
                let are_unix =
                    [1.0, 1e3, 1e6, 1e9].iter().any(|unit| are_whole(3e8 * unit, 5e9 * unit));
                (self.is_worded(column) || are_years || are_unix) && falls(&values)
            }
            Kind::Clock => falls(&Vec::from_iter(
                fields().filter_map(|field| Some(date::clock(field)?.0 as f64)),
            )),
            Kind::Text if self.spells(Part::Month, column) => falls(&Vec::from_iter(
                fields().filter_map(|field| Some(date::month_named(field)? as f64)),
            )),
            Kind::Text
                if self.is_worded(column)
                    && fields().all(|field| field.contains(char::is_numeric)) =>
            {
                // Labels such as `week 7` are in order if their only number rises.
                let counts = fields()
                    .map(|field| field.trim_matches(|c: char| !c.is_numeric()).parse::<u64>().ok());
                let counts: Option<Vec<u64>> = counts.collect();
                let is_constant = fields().all(|field| Some(field) == fields().next());
                let are_in_order = is_constant || counts.is_some_and(|counts| counts.is_sorted());
                return (!are_in_order).then_some("is not understood");
            }
            _ => false,
        };
        does_fall.then_some("falls")
    }

    fn with_parts(&self, main: usize, spelling: Spelling) -> TimeColumns {
        let others = || (0..self.kinds.len()).filter(move |&column| column != main);
        let named = |part: Part, words: &[&str]| {
            let found =
                others().find(|&column| self.is_named(column, words) && self.is_part(part, column));
            found.map(|column| (part, column))
        };
        let spelled = |part: Part| others().find(|&at| self.spells(part, at)).map(|at| (part, at));
        let mut parts = Vec::new();
        if spelling == Spelling::Year {
            let beside = self.has_months(main + 1).then_some((Part::Month, main + 1));
            let month = named(Part::Month, &MONTHS).or_else(|| spelled(Part::Month)).or(beside);
            parts.extend(
                month
                    .or_else(|| named(Part::Quarter, &QUARTERS).or_else(|| spelled(Part::Quarter)))
                    .into_iter()
                    .chain(month.and_then(|_| named(Part::Day, &DAYS))),
            );
        }
        if matches!(spelling, Spelling::Date | Spelling::PackedDay | Spelling::Serial(_))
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

/// A column that seems to be a time, and what is wrong with it.
#[derive(Debug)]
pub(crate) struct Doubt {
    pub(crate) column: usize,
    pub(crate) reason: String,
}

pub(super) struct Found {
    pub(super) columns: Option<TimeColumns>,
    /// Whether the times order the rows.
    pub(super) is_used: bool,
    /// Whether the user said that there is no time, so that its columns are like any others.
    pub(super) is_declined: bool,
    pub(super) doubt: Option<Doubt>,
}

impl Columns<'_> {
    fn likeliest(&self) -> Option<(usize, Spelling)> {
        let Self { kinds, rows, .. } = *self;
        let of_kind = |kind: Kind| (0..kinds.len()).filter(move |&column| kinds[column] == kind);
        let varies =
            |&column: &usize| rows.iter().any(|row| row.field(column) != rows[0].field(column));
        let dated = of_kind(Kind::Date)
            .min_by_key(|column| (!varies(column), !self.is_named(*column, &DATES)));
        let is_candidate = |&column: &usize| {
            column == 0
                || self.is_worded(column)
                || column < 20 && rows.iter().take(3).all(|row| row.field(column).len() >= 4)
        };
        let numeric = || {
            let spelled = of_kind(Kind::Number)
                .filter(is_candidate)
                .filter_map(|column| Some((column, self.spelling(column, false)?)));
            spelled.min_by_key(|&(_, spelling)| {
                (spelling == Spelling::Number, spelling == Spelling::Year)
            })
        };
        // The only column of numbers is the series, unless another has lost its values.
        let has_series = of_kind(Kind::Number).count() > 1
            || of_kind(Kind::Missing).any(|column| !self.names.written[column][0].is_empty());
        let is_plainly_a_time = |column: usize, spelling: Spelling| {
            let values = self.values(column);
            spelling != Spelling::Number
                && is_time_name(&self.names.shown[column])
                && (values.is_sorted() || values.iter().rev().is_sorted())
        };
        // Dates in a spelling that is not understood may be in any order, so they cannot be passed over.
        let unread = || {
            of_kind(Kind::Text).find(|&column| {
                self.is_named(column, &DATES)
                    && rows
                        .iter()
                        .all(|row| row.field(column).contains(|c: char| c.is_ascii_digit()))
            })
        };
        let as_dates = |column| (column, Spelling::Date);
        dated
            .map(as_dates)
            .or_else(|| {
                numeric().filter(|&(at, spelling)| has_series || is_plainly_a_time(at, spelling))
            })
            .or_else(|| unread().map(as_dates))
    }

    fn are_understood(&self, time: &TimeColumns, settings: &Reader) -> bool {
        let times = Times::new(
            time.clone(),
            settings.date_order,
            settings.decimal.unwrap_or(Decimal::Point),
        );
        let understood =
            self.rows.iter().filter(|row| times.stamp(|column| row.field(column)).is_ok());
        // A few lines of a footer may have numbers too.
        10 * understood.count() > 9 * self.rows.len()
    }
}

/// The columns of the time. In a grid, that is its column of `years`.
pub(super) fn find(
    settings: &Reader,
    format: Format,
    names: &Names,
    kinds: &[Kind],
    rows: &[&Row<'_>],
    years: Option<usize>,
) -> Result<Found, Error> {
    let columns = Columns { names, kinds, rows, format };
    let is_declined =
        settings.time.as_deref().is_some_and(|time| time.eq_ignore_ascii_case("none"));
    let found = match (settings.time.as_deref().filter(|_| !is_declined), years) {
        (_, Some(main)) => Some(TimeColumns { main, spelling: Spelling::Year, parts: Vec::new() }),
        (Some(wanted), _) => {
            let column = names.find(wanted)?;
            let spelling = columns.spelling(column, true).filter(|_| kinds[column] == Kind::Number);
            Some(columns.with_parts(column, spelling.unwrap_or(Spelling::Date)))
        }
        _ => columns.likeliest().map(|(main, spelling)| columns.with_parts(main, spelling)),
    };
    // A count of the rows says nothing of their order in time.
    let is_counter = |time: &TimeColumns| {
        time.spelling == Spelling::Number
            && settings.time.is_none()
            && columns.is_named(time.main, &COUNTERS)
    };
    let is_overruled = |time: &TimeColumns| {
        settings.row_order.is_some()
            && (is_counter(time) || !columns.are_understood(time, settings))
    };
    let is_used = !is_declined && found.as_ref().is_some_and(|time| !is_overruled(time));
    let is_settled = settings.time.is_some()
        || settings.row_order.is_some()
        || found.as_ref().is_some_and(|time| !is_counter(time));
    let others = (0..kinds.len()).filter(|&column| {
        !is_settled && kinds.len() > 1 && found.as_ref().is_none_or(|time| time.main != column)
    });
    let doubt = others.into_iter().find_map(|column| {
        let (fault, name) = (columns.doubt(column)?, quoted(&names.shown[column]));
        Some(Doubt {
            column,
            reason: format!(
                "the column {name} seems to be a time, and {fault}, so the rows may be newest first"
            ),
        })
    });
    Ok(Found { columns: found, is_used, is_declined, doubt })
}
