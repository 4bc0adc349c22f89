//! The exact Gaussian likelihood and forecasts of the sampled fractional Ornstein-Uhlenbeck process
//! and of fractional Gaussian noise, in linear time. Internal to the fts crates.
//!
//! With `phi = exp(-a)`, the autocovariances `g` of the process obey
//!
//! ```text
//! g(t) - phi g(t-1) = integral over ln s of w(s) exp(-s (t-1)),    t >= 1
//! w(s) = Gamma(2H+1) sin(pi (2H-1)) / (2 pi) * s^(2-2H) * exp(-min(s, a)) E(|s-a|) / (s+a)
//! ```
//!
//! where `E(z) = (1 - exp(-z)) / z`. For fGn, `phi` is 0 and `E(s)^2` replaces all that follows the
//! power. The trapezoid rule makes that a sum of about 45 exponentials, exact to rounding. A series
//! with no gaps then goes through Schur's recursion, and one with gaps through the Kalman filter. The
//! method has no published source, and is tested against dense Cholesky factors.

mod law;
mod schur;

pub use law::{Law, Quadrature};

use crate::gls::Gls;
use crate::kalman::{self, Filter};
use crate::{Forecast, Interrupt};
use schur::Schur;
use std::ops::Range;

/// A series near zero and of moderate size, with NaN in any gaps.
#[derive(Debug, Clone)]
pub enum Series<'a> {
    /// It has no gaps.
    Whole(&'a [f64]),
    /// A column of ones, and the series.
    WithGaps([Vec<f64>; 2]),
}

impl<'a> Series<'a> {
    /// The series of these values.
    pub fn new(x: &'a [f64]) -> Self {
        match x.iter().any(|value| value.is_nan()) {
            true => Self::WithGaps([vec![1.0; x.len()], x.to_vec()]),
            false => Self::Whole(x),
        }
    }
}

impl Law {
    /// The regression of the series on a constant. `None` if rounding defeats it.
    pub fn regress(&self, x: &Series<'_>) -> Option<Gls> {
        match x {
            Series::Whole(x) => schur::regress(self, x),
            Series::WithGaps(columns) => kalman::regress(&self.state_space(), columns),
        }
    }

    /// The standardised one-step errors of a series of mean zero, with none for a gap, and the log
    /// determinant of its covariance.
    pub fn errors(&self, x: &[f64]) -> Option<(Vec<f64>, f64)> {
        let mut errors = Vec::with_capacity(x.len());
        if x.iter().any(|value| value.is_nan()) {
            let law = self.state_space();
            let mut filter = Filter::new(&law, 1);
            for &value in x {
                errors.extend(filter.step(value)?);
            }
            return Some((errors, filter.log_determinant()));
        }
        let mut log_determinant = 0.0;
        let mut note = |error: f64, precision: f64, _| {
            errors.push(error * precision.sqrt());
            log_determinant -= precision.ln();
        };
        Schur::new(self, x[0], &mut note).run(&x[1..], &mut note);
        log_determinant.is_finite().then_some((errors, log_determinant))
    }

    /// The forecasts of a series of mean zero that know each number of rows among the `origins`.
    pub fn forecasts(
        &self,
        x: &[f64],
        origins: Range<usize>,
        horizon: usize,
    ) -> Option<Vec<Forecast>> {
        let (known, later) = x[..origins.end - 1].split_at(origins.start);
        let forecast = |ahead: &mut dyn Iterator<Item = (f64, f64)>| {
            let (mean, se): (Vec<f64>, Vec<f64>) =
                ahead.take(horizon).map(|(mean, variance)| (mean, variance.sqrt())).unzip();
            (crate::check::all_finite(&se) && !Interrupt::is_pending())
                .then(|| Forecast::new(mean, se))
        };
        let mut forecasts = Vec::new();
        if !known.iter().chain(later).any(|value| value.is_nan()) {
            let mut schur = Schur::new(self, known[0], &mut |_, _, _| ());
            for rows in [&known[1..]].into_iter().chain(later.chunks(1)) {
                schur.run(rows, &mut |_, _, _| ());
                forecasts.push(forecast(&mut schur.ahead())?);
            }
            return Some(forecasts);
        }
        let law = self.state_space();
        let mut filter = Filter::new(&law, 1);
        for rows in [known].into_iter().chain(later.chunks(1)) {
            rows.iter().try_for_each(|&value| filter.step(value).map(drop))?;
            let mut onward = filter.clone();
            forecasts.push(forecast(&mut std::iter::repeat_with(|| {
                onward.advance();
                onward.prediction(0)
            }))?);
        }
        Some(forecasts)
    }
}
