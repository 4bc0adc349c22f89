//! How often the 95% intervals of `FouMl` cover: `cargo run --release --example ml_coverage [DRAWS]`.

use fou::fbm_sim::{Fbm, Fgn};
use fou::{Error, FouMl, MonteCarlo, Process, Start};

/// `H`, `kappa` for a step, the variance of the noise, whether noise is fitted, the length, and every
/// so many rows a gap.
const DESIGNS: [(f64, f64, f64, bool, usize, usize); 8] = [
    (0.15, 0.002, 0.0, false, 2500, 0),
    (0.15, 0.02, 0.0, false, 2500, 0),
    (0.7, 0.1, 0.0, false, 500, 0),
    (0.3, 0.01, 1.0, true, 2500, 0),
    (0.15, 0.0, 0.0, false, 2500, 0),
    (0.15, 0.002, 0.0, false, 500, 0),
    (0.15, 0.002, 0.0, true, 2500, 0),
    (0.7, 0.1, 0.0, false, 500, 7),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let draws = std::env::args().nth(1).map_or(Ok(1000), |text| text.parse())?;
    println!(
        "| H, kappa, noise variance | n | H | kappa | Cannot tell kappa from 0 | Other warnings | H covers or warns | Noise found |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (hurst, kappa, noise, fits_noise, n, gap) in DESIGNS {
        let (span, study) = ((n - 1) as f64, MonteCarlo::new(draws, 1));
        let paths = match kappa {
            0.0 => Fbm::new(hurst)?.span(span).plan(n - 1)?.paths(&study)?,
            _ => Process::new(hurst, -kappa)?
                .span(span)
                .start(Start::Stationary)
                .plan(n - 1)?
                .paths(&study)?,
        };
        let white = Fgn::new(0.5)?.plan(n)?;
        let outcomes = MonteCarlo::new(draws, 2).run(
            6,
            || white.clone(),
            |white, draw, rng, out| {
                let mut x = white.sample(rng)?;
                for (row, (value, signal)) in
                    x.iter_mut().zip(paths.column(draw as usize)).enumerate()
                {
                    *value = if gap > 0 && row % gap == 3 {
                        f64::NAN
                    } else {
                        signal + noise.sqrt() * *value
                    };
                }
                let fit = FouMl::default().noise(fits_noise).keep_missing(true).fit(&x)?;
                let codes = || fit.warnings().iter().map(|warning| warning.code());
                let covers = fit.hurst_interval().is_some_and(|interval| interval.contains(hurst));
                let events = [
                    covers,
                    fit.kappa_interval().is_some_and(|interval| interval.contains(kappa)),
                    codes().any(|code| code == "no-reversion"),
                    codes().any(|code| !["no-reversion", "no-noise"].contains(&code)),
                    covers || codes().any(|code| code != "no-reversion"),
                    fit.noise_test().is_some_and(|test| test.p_value < 0.05),
                ];
                out.copy_from_slice(&events.map(f64::from));
                Ok::<_, Error>(())
            },
        )?;
        let share = |at: usize| {
            format!("{:.1}", 100.0 * outcomes[at..].iter().step_by(6).sum::<f64>() / draws as f64)
        };
        let shares: Vec<String> =
            (0..6).map(|at| if at < 5 || fits_noise { share(at) } else { String::new() }).collect();
        let (fitted, gaps) = (
            if fits_noise { ", noise fitted" } else { "" },
            if gap > 0 { ", a seventh missing" } else { "" },
        );
        println!("| {hurst}, {kappa}, {noise}{fitted} | {n}{gaps} | {} |", shares.join(" | "));
    }
    Ok(())
}
