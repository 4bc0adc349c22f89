use fts_core::{Cancelled, InputError};

/// Why there is no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The request does not apply to these settings or data.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// Why, and what to do.
        reason: &'static str,
    },
    /// A value is infinite, or too large or small for an `f64`.
    #[error("{what} is beyond the range of floating point")]
    #[non_exhaustive]
    Overflow {
        /// Which value.
        what: &'static str,
    },
    /// The noise could not be simulated.
    #[error(transparent)]
    Simulation(fbm_sim::Error),
    /// An [`Interrupt`](crate::Interrupt) or the progress callback stopped the work.
    #[error("cancelled by an interrupt or the progress callback")]
    Cancelled,
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<fbm_sim::Error> for Error {
    fn from(error: fbm_sim::Error) -> Self {
        match error {
            fbm_sim::Error::Input(error) => Self::Input(error),
            other => Self::Simulation(other),
        }
    }
}

pub(crate) fn finite(what: &'static str, value: f64) -> Result<f64, Error> {
    if value.is_finite() { Ok(value) } else { Err(Error::Overflow { what }) }
}
