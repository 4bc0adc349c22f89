//! The likelihood, with the mean and the scale concentrated out, in the coordinates of the search.

use super::FouMl;
use super::fit::FouPeak;
use crate::Error;
use fts_core::gls::{Gls, coefficients};
use fts_core::rough::{Law, Quadrature, Series};
use fts_core::{check, moments};
use std::ops::Range;

pub(super) const HURSTS: (f64, f64) = (0.001, 0.999);
/// The least reversion searched over the whole sample, and the most in one step.
const SPEEDS: (f64, f64) = (1e-6, 50.0);
/// The noise has at most this share of the variance of a step's change.
const MOST_NOISE: f64 = 0.999;
/// `ln a` is divided by this. Near a unit root the whole sample says little of it, and a smaller step
/// in it would be lost in rounding.
const STRETCH: f64 = 10.0;

/// The places of the coordinates: `H`, `ln a / STRETCH`, and the share of the noise.
pub(super) const HURST: usize = 0;
pub(super) const SPEED: usize = 1;
pub(super) const NOISE: usize = 2;

pub(super) fn coordinate_of_speed(a: f64) -> f64 {
    a.ln() / STRETCH
}

pub(super) fn speed_at(coordinate: f64) -> f64 {
    (STRETCH * coordinate).exp()
}

/// The rows from the first value to the last.
pub(super) fn span(x: &[f64]) -> Range<usize> {
    let first = x.iter().position(|value| !value.is_nan()).unwrap_or(0);
    first..x.iter().rposition(|value| !value.is_nan()).map_or(0, |last| last + 1)
}

/// The [`span`] of a series is `centre + unit * values`.
pub(super) struct Standardised {
    pub(super) values: Vec<f64>,
    centre: f64,
    unit: f64,
    /// The number of values that are present.
    n: usize,
}

impl Standardised {
    pub(super) fn new(x: &[f64], fewest: usize) -> Result<Self, Error> {
        let mut present: Vec<f64> = x.iter().copied().filter(|value| !value.is_nan()).collect();
        check::varying("x", &present, fewest)?;
        check::scale("the largest absolute value", moments::largest(&present))?;
        let centre = moments::mean(&present);
        present.iter_mut().for_each(|value| *value -= centre);
        let unit = moments::binary_scale(&present);
        let values = x[span(x)].iter().map(|value| (value - centre) / unit).collect();
        Ok(Self { values, centre, unit, n: present.len() })
    }
}

pub(super) struct Likelihood<'a> {
    pub(super) settings: FouMl,
    pub(super) values: &'a [f64],
    series: Series<'a>,
    quadrature: Quadrature,
}

impl<'a> Likelihood<'a> {
    pub(super) fn new(settings: FouMl, values: &'a [f64]) -> Self {
        Self {
            settings,
            values,
            series: Series::new(values),
            quadrature: Quadrature::new(values.len()),
        }
    }

    /// The bounds of the coordinates. Those of one that is fixed are equal.
    pub(super) fn bounds(&self, has_noise: bool) -> [(f64, f64); 3] {
        let FouMl { step, hurst, kappa, .. } = self.settings;
        let speeds = kappa
            .map_or([SPEEDS.0 / self.values.len() as f64, SPEEDS.1], |kappa| [kappa * step; 2]);
        [
            hurst.map_or(HURSTS, |hurst| (hurst, hurst)),
            speeds.map(coordinate_of_speed).into(),
            (0.0, if has_noise { MOST_NOISE } else { 0.0 }),
        ]
    }

    fn law(&self, at: &[f64]) -> Law {
        let law = self.quadrature.fou(at[HURST], speed_at(at[SPEED]));
        let noise = law.step_variance() * at[NOISE] / (1.0 - at[NOISE]);
        law.with_noise(noise)
    }

    pub(super) fn regress(&self, at: &[f64]) -> Option<Gls> {
        self.law(at).regress(&self.series)
    }

    /// The parameters at these coordinates, in the units of the series.
    pub(super) fn peak(&self, at: &[f64], x: &Standardised) -> Option<FouPeak> {
        let (gls, step) = (self.regress(at)?, self.settings.step);
        let variance = x.unit * x.unit * gls.sum_of_squares() / x.n as f64;
        Some(FouPeak {
            hurst: at[HURST],
            kappa: self.settings.kappa.unwrap_or(speed_at(at[SPEED]) / step),
            mean: x.centre + x.unit * coefficients(gls.factor())[0],
            sigma: variance.sqrt() / step.powf(at[HURST]),
            noise_variance: variance * self.law(at).noise(),
            loglik: gls.loglik() - x.n as f64 * x.unit.ln(),
        })
    }
}
