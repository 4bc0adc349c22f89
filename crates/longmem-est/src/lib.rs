#![doc = include_str!("../README.md")]

mod bandwidth;
mod elw;
mod error;
mod fit;
mod gph;
mod local_whittle;
mod sample;
mod taper;

pub use bandwidth::Bandwidth;
pub use elw::{ExactLocalWhittle, Mean, Selection, TwoStepElw};
pub use error::Error;
pub use fit::{Estimator, MemoryFit, SeriesKind};
pub use fts_core::optim::Minimum;
pub use fts_core::{InputError, Interval, Warning};
pub use gph::Gph;
pub use local_whittle::LocalWhittle;
pub use taper::Taper;
