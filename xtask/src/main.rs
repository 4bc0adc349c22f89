//! The project's own tasks, run as `cargo xtask`.

mod generated;
mod licences;
mod papers;
mod release;
mod reproduce;

use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

#[derive(Debug, Parser)]
#[command(bin_name = "cargo xtask", about)]
enum Task {
    /// Regenerate the papers' tables and figures, and judge each cell against the print
    Reproduce(reproduce::Options),
    /// Simulate the table of critical values for the rank tests
    RankTable(generated::Options),
    /// Simulate the tables behind the intervals of R/S and DFA, and the test of persistence
    MemoryTables(generated::Options),
    /// Copy the licences into each crate, and gather those of the code that the program and the wheel link
    Licences(licences::Options),
    /// Add the checkout's API, flags, keys, draws and pickles to what later versions must keep
    RecordRelease(release::Options),
}

/// A path within the checkout, wherever the command is run from.
fn in_workspace(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Reproduce(options) => reproduce::run(&options),
        Task::RankTable(options) => options.rank_table(),
        Task::MemoryTables(options) => options.memory_tables(),
        Task::Licences(options) => options.run(),
        Task::RecordRelease(options) => release::run(&options),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
