//! Measures each estimator's bias, spread and 95% coverage on simulated fractional noise.

use fbm_sim::{Arfima, MonteCarlo};
use longmem_est::{
    Dfa, Error, Gph, LocalWhittle, MemoryFit, RescaledRange, SeriesKind, Taper, TwoStepElw,
};

const N: usize = 1000;
const ORDERS: [f64; 5] = [-0.3, 0.0, 0.4, 0.8, 1.3];

type Estimator = fn(&[f64], SeriesKind) -> Result<MemoryFit, Error>;

fn main() -> Result<(), Error> {
    let estimators: [(&str, u64, Estimator); 6] = [
        ("Two-step ELW", 4000, |x, _| TwoStepElw::new().fit(x)),
        ("Local Whittle", 4000, |x, _| LocalWhittle::new().fit(x)),
        ("Hurvich-Chen", 4000, |x, _| LocalWhittle::new().taper(Taper::HurvichChen).fit(x)),
        ("GPH", 4000, |x, _| Gph::new().fit(x)),
        ("DFA", 400, |x, kind| Dfa::new(kind).fit(x)),
        ("R/S", 400, |x, kind| RescaledRange::new(kind).fit(x)),
    ];
    println!("| Estimator | {} |", ORDERS.map(|d| format!("d = {d}")).join(" | "));
    println!("{}|", "|---".repeat(ORDERS.len() + 1));
    for (name, replications, estimator) in estimators {
        print!("| {name} |");
        for d in ORDERS {
            let kind = if d < 0.5 { SeriesKind::Increments } else { SeriesKind::Path };
            let outcome = |x: &[f64]| {
                estimator(x, kind).map_or([f64::NAN; 2], |fit| {
                    [fit.d() - d, f64::from(fit.interval().contains(d))]
                })
            };
            let plan = Arfima::new(d)?.mean(10.0).plan(N)?;
            let [error, covered] =
                plan.distributions(&MonteCarlo::new(replications, 1), outcome)?;
            print!(
                " {:+.3}, {:.3}, {:.0}% |",
                error.mean().value(),
                error.sd().value(),
                100.0 * covered.mean().value()
            );
        }
        println!();
    }
    Ok(())
}
