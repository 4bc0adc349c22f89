//! The keys of the results. A matrix is a list of its rows.

use crate::{
    Bootstrap, ChiSquared, FcvarFit, Forecast, Johansen, JohansenTest, LagRow, LagTable,
    LikelihoodRatio, Peak, RankRow, RankTable, StandardErrors, WhiteNoise,
};
use fts_core::serialize::{codes, each, rows};
use fts_core::{Interval, Named, keys};

keys!(Peak, |it| { "d": it.d, "b": it.b, "loglik": it.loglik });
keys!(ChiSquared, |it| { "statistic": it.statistic(), "df": it.df(), "p_value": it.p_value() });
keys!(LikelihoodRatio, |it| {
    "statistic": it.statistic(),
    "df": it.df(),
    "p_value": it.p_value(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});
keys!(WhiteNoise, |it| { "joint": it.joint(), "q": it.q(), "lm": it.lm() });

keys!(StandardErrors, |it| {
    "d": it.d(),
    "b": it.b(),
    "alpha": rows(it.alpha()),
    "beta": rows(it.beta()),
    "gamma": each(it.gamma(), |gamma| rows(gamma.view())),
    "rho": it.rho(),
    "xi": it.xi(),
    "mu": it.mu(),
});

keys!(FcvarFit, |it| {
    "d": it.d(),
    "b": it.b(),
    "loglik": it.loglik(),
    "alpha": rows(it.model().alpha()),
    "beta": rows(it.model().beta()),
    "gamma": each(it.model().gamma(), |gamma| rows(gamma.view())),
    "omega": rows(it.model().omega()),
    "pi": rows(it.model().pi().view()),
    "rho": it.model().rho(),
    "xi": it.model().xi(),
    "mu": it.model().mu(),
    "se": it.se(),
    "stable": it.roots().is_stable(),
    "roots": each(it.roots().values(), |root| [root.re, root.im]),
    "maxima": it.maxima(),
    "rank": it.settings.rank,
    "lags": it.settings.lags,
    "initial": it.settings.initial,
    "deterministic": it.settings.deterministic.name(),
    "n": it.n(),
    "free_parameters": it.free_parameters(),
    "aic": it.aic(),
    "bic": it.bic(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

fn ends(forecast: &Forecast, end: fn(&Interval) -> f64) -> Option<Vec<Vec<f64>>> {
    forecast.intervals(0.95).ok().map(|intervals| rows(intervals.map(end).view()))
}

keys!(Forecast, |it| {
    "mean": rows(it.mean()),
    "se": rows(it.se().view()),
    "lower": ends(it, Interval::lower),
    "upper": ends(it, Interval::upper),
});

/// The warnings of a table's fits, each after its row's name.
fn labelled<'a>(name: &str, fits: impl Iterator<Item = &'a FcvarFit>) -> Vec<String> {
    fits.enumerate()
        .flat_map(|(row, fit)| {
            each(fit.warnings(), move |warning| format!("{name} {row}: {warning}"))
        })
        .collect()
}

keys!(RankRow, |it| {
    "rank": it.fit().settings.rank,
    "d": it.fit().d(),
    "b": it.fit().b(),
    "loglik": it.fit().loglik(),
    "lr": it.lr(),
    "p_value": it.p_value(),
    "critical_value": it.distribution().ok().and_then(|law| law.critical_value(0.05).ok()),
    "reason": it.distribution().err(),
});
keys!(RankTable, |it| {
    "ranks": it.rows(),
    "rank": it.rank(0.05),
    "warnings": labelled("rank", it.rows().iter().map(RankRow::fit)),
    "warning_codes": codes(it.rows().iter().flat_map(|row| row.fit().warnings())),
});

keys!(LagRow, |it| {
    "lags": it.fit().settings.lags,
    "d": it.fit().d(),
    "b": it.fit().b(),
    "loglik": it.fit().loglik(),
    "lr": it.lr().map(|lr| lr.statistic()),
    "p_value": it.lr().map(|lr| lr.p_value()),
    "aic": it.fit().aic(),
    "bic": it.fit().bic(),
    "white_noise": it.white_noise(),
});
keys!(LagTable, |it| {
    "lags": it.rows(),
    "by_aic": it.by_aic(),
    "by_bic": it.by_bic(),
    "warnings": labelled("lags", it.rows().iter().map(LagRow::fit)),
    "warning_codes": codes(it.rows().iter().flat_map(|row| row.fit().warnings())),
});

keys!(Bootstrap, |it| {
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "seed": it.seed(),
    "failures": it.failures(),
    "draws": it.draws(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});

keys!(JohansenTest, |it| {
    "statistic": it.statistic(),
    "p_value": it.p_value(),
    "critical_value": it.distribution().and_then(|law| law.critical_value(0.05).ok()),
});
keys!(Johansen, |it| { "eigenvalues": it.eigenvalues(), "trace": it.trace(), "max_eigenvalue": it.max_eigenvalue() });
