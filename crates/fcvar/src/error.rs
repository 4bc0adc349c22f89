use fts_core::{Cancelled, InputError};

/// Why a model could not be fitted or used.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// One column of the data is unusable.
    #[error("column {column}: {cause}")]
    #[non_exhaustive]
    Column {
        /// The first such column, from 0.
        column: usize,
        /// What is wrong with it.
        cause: InputError,
    },
    /// A matrix argument has the wrong shape.
    #[error("`{argument}` is {} by {}, but must be {} by {}", .found.0, .found.1, .expected.0, .expected.1)]
    #[non_exhaustive]
    WrongShape {
        /// The argument's name.
        argument: &'static str,
        /// The rows and columns of the matrix.
        found: (usize, usize),
        /// The rows and columns that it needs.
        expected: (usize, usize),
    },
    /// The series or their lags are linearly dependent.
    #[error(
        "the series are collinear or deterministic; drop a redundant series, or use fewer lags"
    )]
    Collinear,
    /// A covariance matrix is not symmetric and positive definite.
    #[error("`omega` is not symmetric and positive definite")]
    NotPositiveDefinite,
    /// The restrictions cannot all hold.
    #[error("the restrictions on {parameters} leave no model: {reason}")]
    #[non_exhaustive]
    Infeasible {
        /// What is restricted.
        parameters: &'static str,
        /// Why.
        reason: &'static str,
    },
    /// The request does not apply to these settings or fits.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// Why, and what to do.
        reason: &'static str,
    },
    /// A value is too large for an `f64`.
    #[error("a result overflows; the model is explosive, or the numbers are too large")]
    Overflow,
    /// An [`Interrupt`](crate::Interrupt) or the progress callback stopped the work.
    #[error("cancelled by an interrupt or the progress callback")]
    Cancelled,
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

/// The filters here get checked data and orders, so anything else that they refuse is overflow.
pub(crate) fn from_filter(error: fracops::Error) -> Error {
    match error {
        fracops::Error::Input(error @ InputError::TooLarge { .. }) => error.into(),
        _ => Error::Overflow,
    }
}

/// Requires a finite matrix of this shape.
pub(crate) fn check_matrix(
    argument: &'static str,
    matrix: ndarray::ArrayView2<'_, f64>,
    expected: (usize, usize),
) -> Result<(), Error> {
    if matrix.dim() != expected {
        return Err(Error::WrongShape { argument, found: matrix.dim(), expected });
    }
    match matrix.iter().enumerate().find(|(_, value)| !value.is_finite()) {
        Some((index, &value)) => Err(InputError::NotFinite { argument, index, value }.into()),
        None => Ok(()),
    }
}
