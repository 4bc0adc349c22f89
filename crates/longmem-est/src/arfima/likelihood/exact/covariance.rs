//! The covariances of `z`, an ARFIMA(p, d, 0) process, with itself and with its noise `w = phi(L) z`.

use crate::Error;
use crate::arfima::model::dynamics::Dynamics;
use crate::arfima::model::recursion::Recursion;
use fts_core::{check, gls, linalg, simd};
use std::f64::consts::PI;

#[derive(Debug)]
pub(super) struct ArCovariances {
    /// `c(k) = Cov(w_(t+k), z_t)`, from the last lag to lag 0.
    cross: Vec<f64>,
    /// `Cov(z_(t+k), z_t)` for `k = 0..=p`.
    pub(super) own: Vec<f64>,
    far: FarLags,
}

impl ArCovariances {
    pub(super) fn new(p: usize, noise_len: usize) -> Result<Self, Error> {
        let len = if p == 0 { 0 } else { noise_len + 2 * p + 2 };
        Ok(Self { cross: check::zeros("x", len)?, own: Vec::new(), far: FarLags::new(len - p) })
    }

    /// The number of lags.
    pub(super) fn len(&self) -> usize {
        self.cross.len()
    }

    /// So many of the `c(k)` from the lag `first`, backwards.
    pub(super) fn with_noise(&self, first: usize, count: usize) -> &[f64] {
        &self.cross[self.len() - first - count..][..count]
    }

    /// `of_noise` are the autocovariances of `w`, backwards.
    pub(super) fn compute(&mut self, dynamics: &Dynamics, of_noise: &[f64]) -> Option<()> {
        let p = dynamics.ar.len();
        // c(k) = gamma_w(k) + sum of phi_i c(k + i), which is stable from the far end inwards.
        self.far.compute(dynamics, &mut self.cross[..p]);
        Recursion::new(&dynamics.ar, 1.0).run_on(&of_noise[p..], &mut self.cross, p);
        let first: Vec<f64> = self.cross.iter().rev().take(p + 1).copied().collect();
        self.own = ar_autocovariances(dynamics, &first)?;
        Some(())
    }
}

/// The autocovariances of `z` at as many lags as there are `c(k)`, which must be more than `p`.
pub(in crate::arfima) fn ar_autocovariances(
    dynamics: &Dynamics,
    cross: &[f64],
) -> Option<Vec<f64>> {
    // The Yule-Walker equations, with c on their right; a row for each unknown.
    let order = dynamics.ar.len() + 1;
    let mut system = vec![0.0; order * (order + 1)];
    for k in 0..order {
        system[k * order + k] += 1.0;
        system[order * order + k] = cross[k];
        for (phi, lag) in dynamics.ar.iter().zip(1..) {
            system[k.abs_diff(lag) * order + k] -= phi;
        }
    }
    let factor = linalg::factor_in_place(&mut system, (order + 1, order), (0, 0), 1e-12);
    (0..order).all(|k| factor[[k, k]] > 0.0).then_some(())?;
    let mut own = gls::coefficients(factor.view());
    if cross.len() > order {
        own.extend(&cross[order..]);
        dynamics.undo_ar(&mut own, order);
    }
    Some(own)
}

/// The last `p` values of `c`. A run-in would need millions of lags beside a unit root, so they come
/// from
///
/// ```text
/// c(k) = sin(pi d) / pi * integral over s > 0 of exp(-s (k + d)) (1 - exp(-s))^(-2d) / phi(exp(-s)),
/// ```
///
/// by the trapezoid rule in `ln s`. The integrand's poles lie at least `pi / 2` off that axis.
#[derive(Debug)]
struct FarLags {
    /// The nearest of those lags.
    lag: f64,
    /// The nodes in use so far, from the fastest.
    nodes: Vec<Nodes>,
}

const STEP: f64 = 0.28;
const LANES: usize = 8;

#[derive(Debug)]
struct Nodes {
    decays: [f64; LANES],
    /// The logarithm of a node's weight is `intercept + d * slope`.
    intercepts: [f64; LANES],
    slopes: [f64; LANES],
}

impl FarLags {
    fn new(lag: usize) -> Self {
        Self { lag: lag as f64, nodes: Vec::new() }
    }

    fn compute(&mut self, dynamics: &Dynamics, out: &mut [f64]) {
        let (d, lag) = (dynamics.d, self.lag);
        let slope: f64 = dynamics.ar.iter().zip(1..).map(|(phi, i)| phi.abs() * f64::from(i)).sum();
        // Below this the integrand is a pure power, and the rest of the sum is geometric.
        let flat = 1e-13 / (lag + (slope / dynamics.ar_at(1.0).abs()).min(1e16));
        let fastest = 40.0 / (lag - 1.0);
        let count = ((fastest / flat).ln() / STEP / LANES as f64) as usize + 1;
        for group in self.nodes.len()..count {
            let rates: [f64; LANES] =
                std::array::from_fn(|i| fastest * (-STEP * (group * LANES + i) as f64).exp());
            self.nodes.push(Nodes {
                decays: rates.map(|s| (-s).exp()),
                intercepts: rates.map(|s| s.ln() - s * lag),
                slopes: rates.map(|s| -s - 2.0 * (-(-s).exp_m1()).ln()),
            });
        }
        let mut sums = vec![[0.0; LANES]; out.len()];
        let tail = -1.0 / (-STEP * (1.0 - 2.0 * d)).exp_m1();
        simd::vectorize(
            #[inline(always)]
            || {
                for (group, nodes) in self.nodes[..count].iter().enumerate() {
                    let mut lagged = [0.0; LANES];
                    for phi in dynamics.ar.iter().rev() {
                        (0..LANES).for_each(|i| lagged[i] = (lagged[i] + phi) * nodes.decays[i]);
                    }
                    let mut terms = [0.0; LANES];
                    for i in 0..LANES {
                        terms[i] = simd::exp(nodes.intercepts[i] + d * nodes.slopes[i])
                            / (1.0 - lagged[i]);
                    }
                    if group + 1 == count {
                        terms[LANES - 1] *= tail;
                    }
                    for sum in sums.iter_mut().rev() {
                        (0..LANES).for_each(|i| sum[i] += terms[i]);
                        (0..LANES).for_each(|i| terms[i] *= nodes.decays[i]);
                    }
                }
            },
        );
        let scale = STEP * (PI * d).sin() / PI;
        out.iter_mut().zip(sums).for_each(|(value, sum)| *value = scale * sum.iter().sum::<f64>());
    }
}
