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
mod season;
#[cfg(feature = "serde")]
mod serialize;

#[cfg(feature = "serde")]
#[doc(hidden)]
pub use arfima::StoredArfima;
pub use arfima::{
    Arfima, ArfimaFit, ArfimaInterval, ArfimaModel, ArfimaPeak, Criterion, Likelihood, Missing,
    OrderRow, OrderTable, Parameter, Presample, Restricted,
};
pub use error::Error;
pub use fbm_sim::{self, ProcessType};
pub use fracops;
pub use fts_core::{
    Backtest, BacktestModel, BacktestResult, Chosen, Forecast, InputError, Interrupt, Interval,
    Minimum, MonteCarlo, Named, Pcg64, Warning, stream,
};
#[doc(hidden)]
pub use hypothesis::simulate_persistence_table;
pub use hypothesis::{
    Adf, Alternative, Autocorrelations, Deterministic, Kpss, LagChoice, LagSample, MeanResult,
    MeanTest, ModifiedRescaledRange, OrderResult, OrderTest, PValues, Persistence,
    PersistenceResult, Qu, SmallestD, SmallestDFit, Test, TestResult,
};
pub use memory::{
    Bandwidth, Contamination, Dfa, Estimator, ExactLocalWhittle, FgnExact, FgnWhittle, Gph,
    IntervalMethod, LocalPolynomialWhittle, LocalWhittle, Mean, Memory, MemoryFit, MemoryMethod,
    MixtureWhittle, Multifractal, MultifractalFit, RescaledRange, Rolling, Scaling, Selection,
    SeriesKind, Taper, TwoStepElw, Window, periodogram,
};
#[doc(hidden)]
pub use memory::{Setting, simulate_scaling_table};
pub use multivariate::{
    CointegrationRank, Dcca, DccaFit, EqualD, EqualDResult, LongRun, Orders, RankFit, Relation,
    VarianceRatio, VarianceRatioRow, VarianceRatioTable,
};
pub use ndarray;
pub use season::Season;
