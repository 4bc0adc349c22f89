use crate::Error;
use crate::error::check_matrix;
use crate::likelihood::Layout;
use fts_core::{check, linalg};
use ndarray::{Array1, Array2, ArrayView2, s};

/// The parameters of a model, estimated or made up; [`Fcvar`](crate::Fcvar) gives the equation.
///
/// ```
/// use fcvar::{Model, ndarray::array};
///
/// let model = Model::new(1.0, 0.6, array![[1.0, 0.3], [0.3, 1.0]])?
///     .with_relations(array![[-0.5], [0.5]], array![[1.0], [-1.0]])?;
/// assert!(model.roots()?.is_stable());
/// assert_eq!(model.simulate(500, &mut fcvar::stream(1, 0))?.dim(), (500, 2));
/// # Ok::<(), fcvar::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Model {
    pub(crate) d: f64,
    pub(crate) b: f64,
    pub(crate) alpha: Array2<f64>,
    pub(crate) beta: Array2<f64>,
    pub(crate) gamma: Vec<Array2<f64>>,
    pub(crate) omega: Array2<f64>,
    pub(crate) rho: Option<Array1<f64>>,
    pub(crate) xi: Option<Array1<f64>>,
    pub(crate) mu: Option<Array1<f64>>,
}

/// The coefficients, or their standard errors, cut into the model's matrices.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Parts<T> {
    pub(crate) alpha: Array2<T>,
    pub(crate) beta: Array2<T>,
    pub(crate) gamma: Vec<Array2<T>>,
    pub(crate) rho: Option<Array1<T>>,
    pub(crate) xi: Option<Array1<T>>,
    pub(crate) mu: Option<Array1<T>>,
}

impl<T: Clone> Parts<T> {
    pub(crate) fn new(layout: &Layout, all: &[T]) -> Self {
        let ([alpha, beta, short], p, terms) =
            (layout.matrices(all), layout.series, layout.deterministic);
        let gamma = |lag: usize| {
            short.slice(s![.., layout.first_gamma() + lag * p..]).slice(s![.., ..p]).to_owned()
        };
        Self {
            alpha: alpha.to_owned(),
            beta: beta.slice(s![..p, ..]).to_owned(),
            gamma: (0..layout.lags).map(gamma).collect(),
            rho: terms.has_rho().then(|| beta.row(p).iter().cloned().collect()),
            xi: terms.has_xi().then(|| short.column(0).iter().cloned().collect()),
            mu: terms.has_mu().then(|| all[layout.mu()].iter().cloned().collect()),
        }
    }
}

pub(crate) fn as_slice<T>(vector: &Option<Array1<T>>) -> Option<&[T]> {
    vector.as_ref()?.as_slice()
}

fn checked_vector(
    argument: &'static str,
    values: &[f64],
    len: usize,
) -> Result<Option<Array1<f64>>, Error> {
    check::same_len(argument, values.len(), len)?;
    check::finite(argument, values)?;
    Ok(Some(values.iter().copied().collect()))
}

impl Model {
    /// Fractional noises of order `d` whose errors have the covariance `omega`.
    ///
    /// # Errors
    /// `d` or `b` is not above 0 and at most 4, or `omega` is not a covariance matrix.
    pub fn new(d: f64, b: f64, omega: Array2<f64>) -> Result<Self, Error> {
        for (name, value) in [("d", d), ("b", b)] {
            check::parameter(name, value, value > 0.0 && value <= 4.0, "above 0 and at most 4")?;
        }
        let p = omega.nrows();
        check_matrix("omega", omega.view(), (p, p))?;
        let sd = omega.diag().mapv(f64::sqrt);
        let symmetric = omega
            .indexed_iter()
            .all(|((i, j), value)| (value - omega[[j, i]]).abs() <= 1e-12 * sd[i] * sd[j]);
        linalg::cholesky(omega.view()).filter(|_| symmetric).ok_or(Error::NotPositiveDefinite)?;
        let (alpha, beta) = (Array2::zeros((p, 0)), Array2::zeros((p, 0)));
        Ok(Self { d, b, alpha, beta, gamma: Vec::new(), omega, rho: None, xi: None, mu: None })
    }

    pub(crate) fn from_coefficients(
        layout: &Layout,
        [d, b]: [f64; 2],
        all: &[f64],
        omega: Array2<f64>,
    ) -> Self {
        let Parts { alpha, beta, gamma, rho, xi, mu } = Parts::new(layout, all);
        Self { d, b, alpha, beta, gamma, omega, rho, xi, mu }
    }

    /// Sets the cointegrating relations. Both matrices have a row per series.
    ///
    /// # Errors
    /// A matrix has the wrong shape, or a value is not finite.
    pub fn with_relations(self, alpha: Array2<f64>, beta: Array2<f64>) -> Result<Self, Error> {
        let rank = self.rho.as_ref().map_or(alpha.ncols().min(self.series()), Array1::len);
        check_matrix("alpha", alpha.view(), (self.series(), rank))?;
        check_matrix("beta", beta.view(), (self.series(), rank))?;
        Ok(Self { alpha, beta, ..self })
    }

    /// Sets `Gamma_1`, `Gamma_2` and so on.
    ///
    /// # Errors
    /// A matrix has the wrong shape, a value is not finite, or there are more than 50.
    pub fn with_gamma(self, gamma: &[Array2<f64>]) -> Result<Self, Error> {
        check::count("lags", gamma.len(), 0..=crate::likelihood::design::MAX_LAGS)?;
        gamma
            .iter()
            .try_for_each(|matrix| check_matrix("gamma", matrix.view(), self.omega.dim()))?;
        Ok(Self { gamma: gamma.to_vec(), ..self })
    }

    /// Sets the restricted constant, after the relations.
    ///
    /// # Errors
    /// There is not one finite value per relation.
    pub fn with_rho(self, rho: &[f64]) -> Result<Self, Error> {
        Ok(Self { rho: checked_vector("rho", rho, self.rank())?, ..self })
    }

    /// Sets the unrestricted constant.
    ///
    /// # Errors
    /// There is not one finite value per series.
    pub fn with_xi(self, xi: &[f64]) -> Result<Self, Error> {
        Ok(Self { xi: checked_vector("xi", xi, self.series())?, ..self })
    }

    /// Sets the level parameter.
    ///
    /// # Errors
    /// There is not one finite value per series.
    pub fn with_mu(self, mu: &[f64]) -> Result<Self, Error> {
        Ok(Self { mu: checked_vector("mu", mu, self.series())?, ..self })
    }

    /// The number of series.
    pub fn series(&self) -> usize {
        self.omega.nrows()
    }

    /// The number of cointegrating relations.
    pub fn rank(&self) -> usize {
        self.alpha.ncols()
    }

    /// The order of the series.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// How much lower the order of the relations is.
    pub fn b(&self) -> f64 {
        self.b
    }

    /// The adjustment coefficients, with a column per relation.
    pub fn alpha(&self) -> ArrayView2<'_, f64> {
        self.alpha.view()
    }

    /// The cointegrating vectors, as columns. In a fit they begin with the identity matrix, at full
    /// rank too, unless restrictions forbid it.
    pub fn beta(&self) -> ArrayView2<'_, f64> {
        self.beta.view()
    }

    /// `alpha beta'`, which no normalisation changes.
    pub fn pi(&self) -> Array2<f64> {
        self.alpha.dot(&self.beta.t())
    }

    /// The short-run matrices, from lag 1. Row `k` is the equation of series `k`.
    pub fn gamma(&self) -> &[Array2<f64>] {
        &self.gamma
    }

    /// The covariance of the errors. In a fit its divisor is the number of rows.
    pub fn omega(&self) -> ArrayView2<'_, f64> {
        self.omega.view()
    }

    /// The restricted constant, if there is one.
    pub fn rho(&self) -> Option<&[f64]> {
        as_slice(&self.rho)
    }

    /// The unrestricted constant, if there is one.
    pub fn xi(&self) -> Option<&[f64]> {
        as_slice(&self.xi)
    }

    /// The level parameter, if there is one.
    pub fn mu(&self) -> Option<&[f64]> {
        as_slice(&self.mu)
    }
}
