//! Series whose right finding is known.

use fts_study::longmem_est::fbm_sim::{self, Arfima};
use fts_study::{Finding, Verdict};

/// What is done to a draw, given as many standard normals.
type Change = fn(&mut [f64], &[f64]);

/// Its name, `d`, AR coefficient and change; the right finding; and the percentage of 1,000 values on
/// which the rule must reach that.
pub(crate) struct Design(
    pub(crate) &'static str,
    f64,
    f64,
    Change,
    pub(crate) Finding,
    pub(crate) f64,
);

fn add(x: &mut [f64], term: impl Fn(usize) -> f64) {
    x.iter_mut().enumerate().for_each(|(t, value)| *value += term(t));
}

/// Standard normal jumps at five even chances.
fn shifts(x: &mut [f64], normals: &[f64]) {
    let n = x.len();
    for pair in normals[..10].chunks(2) {
        let at = (pair[0] * 1e9).abs() as usize % n;
        add(&mut x[at..], |_| pair[1]);
    }
}

fn moving_average(x: &mut [f64]) {
    (1..x.len()).rev().for_each(|t| x[t] += 0.5 * x[t - 1]);
}

/// Makes an AR(2) whose roots have this period and modulus.
fn cycle(x: &mut [f64], period: f64, modulus: f64) {
    let first = 2.0 * modulus * (std::f64::consts::TAU / period).cos();
    (2..x.len()).for_each(|t| x[t] += first * x[t - 1] - modulus * modulus * x[t - 2]);
}

/// Adds a function of the share of the sample that has passed.
fn over_the_sample(x: &mut [f64], term: fn(f64) -> f64) {
    let n = x.len() as f64;
    add(x, |t| term(t as f64 / n));
}

const NONE: Change = |_, _| ();

pub(crate) const DESIGNS: [Design; 24] = [
    Design("White noise", 0.0, 0.0, NONE, Finding::ShortMemory, 95.0),
    Design("AR 0.5", 0.0, 0.5, NONE, Finding::ShortMemory, 94.0),
    Design("AR 0.8", 0.0, 0.8, NONE, Finding::ShortMemory, 93.0),
    Design(
        "Noise + a weekly pattern",
        0.0,
        0.0,
        |x, _| add(x, |t| 2.0 * f64::from(t % 7 > 4)),
        Finding::ShortMemory,
        96.0,
    ),
    Design(
        "Noise + a sine of period 12",
        0.0,
        0.0,
        |x, _| add(x, |t| (t as f64 * std::f64::consts::FRAC_PI_6).sin()),
        Finding::ShortMemory,
        94.0,
    ),
    Design("AR 0.5, MA 0.5", 0.0, 0.5, |x, _| moving_average(x), Finding::ShortMemory, 94.0),
    Design(
        "A cycle of about 11",
        0.0,
        0.0,
        |x, _| cycle(x, 11.0, 0.85),
        Finding::ShortMemory,
        94.0,
    ),
    Design(
        "A cycle of about 40",
        0.0,
        0.0,
        |x, _| cycle(x, 40.0, 0.96),
        Finding::ShortMemory,
        90.0,
    ),
    Design(
        "A cycle of about 130",
        0.0,
        0.0,
        |x, _| cycle(x, 130.0, 0.99),
        Finding::ShortMemory,
        80.0,
    ),
    Design(
        "FN(0.3), a cycle of about 11",
        0.3,
        0.0,
        |x, _| cycle(x, 11.0, 0.85),
        Finding::LongMemory,
        98.0,
    ),
    Design("Random walk", 1.0, 0.0, NONE, Finding::UnitRoot, 95.0),
    Design(
        "Random walk with a drift",
        1.0,
        0.0,
        |x, _| add(x, |t| 0.3 * t as f64),
        Finding::UnitRoot,
        93.0,
    ),
    Design("Noise + five shifts", 0.0, 0.0, shifts, Finding::Spurious, 89.0),
    Design(
        "Noise + a jump of 30",
        0.0,
        0.0,
        |x, _| add(&mut x[100..], |_| 30.0),
        Finding::Spurious,
        93.0,
    ),
    Design(
        "Noise + a trend",
        0.0,
        0.0,
        |x, _| over_the_sample(x, |at| 3.0 * at),
        Finding::Spurious,
        95.0,
    ),
    Design(
        "Noise + a parabola",
        0.0,
        0.0,
        |x, _| over_the_sample(x, |at| 20.0 * (at - 0.3).powi(2)),
        Finding::Spurious,
        93.0,
    ),
    Design("FN(0.2)", 0.2, 0.0, NONE, Finding::LongMemory, 89.0),
    Design("FN(0.35)", 0.35, 0.0, NONE, Finding::LongMemory, 98.0),
    Design("FN(0.35) + an outlier", 0.35, 0.0, |x, _| x[77] += 500.0, Finding::LongMemory, 98.0),
    Design("FN(0.7)", 0.7, 0.0, NONE, Finding::LongMemory, 97.0),
    Design("FN(1.3)", 1.3, 0.0, NONE, Finding::LongMemory, 95.0),
    Design("FN(0.3), AR 0.5", 0.3, 0.5, NONE, Finding::LongMemory, 83.0),
    Design("FN(0.4) + noise", 0.4, 0.0, |x, noise| add(x, |t| noise[t]), Finding::LongMemory, 88.0),
    Design("FN(-0.3)", -0.3, 0.0, NONE, Finding::Antipersistent, 99.0),
];

impl Design {
    /// The findings on so many `draws` of `n` values.
    pub(crate) fn findings(&self, n: usize, draws: u64) -> Vec<Finding> {
        let mut signal = Arfima::new(self.1).unwrap().ar(&[self.2]).plan(n).unwrap();
        let mut noise = Arfima::new(0.0).unwrap().plan(n).unwrap();
        let finding = |draw: u64| {
            let rng = &mut fbm_sim::stream(1, draw);
            let mut x = signal.sample(rng).unwrap();
            self.3(&mut x, &noise.sample(rng).unwrap());
            Verdict::new(&x).unwrap().finding()
        };
        (0..draws).map(finding).collect()
    }
}
