#![doc = include_str!("../README.md")]

mod adf;
mod arfima;
mod autocorrelations;
mod bandwidth;
mod elw;
mod error;
mod fgn;
mod fit;
mod gph;
mod kpss;
mod line;
mod lo;
mod local_whittle;
mod memory;
mod names;
mod nielsen_shimotsu;
mod parallel;
mod qu;
mod rolling;
mod sample;
mod scaling;
#[cfg(feature = "serde")]
mod serialize;
mod smallest_d;
mod taper;
mod test_result;

pub use adf::{Adf, LagChoice, LagSample};
pub use arfima::{
    Arfima, ArfimaFit, ArfimaModel, ArfimaPeak, Criterion, Forecast, Likelihood, OrderRow,
    OrderTable, Parameter, Presample,
};
pub use autocorrelations::Autocorrelations;
pub use bandwidth::Bandwidth;
pub use elw::{ExactLocalWhittle, Mean, Selection, TwoStepElw};
pub use error::Error;
pub use fbm_sim::{self, ProcessType};
pub use fgn::{FgnExact, FgnWhittle};
pub use fit::{Estimator, MemoryFit, SeriesKind};
pub use fracops;
pub use fts_core::{
    InputError, Interrupt, Interval, Minimum, MonteCarlo, Named, Pcg64, Warning, stream,
};
pub use gph::Gph;
pub use kpss::Kpss;
pub use lo::ModifiedRescaledRange;
pub use local_whittle::LocalWhittle;
pub use memory::{Memory, MemoryMethod, periodogram};
pub use ndarray;
pub use nielsen_shimotsu::{CointegrationRank, EqualD, EqualDResult, LongRun, Orders, RankFit};
pub use qu::Qu;
pub use rolling::{Rolling, Window};
pub use scaling::{Dfa, RescaledRange, Scaling};
pub use smallest_d::{SmallestD, SmallestDFit};
pub use taper::Taper;
pub use test_result::{Deterministic, PValues, Test, TestResult};
