use fts_core::InputError;

/// Why the study gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A price has no logarithm.
    #[error(
        "the low at index {index} is {low}, but prices must be positive; pass prices, not logarithms or returns"
    )]
    #[non_exhaustive]
    NotPositive {
        /// The first such day, from 0.
        index: usize,
        /// The low of that day.
        low: f64,
    },
    /// A high lies below its low.
    #[error(
        "at index {index} the high, {high}, is below the low, {low}; {days} days are like that"
    )]
    #[non_exhaustive]
    HighBelowLow {
        /// The first such day, from 0.
        index: usize,
        /// The high of that day.
        high: f64,
        /// The low of that day.
        low: f64,
        /// How many such days there are.
        days: usize,
    },
    /// An estimator or a test failed.
    #[error("{series}: {cause}")]
    #[non_exhaustive]
    Memory {
        /// What it was applied to.
        series: &'static str,
        /// Why it failed.
        cause: longmem_est::Error,
    },
    /// The FCVAR failed.
    #[error(transparent)]
    Fcvar(#[from] fcvar::Error),
}
