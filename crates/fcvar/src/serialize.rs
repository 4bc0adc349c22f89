//! The keys of the results. A matrix is a list of its rows.

use crate::{
    Bootstrap, ChiSquared, FcvarFit, Forecast, Johansen, JohansenTest, LagRow, LagTable,
    LikelihoodRatio, Peak, RankRow, RankTable, StandardErrors, WhiteNoise,
};
use fts_core::serialize::{codes, each, rows};
use fts_core::{Interval, Named, Warning, keys};

keys!(Peak, |it| { "d": it.d, "b": it.b, "loglik": it.loglik });
keys!(ChiSquared, |it| { "statistic": it.statistic(), "df": it.df(), "p_value": it.p_value() });
keys!(LikelihoodRatio, |it| {
    "statistic": it.statistic(),
    "df": it.df(),
    "p_value": it.p_value(),
    "alternative": it.alternative(),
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
    "chosen": it.chosen(),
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

/// A table's `own` warnings, and then those of its fits, each after its row's name.
fn labelled<'a>(
    own: &[Warning],
    name: &str,
    fits: impl Iterator<Item = &'a FcvarFit>,
) -> Vec<String> {
    let of_fits = fits.enumerate().flat_map(|(row, fit)| {
        each(fit.warnings(), move |warning| format!("{name} {row}: {warning}"))
    });
    own.iter().map(Warning::to_string).chain(of_fits).collect()
}

keys!(RankRow, |it| {
    "rank": it.fit().settings.rank,
    "d": it.fit().d(),
    "b": it.fit().b(),
    "loglik": it.fit().loglik(),
    "lr": it.lr(),
    "p_value": it.p_value(),
    "critical_value": it.distribution().ok().and_then(|law| law.critical_value(0.05).ok()),
    "reason": it.reason(),
    "p_source": it.p_source().and_then(|source| source.name()),
});
keys!(RankTable, |it| {
    "ranks": it.rows(),
    "rank": it.rank(0.05),
    "lags": it.lags(),
    "deterministic": it.deterministic().name(),
    "bootstrap": Some(it.bootstrap()).filter(|tests| !tests.is_empty()),
    "chosen": it.chosen(),
    "warnings": labelled(it.warnings(), "rank", it.rows().iter().map(RankRow::fit)),
    "warning_codes": codes(it.warnings().iter().chain(it.rows().iter().flat_map(|row| row.fit().warnings()))),
});

struct SeriesTests((ChiSquared, ChiSquared));
keys!(SeriesTests, |it| { "q": it.0.0, "lm": it.0.1 });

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
    "series_white_noise": each(it.series_white_noise(), SeriesTests),
});
keys!(LagTable, |it| {
    "lags": it.rows(),
    "by_aic": it.by_aic(),
    "by_bic": it.by_bic(),
    "chosen": it.chosen(),
    "warnings": labelled(it.warnings(), "lags", it.rows().iter().map(LagRow::fit)),
    "warning_codes": codes(it.warnings().iter().chain(it.rows().iter().flat_map(|row| row.fit().warnings()))),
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
    "reason": it.reason(),
});
keys!(Johansen, |it| {
    "eigenvalues": it.eigenvalues(),
    "trace": it.trace(),
    "max_eigenvalue": it.max_eigenvalue(),
    "rank": it.rank(0.05),
    "beta": rows(it.beta()),
    "alpha": rows(it.alpha()),
    "n": it.n(),
    "lags": it.lags(),
    "deterministic": it.deterministic().name(),
    "season": it.season(),
    "small_sample": it.small_sample(),
    "chosen": it.chosen(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});
