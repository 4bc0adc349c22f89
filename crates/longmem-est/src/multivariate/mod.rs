//! Several series at once.

mod dcca;
mod nielsen_shimotsu;
mod variance_ratio;

pub use dcca::{Dcca, DccaFit};
pub use nielsen_shimotsu::{
    CointegrationRank, EqualD, EqualDResult, LongRun, Orders, RankFit, Relation,
};
pub use variance_ratio::{VarianceRatio, VarianceRatioRow, VarianceRatioTable};

use crate::{MemoryFit, Warning};

/// The warnings of one series' fit that a result on several repeats. The movement of `d` with the
/// bandwidth is left out: it is a 3% test, which some series among many would fail by chance.
fn serious(fit: &MemoryFit) -> impl Iterator<Item = Warning> {
    fit.warnings()
        .iter()
        .filter(|warning| !matches!(warning, Warning::BandwidthDrift { .. }))
        .cloned()
}

/// Each warning as a sentence, after its column if it has one.
fn messages(columns: impl Iterator<Item = Option<usize>>, warnings: &[Warning]) -> Vec<String> {
    let columns = columns.chain(std::iter::repeat(None));
    let message = |(warning, column): (&Warning, Option<usize>)| match column {
        Some(column) => format!("column {column}: {warning}"),
        None => warning.to_string(),
    };
    warnings.iter().zip(columns).map(message).collect()
}
