use fts_core::{InputError, check};

/// Why a filter gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A coefficient or an output is too large for an `f64`.
    #[error("the filter of order {d:?} overflows; use an order nearer 0 or rescale the series")]
    #[non_exhaustive]
    Overflow {
        /// The order of the filter.
        d: f64,
    },
    /// A stream was given more values than it was built to filter exactly.
    #[error(
        "the stream is exact for {horizon} values and has room for {remaining} more; build it with a longer horizon"
    )]
    #[non_exhaustive]
    HorizonSpent {
        /// The stream's horizon.
        horizon: u64,
        /// How many values it still takes.
        remaining: u64,
    },
    /// A stream was asked of a method that needs the whole series.
    #[error("the method {method:?} cannot stream; use Auto or Exponentials")]
    #[non_exhaustive]
    CannotStream {
        /// The method that was set.
        method: crate::Method,
    },
    /// A fixed window has more weights than the series has values.
    #[error(
        "the window has {width} weights but the series only {n} values; raise the threshold or narrow the window"
    )]
    #[non_exhaustive]
    WindowTooWide {
        /// The number of weights.
        width: usize,
        /// The length of the series.
        n: usize,
    },
    /// The weights do not fall below the threshold within the widest window.
    #[error(
        "the weights for d = {d:?} do not fall below {threshold:?} within {max_width} lags; raise the threshold or give a width"
    )]
    #[non_exhaustive]
    ThresholdNotMet {
        /// The order of the filter.
        d: f64,
        /// The threshold.
        threshold: f64,
        /// The widest window.
        max_width: usize,
    },
    /// The inverse of a fixed window is explosive, and would return magnified rounding errors.
    #[error(
        "the inverse of the window of {width} weights for d = {d:?} is explosive, and reliable for {reliable} values only; use the untruncated filter"
    )]
    #[non_exhaustive]
    UnstableInverse {
        /// The order of the filter.
        d: f64,
        /// The number of weights.
        width: usize,
        /// The longest series that it can invert.
        reliable: usize,
    },
    /// One column of a matrix could not be filtered.
    #[error("column {column}: {cause}")]
    #[non_exhaustive]
    Column {
        /// The first column at fault, from 0.
        column: usize,
        /// What is wrong with it.
        cause: Box<Error>,
    },
}

/// Checks a filter's output, and blames the input where that is the cause.
///
/// A bad input always reaches the output, so good data are scanned once and not twice.
pub(crate) fn check_output(d: f64, input: &[f64], output: &[f64]) -> Result<(), Error> {
    // The fractional lag does not read its last input.
    if check::all_finite(output) && input.last().is_none_or(|last| last.is_finite()) {
        return Ok(());
    }
    check::finite("x", input)?;
    Err(Error::Overflow { d })
}
