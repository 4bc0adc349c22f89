#![doc = include_str!("../README.md")]

#[doc(hidden)]
pub mod autocorrelation;
#[cfg(all(feature = "linalg", feature = "stats"))]
#[doc(hidden)]
pub mod backtest;
#[doc(hidden)]
pub mod check;
mod chosen;
#[cfg(feature = "stats")]
#[doc(hidden)]
pub mod covariance;
#[doc(hidden)]
pub mod detrend;
#[cfg(feature = "stats")]
#[doc(hidden)]
pub mod distributions;
mod error;
#[doc(hidden)]
pub mod fft;
#[cfg(feature = "stats")]
mod forecast;
#[doc(hidden)]
pub mod format;
#[cfg(feature = "linalg")]
#[doc(hidden)]
pub mod gls;
mod interrupt;
mod interval;
#[cfg(feature = "linalg")]
#[doc(hidden)]
pub mod kalman;
#[cfg(feature = "linalg")]
#[doc(hidden)]
pub mod linalg;
#[doc(hidden)]
pub mod maybe;
#[doc(hidden)]
pub mod moments;
#[cfg(feature = "random")]
mod monte_carlo;
mod named;
#[cfg(all(feature = "linalg", feature = "optim"))]
#[doc(hidden)]
pub mod newton;
#[cfg(feature = "random")]
#[doc(hidden)]
pub mod normal;
#[cfg(feature = "optim")]
#[doc(hidden)]
pub mod optim;
mod outlier;
#[doc(hidden)]
pub mod parallel;
#[doc(hidden)]
pub mod periodogram;
#[cfg(feature = "pool")]
#[doc(hidden)]
pub mod pool;
#[doc(hidden)]
pub mod recent;
#[cfg(all(feature = "linalg", feature = "stats"))]
#[doc(hidden)]
pub mod rough;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod serialize;
#[doc(hidden)]
pub mod simd;
#[cfg(feature = "serde")]
#[doc(hidden)]
pub mod stored;
#[doc(hidden)]
pub mod tail_rule;
mod warning;

#[cfg(all(feature = "linalg", feature = "stats"))]
pub use backtest::{Backtest, BacktestModel, BacktestResult};
pub use chosen::Chosen;
pub use error::InputError;
#[cfg(feature = "stats")]
pub use forecast::Forecast;
pub use interrupt::Interrupt;
pub use interval::Interval;
#[cfg(feature = "random")]
pub use monte_carlo::{Cancelled, MonteCarlo, stream};
pub use named::Named;
#[cfg(feature = "optim")]
pub use optim::Minimum;
#[cfg(feature = "random")]
pub use rand_pcg::Pcg64;
pub use warning::Warning;
