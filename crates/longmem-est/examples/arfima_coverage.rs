//! Measures how often ARFIMA's 95% intervals hold the true `d`, and how often it warns, as Markdown.

use longmem_est::{Arfima, ArfimaFit, Error, Interval, stream};
use rayon::prelude::*;

const PATHS: u64 = 1000;
/// `d`, the AR and MA coefficients, and the length.
const DESIGNS: [(f64, &[f64], &[f64], usize); 12] = [
    (0.45, &[], &[], 100),
    (0.45, &[], &[], 250),
    (0.45, &[0.5], &[], 100),
    (0.45, &[0.5], &[], 250),
    (0.45, &[0.5], &[], 500),
    (0.45, &[0.8], &[], 250),
    (0.4, &[0.3], &[], 250),
    (0.6, &[0.3], &[], 250),
    (0.2, &[0.5], &[], 250),
    (0.3, &[], &[-0.4], 250),
    (0.9, &[], &[-0.6], 500),
    (0.3, &[0.4], &[0.2], 1000),
];

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn main() -> Result<(), Error> {
    println!(
        "| d, AR, MA, n | Profile | Asymptotic | Median d: ML, restricted | Warned |\n|---|---|---|---|---|"
    );
    for (d, ar, ma, n) in DESIGNS {
        let process = fbm_sim::Arfima::new(d)?.ar(ar).ma(ma);
        let fit = |path| {
            let x = process.plan(n)?.sample(&mut stream(1, path))?;
            Arfima::new().ar(ar.len()).ma(ma.len()).fit(&x).inspect(|fit| _ = fit.restricted())
        };
        let fits: Vec<ArfimaFit> =
            (0..PATHS).into_par_iter().map(fit).collect::<Result<_, Error>>()?;
        let percent = |holds: &dyn Fn(&ArfimaFit) -> bool| {
            100.0 * fits.iter().filter(|fit| holds(fit)).count() as f64 / PATHS as f64
        };
        let coverage = |interval: &dyn Fn(&ArfimaFit) -> Option<Interval>| {
            let widths = fits.iter().filter_map(interval).map(|it| it.upper() - it.lower());
            let covered = percent(&|fit| interval(fit).is_some_and(|it| it.contains(d)));
            format!("{covered:.0}% ({:.2})", median(widths.collect()))
        };
        let warned = ["seasonal", "not-white", "stationary-drift"].map(|code| {
            percent(&|fit| fit.warnings().iter().any(|warning| warning.code() == code))
        });
        let shown = |values: &[f64]| values.first().map_or("-".into(), f64::to_string);
        println!(
            "| {d}, {}, {}, {n} | {} | {} | {:.2}, {:.2} | {:.1}, {:.1}, {:.1} |",
            shown(ar),
            shown(ma),
            coverage(&|fit| fit.parameters()[0].interval()),
            coverage(&|fit| Some(Interval::normal(fit.d(), fit.d_se()?, 0.95))),
            median(fits.iter().map(ArfimaFit::d).collect()),
            median(fits.iter().filter_map(|fit| Some(fit.restricted()?.d())).collect()),
            warned[0],
            warned[1],
            warned[2],
        );
    }
    Ok(())
}
