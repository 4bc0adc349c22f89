//! All that is worth knowing of one series.

use crate::verdict::qu;
use crate::{Error, Part, Verdict, part};
use fts_core::maybe::Maybe;
use longmem_est::{
    Arfima, ArfimaFit, Autocorrelations, Backtest, BacktestResult, Criterion, Forecast, Memory,
    MemoryFit, MemoryMethod, OrderTable, TestResult,
};

/// The estimators that are set side by side.
const METHODS: [MemoryMethod; 5] = [
    MemoryMethod::Elw2,
    MemoryMethod::Gph,
    MemoryMethod::Lpw,
    MemoryMethod::Lwn,
    MemoryMethod::Lwlfc,
];
/// The ARFIMA is fitted to the last so many values, which keeps a report quick.
const MOST_MODELLED: usize = 10_000;
/// The backtest starts from the last fifth of the rows, up to so many.
const MOST_ORIGINS: usize = 500;

/// An ARFIMA whose orders were chosen by BIC, with its forecasts.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Model {
    /// The fit. With a season, its data have NaN in the gaps.
    pub fit: ArfimaFit,
    /// How many of the first values it leaves out.
    pub skipped: usize,
    /// For 12 rows, or for a season of up to 60.
    pub forecast: Forecast,
    /// The same forecasts from earlier origins, beside simple rivals.
    pub backtest: Part<BacktestResult>,
}

impl Model {
    fn new(verdict: &Verdict, rows: &[usize]) -> Part<Self> {
        let skipped = rows.len().saturating_sub(MOST_MODELLED);
        let (x, rows) = (&verdict.adjusted.mended[skipped..], &rows[skipped..]);
        let order = OrderTable::DEFAULT_ORDER;
        let settings = Arfima::new().ar(order).ma(order).select(Criterion::Bic);
        let settings = settings
            .maybe(verdict.season(), Arfima::season)
            .maybe(verdict.trend().map(|_| 1), Arfima::trend);
        let mut values = x.to_vec();
        if verdict.season().is_some() {
            let span = rows[rows.len() - 1] - rows[0] + 1;
            if span > 4 * rows.len() {
                return Err("over three quarters of the rows have no value".into());
            }
            values = vec![f64::NAN; span];
            rows.iter().zip(x).for_each(|(row, value)| values[row - rows[0]] = *value);
        }
        let fit = part(settings.fit(&values))?;
        let origins = (x.len() / 5).min(MOST_ORIGINS);
        let season = verdict
            .season()
            .filter(|&period| period <= 60.0)
            .map_or(0, |period| period.ceil() as usize);
        let horizon = season.max(12).min(origins);
        Ok(Self {
            forecast: part(fit.forecast(horizon))?,
            backtest: part(fit.backtest(Backtest::new(origins).horizon(horizon))),
            fit,
            skipped,
        })
    }
}

/// The [`Verdict`] on a series, the evidence around it, and a model. Its `Display` is the findings in
/// words.
#[derive(Debug, Clone)]
pub struct Report {
    data: Vec<f64>,
    verdict: Verdict,
    autocorrelations: Autocorrelations,
    estimates: Vec<(MemoryMethod, MemoryFit)>,
    across_bandwidths: Vec<MemoryFit>,
    qu: Part<TestResult>,
    model: Part<Model>,
}

impl Report {
    /// For evenly spaced values.
    ///
    /// # Errors
    /// As for [`Verdict::new`].
    pub fn new(x: &[f64]) -> Result<Self, Error> {
        Self::at(x, &Vec::from_iter(0..x.len()))
    }

    /// For a series with gaps, whose values stand in these `rows`.
    ///
    /// # Errors
    /// As for [`Verdict::at`].
    pub fn at(x: &[f64], rows: &[usize]) -> Result<Self, Error> {
        let verdict = Verdict::at(x, rows)?;
        let (y, trend) = (verdict.adjusted(), verdict.settings.trend);
        let with = |method: MemoryMethod| {
            let mut settings = Memory::new(method);
            (settings.season, settings.trend) = (verdict.adjusted.season, trend);
            settings
        };
        let lags = (x.len() / 4).min(100);
        Ok(Self {
            data: x.to_vec(),
            autocorrelations: Autocorrelations::adjusted(
                y,
                lags,
                trend.unwrap_or(0),
                verdict.adjusted.season,
            )?,
            estimates: METHODS
                .iter()
                .filter_map(|&method| Some((method, with(method).fit(y).ok()?)))
                .collect(),
            across_bandwidths: with(MemoryMethod::Elw2).across_bandwidths(y)?,
            qu: part(qu(&verdict.adjusted).test(y)),
            model: Model::new(&verdict, rows),
            verdict,
        })
    }

    /// The series as it was given.
    pub fn data(&self) -> &[f64] {
        &self.data
    }

    /// The finding, and what was allowed for.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// Those of the adjusted series, about any trend.
    pub fn autocorrelations(&self) -> &Autocorrelations {
        &self.autocorrelations
    }

    /// The default estimate of `d`, that of GPH, and those robust to dynamics, noise and shifts.
    pub fn estimates(&self) -> &[(MemoryMethod, MemoryFit)] {
        &self.estimates
    }

    /// The default estimate at a range of bandwidths.
    pub fn across_bandwidths(&self) -> &[MemoryFit] {
        &self.across_bandwidths
    }

    /// Qu's test of true against spurious memory.
    pub fn qu(&self) -> &Part<TestResult> {
        &self.qu
    }

    /// The ARFIMA, of the series without its outliers and jumps.
    pub fn model(&self) -> &Part<Model> {
        &self.model
    }
}
