//! Davidson and Hashimzade (2007): type I against type II.

mod curves;
mod functionals;
mod nile;
mod terminal;

use super::{Paper, Table};
use fbm_sim::ProcessType;

pub(super) const PAPER: Paper = Paper {
    id: "davidson-hashimzade",
    citation: "Davidson and Hashimzade (2007), Type I and type II fractional Brownian motions",
    tables: &[
        Table {
            number: 1,
            title: "Standard deviation of the terminal value, with m presample lags",
            regenerate: terminal::presample_lags,
        },
        Table {
            number: 2,
            title: "Standard deviation of the terminal value, by the harmonic representation",
            regenerate: terminal::harmonic,
        },
        Table {
            number: 3,
            title: "Standard deviations of type I and type II processes",
            regenerate: terminal::both_types,
        },
        Table {
            number: 4,
            title: "Quantiles of the Dickey-Fuller statistics",
            regenerate: functionals::dickey_fuller,
        },
        Table {
            number: 5,
            title: "Quantiles of the cointegrating t statistics",
            regenerate: functionals::cointegration,
        },
        Table {
            number: 6,
            title: "ARFIMA(0, d, 0) fits of the Nile minima",
            regenerate: nile::fits,
        },
    ],
    other_figures: curves::figures,
};

/// The paper's sample size, and its order unless it says otherwise.
const N: usize = 1000;
const D: f64 = 0.4;
const TYPES: [ProcessType; 2] = [ProcessType::I, ProcessType::II];

/// As in the paper, type I is solid and type II dashed.
fn curve(process_type: ProcessType, points: Vec<(f64, f64)>) -> fts_report::Series {
    match process_type {
        ProcessType::I => fts_report::Series::line(process_type.to_string(), points),
        ProcessType::II => fts_report::Series::dashed(process_type.to_string(), points),
    }
}

/// 201 points from `low` to `high`.
fn grid(low: f64, high: f64) -> Vec<f64> {
    (0..=200).map(|i| low + (high - low) * f64::from(i) / 200.0).collect()
}
