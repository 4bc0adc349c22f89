//! Tables 1-3: the standard deviation of the scaled sum of a path.

use super::{D, N, TYPES};
use crate::papers::{Context, Output};
use anyhow::Result;
use fbm_sim::{Arfima, Method, MonteCarlo, ProcessType, theory};

const REPLICATIONS: u64 = 10_000;

/// Each table's number is its seed.
fn terminal_sd(process: &Arfima, d: f64, seed: u64) -> Result<f64> {
    let scale = (N as f64).powf(-0.5 - d);
    let terminal = |x: &[f64]| scale * x.iter().sum::<f64>();
    Ok(process.plan(N)?.distribution(&MonteCarlo::new(REPLICATIONS, seed), terminal)?.sd().value())
}

pub(super) fn presample_lags(_: &Context) -> Result<Output> {
    let mut output = Output::default();
    for lags in [0, 1000, 3000, 6000, 9000] {
        let process = Arfima::new(D)?.method(Method::PresampleLags(lags));
        output.cell("SD", format!("m = {lags}"), terminal_sd(&process, D, 1)?);
    }
    Ok(output)
}

pub(super) fn harmonic(_: &Context) -> Result<Output> {
    let mut output = Output::default();
    for m in [1000_usize, 5000, 10_000, 20_000] {
        let process = Arfima::new(D)?.method(Method::Harmonic(m.next_power_of_two()));
        output.cell("SD", format!("m = {m}"), terminal_sd(&process, D, 2)?);
    }
    Ok(output)
}

pub(super) fn both_types(_: &Context) -> Result<Output> {
    let mut output = Output::default();
    for d in [0.4, 0.2, 0.0, -0.2, -0.4] {
        for process_type in TYPES {
            let method =
                if process_type == ProcessType::I { Method::PresampleFactor } else { Method::Auto };
            let process = Arfima::new(d)?.process_type(process_type).method(method);
            let (row, limit) = (format!("d = {d}"), theory::partial_sum_variance(d, process_type)?);
            output.cell(&row, format!("{process_type}, theoretical"), limit.sqrt());
            output.cell(&row, format!("{process_type}, Monte Carlo"), terminal_sd(&process, d, 3)?);
        }
    }
    Ok(output)
}
