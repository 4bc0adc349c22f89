//! The libraries against stored reference values; `tests/reference/README.md` gives their origin.

mod cases;
mod differencing;
mod hypothesis_tests;
mod semiparametric;
mod simulation;
