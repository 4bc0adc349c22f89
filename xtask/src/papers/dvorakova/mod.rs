//! Dvořáková (2014): the daily highs and lows of five stock indices.

mod indices;
mod memory;

use super::{Output, Paper, Regenerated, Table};
use anyhow::{Result, ensure};
use indices::Prices;

pub(super) const PAPER: Paper = Paper {
    id: "dvorakova",
    citation: "Dvořáková (2014), Fractional cointegration of daily high and low stock prices",
    tables: &[
        Table {
            number: 3,
            title: "Two-step exact local Whittle estimates of d",
            regenerate: memory::elw,
        },
        Table { number: 4, title: "GPH estimates of d", regenerate: memory::gph },
    ],
    other_figures: |_| Ok(Vec::new()),
};

/// Adds a row computed from `prices`, or marks each of its cells as lacking data.
fn add_row(
    output: &mut Output,
    row: &str,
    columns: &[impl AsRef<str>],
    prices: &Result<Prices, String>,
    compute: impl FnOnce(&Prices) -> Result<Vec<f64>>,
) -> Result<()> {
    let values: Vec<Result<f64, String>> = match prices {
        Ok(prices) => compute(prices)
            .map_err(|error| error.context(row.to_owned()))?
            .into_iter()
            .map(Ok)
            .collect(),
        Err(reason) => vec![Err(reason.clone()); columns.len()],
    };
    ensure!(
        values.len() == columns.len(),
        "{row}: {} values for {} columns",
        values.len(),
        columns.len()
    );
    let cell =
        |(column, value): (&str, _)| Regenerated { row: row.into(), column: column.into(), value };
    output.cells.extend(columns.iter().map(AsRef::as_ref).zip(values).map(cell));
    Ok(())
}
