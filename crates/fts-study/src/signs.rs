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

/// The length of any irregular cycle that `fit` warns of, and the estimate from the frequencies below it.
pub(crate) fn below_a_cycle(
    mut settings: Memory,
    fit: &MemoryFit,
    x: &[f64],
) -> Option<(f64, (Memory, MemoryFit))> {
    let (period, bandwidth) = fit.warnings().iter().find_map(|warning| match *warning {
        Warning::Cycle { period, bandwidth, .. } => Some((period, bandwidth)),
        _ => None,
    })?;
    settings.bandwidth = Some(bandwidth.into());
    let narrow = settings.fit(x).ok()?;
    Some((period, (settings, narrow)))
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
    2 * x.iter().filter(|&&value| value < tenth).count() > x.len()
}

/// Whether the median change grows faster than the root of the level, from its lowest third to its highest.
fn varies_with_its_level(x: &[f64]) -> bool {
    /// Over a narrower range of levels, logarithms change little.
    const RANGE: f64 = 1.5;
    /// The 0.05% point of the log ratio of two medians of `k` absolute normals, times the root of `k`.
    const CRITICAL: f64 = 3.29 * 1.65;
    let step = |pair: &[f64]| (pair[0] / 2.0 + pair[1] / 2.0, (pair[1] - pair[0]).abs());
    let mut steps = Vec::from_iter(x.windows(2).map(step));
    steps.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let k = steps.len() / 3;
    let [low, high] = [0, steps.len() - k].map(|from| {
        let third = &mut steps[from..from + k];
        (third[k / 2].0, third.select_nth_unstable_by(k / 2, |a, b| a.1.total_cmp(&b.1)).1.1)
    });
    let (levels, changes) = (high.0 / low.0, high.1 / low.1);
    let needed = (levels.ln() / 2.0).max(CRITICAL / (k as f64).sqrt());
    levels > RANGE && changes.is_finite() && changes.ln() > needed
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
            x.iter().all(|&value| value > 0.0) && (is_skewed(x) || varies_with_its_level(x)),
            "the series is positive, and is very skewed or varies more where it is higher, which can pass for memory; if it is not in logarithms already, take them by --log",
        ),
    ];
    kept.cloned().chain(own.into_iter().flatten()).collect()
}
