//! The parameters of a fit by name, and their covariance by the delta method.

use crate::arfima::model::level::Level;
use crate::arfima::model::orders::{Orders, Part};
use fts_core::newton::STEP;
use ndarray::{Array1, Array2, s};

/// The estimates, in the data's units.
#[derive(Debug, Clone)]
pub(crate) struct Estimates {
    /// `d`, and the AR and MA coefficients that the orders name.
    pub(crate) dynamics: Vec<f64>,
    pub(crate) level: Level,
    /// The coefficients `z` of the presample regressors.
    pub(crate) presample: Vec<f64>,
    /// The standard deviation of the shocks.
    pub(crate) sigma: f64,
    /// The degrees of freedom of Student's t shocks.
    pub(crate) df: Option<f64>,
}

/// The coefficients of a level that are listed as parameters. The seasonal means are too many.
pub(super) fn listed(level: &Level) -> Vec<f64> {
    [&[level.mean], &level.trend[..], &level.coefficients].concat()
}

impl Estimates {
    /// Every listed number, in the order of [`names`](Self::names).
    pub(crate) fn to_vec(&self) -> Vec<f64> {
        let Self { dynamics, level, presample, sigma, df } = self;
        [&dynamics[..], &listed(level), presample, &[*sigma], df.as_slice()].concat()
    }

    /// The parameters' names, with the mean called `constant`.
    pub(crate) fn names(&self, orders: &Orders, constant: &str) -> Vec<String> {
        let one = |name: &str| vec![name.to_owned()];
        let numbered =
            |name: &str, values: &[f64]| (1..=values.len()).map(|i| format!("{name}{i}")).collect();
        let lags =
            |part: Part| orders.of(part).iter().map(move |lag| format!("{}{lag}", part.name()));
        [
            one("d"),
            orders.parts().flat_map(lags).collect(),
            one(constant),
            numbered("trend", &self.level.trend),
            numbered("x", &self.level.coefficients),
            numbered("z", &self.presample),
            one("sigma"),
            self.df.map_or(Vec::new(), |_| one("df")),
        ]
        .concat()
    }
}

/// The derivatives of `len` values, with a row for each coordinate.
pub(super) fn scores(
    at: &[f64],
    len: usize,
    f: &mut dyn FnMut(&[f64]) -> Option<Array1<f64>>,
) -> Option<Array2<f64>> {
    let mut rows = Array2::zeros((at.len(), len));
    for (i, mut row) in rows.rows_mut().into_iter().enumerate() {
        let [ahead, behind] = [STEP, -STEP].map(|step| {
            let mut moved = at.to_vec();
            moved[i] += step;
            f(&moved)
        });
        row.assign(&((ahead? - behind?) / (2.0 * STEP)));
    }
    Some(rows)
}

/// The covariance of a function's values, by the delta method.
pub(super) fn delta(
    at: &[f64],
    covariance: &Array2<f64>,
    f: impl Fn(&[f64]) -> Vec<f64>,
) -> Array2<f64> {
    let slopes = scores(at, f(at).len(), &mut |at| Some(f(at).into()))
        .expect("the function exists everywhere");
    slopes.t().dot(&covariance.dot(&slopes))
}

/// The covariance of uncorrelated groups of estimates.
pub(super) fn block_diagonal(blocks: &[Array2<f64>]) -> Array2<f64> {
    let size = blocks.iter().map(|block| block.nrows()).sum();
    let (mut all, mut first) = (Array2::zeros((size, size)), 0);
    for block in blocks {
        let place = first..first + block.nrows();
        all.slice_mut(s![place.clone(), place]).assign(block);
        first += block.nrows();
    }
    all
}
