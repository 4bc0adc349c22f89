use crate::{Error, Warning};
use fts_core::covariance::fgn;
use fts_core::{check, moments};
use std::f64::consts::LN_2;

pub(super) const FEWEST_VALUES: usize = 20;
const HURST_RANGE: (f64, f64) = (0.01, 0.99);

/// `H` and `sigma`, from the mean squares of a path's second differences over one step and over two
/// (Istas and Lang 1997). A drift that is small over a step does not disturb them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Roughness {
    hurst: f64,
    hurst_se: Option<f64>,
    sigma: f64,
    sigma_se: Option<f64>,
}

impl Roughness {
    /// Estimates both from a path sampled at this `step`. `H` is kept within 0.01 to 0.99.
    ///
    /// # Errors
    /// The path has fewer than 20 values, is not finite or is a straight line; or `step` is not positive.
    pub fn new(path: &[f64], step: f64) -> Result<Self, Error> {
        Self::given(path, step, None, None)
    }

    /// Estimates whichever is not given.
    pub(super) fn given(
        path: &[f64],
        step: f64,
        hurst: Option<f64>,
        sigma: Option<f64>,
    ) -> Result<Self, Error> {
        check::varying("path", path, FEWEST_VALUES)?;
        check::positive("step", step)?;
        hurst.map_or(Ok(()), |hurst| check::between("hurst", hurst, 0.0, 1.0))?;
        sigma.map_or(Ok(()), |sigma| check::positive("sigma", sigma))?;
        let unit = moments::binary_scale(path);
        let [near, far] = [1, 2].map(|lag| {
            let squares = path.windows(2 * lag + 1).map(|y| {
                ((y[0] / unit - y[lag] / unit) + (y[2 * lag] / unit - y[lag] / unit)).powi(2)
            });
            squares.sum::<f64>() / (path.len() - 2 * lag) as f64
        });
        if near.sqrt() < 8.0 * f64::EPSILON {
            return Err(Error::Unsupported {
                reason: "the path is a straight line to rounding error, so it has no noise to measure",
            });
        }
        let h = hurst
            .unwrap_or_else(|| ((far / near).log2() / 2.0).clamp(HURST_RANGE.0, HURST_RANGE.1));
        let four = 4_f64.powf(h);
        let estimate = unit * (near / (4.0 - four)).sqrt() / step.powf(h);

        // Each error is a combination of those of the two log mean squares.
        let of_hurst = if hurst.is_some() { [0.0; 2] } else { [-0.5 / LN_2, 0.5 / LN_2] };
        let sensitivity = LN_2 * four / (4.0 - four) - step.ln();
        let of_log_sigma = [0.5 + sensitivity * of_hurst[0], sensitivity * of_hurst[1]];
        let covariances = log_covariances(h);
        let se = |[a, b]: [f64; 2]| {
            ((a * a * covariances[0] + 2.0 * a * b * covariances[1] + b * b * covariances[2])
                / (path.len() - 3) as f64)
                .sqrt()
        };
        let sigma_se = estimate * se(of_log_sigma);
        if sigma.is_none() && !(estimate.is_normal() && sigma_se.is_finite()) {
            return Err(Error::Overflow { what: "sigma" });
        }
        Ok(Self {
            hurst: h,
            hurst_se: hurst.is_none().then(|| se(of_hurst)),
            sigma: sigma.unwrap_or(estimate),
            sigma_se: sigma.is_none().then_some(sigma_se),
        })
    }

    /// The Hurst exponent.
    pub fn hurst(&self) -> f64 {
        self.hurst
    }

    /// The standard error of `H`; `None` if `H` was given.
    pub fn hurst_se(&self) -> Option<f64> {
        self.hurst_se
    }

    /// The standard deviation of the noise over one unit of time.
    pub fn sigma(&self) -> f64 {
        self.sigma
    }

    /// The standard error of `sigma`, which allows for an estimated `H`; `None` if `sigma` was given.
    pub fn sigma_se(&self) -> Option<f64> {
        self.sigma_se
    }

    /// Reasons for doubt, such as an estimate of `H` that was held at a bound.
    pub fn warnings(&self) -> Vec<Warning> {
        let is_held =
            self.hurst_se.is_some() && [HURST_RANGE.0, HURST_RANGE.1].contains(&self.hurst);
        Vec::from_iter(Warning::doubt(
            "hurst-at-end",
            is_held,
            "the estimate of H is at the end of its range; the series is too rough or too smooth for this process, or is not a path",
        ))
    }
}

/// `n` times the variance of the near log mean square, its covariance with the far one, and the
/// variance of that.
fn log_covariances(hurst: f64) -> [f64; 3] {
    // The second differences, as filters of the increments.
    let (near, far) = (&[1.0, -1.0][..], &[1.0, 1.0, -1.0, -1.0][..]);
    let covariance = |a: &[f64], b: &[f64], lag: i32| -> f64 {
        let pairs = a
            .iter()
            .zip(0..)
            .flat_map(|first| b.iter().zip(0..).map(move |second| (first, second)));
        pairs
            .map(|((x, i), (y, j)): ((&f64, i32), (&f64, i32))| {
                x * y * fgn(hurst, (lag + i - j).unsigned_abs() as usize)
            })
            .sum()
    };
    [(near, near), (near, far), (far, far)].map(|(a, b)| {
        let squares: f64 = (-30..=30).map(|lag| covariance(a, b, lag).powi(2)).sum();
        2.0 * squares / (covariance(a, a, 0) * covariance(b, b, 0))
    })
}
