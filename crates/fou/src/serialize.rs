//! The keys of the results.

use crate::{FouFit, Moments};
use fts_core::serialize::codes;
use fts_core::{Named, keys};

keys!(Moments, |it| { "mean": it.mean, "variance": it.variance });

keys!(FouFit, |it| {
    "alpha": it.alpha(),
    "interval": it.interval(),
    "median_unbiased": it.median_unbiased(),
    "p_value": it.p_value(),
    "hurst": it.hurst(),
    "hurst_se": it.roughness().hurst_se(),
    "sigma": it.sigma(),
    "sigma_se": it.roughness().sigma_se(),
    "level": it.level(),
    "mle": it.mle(),
    "mce": it.mce(),
    "ols2": it.ols2(),
    "ols3": it.ols3(),
    "estimator": it.estimator().name(),
    "rule": it.rule().name(),
    "n": it.n(),
    "span": it.span(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});
