//! The libraries' errors as Python exceptions, with the same messages.

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::{PyErr, PyResult, create_exception};

create_exception!(fracts, FractsError, PyValueError, "The base of every error of fracts.");
create_exception!(fracts, InputError, FractsError, "The data or a setting cannot be used.");
create_exception!(
    fracts,
    ComputationError,
    FractsError,
    "A computation overflowed or found no answer."
);

pub(crate) trait Failure: std::fmt::Display + Send {
    fn is_computational(&self) -> bool;

    fn exception(&self) -> PyErr {
        let raise =
            if self.is_computational() { ComputationError::new_err } else { InputError::new_err };
        raise(self.to_string())
    }
}

macro_rules! failures {
    ($($type:ty => $computational:pat),* $(,)?) => {
        $(impl Failure for $type {
            fn is_computational(&self) -> bool {
                matches!(self, $computational)
            }
        })*
    };
}

failures! {
    fracops::Error => Self::Overflow { .. },
    fbm_sim::Error => Self::Overflow,
    longmem_est::Error => Self::NoLikelihood | Self::NoOrderPasses { .. },
    fcvar::Error => Self::Overflow,
    fou::Error => Self::Overflow { .. },
    fts_range::Error => Self::Fcvar(fcvar::Error::Overflow),
}

impl Failure for fts_core::InputError {
    fn is_computational(&self) -> bool {
        false
    }
}

impl Failure for fts_io::Error {
    fn is_computational(&self) -> bool {
        false
    }

    fn exception(&self) -> PyErr {
        match self {
            Self::Io(cause) => std::io::Error::new(cause.kind(), cause.to_string()).into(),
            Self::Memory => PyMemoryError::new_err(self.to_string()),
            _ => InputError::new_err(self.to_string()),
        }
    }
}

pub(crate) trait OrRaise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T, E: Failure> OrRaise<T> for Result<T, E> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| error.exception())
    }
}
