//! The ARFIMA of a report.

use crate::{Part, Verdict, part};
use fts_core::maybe::Maybe;
use longmem_est::{Arfima, ArfimaFit, Backtest, BacktestResult, Criterion, Forecast, OrderTable};

/// The ARFIMA is fitted to the last so many values, which keeps a report quick.
const MOST_MODELLED: usize = 10_000;
/// The backtest starts from the last fifth of the rows, up to so many.
const MOST_ORIGINS: usize = 500;
/// A longer season, or one with more gaps, is kept apart from the fit.
const LONGEST_SEASON: f64 = 60.0;
const MOST_GAPS: usize = 10;

/// An ARFIMA whose orders were chosen by BIC, with its forecasts.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Model {
    /// The fit. With a season of its own, its data have NaN in the gaps.
    pub fit: ArfimaFit,
    /// Whether a season was removed beforehand, and put back into the forecasts, since fitting it
    /// together with the rest would take seconds. The backtest then knows the whole sample's season.
    pub has_season_apart: bool,
    /// How many of the first values it leaves out.
    pub skipped: usize,
    /// For 12 rows, or for a season of up to 60.
    pub forecast: Forecast,
    /// The same forecasts from earlier origins, beside simple rivals.
    pub backtest: Part<BacktestResult>,
}

impl Model {
    pub(crate) fn new(verdict: &Verdict, all_rows: &[usize]) -> Part<Self> {
        let (adjusted, skipped) = (&verdict.adjusted, all_rows.len().saturating_sub(MOST_MODELLED));
        let rows = &all_rows[skipped..];
        let (first, last) = (rows[0], rows[rows.len() - 1]);
        let short_season = verdict.season().filter(|&period| period <= LONGEST_SEASON);
        let own_season = short_season.filter(|_| last - first < rows.len() + MOST_GAPS);
        let has_season_apart = verdict.season() != own_season;
        let mut values = adjusted.values[skipped..].to_vec();
        if own_season.is_some() {
            values = vec![f64::NAN; last - first + 1];
            rows.iter()
                .zip(&adjusted.mended[skipped..])
                .for_each(|(row, x)| values[row - first] = *x);
        }
        let order = OrderTable::DEFAULT_ORDER;
        let settings = (Arfima::new().ar(order).ma(order).select(Criterion::Bic))
            .maybe(own_season, Arfima::season)
            .maybe(verdict.settings().trend, Arfima::trend);
        let fit = part(settings.fit(&values))?;

        let origins = (rows.len() / 5).min(MOST_ORIGINS);
        let horizon = short_season.map_or(0, |period| period.ceil() as usize).max(12).min(origins);
        let mut forecast = part(fit.forecast(horizon))?;
        if has_season_apart {
            let effect = |ahead| adjusted.seasonal_effect(last.saturating_add(ahead), all_rows);
            let means = forecast
                .mean()
                .iter()
                .zip(1..)
                .map(|(mean, ahead)| mean + effect(ahead).unwrap_or(0.0));
            forecast = Forecast::new(means.collect(), forecast.se().to_vec());
        }
        let backtest = part(fit.backtest(Backtest::new(origins).horizon(horizon)));
        Ok(Self { fit, has_season_apart, skipped, forecast, backtest })
    }
}
