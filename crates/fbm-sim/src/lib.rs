#![doc = include_str!("../README.md")]

mod arfima;
mod arma;
mod batch;
mod distribution;
mod error;
mod fbm;
mod functional;
mod method;
mod model;
mod names;
mod noise;
mod plan;
pub mod presample;
#[cfg(feature = "serde")]
mod serialize;
mod shocks;
pub mod theory;
mod vector;

pub use arfima::Arfima;
pub use distribution::{Distribution, Estimate};
pub use error::Error;
pub use fbm::{Fbm, Fgn};
pub use fts_core::{Cancelled, InputError, Interrupt, MonteCarlo, Named, Pcg64, stream};
pub use functional::{CriticalValues, Functional};
pub use method::{Method, ProcessType};
pub use ndarray;
pub use plan::Plan;
pub use rand;
pub use shocks::Shocks;
pub use vector::VectorArfima;
