//! The simple forecasts that a model must beat.

use crate::{InputError, Interrupt, check, gls, linalg, moments};
use std::ops::Range;

/// The windows whose mean residuals HAR regresses on. AR(1) takes the first.
const WINDOWS: [usize; 3] = [1, 5, 22];

/// The deterministic terms of the model, which the rivals get too.
#[derive(Debug, Default)]
pub struct Terms<'a> {
    /// The degree of the trend.
    pub trend: usize,
    /// Each row's place in the season, up to the last target.
    pub classes: Option<Vec<usize>>,
    /// The regressors, with a value for each row of the series.
    pub regressors: &'a [Vec<f64>],
}

/// A rival's name, and its forecasts by origin and horizon. NaN marks one that cannot be made.
pub(super) type Rival = (&'static str, Vec<Vec<f64>>);

/// The coefficients of the last of `count` columns on the others, over these `rows`. That of a
/// dependent column is zero.
fn least_squares(
    count: usize,
    rows: &[usize],
    value: &dyn Fn(usize, usize) -> f64,
) -> Result<Vec<f64>, InputError> {
    let mut all = check::zeros("x", count * rows.len())?;
    for (column, values) in all.chunks_mut(rows.len().max(1)).enumerate() {
        values.iter_mut().zip(rows).for_each(|(slot, &row)| *slot = value(column, row));
    }
    Ok(gls::coefficients(
        linalg::factor_in_place(&mut all, (count, rows.len()), (0, 0), 1e-10).view(),
    ))
}

impl Terms<'_> {
    /// The least-squares fit to the `known` rows, continued to `len` rows.
    fn fitted(&self, x: &[f64], known: &[usize], len: usize) -> Result<Vec<f64>, InputError> {
        let classes = self.classes.as_deref().unwrap_or_default();
        let (powers, dummies) = (1 + self.trend, classes.iter().copied().max().unwrap_or(0));
        let count = powers + dummies + self.regressors.len();
        // Measured from the first row, so that a level far from zero costs no digits.
        let value = |column: usize, row: usize| match column {
            _ if column < powers => (row as f64 / len as f64).powi(column as i32),
            _ if column < powers + dummies => f64::from(classes[row] == column - self.trend),
            _ if column < count => {
                let values = &self.regressors[column - powers - dummies];
                values.get(row).map_or(f64::NAN, |value| value - values[0])
            }
            _ => x[row] - x[0],
        };
        let coefficients = least_squares(count + 1, known, &value)?;
        let fitted = |row| {
            x[0] + coefficients.iter().enumerate().map(|(j, c)| c * value(j, row)).sum::<f64>()
        };
        Ok((0..len).map(fitted).collect())
    }
}

/// A regression of each residual on the means of those before it.
struct Autoregression {
    windows: &'static [usize],
    coefficients: Vec<f64>,
}

fn term(windows: &[usize], column: usize, past: &[f64]) -> f64 {
    column.checked_sub(1).map_or(1.0, |at| moments::mean(&past[past.len() - windows[at]..]))
}

impl Autoregression {
    fn new(
        windows: &'static [usize],
        residuals: &[f64],
        known: &[usize],
    ) -> Result<Self, InputError> {
        let rows = &known[known.partition_point(|&row| row < windows[windows.len() - 1])..];
        let value = |column: usize, row: usize| match column <= windows.len() {
            true => term(windows, column, &residuals[..row]),
            false => residuals[row],
        };
        Ok(Self { windows, coefficients: least_squares(windows.len() + 2, rows, &value)? })
    }

    fn forecast(&self, past: &[f64], levels: &[f64]) -> Vec<f64> {
        let mut path = past[past.len() - WINDOWS[2]..].to_vec();
        let next = |level: &f64| {
            let terms = self.coefficients.iter().enumerate();
            let residual: f64 = terms.map(|(j, c)| c * term(self.windows, j, &path)).sum();
            path.push(residual);
            level + residual
        };
        levels.iter().map(next).collect()
    }
}

pub(super) fn forecasts(
    x: &[f64],
    terms: &Terms<'_>,
    spans: &[Range<usize>],
    horizon: usize,
) -> Result<Vec<Rival>, InputError> {
    let [mut last, mut last_season, mut mean, mut ar1, mut har] = [const { Vec::new() }; 5];
    let present = |origin: usize| (0..origin).filter(|&row| !x[row].is_nan());
    for span in spans.iter().take_while(|_| !Interrupt::is_pending()) {
        let known: Vec<usize> = present(span.start).collect();
        let fitted = terms.fitted(x, &known, span.end + horizon - 1)?;
        // A gap keeps the last residual.
        let carry = |residual: &mut f64, (value, fitted): (&f64, &f64)| {
            *residual = if value.is_nan() { *residual } else { value - fitted };
            Some(*residual)
        };
        let residuals: Vec<f64> = x.iter().zip(&fitted).scan(0.0, carry).collect();
        let short = Autoregression::new(&WINDOWS[..1], &residuals, &known)?;
        let long = Autoregression::new(&WINDOWS, &residuals, &known)?;
        for origin in span.clone() {
            let latest = |is_alike: &dyn Fn(usize) -> bool| {
                present(origin).rfind(|&row| is_alike(row)).map_or(f64::NAN, |row| x[row])
            };
            last.push(vec![latest(&|_| true); horizon]);
            if let Some(classes) = &terms.classes {
                let targets = classes[origin..][..horizon].iter();
                last_season
                    .push(targets.map(|&class| latest(&|row| classes[row] == class)).collect());
            }
            let levels = &fitted[origin..][..horizon];
            mean.push(levels.to_vec());
            ar1.push(short.forecast(&residuals[..origin], levels));
            har.push(long.forecast(&residuals[..origin], levels));
        }
    }
    let all =
        [("last", last), ("last_season", last_season), ("mean", mean), ("ar1", ar1), ("har", har)];
    Ok(all.into_iter().filter(|(_, forecasts)| !forecasts.is_empty()).collect())
}
