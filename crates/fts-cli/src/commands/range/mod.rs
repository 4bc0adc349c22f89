mod page;

use crate::input::{Data, Input};
use crate::report::Report;
use crate::session::Session;
use crate::usage;
use crate::values::{self, Count, choice};
use anyhow::{Context, Result, anyhow, ensure};
use fts_core::maybe::Maybe;
use fts_io::Source;
use fts_range::{Deterministic, Error, RangeFit, RangeStudy};
use rayon::prelude::*;
use std::ops::Range;
use std::path::PathBuf;

const HIGH: [&str; 16] = [
    "high",
    "hi",
    "h",
    "highest",
    "askhi",
    "max",
    "maximum",
    "hoch",
    "tageshoch",
    "haut",
    "máximo",
    "maximo",
    "massimo",
    "najwyzszy",
    "najwyższy",
    "макс",
];
const LOW: [&str; 16] = [
    "low",
    "lo",
    "l",
    "lowest",
    "bidlo",
    "min",
    "minimum",
    "tief",
    "tagestief",
    "bas",
    "mínimo",
    "minimo",
    "minim",
    "najnizszy",
    "najniższy",
    "мин",
];

/// Analyse daily highs and lows: volatility, memory, cointegration and forecasts
#[derive(Debug, clap::Args)]
#[command(
    after_help = "The columns are found by their names; otherwise give -c HIGH -c LOW.\n\nExample:\n  fts range data/sp500.csv --split 2008 --report range.html"
)]
pub(crate) struct Options {
    /// Also analyse the days before this date, and those from it on
    #[arg(long, value_name = "DATE")]
    split: Option<String>,
    /// Write one self-contained page with every table, the plots and conclusions
    #[arg(long, value_name = "OUT.html")]
    report: Option<PathBuf>,
    /// The lags of the FCVAR, or auto [default: 1]
    #[arg(long, value_name = "K", value_parser = values::count)]
    lags: Option<Count>,
    /// First days that enter the FCVAR's filters but not its likelihood [default: 0; with --deterministic 60, or a tenth]
    #[arg(long, value_name = "N")]
    initial: Option<usize>,
    /// The FCVAR's deterministic terms; with level, the unit of the prices does not matter [default: level; with --initial, none]
    #[arg(long, value_parser = choice::<Deterministic>())]
    deterministic: Option<Deterministic>,
    /// Forecast this many days [default: 10]
    #[arg(long, value_name = "H", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    forecast: Option<u16>,
    #[command(flatten)]
    input: Input,
}

/// One stretch of days, and its analysis.
struct Period {
    name: String,
    rows: Range<usize>,
    fit: RangeFit,
}

/// The one numeric column whose name is among `words`, or failing that holds one of them.
fn find(source: &Source<'_>, words: &[&str]) -> Result<usize> {
    let numeric = source.numeric_columns();
    let only = |is_it: &dyn Fn(&str) -> bool| {
        let found: Vec<usize> = numeric
            .iter()
            .copied()
            .filter(|&column| is_it(&source.names()[column].to_lowercase()))
            .collect();
        (found.len() == 1).then(|| found[0])
    };
    let holds_word = |name: &str| {
        name.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 1 && words.contains(&word))
    };
    only(&|name| words.contains(&name)).or_else(|| only(&holds_word)).with_context(|| {
        format!(
            "cannot tell which column is the {}; give -c HIGH -c LOW. The numeric columns are {}",
            words[0],
            source.list(&numeric)
        )
    })
}

impl Options {
    pub(crate) fn run(self, session: &mut Session) -> Result<()> {
        if ![0, 2].contains(&self.input.column.len()) || self.input.takes_all() {
            return Err(usage("give -c twice, for the high and then the low, or not at all"));
        }
        session.claim(self.report.as_deref())?;
        if self.input.log {
            session.note(
                "--log adds nothing here: the analysis always takes logarithms of the prices",
            );
        }
        let table = self.input.table(session, |source| match self.input.column.is_empty() {
            true => Ok(vec![find(source, &HIGH)?, find(source, &LOW)?]),
            false => self.input.named_or_all(source),
        })?;
        let data = Data(self.input.complete(session, table)?);
        let (n, mut stretches) = (data.0.rows(), Vec::new());
        stretches.push(0..n);
        if let Some(date) = &self.split {
            let at = data.0.rows_before(date)?;
            ensure!(
                0 < at && at < n,
                "--split {date} is outside the data, which run from {} to {}",
                data.label(0),
                data.label(n - 1)
            );
            stretches.extend([0..at, at..n]);
        }

        let study = RangeStudy::new()
            .maybe(self.lags, |study, lags| {
                lags.set(study, RangeStudy::lags, RangeStudy::auto_lags)
            })
            .maybe(self.deterministic, RangeStudy::deterministic)
            .maybe(self.forecast.map(usize::from), RangeStudy::horizon)
            .maybe(self.initial, RangeStudy::initial);
        let analyse = |rows: Range<usize>| {
            let name = format!(
                "{}{} to {}",
                if data.0.time().is_some() { "" } else { "rows " },
                data.label(rows.start),
                data.label(rows.end - 1)
            );
            let place = |index: usize| data.0.place(rows.start + index).unwrap_or_default();
            let fit = study.fit(&data.values(0)[rows.clone()], &data.values(1)[rows.clone()]).map_err(|error| match error {
                Error::HighBelowLow { index, high, low, days, .. } => anyhow!(
                    "{}: the high, {high}, is below the low, {low}; in all {days} of {} rows are like that. Mend them, or leave them out with --from and --to",
                    place(index),
                    rows.len()
                ),
                Error::NotPositive { index, low, .. } => anyhow!("{}: the low is {low}, but prices must be positive; if it means missing, add --na={low}", place(index)),
                other => anyhow::Error::new(other).context(name.clone()),
            });
            Ok(Period { fit: fit.with_context(|| self.input.name())?, name, rows })
        };
        let periods = stretches
            .into_par_iter()
            .map(analyse)
            .collect::<Vec<Result<Period>>>()
            .into_iter()
            .collect::<Result<Vec<_>>>()?;
        if let Some(path) = &self.report {
            fts_report::write_whole(
                path,
                page::build(&self.input.name(), &data, &periods, &session.warnings)?
                    .to_html()
                    .as_bytes(),
            )?;
            session.note(format_args!("wrote {}", path.display()));
        }
        let each = periods.iter().map(|period| {
            let dated = Report::default()
                .key("from", data.label(period.rows.start))
                .key("to", data.label(period.rows.end - 1));
            (
                period.name.clone(),
                dated.text(&period.fit).keys(&period.fit).dated(&data, period.rows.start),
            )
        });
        session.show(Report::list("periods", "period", each.collect()).key("columns", data.names()))
    }
}
