//! `cargo xtask rank-table`: simulates the critical values that `fcvar` ships.

use anyhow::{Result, ensure};
use fcvar::MonteCarlo;

const TABLE: &str = "crates/fcvar/src/rank/table.csv";
const REPLICATIONS: u64 = 100_000;

#[derive(Debug, clap::Args)]
pub(crate) struct Options {
    /// Write nothing, and fail if the committed table differs by more than its last digit
    #[arg(long)]
    check: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    eprintln!("Simulating {REPLICATIONS} replications at each b; this takes a few minutes.");
    let (path, table) = (
        crate::in_workspace(TABLE),
        fcvar::simulate_rank_table(&MonteCarlo::new(REPLICATIONS, 1))?,
    );
    if !options.check {
        return Ok(fts_report::write_whole(&path, table.as_bytes())?);
    }
    let committed = std::fs::read_to_string(&path)?;
    let [old, new] = [&committed, &table].map(|text| text.split([',', '\n']).collect::<Vec<_>>());
    let agree = |(old, new): (&&str, &&str)| match (old.parse::<f64>(), new.parse::<f64>()) {
        (Ok(old), Ok(new)) => (old - new).abs() <= 2e-4 * new.abs(),
        _ => old == new,
    };
    ensure!(old.len() == new.len() && old.iter().zip(&new).all(agree), "{TABLE} is stale");
    Ok(())
}
