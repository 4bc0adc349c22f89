//! `cargo xtask rank-table` and `memory-tables`: simulate the tables that the libraries ship.

use anyhow::{Result, ensure};
use fcvar::MonteCarlo;

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// Write nothing, and fail if a committed table differs by more than its last digit
    #[arg(long)]
    check: bool,
}

impl Options {
    /// Writes `table` to `file`, or compares the two. `last_digit` gives the unit of a value's.
    fn settle(&self, file: &str, table: &str, last_digit: fn(f64) -> f64) -> Result<()> {
        let path = crate::in_workspace(file);
        if !self.check {
            return Ok(fts_report::write_whole(&path, table.as_bytes())?);
        }
        let committed = std::fs::read_to_string(&path)?;
        let [old, new] =
            [&committed, table].map(|text| text.split([',', '\n']).collect::<Vec<_>>());
        let agree = |(old, new): (&&str, &&str)| match (old.parse::<f64>(), new.parse::<f64>()) {
            (Ok(old), Ok(new)) => (old - new).abs() <= 2.0 * last_digit(new),
            _ => old == new,
        };
        ensure!(old.len() == new.len() && old.iter().zip(&new).all(agree), "{file} is stale");
        Ok(())
    }

    pub(crate) fn rank_table(&self) -> Result<()> {
        const REPLICATIONS: u64 = 100_000;
        eprintln!("Simulating {REPLICATIONS} replications at each b; this takes a few minutes.");
        let table = fcvar::simulate_rank_table(&MonteCarlo::new(REPLICATIONS, 1))?;
        self.settle("crates/fcvar/src/rank/table.csv", &table, |value| 1e-4 * value.abs())
    }

    pub(crate) fn memory_tables(&self) -> Result<()> {
        eprintln!("Simulating R/S, DFA and the test of persistence; this takes a few minutes.");
        let table = longmem_est::simulate_scaling_table(&MonteCarlo::new(4000, 1))?;
        self.settle("crates/longmem-est/src/memory/scaling/table.csv", &table, |_| 1e-4)?;
        let table = longmem_est::simulate_persistence_table(&MonteCarlo::new(10_000, 1))?;
        self.settle("crates/longmem-est/src/hypothesis/persistence/table.csv", &table, |_| 1e-3)
    }
}
