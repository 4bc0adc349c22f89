use fts_core::InputError;

/// Why an estimator or a test gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A fractional difference failed.
    #[error(transparent)]
    Filter(#[from] fracops::Error),
    /// Only rounding error is left once the mean or the trend is removed.
    #[error(
        "the series is a polynomial of degree {degree} to rounding error, so nothing is left to analyse"
    )]
    NoResiduals {
        /// The degree of the trend removed.
        degree: usize,
    },
    /// The periodogram vanishes where the estimator needs it.
    #[error(
        "the periodogram is zero at frequency {frequency} of the {bandwidth} used; the series looks exactly periodic"
    )]
    ZeroPeriodogram {
        /// The first such Fourier frequency, from 1.
        frequency: usize,
        /// The number of frequencies.
        bandwidth: usize,
    },
}
