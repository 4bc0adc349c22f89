#![doc = include_str!("../README.md")]

mod error;
mod forecast;
mod prices;
#[cfg(feature = "serde")]
mod serialize;
mod series;
mod spread;
mod study;
mod summary;

pub use error::Error;
pub use fcvar::{self, Deterministic};
pub use forecast::{Prediction, RangeForecast};
pub use fts_core::{InputError, Interrupt, Interval, Warning};
pub use longmem_est;
pub use ndarray;
pub use prices::Prices;
pub use series::{BANDWIDTH_POWERS, SeriesAnalysis, UnitRootTests};
pub use spread::SpreadRegression;
pub use study::{RangeFit, RangeStudy};
