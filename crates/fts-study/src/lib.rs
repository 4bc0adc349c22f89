#![doc = include_str!("../README.md")]

mod adjusted;
mod autoregression;
mod joint;
mod model;
mod report;
mod rivals;
#[cfg(feature = "serde")]
mod serialize;
mod signs;
mod verdict;
mod wording;

pub use fcvar;
pub use joint::JointReport;
pub use longmem_est::{self, Error};
pub use model::Model;
pub use report::Report;
pub use verdict::{Finding, Verdict};
#[doc(hidden)]
pub use wording::forecaster;

/// A part of a report, or why it could not be made.
pub type Part<T> = Result<T, String>;

fn part<T>(outcome: Result<T, impl std::fmt::Display>) -> Part<T> {
    outcome.map_err(|error| error.to_string())
}
