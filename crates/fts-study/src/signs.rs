//! The single checks that the rule puts together.

use crate::adjusted::Adjusted;
use fts_core::moments;
use longmem_est::{Memory, MemoryFit, MemoryMethod, MonteCarlo, Qu, Warning};

/// The one-sided 5% point of a second look at the bandwidth.
const STILL_RISING: f64 = 1.64;

pub(crate) fn has(fit: &MemoryFit, code: &str) -> bool {
    fit.warnings().iter().any(|warning| warning.code() == code)
}

/// The estimate that allows for any short-run dynamics.
pub(crate) fn allowing_for_dynamics(
    mut settings: Memory,
    fit: MemoryFit,
    x: &[f64],
) -> (Memory, MemoryFit) {
    let usual = settings.clone();
    let Some(m) = fit.bandwidth().filter(|_| has(&fit, "rises-with-bandwidth")) else {
        return (usual, fit);
    };
    settings.bandwidth = Some((m / 3).into());
    let still_rises = settings.fit(x).is_ok_and(|narrow| {
        fit.d() - narrow.d() > STILL_RISING * (narrow.se().powi(2) - fit.se().powi(2)).sqrt()
    });
    (settings.method, settings.bandwidth) =
        (MemoryMethod::Lpw, still_rises.then(|| (m / 2).into()));
    settings.fit(x).map_or((usual, fit), |robust| (settings, robust))
}

/// The estimate about a quadratic or a cubic, if that lies wholly below `fit`. True memory loses far less.
pub(crate) fn allowing_for_a_curve(
    settings: Memory,
    fit: MemoryFit,
    x: &[f64],
) -> (Memory, MemoryFit) {
    let about = |degree: usize| {
        let mut curved = settings.clone();
        curved.trend = Some(degree);
        let lower =
            curved.fit(x).ok().filter(|it| it.interval().upper() < fit.interval().lower())?;
        Some((curved, lower))
    };
    (fit.interval().lower() > 0.0)
        .then(|| (2..=3).find_map(about))
        .flatten()
        .unwrap_or((settings, fit))
}

pub(crate) fn qu(adjusted: &Adjusted) -> Qu {
    adjusted.season.map_or_else(Qu::new, |season| Qu::new().season(season))
}

/// Qu's test at 5%, by his own critical value.
pub(crate) fn rejects_true_memory(adjusted: &Adjusted) -> bool {
    qu(adjusted).monte_carlo(MonteCarlo::new(100, 0)).test(&adjusted.values).is_ok_and(|test| {
        test.critical_values().any(|(level, value)| level == 0.05 && test.statistic() > value)
    })
}

fn is_skewed(x: &[f64]) -> bool {
    let tenth = moments::largest(x) / 10.0;
    x.iter().all(|&value| value > 0.0)
        && 2 * x.iter().filter(|&&value| value < tenth).count() > x.len()
}

/// Whether every step is within a tenth of the first, which leaves room for rounded dates.
pub(crate) fn is_counter(x: &[f64]) -> bool {
    let first = x[1] - x[0];
    x.windows(2).all(|pair| (pair[1] - pair[0] - first).abs() < 0.1 * first.abs())
}

/// What is still wrong with the series `x`, whose adjusted values gave `fit`.
pub(crate) fn doubts(x: &[f64], fit: &MemoryFit) -> Vec<Warning> {
    let kept = fit.warnings().iter().filter(|it| ["outlier", "few-cycles"].contains(&it.code()));
    let own = [
        Warning::doubt(
            "seasonal",
            fit.seasonal_period().is_some(),
            "a cycle remains that the report cannot remove, as when a season changes over time or there are two; logarithms, or a shorter stretch, may help",
        ),
        Warning::doubt(
            "take-logs",
            is_skewed(x),
            "the series is positive, and its largest value is over ten times its median; such data are mostly studied in logarithms, by --log",
        ),
    ];
    kept.cloned().chain(own.into_iter().flatten()).collect()
}
