//! Dvořáková (2014): the daily highs and lows of five stock indices.

mod cointegration;
mod fcvar_fits;
mod figures;
mod indices;
mod memory;
mod unit_roots;

use super::{Output, Paper, Regenerated, Table};
use anyhow::{Result, ensure};
use indices::Prices;

pub(super) const PAPER: Paper = Paper {
    id: "dvorakova",
    citation: "Dvořáková (2014), Fractional cointegration of daily high and low stock prices",
    tables: &[
        Table { number: 1, title: "P-values of the ADF test", regenerate: unit_roots::adf },
        Table { number: 2, title: "P-values of the KPSS test", regenerate: unit_roots::kpss },
        Table {
            number: 3,
            title: "Two-step exact local Whittle estimates of d",
            regenerate: memory::elw,
        },
        Table { number: 4, title: "GPH estimates of d", regenerate: memory::gph },
        Table {
            number: 5,
            title: "Tests of equal orders for the high and the low",
            regenerate: cointegration::equal_orders,
        },
        Table {
            number: 6,
            title: "Nielsen and Shimotsu's cointegration rank",
            regenerate: cointegration::rank,
        },
        Table {
            number: 7,
            title: "Johansen and Nielsen's rank tests",
            regenerate: fcvar_fits::rank_tests,
        },
        Table {
            number: 8,
            title: "The FCVAR without restrictions",
            regenerate: fcvar_fits::unrestricted,
        },
        Table {
            number: 9,
            title: "The FCVAR with beta = (1, -1)",
            regenerate: fcvar_fits::restricted,
        },
        Table {
            number: 10,
            title: "The order of the range by each method",
            regenerate: fcvar_fits::orders_of_the_range,
        },
    ],
    other_figures: figures::all,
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
