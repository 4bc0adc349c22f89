//! The libraries against stored reference values; `tests/reference/README.md` gives their origin.

mod cases;
mod cointegration;
mod differencing;
mod high_low;
mod hypothesis_tests;
mod ornstein_uhlenbeck;
mod parametric;
mod robust;
mod rough;
mod semiparametric;
mod simulation;
