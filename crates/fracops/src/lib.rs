#![doc = include_str!("../README.md")]

mod coefficients;
#[cfg(feature = "ndarray")]
mod columns;
mod direct;
mod error;
mod exponentials;
mod fft;
mod filter;
mod integer;
mod names;
mod plan;
mod stream;
mod window;

pub use error::Error;
pub use filter::{FracDiff, diff};
pub use fts_core::{InputError, Named, Warning};
#[cfg(feature = "ndarray")]
pub use ndarray;
pub use plan::{Method, Plan};
pub use stream::Stream;
pub use window::FixedWindow;
