//! The exact laws of the estimators. `span * estimate` has a law that depends only on `H` and
//! `c = alpha * span`, so all the work is at a span of 1.

mod asymptotic;
mod bessel;
mod inversion;
mod least_squares;
mod mgf;

pub use asymptotic::Asymptotic;
pub use mgf::joint_mgf;

use crate::error::finite;
use crate::{Complex64, Error, Estimator};
use fts_core::distributions::normal_quantile;
use fts_core::{check, optim};
use inversion::{Branch, Tails, Value, invert};
use least_squares::LeastSquares;
use mgf::Mgf;
use std::cell::Cell;
use std::sync::Arc;

/// The range of `c`. Above it the MLE's spread, about `exp(-c)`, is lost in the rounding of `c` itself.
pub(crate) const DRIFTS: (f64, f64) = (-1e7, 30.0);
/// The range of `c` for least squares, whose grids must resolve the drift.
const LEAST_SQUARES_DRIFTS: (f64, f64) = (-200.0, 5.0);
const LOST: Error = Error::Overflow { what: "the distribution at this point" };

fn checked_drift(hurst: f64, alpha: f64, span: f64, (low, high): (f64, f64)) -> Result<f64, Error> {
    check::parameter(
        "hurst",
        hurst,
        (1e-6..=1.0 - 1e-6).contains(&hurst),
        "between 0 and 1, and 1e-6 from both",
    )?;
    check::real("alpha", alpha)?;
    check::parameter("span", span, (1e-100..=1e100).contains(&span), "from 1e-100 to 1e100")?;
    let c = alpha * span;
    check::parameter(
        "alpha * span",
        c,
        (low..=high).contains(&c),
        format_args!("from {low} to {high}"),
    )?;
    Ok(c)
}

/// The mean and variance of an estimator.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Moments {
    /// The mean.
    pub mean: f64,
    /// The variance.
    pub variance: f64,
}

/// The exact law of an estimator of the drift, for a path that starts at its level.
///
/// For the MLE and the MCE, both tails and the density have a relative error below 1e-9, and a value
/// takes about 0.1 ms. Their laws are the same at `H` and `1 - H`.
///
/// For least squares, making the law takes 0.2 s and a value some milliseconds. It is extrapolated
/// from grids of 400 and 800 steps, and its absolute error is below 1e-5 for `H >= 1/2` and
/// `alpha * span >= -20`. It grows towards 1e-3 for rough paths and strong drifts.
#[derive(Debug, Clone)]
pub struct Distribution {
    estimator: Estimator,
    hurst: f64,
    alpha: f64,
    span: f64,
    law: Law,
}

#[derive(Debug, Clone)]
enum Law {
    Likelihood(Box<Mgf>),
    LeastSquares(Arc<LeastSquares>),
}

impl Distribution {
    /// The law of `estimator` when the process with this `hurst` and drift is seen over `span`.
    ///
    /// # Errors
    /// `hurst` is not between 0 and 1; `span` is not positive; or `alpha * span` is not from -1e7 to
    /// 30, or for least squares from -200 to 5.
    pub fn new(estimator: Estimator, hurst: f64, alpha: f64, span: f64) -> Result<Self, Error> {
        let law = match estimator {
            Estimator::Mle | Estimator::Mce => Law::Likelihood(Box::new(Mgf::new(
                hurst,
                checked_drift(hurst, alpha, span, DRIFTS)?,
            ))),
            _ => {
                let c = checked_drift(hurst, alpha, span, LEAST_SQUARES_DRIFTS)?;
                Law::LeastSquares(LeastSquares::new(estimator, hurst, c).ok_or(LOST)?.into())
            }
        };
        Ok(Self { estimator, hurst, alpha, span, law })
    }

    /// The estimator.
    pub fn estimator(&self) -> Estimator {
        self.estimator
    }

    /// The Hurst exponent.
    pub fn hurst(&self) -> f64 {
        self.hurst
    }

    /// The true drift.
    pub fn alpha(&self) -> f64 {
        self.alpha
    }

    /// The span.
    pub fn span(&self) -> f64 {
        self.span
    }

    /// The probability of an estimate below `x`.
    ///
    /// # Errors
    /// `x` is not finite.
    pub fn cdf(&self, x: f64) -> Result<f64, Error> {
        Ok(self.checked_tails(x)?.cdf)
    }

    /// The probability of an estimate above `x`, accurate where the cdf rounds to 1.
    ///
    /// # Errors
    /// `x` is not finite.
    pub fn sf(&self, x: f64) -> Result<f64, Error> {
        Ok(self.checked_tails(x)?.sf)
    }

    /// The density at `x`.
    ///
    /// # Errors
    /// `x` is not finite.
    pub fn pdf(&self, x: f64) -> Result<f64, Error> {
        finite("the density", self.checked_tails(x)?.pdf * self.span)
    }

    /// The value with this probability below it.
    ///
    /// # Errors
    /// `probability` is not from 1e-300 to below 1.
    pub fn quantile(&self, probability: f64) -> Result<f64, Error> {
        check::parameter(
            "probability",
            probability,
            (1e-300..1.0).contains(&probability),
            "above 0 and below 1",
        )?;
        let c = self.alpha * self.span;
        // A map of the line on to the estimator's values, along which the normal score is nearly straight.
        let value = |y: f64| match self.estimator.sign() {
            None => c + spread(c) * y.sinh(),
            Some(sign) if c * sign > 1.0 => c * (sign * y * (spread(c) / c.abs()).min(1.0)).exp(),
            Some(sign) => sign * (sign * y).exp(),
        };
        let target = normal_quantile(probability);
        let y = increasing_root(
            &|y| Ok(self.normal_score(value(y))? - target),
            target.clamp(-2.0, 2.0),
            f64::MAX,
        )?;
        finite("the quantile", value(y.ok_or(LOST)?) / self.span)
    }

    /// The mean and the variance (equations 43 and 44).
    ///
    /// # Errors
    /// The estimator is the MLE and `alpha * span` is above 15, where its variance is lost to rounding.
    pub fn moments(&self) -> Result<Moments, Error> {
        let Moments { mean, variance } = match &self.law {
            Law::LeastSquares(law) => law.moments(),
            Law::Likelihood(mgf) => {
                let is_mle = self.estimator == Estimator::Mle;
                check::parameter(
                    "alpha * span",
                    mgf.c,
                    !is_mle || mgf.c <= 15.0,
                    "at most 15 for the MLE's moments",
                )?;
                laplace_moments(1e-18 * (-2.0 * mgf.c.max(0.0)).exp(), &|t| {
                    let joint = mgf.at(Complex64::ZERO, (-t).into(), (-2.0 * t).into());
                    let [first, second] =
                        if is_mle { joint.in_t1.map(|value| value.re) } else { [-0.5, 0.25] };
                    [t * first, t * t * second]
                        .map(|value| value * Branch::default().log(&joint.value).re.exp())
                })
            }
        };
        let variance = finite("the variance", variance / (self.span * self.span))?;
        Ok(Moments { mean: finite("the mean", mean / self.span)?, variance })
    }

    fn checked_tails(&self, x: f64) -> Result<Tails, Error> {
        check::real("x", x)?;
        self.tails(x * self.span)
    }

    /// The normal quantile of the cdf at `x / span`.
    pub(crate) fn normal_score(&self, x: f64) -> Result<f64, Error> {
        let Tails { cdf, sf, .. } = self.tails(x)?;
        Ok(if cdf < sf {
            normal_quantile(cdf.max(1e-305))
        } else {
            -normal_quantile(sf.max(1e-305))
        })
    }

    fn tails(&self, x: f64) -> Result<Tails, Error> {
        // Beyond these every tail has underflowed.
        let (largest, least) = (1e12, 1e-100);
        let outside = self
            .estimator
            .sign()
            .filter(|sign| !(sign * x > least))
            .or((x.abs() > largest).then(|| -x.signum()));
        if let Some(side) = outside {
            return Ok(Tails::from_smaller(side, 0.0, 0.0));
        }
        let tails = match &self.law {
            Law::LeastSquares(law) => law.tails(x),
            Law::Likelihood(mgf) if self.estimator == Estimator::Mle => {
                invert(&|s| mgf.at(-s, s * x, s * (s + 2.0 * (x - mgf.c))).value, 0.5)
            }
            Law::Likelihood(mgf) => {
                let of_v = |s: Complex64| mgf.at(Complex64::ZERO, s * x, 2.0 * s * x).value;
                let shifted =
                    |s: Complex64, value: Value| Value { smooth: value.smooth + s / 2.0, ..value };
                invert(&|s| shifted(s, of_v(s)), 0.5)
            }
        };
        tails.ok_or(LOST)
    }
}

/// Roughly the standard deviation of the MLE at a span of 1.
pub(crate) fn spread(c: f64) -> f64 {
    if c > 0.0 { (2.0 + 2.0 * c) * (-c).exp() } else { (4.0 - 2.0 * c).sqrt() }
}

/// The zero of an increasing function, sought outwards from `guess`; `None` if it is above `highest`.
pub(crate) fn increasing_root(
    f: &dyn Fn(f64) -> Result<f64, Error>,
    guess: f64,
    highest: f64,
) -> Result<Option<f64>, Error> {
    let (mut near, first) = (guess, f(guess)?);
    let mut step = -first.signum() * (1.3 * first.abs()).clamp(0.1, 1.0);
    for _ in 0..60 {
        let far = (near + step).min(highest);
        if f(far)? * first <= 0.0 {
            let failure = Cell::new(None);
            let checked = |y: f64| {
                f(y).unwrap_or_else(|error| {
                    failure.set(Some(error));
                    0.0
                })
            };
            let root = optim::root(checked, (near.min(far), near.max(far)));
            return failure.take().map_or(Ok(root), Err);
        }
        if far == highest {
            break;
        }
        (near, step) = (far, 2.0 * step);
    }
    Ok(None)
}

/// Moments from the integrals of `f`, the first two raw moments, over `ln t` from `lowest`.
fn laplace_moments(lowest: f64, f: &dyn Fn(f64) -> [f64; 2]) -> Moments {
    const STEP: f64 = 0.2;
    let (mut first, mut second) = (0.0, 0.0);
    for t in (0..2000).map(|node| lowest * (STEP * f64::from(node)).exp()) {
        let [a, b] = f(t);
        (first, second) = (first + STEP * a, second + STEP * b);
        if t > 1.0 && !(b.abs() > 1e-19 * second) {
            break;
        }
    }
    Moments { mean: first, variance: second - first * first }
}
