//! The keys of the results.

use crate::{JointReport, Report};
use fts_core::serialize::{codes, each};
use fts_core::{Named, keys};

keys!(Report, |it| {
    "finding": it.verdict().finding().name(),
    "d": it.verdict().d(),
    "interval": it.verdict().interval(),
    "season": it.verdict().season(),
    "cycle": it.verdict().cycle(),
    "method": if it.verdict().ar_order().is_some() { Some("arfima") } else { it.verdict().settings().method.name() },
    "n": it.data().len(),
    "trend": it.verdict().trend().map(|trend| trend.estimate()),
    "trend_degree": it.verdict().settings().trend.unwrap_or(0),
    "outliers": it.verdict().outliers(),
    "jumps": it.verdict().jumps(),
    "shifts": it.verdict().shifts(),
    "headline": it.verdict().headline(),
    "conclusions": it.conclusions(),
    "estimates": each(it.estimates(), |(_, fit)| fit),
    "qu": it.qu().as_ref().ok(),
    "arfima": it.model().as_ref().ok().map(|model| &model.fit),
    "forecast": it.model().as_ref().ok().map(|model| model.forecast.mean()),
    "forecast_se": it.model().as_ref().ok().map(|model| model.forecast.se()),
    "warnings": each(it.verdict().warnings(), ToString::to_string),
    "warning_codes": codes(it.verdict().warnings()),
});

keys!(JointReport, |it| {
    "conclusions": it.conclusions(),
    "season": it.season(),
    "equal_d": it.equal_d().as_ref().ok(),
    "semiparametric_rank": it.rank().as_ref().ok(),
    "rank": it.fcvar().map(|(rank, _)| rank),
    "rank_tests": it.rank_tests().as_ref().ok(),
    "fcvar": it.fcvar().map(|(_, fit)| fit),
});
