//! Tails and quantiles of the standard distributions.

use statrs::distribution::{ContinuousCDF, Normal};

/// The standard normal quantile at a probability strictly between 0 and 1.
pub fn normal_quantile(probability: f64) -> f64 {
    Normal::standard().inverse_cdf(probability)
}
