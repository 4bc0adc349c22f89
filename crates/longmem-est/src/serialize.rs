//! The keys of the results.

use crate::{
    ArfimaFit, ArfimaPeak, Autocorrelations, Criterion, EqualDResult, Forecast, MemoryFit,
    OrderRow, OrderTable, Parameter, RankFit, SmallestDFit, TestResult,
};
use fts_core::serialize::{codes, each};
use fts_core::{Named, keys};
use std::collections::BTreeMap;

keys!(MemoryFit, |it| {
    "method": it.estimator().method().name(),
    "n": it.n(),
    "bandwidth": it.bandwidth(),
    "d": it.d(),
    "se": it.se(),
    "interval": it.interval(),
    "hurst": it.estimator().kind().map(|kind| it.hurst(kind)),
    "trend": it.trend(),
    "minima": it.minima(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(TestResult, |it| {
    "null_hypothesis": it.test().null_hypothesis(),
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "lags": it.lags(),
    "n": it.n(),
    "critical_values": it.critical_values().map(|(level, value)| (level.to_string(), value)).collect::<BTreeMap<_, _>>(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(EqualDResult, |it| {
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "d": each(it.long_run().fits(), MemoryFit::d),
    "n": it.test().n(),
    "bandwidth": it.long_run().bandwidth(),
    "g_bandwidth": it.long_run().g_bandwidth(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(RankFit, |it| {
    "rank": it.rank(),
    "eigenvalues": it.eigenvalues(),
    "threshold": it.threshold(),
    "losses": it.losses(),
    "d": each(it.long_run().fits(), MemoryFit::d),
    "bandwidth": it.long_run().bandwidth(),
    "g_bandwidth": it.long_run().g_bandwidth(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(SmallestDFit, |it| {
    "d": it.d(),
    "mean": it.filter().subtracted(),
    "level": it.level(),
    "test": it.test(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(Autocorrelations, |it| {
    "n": it.n(),
    "acf": it.values(),
    "pacf": it.partial().ok(),
    "band": it.white_noise_band(0.95).ok(),
});

keys!(Parameter, |it| { "name": it.name(), "value": it.value(), "se": it.se(), "p_value": it.p_value(), "interval": it.interval() });
keys!(ArfimaPeak, |it| { "d": it.d, "ar": it.ar, "ma": it.ma, "loglik": it.loglik });

keys!(ArfimaFit, |it| {
    "d": it.d(),
    "d_se": it.d_se(),
    "ar": it.model().ar(),
    "ma": it.model().ma(),
    "mean": it.model().mean(),
    "coefficients": it.model().coefficients(),
    "sigma2": it.model().sigma2(),
    "df": it.model().df(),
    "differences": it.model().differences(),
    "likelihood": it.likelihood().name(),
    "loglik": it.loglik(),
    "aic": it.aic(),
    "bic": it.bic(),
    "n": it.n(),
    "equation": it.equation(),
    "parameters": it.parameters(),
    "maxima": it.maxima(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(Forecast, |it| {
    "mean": it.mean(),
    "se": it.se(),
    "lower": each(it.intervals(0.95).unwrap_or_default(), |interval| interval.lower()),
    "upper": each(it.intervals(0.95).unwrap_or_default(), |interval| interval.upper()),
});

keys!(OrderRow, |it| {
    "ar": it.fit().model().ar().len(),
    "ma": it.fit().model().ma().len(),
    "d": it.fit().d(),
    "aic": it.criterion(Criterion::Aic),
    "bic": it.criterion(Criterion::Bic),
});
keys!(OrderTable, |it| { "orders": it.rows() });
