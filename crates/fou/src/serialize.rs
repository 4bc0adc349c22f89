//! The keys of the results.

use crate::{FouFit, FouMlFit, FouPeak, Moments, NoiseTest};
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

keys!(FouPeak, |it| {
    "hurst": it.hurst,
    "kappa": it.kappa,
    "mean": it.mean,
    "sigma": it.sigma,
    "noise_variance": it.noise_variance,
    "loglik": it.loglik,
});
keys!(NoiseTest, |it| { "statistic": it.statistic, "p_value": it.p_value });

struct Intervals<'a>(&'a FouMlFit);
keys!(Intervals<'_>, |it| { "hurst": it.0.hurst_interval(), "kappa": it.0.kappa_interval() });

keys!(FouMlFit, |it| {
    "hurst": it.hurst(),
    "kappa": it.kappa(),
    "mean": it.mean(),
    "sigma": it.sigma(),
    "noise_variance": it.noise_variance(),
    "loglik": it.loglik(),
    "maxima": it.maxima(),
    "intervals": Intervals(it),
    "noise_test": it.noise_test(),
    "step": it.step(),
    "n": it.n(),
    "gaps": it.gaps(),
    "estimated_on": it.estimated_on(),
    "warnings": it.warnings(),
    "warning_codes": codes(it.warnings()),
});
