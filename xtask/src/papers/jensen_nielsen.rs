//! Jensen and Nielsen (2014): the time that one fractional difference takes.

use super::{Context, Figure, Output, Paper, Table};
use anyhow::Result;
use fracops::{Method, Plan};
use fts_report::{Plot, Series};
use std::hint::black_box;
use std::time::{Duration, Instant};

pub(super) const PAPER: Paper = Paper {
    id: "jensen-nielsen",
    citation: "Jensen and Nielsen (2014), A fast fractional difference algorithm",
    tables: &[Table {
        number: 1,
        title: "Milliseconds for one fractional difference, by sample size",
        regenerate: timings,
    }],
    other_figures: |_| Ok(Vec::new()),
};

const SIZES: [usize; 10] = [100, 250, 500, 1000, 2500, 5000, 10_000, 25_000, 50_000, 100_000];

/// Each of our methods, and the rows that it is shown in.
const METHODS: [(Method, &str, &[&str]); 3] = [
    (Method::Direct, "direct sum", &["MATLAB fracfilter", "Ox diffpow", "R diffseries"]),
    (Method::Fft, "FFT", &["MATLAB fracdiff", "Ox fracdiff", "R fracdiff"]),
    (Method::Auto, "default", &["fts default"]),
];

fn timings(_: &Context) -> Result<Output> {
    let mut output = Output::default();
    let mut curves: [Vec<(f64, f64)>; 3] = Default::default();
    for n in SIZES {
        let x: Vec<f64> = (0..n).map(|t| (t as f64).powf(1.5).sin()).collect();
        let mut results = Vec::new();
        for ((method, _, rows), curve) in METHODS.iter().zip(&mut curves) {
            let (seconds, result) = time(*method, &x)?;
            rows.iter().for_each(|row| output.cell(row, n, 1e3 * seconds));
            curve.push((n as f64, seconds));
            results.push(result);
        }
        output.cell("Largest gap between outputs", n, largest_gap(&results[0], &results[1..]));
    }

    let plot = Plot::new("One fractional difference").x_label("sample size").y_label("seconds");
    let series = METHODS.iter().zip(curves).map(|((_, name, _), curve)| Series::line(*name, curve));
    let caption = "Time against sample size on this machine, with one thread and a new d at each call. \
                   The paper draws the direct sum and the FFT for MATLAB, Ox and R.";
    output.figures.push(Figure::new(1, caption, [series.fold(plot.log_axes(), Plot::series)]));
    Ok(output)
}

/// The largest absolute difference from `direct`. A NaN counts as largest; `f64::max` would drop it.
fn largest_gap(direct: &[f64], others: &[Vec<f64>]) -> f64 {
    let pairs = others.iter().flat_map(|other| other.iter().zip(direct));
    pairs.map(|(other, direct)| (other - direct).abs()).max_by(f64::total_cmp).unwrap_or(f64::NAN)
}

/// The mean seconds per call, and the difference of order 0.4.
fn time(method: Method, x: &[f64]) -> Result<(f64, Vec<f64>)> {
    let mut plan = Plan::with_method(x.len(), method)?;
    let mut result = vec![0.0; x.len()];
    plan.apply_into(0.4, x, &mut result)?;
    let mut out = result.clone();
    let (start, mut calls) = (Instant::now(), 0_u32);
    while calls == 0 || start.elapsed() < Duration::from_millis(20) {
        calls += 1;
        plan.apply_into(0.41 + 0.01 * f64::from(calls % 2), x, black_box(&mut out))?;
    }
    Ok((start.elapsed().as_secs_f64() / f64::from(calls), result))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nan_in_one_output_is_not_hidden_by_the_other_gaps() {
        assert_eq!(largest_gap(&[1.0, 2.0], &[vec![1.5, 2.0], vec![1.0, 0.0]]), 2.0);
        assert!(largest_gap(&[1.0, 2.0], &[vec![f64::NAN, 2.0], vec![1.0, 0.0]]).is_nan());
    }
}
