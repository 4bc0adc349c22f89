//! ARFIMA as a state space of a few dozen states, for the Kalman filter.
//!
//! At lags `k >= 1` the autocovariances of fractional noise are a mixture of exponentials,
//!
//! ```text
//! gamma(k) = sin(pi d) / pi * integral over s > 0 of exp(-s (k + d)) (1 - exp(-s))^(-2d),
//! ```
//!
//! which is Euler's beta integral. The trapezoid rule in `ln s` turns it into a sum, and the slowest
//! rates are folded onto a few. The number of states grows with the logarithm of the sample size.

use super::exact::ar_autocovariances;
use crate::arfima::model::dynamics::Dynamics;
use fts_core::covariance::fractional_noise;
use fts_core::kalman::{Pole, StateSpace};
use fts_core::tail_rule::{self, TailRule};
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The step in `ln s`. The rule's relative error is about 1e-11.
const STEP: f64 = 0.35;
/// Faster rates count at the first lag alone, where one pole at zero carries them.
const FASTEST: f64 = 28.0;
/// The folded rates times the number of rows stay below this, where the folding is exact.
const FOLD_REACH: f64 = 4.0;

/// The filter subtracts from the variance of the AR process until that of a shock is left. Past
/// this, which takes two roots beside the unit circle, it would lose the likelihood to rounding.
pub(crate) const LARGEST_VARIANCE: f64 = 1e9;

/// The law of `rows` levels whose `differences` have these dynamics, for shocks of unit variance.
pub(crate) fn state_space(
    dynamics: &Dynamics,
    differences: usize,
    rows: usize,
) -> Option<StateSpace<'_>> {
    static TAIL: LazyLock<TailRule> = LazyLock::new(|| TailRule::new(STEP, FOLD_REACH / 2.0));
    let (d, (p, q)) = (dynamics.d, dynamics.degrees());
    let (edge, scale) = (FOLD_REACH / (rows + p + q + 16) as f64, STEP * (PI * d).sin() / PI);
    // The weight of the rate s at the first lag is this times `s^(1 - 2d)`.
    let smooth = |s: f64| {
        let ratio = if s > 0.0 { -(-s).exp_m1() / s } else { 1.0 };
        scale * (-s * (1.0 + d)).exp() * ratio.powf(-2.0 * d)
    };
    let power = 1.0 - 2.0 * d;
    // Beside a unit root the AR polynomial is not smooth among the slow rates.
    let with_ar = TAIL.weights_with(power, &|x| dynamics.ar_at((-edge * x).exp()).recip());
    let folded = tail_rule::nodes().into_iter().zip(TAIL.weights(power)).zip(with_ar);
    let mut poles: Vec<Pole> = folded
        .map(|((x, with_noise), with_ar)| {
            let weight = smooth(edge * x) * edge.powf(power);
            Pole {
                decay: (-edge * x).exp(),
                with_noise: weight * with_noise,
                with_ar: weight * with_ar,
            }
        })
        .collect();
    for s in (1..).map(|k| edge * (STEP * f64::from(k)).exp()).take_while(|&s| s < FASTEST) {
        let (decay, with_noise) = ((-s).exp(), smooth(s) * s.powf(power));
        poles.push(Pole { decay, with_noise, with_ar: with_noise / dynamics.ar_at(decay) });
    }
    let mut noise = fractional_noise(d, d);
    let (variance, first_lag) = (noise.next()?, noise.next()?);
    let left = first_lag - poles.iter().map(|pole| pole.with_noise).sum::<f64>();
    poles.push(Pole { decay: 0.0, with_noise: left, with_ar: left });

    let at_lag =
        |lag: usize| poles.iter().map(|pole| pole.with_ar * pole.decay.powi(lag as i32 - 1)).sum();
    let mut cross: Vec<f64> = [variance].into_iter().chain((1..=p.max(q)).map(at_lag)).collect();
    cross[0] += dynamics.ar.iter().zip(&cross[1..]).map(|(phi, c)| phi * c).sum::<f64>();
    let autocovariances = ar_autocovariances(dynamics, &cross)?;
    let (ar, ma) = (&dynamics.ar, &dynamics.ma);
    Some(StateSpace { poles, variance, ar, ma, autocovariances, differences, noise: 0.0 })
}
