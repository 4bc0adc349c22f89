//! The plots of results, and the page of a report, which the `fts` program and `fracts` share.
//!
//! This crate is internal to those two, and its items may change in any release.

#[doc(hidden)]
pub mod plots;
#[doc(hidden)]
pub mod report;

/// When the rows of a series were seen.
#[doc(hidden)]
pub trait Times: std::fmt::Debug {
    /// A row's place on an axis. Past the end, rows go on at the average pace.
    fn position(&self, row: usize) -> f64;
    /// What that axis shows.
    fn axis_name(&self) -> &str;
    /// A library's sentence, with times in place of its rows.
    fn dated(&self, text: &str) -> String;
}
