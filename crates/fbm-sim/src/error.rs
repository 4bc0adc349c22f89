use crate::Method;
use fts_core::{Cancelled, InputError};

/// Why a simulation gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The method does not apply to the process or its other settings.
    #[error("the method {method:?} cannot {task}")]
    #[non_exhaustive]
    UnsuitableMethod {
        /// The method that was set.
        method: Method,
        /// What was asked of the method.
        task: &'static str,
    },
    /// A call does not fit the settings.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// What is wrong, and what to call instead.
        reason: &'static str,
    },
    /// A type I process needs a stationary AR part.
    #[error(
        "the AR part has an inverse root of modulus {modulus}, but a type I process needs all below {limit}; put a unit root in d, or use type II"
    )]
    #[non_exhaustive]
    NotStationary {
        /// The largest modulus of an inverse root.
        modulus: f64,
        /// The largest allowed.
        limit: f64,
    },
    /// A matrix argument has the wrong shape.
    #[error("`{argument}` is {rows} by {columns}, but there are {series} series")]
    #[non_exhaustive]
    WrongShape {
        /// The argument's name.
        argument: &'static str,
        /// The matrix's rows.
        rows: usize,
        /// The matrix's columns.
        columns: usize,
        /// The number of series.
        series: usize,
    },
    /// A covariance matrix is not symmetric and positive definite.
    #[error("{matrix} is not symmetric and positive definite")]
    #[non_exhaustive]
    NotPositiveDefinite {
        /// Which matrix.
        matrix: &'static str,
    },
    /// The times of a path do not rise from zero or above.
    #[error(
        "`times` holds {value} at index {index}, but must start at 0 or later and rise strictly"
    )]
    #[non_exhaustive]
    TimesNotRising {
        /// The first position at fault.
        index: usize,
        /// The time there.
        value: f64,
    },
    /// A value is too large for an `f64`.
    #[error("the process overflows; check its scale, d and AR part")]
    Overflow,
    /// An [`Interrupt`](crate::Interrupt) or the progress callback stopped the work.
    #[error("cancelled by an interrupt or the progress callback")]
    Cancelled,
    /// A statistic was NaN or infinite.
    #[error("the statistic is {value} in replication {replication}; it must be finite")]
    #[non_exhaustive]
    StatisticNotFinite {
        /// The first such replication.
        replication: u64,
        /// The statistic there.
        value: f64,
    },
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The filters here get checked sizes and orders, so anything else that they refuse is overflow.
pub(crate) fn from_filter(error: fracops::Error) -> Error {
    match error {
        fracops::Error::Input(error @ InputError::TooLarge { .. }) => error.into(),
        _ => Error::Overflow,
    }
}
