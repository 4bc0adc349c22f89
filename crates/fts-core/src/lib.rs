#![doc = include_str!("../README.md")]

pub mod autocorrelation;
pub mod check;
#[cfg(feature = "stats")]
pub mod covariance;
pub mod detrend;
#[cfg(feature = "stats")]
pub mod distributions;
mod error;
pub mod fft;
#[doc(hidden)]
pub mod format;
mod interrupt;
mod interval;
#[cfg(feature = "linalg")]
pub mod linalg;
pub mod moments;
#[cfg(feature = "random")]
mod monte_carlo;
mod named;
#[cfg(all(feature = "linalg", feature = "optim"))]
pub mod newton;
#[cfg(feature = "random")]
pub mod normal;
#[cfg(feature = "optim")]
pub mod optim;
pub mod periodogram;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod serialize;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod tail_rule;
mod warning;

pub use error::InputError;
pub use interrupt::Interrupt;
pub use interval::Interval;
#[cfg(feature = "random")]
pub use monte_carlo::{Cancelled, MonteCarlo, stream};
pub use named::Named;
#[cfg(feature = "random")]
pub use rand_pcg::Pcg64;
pub use warning::Warning;
