//! Tails and quantiles of the standard distributions.

use special::Error as _;
use statrs::distribution::{ChiSquared, ContinuousCDF, Normal, StudentsT};

/// The standard normal distribution function, accurate far into the left tail.
pub fn normal_cdf(x: f64) -> f64 {
    (-x / std::f64::consts::SQRT_2).compl_error() / 2.0
}

/// The standard normal quantile at a probability strictly between 0 and 1.
pub fn normal_quantile(probability: f64) -> f64 {
    Normal::standard().inverse_cdf(probability)
}

fn chi_squared(df: usize) -> ChiSquared {
    ChiSquared::new(df.max(1) as f64).expect("df is positive")
}

/// The upper tail of the chi-squared law with 1 or more degrees of freedom.
pub fn chi_squared_tail(x: f64, df: usize) -> f64 {
    // statrs panics where half of x underflows.
    if x < f64::MIN_POSITIVE { 1.0 } else { chi_squared(df).sf(x) }
}

/// The chi-squared quantile at a probability strictly between 0 and 1.
pub fn chi_squared_quantile(probability: f64, df: usize) -> f64 {
    chi_squared(df).inverse_cdf(probability)
}

fn student_t(df: usize) -> StudentsT {
    StudentsT::new(0.0, 1.0, df.max(1) as f64).expect("df is positive")
}

/// The two-sided p-value of a t ratio with 1 or more degrees of freedom.
pub fn student_t_p_value(ratio: f64, df: usize) -> f64 {
    2.0 * student_t(df).cdf(-ratio.abs())
}

/// The quantile of Student's t at a probability strictly between 0 and 1.
pub fn student_t_quantile(probability: f64, df: usize) -> f64 {
    student_t(df).inverse_cdf(probability)
}
