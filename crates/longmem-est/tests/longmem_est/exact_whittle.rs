//! The fast objective and its search, against a convolution for each `d` and a fine grid.

use crate::integrated;
use longmem_est::{Bandwidth, ExactLocalWhittle, Mean, TwoStepElw};
use std::f64::consts::{PI, TAU};

fn naive_objective(x: &[f64], d: f64, m: usize, mean: Mean) -> f64 {
    let n = x.len() as f64;
    let weight = (1.0 + (4.0 * PI * d.clamp(0.5, 0.75)).cos()) / 2.0;
    let centre = match mean {
        Mean::Known(mean) => mean,
        _ => weight * x.iter().sum::<f64>() / n + (1.0 - weight) * x[0],
    };
    let differences = fracops::FracDiff::new(d).unwrap().mean(centre).apply(x).unwrap();
    let sums = fts_core::periodogram::fourier_sums(&differences, m).unwrap();
    let power = sums.iter().map(|sum| sum.norm_sqr()).sum::<f64>() / (TAU * n * m as f64);
    power.ln() - 2.0 * d * (1..=m).map(|j| (TAU * j as f64 / n).ln()).sum::<f64>() / m as f64
}

#[test]
fn the_objective_needs_no_convolution() {
    let orders =
        [-3.0, -1.5, -1.0, -0.5, -0.2, 0.0, 0.5, 0.500_001, 0.6, 0.75, 1.0, 1.5, 2.2, 3.7, 5.0];
    for (n, m) in [(10, 5), (11, 2), (50, 17), (663, 331), (2517, 162), (100_003, 1778)] {
        for (memory, mean) in
            [(-0.4, Mean::Estimate), (0.4, Mean::Known(0.5)), (1.3, Mean::Estimate)]
        {
            let x = integrated(n, memory, 1);
            let settings = ExactLocalWhittle::new().bandwidth(m).mean(mean).d_range(-3.0, 5.0);
            for (d, fast) in orders.iter().zip(settings.objective(&x, &orders).unwrap()) {
                let naive = naive_objective(&x, *d, m, mean);
                assert!((fast - naive).abs() < 1e-9, "n = {n}, {memory}, d = {d}: {fast} {naive}");
            }
        }
    }
}

#[test]
fn the_search_finds_the_minima_of_a_fine_grid() {
    let grid: Vec<f64> = (-500..=1100).map(|i| f64::from(i) / 500.0).collect();
    let mut with_rivals = 0;
    for seed in 0..300 {
        // A first value far from the mean makes rivals common.
        let mut x = integrated(500, 0.3 + 0.002 * seed as f64, seed);
        x[0] += (seed % 7) as f64;
        let settings = TwoStepElw::new().bandwidth(Bandwidth::Power(0.55));
        let (fit, values) = (settings.fit(&x).unwrap(), settings.objective(&x, &grid).unwrap());
        let dips = (1..grid.len() - 1).filter(|&i| values[i] < values[i - 1].min(values[i + 1]));
        for i in dips {
            // A dip whose lower rim is under 1e-4 high may fall between the search's points.
            let rim = |side: &mut dyn Iterator<Item = &f64>| {
                side.take_while(|&&value| value >= values[i]).fold(values[i], |a, &b| a.max(b))
                    - values[i]
            };
            let depth = rim(&mut values[..i].iter().rev()).min(rim(&mut values[i..].iter()));
            let found = fit.minima().iter().any(|minimum| (minimum.at - grid[i]).abs() < 0.002);
            assert!(found || depth < 1e-4, "seed {seed}: missed {} of depth {depth}", grid[i]);
        }
        let lowest = values.iter().copied().fold(f64::INFINITY, f64::min);
        assert!(settings.objective(&x, &[fit.d()]).unwrap()[0] <= lowest + 1e-12);
        with_rivals += usize::from(fit.minima().len() > 1);
    }
    assert!(with_rivals > 20, "{with_rivals}");
}
