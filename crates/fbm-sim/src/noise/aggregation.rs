//! Granger's (1980) sum of AR(1) series with random coefficients.
//!
//! With independent shocks and `phi^2` drawn from `Beta(a, b)`, the autocovariance at lag `k` is
//! `B(a + k/2, b - 1) / B(a, b)`. It decays like `k^(1-b)`, so `b = 2 - 2d`. (The rule `d = 1 - b`
//! belongs to units that share one shock.)

use crate::{Error, ProcessType};
use fts_core::check;
use fts_core::covariance::gamma;
use rand::{Rng, RngExt};
use rand_distr::{Beta, StandardNormal};

const MAX_UNITS: usize = 1_000_000;

#[derive(Debug, Clone)]
pub(crate) struct Aggregation {
    /// The law of `1 - phi^2`, which is what must be accurate.
    gaps: Beta<f64>,
    units: usize,
    shock_sd: f64,
    process_type: ProcessType,
}

impl Aggregation {
    pub(crate) fn new(d: f64, units: usize, process_type: ProcessType) -> Result<Self, Error> {
        check::count("units", units, 1..=MAX_UNITS)?;
        let allowed = "strictly between 0 and 0.5 for aggregation";
        check::parameter("the fractional part of d", d, d > 1e-300 && d < 0.5, allowed)?;
        // This a makes the variance tend to that of fractional noise as d falls to 0.
        let (a, b) = (d / 2.0, 2.0 - 2.0 * d);
        let beta = gamma(a) * gamma(b) / gamma(a + b);
        let variance = beta * (2.0 * d - 1.0).exp2() / (gamma(d) * gamma(1.0 - d));
        let gaps = Beta::new(b, a).expect("both shapes are positive");
        Ok(Self { gaps, units, shock_sd: (variance / units as f64).sqrt(), process_type })
    }

    pub(crate) fn sample<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [f64]) {
        out.fill(0.0);
        for _ in 0..self.units {
            let gap = rng.sample(self.gaps).max(f64::MIN_POSITIVE);
            let coefficient = (1.0 - gap).sqrt();
            let mut shock = || self.shock_sd * rng.sample::<f64, _>(StandardNormal);
            let mut state = match self.process_type {
                ProcessType::I => shock() / gap.sqrt(),
                ProcessType::II => 0.0,
            };
            for total in out.iter_mut() {
                state = coefficient * state + shock();
                *total += state;
            }
        }
    }
}
