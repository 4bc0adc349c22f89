//! The keys of the results.

use crate::CriticalValues;
use fts_core::keys;
use fts_core::serialize::each;

const PROBABILITIES: [f64; 9] = [0.01, 0.025, 0.05, 0.1, 0.5, 0.9, 0.95, 0.975, 0.99];

keys!(CriticalValues, |it| {
    "n": it.n(),
    "replications": it.distribution().values().len(),
    "seed": it.seed(),
    "probabilities": PROBABILITIES,
    "quantiles": each(PROBABILITIES, |p| it.at(p).ok().map(|quantile| quantile.value())),
    "quantiles_se": each(PROBABILITIES, |p| it.at(p).ok().and_then(|quantile| quantile.se())),
    "mean": it.distribution().mean().value(),
    "sd": it.distribution().sd().value(),
});
