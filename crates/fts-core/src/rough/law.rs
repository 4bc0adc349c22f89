//! The autocovariances, as a sum of exponentials.

use crate::covariance::gamma;
use crate::kalman::{Pole, StateSpace};
use std::f64::consts::{LN_2, PI, TAU};

/// The step of the trapezoid rule in `ln s`. At 0.5 the log-likelihood errs by 5e-8 a value.
const STEP: f64 = 0.35;
/// Faster exponentials are gone after one lag, and share a node.
const FAST: f64 = 30.0;
/// From here up, and from this share of the slowest rate down, the weights are geometric.
const GEOMETRIC: (f64, f64) = (1e9, 1e-12);
/// The exponentials too slow for the sample to tell apart are interpolated by so many.
const STAND_INS: usize = 8;

/// The rates of the exponentials. They depend on the length alone, so the likelihood is smooth in
/// the parameters.
#[derive(Debug, Clone)]
pub struct Quadrature {
    /// The rate `s` below which the stand-ins serve.
    threshold: f64,
    /// `1 - exp(-s)` of the stand-ins, of the rates kept, and of the fast ones.
    decays: Vec<f64>,
    /// From the threshold down, each rate and its share in each stand-in.
    slow: Vec<(f64, [f64; STAND_INS])>,
    /// From the threshold up, each rate.
    fast: Vec<f64>,
}

/// `(1 - exp(-z)) / z`.
fn mean_decay(z: f64) -> f64 {
    match z {
        ..1e-8 => 1.0 - z / 2.0,
        40.0.. => z.recip(),
        _ => -(-z).exp_m1() / z,
    }
}

impl Quadrature {
    /// The range of `a`, the speed of mean reversion in one step.
    pub const SPEEDS: (f64, f64) = (1e-15, 100.0);

    /// For so many periods, with any gaps and forecasts.
    pub fn new(periods: usize) -> Self {
        let threshold = 0.5 / periods as f64;
        let rates =
            |way: f64| (0..).map(move |j| threshold * (way * STEP * (f64::from(j) + 0.5)).exp());
        let stand_ins: [f64; STAND_INS] = std::array::from_fn(|i| {
            threshold * (1.0 - (PI * i as f64 / (STAND_INS - 1) as f64).cos()) / 2.0
        });
        let others = |i: usize| {
            (0..STAND_INS).filter(move |&other| other != i).map(|other| stand_ins[other])
        };
        let scales: [f64; STAND_INS] = std::array::from_fn(|i| {
            others(i).map(|node| stand_ins[i] - node).product::<f64>().recip()
        });
        let shares = |s: f64| {
            let x = s * mean_decay(s);
            (
                s,
                std::array::from_fn(|i| {
                    scales[i] * others(i).map(|node| x - node).product::<f64>()
                }),
            )
        };
        let fast: Vec<f64> = rates(1.0).take_while(|&s| s < GEOMETRIC.0).collect();
        let kept = fast.iter().take_while(|&&s| s < FAST).map(|s| -(-s).exp_m1());
        Self {
            threshold,
            decays: stand_ins.into_iter().chain(kept).chain([1.0]).collect(),
            slow: rates(-1.0)
                .take_while(|&s| s > GEOMETRIC.1 * Self::SPEEDS.0)
                .map(shares)
                .collect(),
            fast,
        }
    }

    /// The weight of each node, for the `shape` that follows the power of `s`. It is flat below `knee`.
    fn weights(&self, hurst: f64, knee: f64, shape: impl Fn(f64) -> f64) -> Vec<f64> {
        let power = 2.0 - 2.0 * hurst;
        let factor = STEP * gamma(2.0 * hurst + 1.0) * (PI * (2.0 * hurst - 1.0)).sin() / TAU;
        let (mut weights, ratio) = (vec![0.0; self.decays.len()], (STEP * power).exp());
        let (first, last) = (factor * self.fast[0].powf(power), weights.len() - 1);
        let (mut size, mut weight) = (first, 0.0);
        for (j, &s) in self.fast.iter().enumerate() {
            weight = size * shape(s);
            weights[last.min(STAND_INS + j)] += weight;
            size *= ratio;
        }
        weights[last] += weight / (2.0 * hurst * STEP).exp_m1();
        size = first;
        for (s, shares) in
            self.slow.iter().take_while(|(s, _)| *s > GEOMETRIC.1 * knee.min(self.threshold))
        {
            size /= ratio;
            weight = size * shape(*s);
            weights.iter_mut().zip(shares).for_each(|(sum, share)| *sum += weight * share);
        }
        weights[0] += weight / (power * STEP).exp_m1();
        weights
    }

    /// Fractional Gaussian noise of unit variance.
    pub fn fgn(&self, hurst: f64) -> Law {
        Law {
            speed: f64::INFINITY,
            phi: [0.0],
            variance: 1.0,
            variogram: -2.0 * ((2.0 * hurst - 2.0) * LN_2).exp_m1(),
            noise: 0.0,
            decays: self.decays.clone(),
            weights: self.weights(hurst, 1.0, |s| mean_decay(s).powi(2)),
        }
    }

    /// The stationary process whose noise has unit variance over a step, in which it reverts at the
    /// speed `a`.
    pub fn fou(&self, hurst: f64, a: f64) -> Law {
        let (phi, whole) = ((-a).exp(), gamma(2.0 * hurst + 1.0));
        let shape =
            |s: f64| (if s < a { (-s).exp() } else { phi }) * mean_decay((s - a).abs()) / (s + a);
        let (weights, variance) =
            (self.weights(hurst, a, shape), whole / 2.0 / a.powf(2.0 * hurst));
        // g(0) - g(1), in forms that do not cancel when g(0) is huge.
        let variogram = if a <= 1.0 {
            let terms = (0..12).scan(0.5, |term, i| {
                let order = 2.0 * (hurst + f64::from(i));
                let current = *term;
                *term *= a * a / ((order + 1.0) * (order + 2.0));
                Some(current)
            });
            terms.sum::<f64>() - 2.0 * variance * (a / 2.0).sinh().powi(2)
        } else {
            (1.0 - phi) * variance - weights.iter().sum::<f64>()
        };
        Law {
            speed: a,
            phi: [phi],
            variance,
            variogram,
            noise: 0.0,
            decays: self.decays.clone(),
            weights,
        }
    }
}

/// The second moments of a series at unit scale.
#[derive(Debug, Clone)]
pub struct Law {
    speed: f64,
    pub(super) phi: [f64; 1],
    /// `g(0)`, and `g(0) - g(1)`.
    pub(super) variance: f64,
    pub(super) variogram: f64,
    /// The variance of the white noise that is added.
    pub(super) noise: f64,
    /// What each exponential loses in a lag, and its share of `g(1) - phi g(0)`.
    pub(super) decays: Vec<f64>,
    pub(super) weights: Vec<f64>,
}

impl Law {
    /// Adds white noise of this variance.
    #[must_use]
    pub fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    /// The variance of a change over one step, without the noise.
    pub fn step_variance(&self) -> f64 {
        2.0 * self.variogram
    }

    /// The variance of the noise.
    pub fn noise(&self) -> f64 {
        self.noise
    }

    pub(super) fn state_space(&self) -> StateSpace<'_> {
        let ([phi], lost) = (self.phi, -(-self.speed).exp_m1());
        let pole = |(x, u): (&f64, &f64)| Pole {
            decay: 1.0 - x,
            with_noise: u * (lost + phi * x),
            with_ar: *u,
        };
        StateSpace {
            poles: self.decays.iter().zip(&self.weights).map(pole).collect(),
            variance: 2.0 * phi * self.variogram + lost * lost * self.variance,
            ar: &self.phi,
            ma: &[],
            autocovariances: vec![self.variance],
            differences: 0,
            noise: self.noise,
        }
    }
}
