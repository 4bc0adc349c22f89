//! What each simulator and bootstrap draws from a seed.

use crate::record::Record;
use fbm_sim::ndarray::{Array2, array};
use fbm_sim::{
    Arfima, Fbm, Fgn, Functional, Method, MonteCarlo, Plan, ProcessType, Shocks, VectorArfima,
};
use fcvar::{Bootstrap, Fcvar};
use longmem_est::{
    Dfa, Estimator, MemoryFit, Multifractal, RescaledRange, SeriesKind, VarianceRatio,
};
use std::collections::HashMap;

const SEED: u64 = 7;
const SHORT: usize = 100;
/// Past 131,072 values the circulant method draws its normals in another order.
const LONG: usize = 140_001;
/// The largest change allowed, as a share of the size of the values drawn.
const TOLERANCE: f64 = 1e-12;

/// The size of the values, nine of them from the first to the last, and a weighted mean of all.
#[derive(Debug, Clone)]
struct Digest(Vec<f64>);

impl Digest {
    fn of(values: &[f64]) -> Self {
        Self::of_size(values, values.iter().fold(0.0, |size, value| value.abs().max(size)))
    }

    /// For values that are differences of larger numbers, whose `size` sets their rounding error.
    fn of_size(values: &[f64], size: f64) -> Self {
        let len = values.len();
        let spaced = (0..9).map(|i| values[i * (len - 1) / 8]);
        // The weights are irregular, so that a change of order shows too.
        let weighted = values.iter().zip(1..).map(|(value, t)| value * f64::from(t).sin());
        let whole = weighted.sum::<f64>() / (len as f64).sqrt();
        Self([len as f64, size].into_iter().chain(spaced).chain([whole]).collect())
    }

    /// The largest difference from `recorded`, as a share of its size.
    fn distance(&self, recorded: &Self) -> f64 {
        let gaps = self.0.iter().zip(&recorded.0).map(|(ours, theirs)| (ours - theirs).abs());
        gaps.max_by(f64::total_cmp).unwrap() / recorded.0[1]
    }
}

#[derive(Default)]
struct Draws(Vec<(String, Digest)>);

impl Draws {
    fn add(&mut self, name: &str, n: usize, digest: Digest) {
        self.0.push((format!("{name}, n = {n}"), digest));
    }

    fn add_matrix(&mut self, name: &str, n: usize, paths: &Array2<f64>) {
        self.add(name, n, Digest::of(&Vec::from_iter(paths.t().iter().copied())));
    }

    /// One path from a stream, and two from a range of replications.
    fn add_plan(&mut self, name: &str, n: usize, plan: Result<Plan, fbm_sim::Error>) {
        let mut plan = plan.unwrap_or_else(|error| panic!("{name}: {error}"));
        self.add(name, n, Digest::of(&plan.sample(&mut fbm_sim::stream(SEED, 0)).unwrap()));
        if n == SHORT {
            self.add_matrix(&format!("{name}, batch"), n, &plan.paths(&two_paths()).unwrap());
        }
    }

    /// Compares the draws with the record called `name`.
    fn check(self, name: &str) {
        let record = Record::open(crate::workspace(), name);
        let mut unrecorded: HashMap<&str, &Digest> =
            self.0.iter().map(|(name, digest)| (name.as_str(), digest)).collect();
        let mut changed = Vec::new();
        for (name, values) in record.lines().map(|line| line.split_once(": ").unwrap()) {
            let recorded = Digest(serde_json::from_str(values).unwrap());
            match unrecorded.remove(name).map(|digest| digest.distance(&recorded)) {
                Some(distance) if distance <= TOLERANCE => {}
                Some(distance) => changed.push(format!("{name}: off by {distance:.1e}")),
                None => changed.push(format!("{name}: no longer drawn")),
            }
        }
        assert!(changed.is_empty(), "a seed draws other numbers:\n{}", changed.join("\n"));
        let new = self.0.iter().filter(|(name, _)| unrecorded.contains_key(name.as_str()));
        record.extend(&Vec::from_iter(new.map(|(name, digest)| format!("{name}: {:?}", digest.0))));
    }
}

fn two_paths() -> MonteCarlo {
    MonteCarlo::range(3..5, SEED)
}

/// Cholesky's method takes at most 100,000 values.
fn fits(method: Method, n: usize) -> bool {
    method != Method::Cholesky || n == SHORT
}

fn fractional_brownian_motion(draws: &mut Draws, n: usize) {
    let methods = [Method::Auto, Method::Circulant, Method::Cholesky, Method::Wavelet];
    for method in methods.into_iter().filter(|&method| fits(method, n)) {
        for hurst in [0.2, 0.8] {
            let noise = Fgn::new(hurst).unwrap().step(0.5).sigma(2.0).method(method);
            draws.add_plan(&format!("fGn, H = {hurst}, {method:?}"), n, noise.plan(n));
            let motion = Fbm::new(hurst).unwrap().span(3.0).method(method);
            draws.add_plan(&format!("fBm, H = {hurst}, {method:?}"), n, motion.plan(n));
        }
    }
    for hurst in [0.05, 0.2, 0.35, 0.5, 0.65, 0.8, 0.95] {
        let motion = Fbm::new(hurst).unwrap().process_type(ProcessType::II);
        draws.add_plan(&format!("type II fBm, H = {hurst}"), n, motion.plan(n));
    }
    let geometric = (0..).map(|lag| 0.6_f64.powi(lag));
    draws.add_plan("given autocovariances", n, Plan::stationary(geometric, n));
    if n == SHORT {
        let times: Vec<f64> = (1..=n).map(|t| (t as f64).powf(1.5)).collect();
        for process_type in [ProcessType::I, ProcessType::II] {
            let motion = Fbm::new(0.3).unwrap().process_type(process_type);
            draws.add_plan(&format!("{process_type} fBm, uneven times"), n, motion.plan_at(&times));
        }
        let motion = Fbm::new(0.3).unwrap().process_type(ProcessType::II).method(Method::Cholesky);
        draws.add_plan("type II fBm, Cholesky", n, motion.plan(n));
    }
}

fn arfima(draws: &mut Draws, n: usize) {
    let arma = |d: f64| Arfima::new(d).unwrap().ar(&[0.5, -0.2]).ma(&[0.4]).mean(1.0).sigma(2.0);
    let methods = [
        Method::Auto,
        Method::Innovations,
        Method::PresampleFactor,
        Method::InterpolatedFactor,
        Method::PresampleLags(50),
        Method::Harmonic(2 * n + 100),
        Method::Cholesky,
        Method::Circulant,
        Method::Wavelet,
        Method::Aggregation(5),
    ];
    for method in methods.into_iter().filter(|&method| fits(method, n)) {
        draws.add_plan(&format!("ARFIMA, {method:?}"), n, arma(0.3).method(method).plan(n));
    }
    for process_type in [ProcessType::I, ProcessType::II] {
        for d in [-0.4, 0.0, 0.45, 1.2] {
            let noise = Arfima::new(d).unwrap().process_type(process_type);
            draws.add_plan(&format!("{process_type} fractional noise, d = {d}"), n, noise.plan(n));
        }
        let process = arma(0.3).process_type(process_type);
        let heavy = process.clone().shocks(Shocks::StudentT(5.0));
        draws.add_plan(&format!("{process_type} ARFIMA, Student's t"), n, heavy.plan(n));

        let shocks: Vec<f64> = (0..n).map(|t| (t % 3) as f64 - 1.0).collect();
        let (mut plan, mut path) = (process.shocks(Shocks::Given).plan(n).unwrap(), vec![0.0; n]);
        plan.sample_given_into(&mut fbm_sim::stream(SEED, 0), &shocks, &mut path).unwrap();
        draws.add(&format!("{process_type} ARFIMA, given shocks"), n, Digest::of(&path));

        for d in [[0.3, 0.3], [0.1, 0.4]] {
            let pair = VectorArfima::new(&d).unwrap().process_type(process_type);
            let pair = pair.covariance(array![[1.0, 0.5], [0.5, 2.0]]);
            let pair = pair.ar(&[array![[0.3, 0.1], [0.0, 0.2]]]);
            draws.add_plan(&format!("{process_type} vector ARFIMA, d = {d:?}"), n, pair.plan(n));
        }
    }
}

fn ornstein_uhlenbeck(draws: &mut Draws, n: usize) {
    for start in ["level", "stationary", "3"] {
        for hurst in [0.2, 0.7] {
            let process = fou::Process::new(hurst, -2.0).unwrap().span(5.0).level(1.0);
            let plan = process.start(fou::Named::named("start", start).unwrap()).plan(n);
            let paths = plan.unwrap().paths(&two_paths()).unwrap();
            draws.add_matrix(&format!("fOU, H = {hurst}, from {start}"), n, &paths);
        }
    }
}

fn cointegrated_pair() -> fcvar::Model {
    let model = fcvar::Model::new(0.9, 0.6, array![[1.0, 0.3], [0.3, 2.0]]).unwrap();
    model.with_relations(array![[-0.4], [0.3]], array![[1.0], [-1.0]]).unwrap()
}

fn fcvar(draws: &mut Draws, n: usize) {
    let model = cointegrated_pair().with_gamma(&[array![[0.2, 0.0], [0.1, -0.1]]]).unwrap();
    let model = model.with_mu(&[5.0, 6.0]).unwrap();
    draws.add_matrix("FCVAR", n, &model.simulate(n, &mut fbm_sim::stream(SEED, 0)).unwrap());
    draws.add_matrix("FCVAR, batch", n, &model.paths(n, &two_paths()).unwrap());
}

fn critical_values(draws: &mut Draws, n: usize) {
    let statistics = [
        ("Dickey-Fuller", Functional::dickey_fuller(0.3)),
        ("Dickey-Fuller t", Functional::dickey_fuller_t(-0.2).intercept(true)),
        ("stochastic integral", Functional::stochastic_integral(0.3, 0.1, 0.5)),
        ("cointegrating t", Functional::cointegrating_t(0.3, 0.1, 0.5)),
    ];
    for (name, statistic) in statistics {
        for process_type in [ProcessType::I, ProcessType::II] {
            let table =
                statistic.process_type(process_type).critical_values(n, &MonteCarlo::new(4, SEED));
            let values = Digest::of(table.unwrap().distribution().values());
            draws.add(&format!("{name}, {process_type}"), n, values);
        }
    }
}

fn wild_bootstraps(draws: &mut Draws, n: usize) {
    let x = cointegrated_pair().simulate(n, &mut fbm_sim::stream(SEED, 0)).unwrap();
    let monte_carlo = MonteCarlo::new(if n == SHORT { 9 } else { 2 }, SEED);
    // With (d, b) fixed the statistics depend on the draws alone, and not on where a search stops.
    let settings = Fcvar::new().rank(1).lags(0).initial(0).fix_d(0.9).fix_b(0.6);
    let settings = settings.deterministic(fcvar::Deterministic::None);
    let free = settings.fit(x.view()).unwrap();
    let spread = settings.clone().known_beta(array![[1.0], [-1.0]]).fit(x.view()).unwrap();
    let tests = [
        ("rank", Bootstrap::rank(&settings, x.view(), &monte_carlo)),
        ("restriction", Bootstrap::restriction(&spread, &free, &monte_carlo)),
    ];
    for (name, test) in tests {
        let ratios = Digest::of_size(test.unwrap().draws(), free.loglik().abs());
        draws.add(&format!("wild bootstrap of the {name}"), n, ratios);
    }
}

fn hurst_bootstraps(draws: &mut Draws, n: usize) {
    let x = Fgn::new(0.7).unwrap().plan(n).unwrap().sample(&mut fbm_sim::stream(SEED, 0)).unwrap();
    let (kind, monte_carlo) = (SeriesKind::Increments, MonteCarlo::new(39, SEED));
    let digest = |fit: MemoryFit| match fit.estimator() {
        Estimator::Dfa { scaling, .. } | Estimator::RescaledRange { scaling, .. } => {
            Digest::of(&[fit.se(), scaling.corrected_hurst()])
        }
        other => panic!("{other} has no bootstrap"),
    };
    let dfa = Dfa::new(kind).monte_carlo(monte_carlo.clone()).fit(&x).unwrap();
    draws.add("bootstrap of DFA", n, digest(dfa));
    let range = RescaledRange::new(kind).monte_carlo(monte_carlo).fit(&x).unwrap();
    draws.add("bootstrap of the rescaled range", n, digest(range));
}

fn simulated_tests(draws: &mut Draws, n: usize) {
    let x = cointegrated_pair().simulate(n, &mut fbm_sim::stream(SEED, 0)).unwrap();
    let test = VarianceRatio::new().d(0.9).monte_carlo(MonteCarlo::new(99, SEED));
    let table = test.test(x.view()).unwrap();
    let values = table.rows().iter().flat_map(|row| row.critical_values().map(|(_, value)| value));
    draws.add("law of the variance ratio", n, Digest::of(&Vec::from_iter(values)));
    let surrogates = Multifractal::new(SeriesKind::Path).surrogates(MonteCarlo::new(19, SEED));
    let p_value = surrogates.fit(&x.column(0).to_vec()).unwrap().p_value().unwrap();
    draws.add("surrogates of MFDFA", n, Digest::of(&[p_value]));
}

fn at_both_lengths(groups: &[fn(&mut Draws, usize)]) -> Draws {
    let mut draws = Draws::default();
    groups.iter().for_each(|group| [SHORT, LONG].into_iter().for_each(|n| group(&mut draws, n)));
    draws
}

#[test]
fn release_simulators_draw_what_they_did() {
    at_both_lengths(&[fractional_brownian_motion, arfima, ornstein_uhlenbeck, fcvar])
        .check("simulators.txt");
}

#[test]
fn release_bootstraps_draw_what_they_did() {
    at_both_lengths(&[critical_values, wild_bootstraps, hurst_bootstraps, simulated_tests])
        .check("bootstraps.txt");
}

#[test]
fn a_digest_shows_a_change_in_any_one_value() {
    let path = Fgn::new(0.7).unwrap().plan(SHORT).unwrap().sample(&mut fbm_sim::stream(SEED, 0));
    let path = path.unwrap();
    for at in 0..SHORT {
        for change in [1e-8, f64::NAN] {
            let mut changed = path.clone();
            changed[at] += change;
            assert!(!(Digest::of(&changed).distance(&Digest::of(&path)) <= TOLERANCE), "{at}");
        }
    }
}
