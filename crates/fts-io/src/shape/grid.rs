//! A row for each year and a column for each month.

use crate::cell::Kind;
use crate::cell::date::{Resolution, month_named};
use crate::structure::time_names::{YEARS, is_among};
use crate::structure::{Names, Row};
use crate::time::{key, parts};
use crate::{Column, Error, Layout, Reader, Table, memory};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Grid {
    No,
    /// Years and twelve columns with no names, which may as well be twelve series.
    Perhaps,
    Of {
        year: usize,
        months: [usize; 12],
    },
}

/// The columns named for the months, if each has one and they stand in order.
fn named_months(names: &Names) -> Option<[usize; 12]> {
    let month = |column: &usize| {
        let name = &names.written[*column][0];
        month_named(name)
            .or_else(|| name.trim_start_matches('M').parse().ok().filter(|_| name.len() <= 3))
    };
    let columns: Vec<usize> = (0..names.len()).filter(|column| month(column).is_some()).collect();
    columns.iter().map(month).eq((1..=12).map(Some)).then(|| columns.try_into().ok())?
}

impl Grid {
    /// The name of the one series.
    pub(crate) const NAME: &str = "value";

    pub(crate) fn new(
        settings: &Reader,
        names: &Names,
        kinds: &[Kind],
        rows: &[&Row<'_>],
    ) -> Result<Self, Error> {
        let is_asked = settings.layout == Some(Layout::YearMonth);
        if !is_asked && (settings.layout.is_some() || settings.time.is_some()) {
            return Ok(Self::No);
        }
        if settings.time.as_deref().is_some_and(|time| time.eq_ignore_ascii_case("none")) {
            return Err(Error::setting(
                "--layout year-month needs the years, so leave out --time none",
            ));
        }
        let years = |column: usize| {
            let whole = rows
                .iter()
                .filter(|row| row.width() > column + 1)
                .filter_map(move |row| row.field(column).parse::<u16>().ok());
            Vec::from_iter(whole.filter(|year| (500..2500).contains(year)))
        };
        let has_years =
            |&column: &usize| kinds[column] == Kind::Number && 2 * years(column).len() > rows.len();
        let months = named_months(names);
        let before = || 0..months.map_or(names.len().saturating_sub(12), |months| months[0]);
        let year = match &settings.time {
            Some(name) => Some(names.find(name)?),
            None => (before().find(|&column| {
                is_among(&names.written[column][0], &YEARS) && kinds[column] == Kind::Number
            }))
            .or_else(|| before().find(has_years)),
        };
        match (year, months) {
            (Some(year), Some(months)) => Ok(Self::Of { year, months }),
            (Some(year), None) if is_asked && year + 12 < names.len() => {
                Ok(Self::Of { year, months: std::array::from_fn(|month| year + 1 + month) })
            }
            _ if is_asked => Err(Error::setting(
                "--layout year-month needs a column of years, and then one for each month",
            )),
            (Some(year), None)
                if names.written.iter().all(|names| names[0].is_empty())
                    && names.len() <= year + 14
                    && years(year).windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1) =>
            {
                Ok(Self::Perhaps)
            }
            _ => Ok(Self::No),
        }
    }

    pub(crate) fn year(self) -> Option<usize> {
        match self {
            Self::Of { year, .. } => Some(year),
            _ => None,
        }
    }

    /// Makes the twelve columns of `table` one. Its rows keep the direction that the years have.
    pub(crate) fn unfold(table: &mut Table) -> Result<(), Error> {
        let Some(time) = &mut table.time else { return Ok(()) };
        let (years, falls) = (&time.keys, time.keys.first() > time.keys.last());
        let cells = || {
            (0..years.len())
                .flat_map(|row| (0..12).map(move |at| (row, if falls { 11 - at } else { at })))
        };
        let count = 12 * years.len();
        let values =
            memory::collect(count, cells().map(|(row, month)| table.columns[month].values[row]))?;
        table.lines = memory::collect(count, cells().map(|(row, _)| table.lines[row]))?;
        time.keys = memory::collect(
            count,
            cells().map(|(row, month)| key([parts(years[row])[0], month as i64 + 1, 1, 0])),
        )?;
        (time.resolution, time.name) = (Resolution::Month, "month".into());
        table.columns = vec![Column { name: Self::NAME.into(), values }];
        Ok(())
    }
}
