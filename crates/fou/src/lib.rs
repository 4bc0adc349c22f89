#![doc = include_str!("../README.md")]

mod covariance;
mod error;
mod estimator;
mod law;
mod ml;
mod names;
mod path;
mod process;
#[cfg(feature = "serde")]
mod serialize;
mod toeplitz;
mod unit_root;

pub use error::Error;
pub use estimator::Estimator;
pub use fbm_sim;
pub use fts_core::fft::Complex64;
pub use fts_core::{
    Backtest, BacktestModel, BacktestResult, Forecast, InputError, Interrupt, Interval, MonteCarlo,
    Named, Pcg64, Warning, stream,
};
pub use law::{Asymptotic, Distribution, Moments, joint_mgf};
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use ml::StoredFou;
pub use ml::{FouMl, FouMlFit, FouPeak, NoiseTest};
pub use ndarray;
pub use path::{Fou, FouFit, Level, Roughness, Rule};
pub use process::{Plan, Process, Start};
pub use rand;
pub use unit_root::UnitRootTest;
