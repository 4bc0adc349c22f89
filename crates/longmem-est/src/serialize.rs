//! The keys of the results.

use crate::{
    ArfimaFit, ArfimaPeak, Autocorrelations, Criterion, DccaFit, EqualDResult, MeanResult,
    MemoryFit, MultifractalFit, OrderResult, OrderRow, OrderTable, Parameter, PersistenceResult,
    RankFit, Relation, Restricted, Scaling, SmallestDFit, TestResult, VarianceRatioRow,
    VarianceRatioTable,
};
use fts_core::serialize::{codes, each};
use fts_core::{Named, keys};
use std::collections::BTreeMap;

fn by_level(critical_values: impl Iterator<Item = (f64, f64)>) -> BTreeMap<String, f64> {
    critical_values.map(|(level, value)| (level.to_string(), value)).collect()
}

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
    "finite_se": it.finite_se(),
    "interval_method": it.interval_method().name(),
    "season": it.season(),
    "seasonal_period": it.seasonal_period(),
    "corrected_hurst": it.estimator().scaling().map(Scaling::corrected_hurst),
    "scales": it.estimator().scaling().map(Scaling::scales),
    "terms": it.estimator().terms(),
    "noise_ratio": it.estimator().noise_ratio(),
    "shift_ratio": it.estimator().shift_ratio(),
    "chosen": it.chosen(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(TestResult, |it| {
    "null_hypothesis": it.test().null_hypothesis(),
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "lags": it.lags(),
    "n": it.n(),
    "critical_values": by_level(it.critical_values()),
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
    "warnings": it.long_run().messages(),
    "warning_codes": codes(it.warnings()),
});

keys!(Relation, |it| { "d": it.d, "confirmed": it.confirmed });
keys!(RankFit, |it| {
    "rank": it.rank(),
    "eigenvalues": it.eigenvalues(),
    "threshold": it.threshold(),
    "losses": it.losses(),
    "relations": it.relations(),
    "confirmed_rank": it.confirmed_rank(),
    "d": each(it.long_run().fits(), MemoryFit::d),
    "bandwidth": it.long_run().bandwidth(),
    "g_bandwidth": it.long_run().g_bandwidth(),
    "warnings": it.long_run().messages(),
    "warning_codes": codes(it.warnings()),
});

keys!(SmallestDFit, |it| {
    "d": it.d(),
    "mean": it.filter().subtracted(),
    "level": it.level(),
    "test": it.test(),
    "remaining_d": it.remaining_d(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(Autocorrelations, |it| {
    "n": it.n(),
    "acf": it.values(),
    "pacf": it.partial().ok(),
    "band": it.white_noise_band(0.95).ok(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(Parameter, |it| { "name": it.name(), "value": it.value(), "se": it.se(), "p_value": it.p_value(), "interval": it.interval() });
keys!(ArfimaPeak, |it| { "d": it.d, "ar": it.ar, "ma": it.ma, "seasonal_ar": it.seasonal_ar, "seasonal_ma": it.seasonal_ma, "loglik": it.loglik });
keys!(Restricted, |it| { "d": it.d(), "loglik": it.loglik(), "interval": it.interval(), "in_pieces": it.in_pieces() });

struct Portmanteau(TestResult);
keys!(Portmanteau, |it| { "lags": it.0.lags(), "statistic": it.0.statistic(), "p_value": it.0.p_value() });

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
    "season": it.model().season(),
    "seasonal_means": it.model().seasonal_means(),
    "seasonal_ar": it.model().seasonal_ar(),
    "seasonal_ma": it.model().seasonal_ma(),
    "trend": it.model().trend(),
    "gaps": it.gaps(),
    "interval_method": it.interval_method().name(),
    "restricted": it.restricted(),
    "ljung_box": it.ljung_box(it.ljung_box_lags()).ok().map(Portmanteau),
    "chosen": it.chosen(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(OrderRow, |it| {
    "ar": it.fit().model().ar().len(),
    "ma": it.fit().model().ma().len(),
    "d": it.fit().d(),
    "aic": it.criterion(Criterion::Aic),
    "bic": it.criterion(Criterion::Bic),
    "differences": it.fit().model().differences(),
    "loglik": it.fit().loglik(),
    "common_loglik": it.common_loglik(),
});
keys!(OrderTable, |it| { "orders": it.rows() });

keys!(MeanResult, |it| {
    "n": it.n(),
    "bandwidth": it.bandwidth(),
    "d": it.d(),
    "trend": it.is_trend(),
    "estimate": it.estimate(),
    "interval": it.interval(),
    "null": it.null(),
    "p_value": it.p_value(),
    "naive_interval": it.naive_interval(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(OrderResult, |it| {
    "null": it.null(),
    "alternative": it.alternative().name(),
    "terms": it.terms(),
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "d": it.d(),
    "n": it.n(),
    "bandwidth": it.bandwidth(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(PersistenceResult, |it| {
    "n": it.n(),
    "bandwidth": it.bandwidth(),
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "critical_values": by_level(it.critical_values()),
    "break_row": it.break_row(),
    "d_before": it.d_before(),
    "d_after": it.d_after(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(MultifractalFit, |it| {
    "n": it.n(),
    "order": it.order(),
    "scales": it.scales(),
    "q": it.q(),
    "fluctuations": it.fluctuations(),
    "h": it.h(),
    "tau": it.tau(),
    "alpha": it.alpha(),
    "f": it.f(),
    "width": it.width(),
    "p_value": it.p_value(),
    "seed": it.seed(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(DccaFit, |it| {
    "n": it.n(),
    "order": it.order(),
    "scales": it.scales(),
    "covariance": it.covariance(),
    "rho": it.rho(),
    "p_values": it.p_values(),
    "exponent": it.exponent(),
    "warnings": it.messages(),
    "warning_codes": codes(it.warnings()),
});

keys!(VarianceRatioRow, |it| {
    "rank": it.rank(),
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "critical_values": by_level(it.critical_values()),
});

keys!(VarianceRatioTable, |it| {
    "d": it.d(),
    "rank": it.rank(),
    "ranks": it.rows(),
    "n": it.n(),
    "deterministic": it.deterministic().name(),
    "replications": it.replications(),
    "seed": it.seed(),
    "warnings": it.messages(),
    "warning_codes": codes(it.warnings()),
});
