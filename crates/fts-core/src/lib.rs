#![doc = include_str!("../README.md")]

pub mod check;
pub mod detrend;
#[cfg(feature = "stats")]
pub mod distributions;
mod error;
pub mod fft;
mod interval;
pub mod moments;
#[cfg(feature = "optim")]
pub mod optim;
pub mod periodogram;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod tail_rule;
mod warning;

pub use error::InputError;
pub use interval::Interval;
pub use warning::Warning;
