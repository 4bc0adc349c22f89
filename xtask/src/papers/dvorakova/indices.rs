//! The five indices and three periods of the thesis, and the files that hold them.

use crate::papers::Context;
use anyhow::{Context as _, Result, ensure};
use longmem_est::ndarray::Array2;
use std::ops::{Range, RangeInclusive};
use std::path::Path;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Index {
    pub(super) name: &'static str,
    file: &'static str,
}

pub(super) const SP500: Index = Index { name: "S&P 500", file: "sp500.csv" };
pub(super) const FTSE: Index = Index { name: "FTSE 100", file: "ftse100.csv" };
pub(super) const DAX: Index = Index { name: "DAX", file: "dax.csv" };
pub(super) const NIKKEI: Index = Index { name: "NIKKEI 225", file: "nikkei225.csv" };
pub(super) const PX: Index = Index { name: "PX", file: "px.csv" };
pub(super) const INDICES: [Index; 5] = [SP500, FTSE, DAX, NIKKEI, PX];

pub(super) type Period = RangeInclusive<u16>;
pub(super) const WHOLE: Period = 2003..=2012;
pub(super) const BOOM: Period = 2003..=2007;
pub(super) const CRISIS: Period = 2008..=2012;
pub(super) const PERIODS: [Period; 3] = [WHOLE, BOOM, CRISIS];

pub(super) fn period_name(period: &Period) -> String {
    format!("{}-{}", period.start(), period.end())
}

/// A year of trading has about 250 days; a period with far fewer is not the thesis's sample.
const FEWEST_DAYS_A_YEAR: usize = 200;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Date {
    year: u16,
    month: u16,
    day: u16,
}

impl Date {
    /// The date as a fractional year, close enough for the axis of a plot.
    pub(super) fn in_years(self) -> f64 {
        f64::from(self.year) + (f64::from(self.month - 1) + f64::from(self.day - 1) / 31.0) / 12.0
    }

    fn parse(text: &str) -> Option<Self> {
        let parts: Vec<u16> =
            text.split('-').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        let [year, month @ 1..=12, day @ 1..=31] = parts[..] else { return None };
        (year >= 1000).then_some(Self { year, month, day })
    }
}

/// Natural logarithms of the daily prices, oldest first.
#[derive(Debug, Clone)]
pub(super) struct Prices {
    pub(super) dates: Vec<Date>,
    pub(super) high: Vec<f64>,
    pub(super) low: Vec<f64>,
}

impl Prices {
    pub(super) fn len(&self) -> usize {
        self.dates.len()
    }

    pub(super) fn range(&self) -> Vec<f64> {
        self.high.iter().zip(&self.low).map(|(high, low)| high - low).collect()
    }

    /// The high and the low, as columns.
    pub(super) fn matrix(&self) -> Array2<f64> {
        Array2::from_shape_fn((self.len(), 2), |(t, column)| [&self.high, &self.low][column][t])
    }

    pub(super) fn rows(&self, rows: Range<usize>) -> Self {
        let (high, low) = (self.high[rows.clone()].to_vec(), self.low[rows.clone()].to_vec());
        Self { dates: self.dates[rows].to_vec(), high, low }
    }

    pub(super) fn during(&self, period: &Period) -> Self {
        let before = |year: u16| self.dates.partition_point(|date| date.year < year);
        self.rows(before(*period.start())..before(period.end() + 1))
    }
}

/// One row of a table.
pub(super) struct Sample {
    pub(super) index: Index,
    pub(super) period: Period,
    pub(super) label: String,
    /// The prices, or why there are none.
    pub(super) prices: Result<Prices, String>,
}

impl Sample {
    /// The thesis finds a trend in the FTSE and the DAX up to 2007, and also detrends them.
    pub(super) fn is_trend_stationary(&self) -> bool {
        self.period == BOOM && [FTSE, DAX].contains(&self.index)
    }
}

/// Every index in every period, in the order of the tables.
pub(super) fn samples(context: &Context) -> Result<Vec<Sample>> {
    let mut samples = Vec::new();
    for index in INDICES {
        let whole = index.load(context)?;
        samples.extend(PERIODS.map(|period| Sample {
            index,
            label: format!("{} {}", index.name, period_name(&period)),
            prices: whole.as_ref().map(|whole| whole.during(&period)).map_err(Clone::clone),
            period,
        }));
    }
    Ok(samples)
}

impl Index {
    /// The prices of 2003-2012, or why there are none. Only a broken bundled file is an error.
    pub(super) fn load(self, context: &Context) -> Result<Result<Prices, String>> {
        if self == SP500 {
            let path = context.bundled.join(self.file);
            return read(&path).map(Ok).with_context(|| format!("cannot use {}", path.display()));
        }
        Ok(match context.supplied.as_ref().map(|folder| folder.join(self.file)) {
            Some(path) if path.exists() => {
                read(&path).map_err(|error| format!("{} is unusable: {error:#}.", self.file))
            }
            Some(_) => Err(format!("The data folder has no {}.", self.file)),
            None => Err(format!("{} is not bundled; name its folder with --data.", self.file)),
        })
    }
}

fn read(path: &Path) -> Result<Prices> {
    let mut reader =
        csv::ReaderBuilder::new().trim(csv::Trim::All).flexible(true).from_path(path)?;
    let header = reader.byte_headers()?.clone();
    let find = |name: &str| {
        let position = header.iter().position(|field| field.eq_ignore_ascii_case(name.as_bytes()));
        position.with_context(|| {
            format!("its first line names no column `{name}` (it must be UTF-8, with commas)")
        })
    };
    let columns = [find("date")?, find("high")?, find("low")?];

    let mut days = Vec::new();
    for record in reader.byte_records() {
        let record = record?;
        if record.iter().all(<[u8]>::is_empty) {
            continue;
        }
        let line = record.position().map_or(0, csv::Position::line);
        ensure!(
            record.len() == header.len(),
            "line {line} has {} fields, not {}",
            record.len(),
            header.len()
        );
        let [date, high, low] = columns.map(|column| String::from_utf8_lossy(&record[column]));
        let date = Date::parse(&date)
            .with_context(|| format!("line {line}: `{date}` is not YYYY-MM-DD"))?;
        let log_price = |text: &str| {
            let log = text.parse().ok().map(f64::ln).filter(|log| log.is_finite());
            log.with_context(|| format!("line {line}: `{text}` is not a positive price"))
        };
        if WHOLE.contains(&date.year) {
            let (high, low) = (log_price(&high)?, log_price(&low)?);
            ensure!(high >= low, "line {line}: the high is below the low");
            days.push((date, line, high, low));
        }
    }
    days.sort_by_key(|day| day.0);
    if let Some(pair) = days.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        anyhow::bail!("lines {} and {} have the same date", pair[0].1, pair[1].1);
    }
    let (dates, (high, low)) =
        days.into_iter().map(|(date, _, high, low)| (date, (high, low))).unzip();
    let prices = Prices { dates, high, low };
    for year in WHOLE {
        let days = prices.during(&(year..=year)).len();
        ensure!(days >= FEWEST_DAYS_A_YEAR, "it has {days} days in {year}");
    }
    for period in [BOOM, CRISIS].map(|period| prices.during(&period)) {
        let varies = |series: &[f64]| series.iter().any(|&value| value != series[0]);
        ensure!(
            varies(&period.high) && varies(&period.low) && varies(&period.range()),
            "a series is constant"
        );
    }
    Ok(prices)
}
