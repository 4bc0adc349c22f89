//! The parameters of a fit by name, and their variances by the delta method.

use crate::arfima::model::dynamics::Dynamics;
use fts_core::newton::STEP;
use ndarray::{Array1, Array2};

/// A number for each parameter, in the data's units: its estimate, or the variance of that.
#[derive(Debug, Clone)]
pub(crate) struct Estimates {
    pub(crate) dynamics: Dynamics,
    /// The mean, or after a difference the drift.
    pub(crate) mean: f64,
    /// The coefficients of the regressors.
    pub(crate) coefficients: Vec<f64>,
    /// The coefficients `z` of the presample regressors.
    pub(crate) presample: Vec<f64>,
    /// The standard deviation of the shocks.
    pub(crate) sigma: f64,
    /// The degrees of freedom of Student's t shocks.
    pub(crate) df: Option<f64>,
}

impl Estimates {
    /// Every number, in the order of [`names`](Self::names).
    pub(crate) fn to_vec(&self) -> Vec<f64> {
        let Self { dynamics, mean, coefficients, presample, sigma, df } = self;
        [&dynamics.values()[..], &[*mean], coefficients, presample, &[*sigma], df.as_slice()]
            .concat()
    }

    /// The parameters' names, with the mean called `constant`.
    pub(crate) fn names(&self, constant: &str) -> Vec<String> {
        let one = |name: &str| vec![name.to_owned()];
        let numbered =
            |name: &str, values: &[f64]| (1..=values.len()).map(|i| format!("{name}{i}")).collect();
        [
            one("d"),
            numbered("ar", &self.dynamics.ar),
            numbered("ma", &self.dynamics.ma),
            one(constant),
            numbered("x", &self.coefficients),
            numbered("z", &self.presample),
            one("sigma"),
            self.df.map_or(Vec::new(), |_| one("df")),
        ]
        .concat()
    }

    /// The same parameters with other numbers, given in the order of [`to_vec`](Self::to_vec).
    pub(super) fn with_values(&self, values: Vec<f64>) -> Self {
        let mut other = self.clone();
        let Self { dynamics: Dynamics { d, ar, ma }, mean, coefficients, presample, sigma, df } =
            &mut other;
        let slots = [d].into_iter().chain(ar).chain(ma).chain([mean]).chain(coefficients);
        let slots = slots.chain(presample).chain([sigma]).chain(df);
        slots.zip(values).for_each(|(slot, value)| *slot = value);
        other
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

/// The variances of a function's values, by the delta method.
pub(super) fn delta(
    at: &[f64],
    covariance: &Array2<f64>,
    f: impl Fn(&[f64]) -> Vec<f64>,
) -> Vec<f64> {
    let slopes = scores(at, f(at).len(), &mut |at| Some(f(at).into()))
        .expect("the function exists everywhere");
    slopes.columns().into_iter().map(|slope| covariance.dot(&slope).dot(&slope)).collect()
}
