//! The public behaviour of `longmem-est`. The cases on real data are in the workspace's `tests/`.

mod adf;
mod arfima_definition;
mod arfima_fits;
mod arfima_gaps;
mod arfima_search;
mod bad_input;
mod contaminated;
mod exact_whittle;
mod invariance;
mod monte_carlo;
mod questions;
mod several_series;

use longmem_est::{
    Adf, Autocorrelations, Contamination, Deterministic, Dfa, Error, ExactLocalWhittle, FgnExact,
    FgnWhittle, Gph, Kpss, LocalPolynomialWhittle, LocalWhittle, MemoryFit, MixtureWhittle,
    ModifiedRescaledRange, MonteCarlo, Qu, RescaledRange, Selection, SeriesKind, Taper, TestResult,
    TwoStepElw,
};
use rand::RngExt;

type Estimator = fn(&[f64]) -> Result<MemoryFit, Error>;
type Tester = fn(&[f64]) -> Result<TestResult, Error>;

const ESTIMATORS: [(&str, Estimator); 19] = [
    ("gph", |x| Gph::new().fit(x)),
    ("lw", |x| LocalWhittle::new().fit(x)),
    ("bartlett", |x| LocalWhittle::new().taper(Taper::Bartlett).fit(x)),
    ("cosine", |x| LocalWhittle::new().taper(Taper::Cosine).fit(x)),
    ("kolmogorov", |x| LocalWhittle::new().taper(Taper::Kolmogorov).fit(x)),
    ("hurvich-chen", |x| LocalWhittle::new().taper(Taper::HurvichChen).fit(x)),
    ("elw", |x| ExactLocalWhittle::new().fit(x)),
    ("elw2", |x| TwoStepElw::new().fit(x)),
    ("elw2 downhill", |x| TwoStepElw::new().trend(1).selection(Selection::Downhill).fit(x)),
    ("whittle", |x| FgnWhittle::new(SeriesKind::Increments).fit(x)),
    ("fgn", |x| FgnExact::new(SeriesKind::Path).fit(x)),
    ("dfa", |x| Dfa::new(SeriesKind::Increments).monte_carlo(MonteCarlo::new(39, 0)).fit(x)),
    ("rs", |x| RescaledRange::new(SeriesKind::Path).monte_carlo(MonteCarlo::new(39, 0)).fit(x)),
    ("dfa by table", |x| Dfa::new(SeriesKind::Path).fit(x)),
    ("lpw", |x| LocalPolynomialWhittle::new().fit(x)),
    ("lwn", |x| MixtureWhittle::new(Contamination::Noise).fit(x)),
    ("lwlfc", |x| MixtureWhittle::new(Contamination::Shifts).fit(x)),
    ("lwplfc", |x| MixtureWhittle::new(Contamination::Both).fit(x)),
    ("elw2 with a season", |x| TwoStepElw::new().season(4.5).fit(x)),
];

const TESTS: [(&str, Tester); 6] = [
    ("adf", |x| Adf::new().test(x)),
    ("kpss", |x| Kpss::new().deterministic(Deterministic::Trend).test(x)),
    ("lo", |x| ModifiedRescaledRange::new().test(x)),
    ("qu", |x| Qu::new().monte_carlo(MonteCarlo::new(200, 0)).test(x)),
    ("ljung-box", |x| Autocorrelations::new(x, 5)?.ljung_box(5, 0)),
    ("box-pierce", |x| Autocorrelations::new(x, 5)?.box_pierce(5, 0)),
];

/// Truncated fractional noise of order `d`, from uniform shocks.
fn integrated(n: usize, d: f64, seed: u64) -> Vec<f64> {
    let mut rng = <rand_pcg::Pcg64 as rand::SeedableRng>::seed_from_u64(seed);
    let shocks: Vec<f64> = (0..n).map(|_| rng.random_range(-1.0..1.0)).collect();
    fracops::diff(&shocks, -d).unwrap()
}
