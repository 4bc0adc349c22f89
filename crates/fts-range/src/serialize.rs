//! The keys of the results.

use crate::{Prediction, RangeFit, RangeForecast, SeriesAnalysis, SpreadRegression, UnitRootTests};
use fts_core::keys;
use fts_core::serialize::each;

keys!(UnitRootTests, |it| { "constant": it.constant, "trend": it.trend, "differences": it.differences });
keys!(SeriesAnalysis, |it| { "adf": it.adf, "kpss": it.kpss, "elw": it.elw, "gph": it.gph, "acf": it.autocorrelations.values() });
keys!(Prediction, |it| { "median": it.median, "lower": it.interval.lower(), "upper": it.interval.upper() });
keys!(SpreadRegression, |it| { "statistic": it.statistic(), "df": it.df(), "p_value": it.p_value() });
keys!(RangeForecast, |it| { "high": it.high(), "low": it.low(), "range": it.range() });

keys!(RangeFit, |it| {
    "n": it.prices().n(),
    "volatility": it.prices().volatility(),
    "range_order": it.range_order(),
    "conclusions": it.conclusions(),
    "high": it.high(),
    "low": it.low(),
    "range": it.range(),
    "equal_d": it.equal_d(),
    "semiparametric_rank": it.semiparametric_rank(),
    "rank_tests": it.rank_tests(),
    "free_fit": it.free_fit(),
    "spread_fit": it.spread_fit(),
    "spread_test": it.spread_test(),
    "spread_regression": it.spread_regression(),
    "forecast": it.forecast(),
    "chosen": it.chosen(),
    "warnings": each(it.warnings(), |(part, warning)| format!("{part}: {warning}")),
    "warning_codes": each(it.warnings(), |(_, warning)| warning.code()),
});
