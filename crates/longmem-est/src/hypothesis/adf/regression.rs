//! The ADF regression, held as its cross-products.
//!
//! Lagging a column shifts its window by one row, so all the products among lags follow from one
//! product per lag and terms at the two ends.

use crate::Error;
use fts_core::autocorrelation::lagged_products;
use fts_core::simd::dot;
use ndarray::Array2;

/// A column with a smaller share of its squares left is collinear with those before it.
const COLLINEAR: f64 = 1e-13;

/// The columns: a constant, a trend, the lagged level, and the changes at lags 0 and up.
const CONSTANT: usize = 0;
const TREND: usize = 1;
const LEVEL: usize = 2;
const RESPONSE: usize = 3;

#[derive(Debug, Clone)]
pub(super) struct Regression<'a> {
    y: &'a [f64],
    /// How many of the constant and the trend are regressors.
    terms: usize,
    /// The rows are `t = lags + 1..n`.
    lags: usize,
    /// Only the upper triangle is kept.
    products: Array2<f64>,
}

fn time(t: usize, n: usize) -> f64 {
    t as f64 / n as f64 - 0.5
}

impl<'a> Regression<'a> {
    pub(super) fn new(y: &'a [f64], terms: usize, lags: usize) -> Self {
        let (n, first, last) = (y.len(), lags + 1, y.len() - 1);
        let change: Vec<f64> =
            [0.0].into_iter().chain(y.windows(2).map(|pair| pair[1] - pair[0])).collect();
        let mut products = Array2::zeros((RESPONSE + lags + 1, RESPONSE + lags + 1));

        let mut leading = [[0.0; RESPONSE + 1]; RESPONSE];
        for t in first..n {
            let row = [1.0, time(t, n), y[t - 1], change[t]];
            for (i, sums) in leading.iter_mut().enumerate() {
                sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += row[i] * value);
            }
        }
        for (i, sums) in leading.iter().enumerate() {
            sums.iter().enumerate().for_each(|(j, &sum)| products[[i, j]] = sum);
        }
        for (lag, sum) in lagged_products(&change, first, lags).into_iter().enumerate() {
            products[[RESPONSE, RESPONSE + lag]] = sum;
        }

        // What a sum of `factor(t) change[t - lag]` gains when its window moves back a row.
        let moved = |lag: usize, factor: &dyn Fn(usize) -> f64| {
            factor(first - 1) * change[first - 1 - lag] - factor(last) * change[last - lag]
        };
        for lag in 0..lags {
            let (this, next) = (RESPONSE + lag, RESPONSE + lag + 1);
            for other in 0..=lag {
                let row = RESPONSE + other;
                products[[row + 1, next]] =
                    products[[row, this]] + moved(lag, &|t| change[t - other]);
            }
            products[[CONSTANT, next]] = products[[CONSTANT, this]] + moved(lag, &|_| 1.0);
            products[[TREND, next]] = products[[TREND, this]]
                + moved(lag, &|t| time(t, n))
                + products[[CONSTANT, next]] / n as f64;
            products[[LEVEL, next]] = products[[LEVEL, this]]
                + moved(lag, &|t| y[t - 1])
                + products[[RESPONSE + 1, next]];
        }
        Self { y, terms, lags, products }
    }

    pub(super) fn rows(&self) -> usize {
        self.y.len() - 1 - self.lags
    }

    /// Drops the lags beyond `lags`, and adds the rows that this frees.
    pub(super) fn shorten(&mut self, lags: usize) {
        for t in lags + 1..=self.lags {
            let changes = (0..=lags).map(|lag| self.y[t - lag] - self.y[t - lag - 1]);
            let row: Vec<f64> =
                [1.0, time(t, self.y.len()), self.y[t - 1]].into_iter().chain(changes).collect();
            for (i, factor) in row.iter().enumerate() {
                (i..row.len()).for_each(|j| self.products[[i, j]] += factor * row[j]);
            }
        }
        self.lags = lags;
    }

    /// The residual sum of squares with 0, 1, ... lags, on the present rows.
    pub(super) fn residual_squares(&self) -> Result<Vec<f64>, Error> {
        let coordinates =
            self.response_coordinates((0..self.terms).chain([LEVEL]).chain(self.lag_columns()))?;
        let left = coordinates[self.terms + 1..].iter().rev().scan(0.0, |sum, coordinate| {
            *sum += coordinate * coordinate;
            Some(*sum)
        });
        Ok(left.collect::<Vec<_>>().into_iter().rev().collect())
    }

    /// The t ratio of the lagged level.
    pub(super) fn t_ratio(&self) -> Result<f64, Error> {
        let coordinates =
            self.response_coordinates((0..self.terms).chain(self.lag_columns()).chain([LEVEL]))?;
        let regressors = coordinates.len() - 1;
        Ok(coordinates[regressors - 1] / coordinates[regressors]
            * ((self.rows() - regressors) as f64).sqrt())
    }

    fn lag_columns(&self) -> impl Iterator<Item = usize> {
        RESPONSE + 1..=RESPONSE + self.lags
    }

    /// The response along each regressor once that is made orthonormal to those before it, and
    /// then the length of the residuals: the last row of a Cholesky factor.
    fn response_coordinates(
        &self,
        regressors: impl Iterator<Item = usize>,
    ) -> Result<Vec<f64>, Error> {
        let columns: Vec<usize> = regressors.chain([RESPONSE]).collect();
        let mut factor: Vec<Vec<f64>> = Vec::new();
        for &column in &columns {
            let mut row = Vec::new();
            for (earlier, &other) in factor.iter().zip(&columns) {
                let product = self.products[[other.min(column), other.max(column)]];
                row.push((product - dot(&row, earlier)) / earlier[row.len()]);
            }
            let squares = self.products[[column, column]];
            let left = squares - dot(&row, &row);
            if !(left > COLLINEAR * squares.abs()) {
                return Err(Error::Collinear { lags: self.lags });
            }
            row.push(left.sqrt());
            factor.push(row);
        }
        Ok(factor.swap_remove(columns.len() - 1))
    }
}
