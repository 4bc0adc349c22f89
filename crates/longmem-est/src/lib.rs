#![doc = include_str!("../README.md")]

// The four questions that users ask.
mod arfima;
mod hypothesis;
mod memory;
mod multivariate;

// What they share.
mod error;
mod names;
mod parallel;
mod sample;
#[cfg(feature = "serde")]
mod serialize;

pub use arfima::{
    Arfima, ArfimaFit, ArfimaModel, ArfimaPeak, Criterion, Forecast, Likelihood, OrderRow,
    OrderTable, Parameter, Presample,
};
pub use error::Error;
pub use fbm_sim::{self, ProcessType};
pub use fracops;
pub use fts_core::{
    InputError, Interrupt, Interval, Minimum, MonteCarlo, Named, Pcg64, Warning, stream,
};
pub use hypothesis::{
    Adf, Autocorrelations, Deterministic, Kpss, LagChoice, LagSample, ModifiedRescaledRange,
    PValues, Qu, SmallestD, SmallestDFit, Test, TestResult,
};
#[doc(hidden)]
pub use memory::Setting;
pub use memory::{
    Bandwidth, Dfa, Estimator, ExactLocalWhittle, FgnExact, FgnWhittle, Gph, LocalWhittle, Mean,
    Memory, MemoryFit, MemoryMethod, RescaledRange, Rolling, Scaling, Selection, SeriesKind, Taper,
    TwoStepElw, Window, periodogram,
};
pub use multivariate::{CointegrationRank, EqualD, EqualDResult, LongRun, Orders, RankFit};
pub use ndarray;
