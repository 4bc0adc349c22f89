use crate::arma::Arma;
use crate::model::{MAX_ORDER, Model, check_d};
use crate::{Error, Method, Plan, ProcessType, Shocks};
use fts_core::{check, linalg};
use ndarray::Array2;

const MAX_SERIES: usize = 100;

/// Several ARFIMA series with correlated shocks: Davidson and Hashimzade (2007), section 4.2.
///
/// ```text
/// (1 - Ar_1 L - ...) (x_t - mean) = diag((1-L)^(-d_k)) (1 + Ma_1 L + ...) u_t,    Var u_t = covariance
/// ```
///
/// The AR part acts last, so an entry off its diagonal passes one series' memory to another. Under
/// type I, a series with `d >= 1/2` sums its stationary part from the first period. The sums that
/// all series share come after the AR part, so that their differences are stationary. Any
/// further sums come before it, so for such a series the AR part starts from zero.
///
/// The settings are those of [`Arfima`](crate::Arfima), for up to 100 series. Under type I, `k` series
/// with different `d` are limited to `k <= 32` and `n k^2 <= 5e7`. Shocks of your own are
/// multiplied by the lower Cholesky factor of `covariance`.
///
/// ```
/// use fbm_sim::{VectorArfima, ndarray::array};
///
/// let process = VectorArfima::new(&[0.1, 0.4])?.covariance(array![[1.0, 0.5], [0.5, 1.0]]);
/// let x = process.plan(1000)?.sample_matrix(&mut fbm_sim::stream(1, 0))?;
/// assert_eq!(x.dim(), (1000, 2));
/// # Ok::<(), fbm_sim::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct VectorArfima {
    d: Vec<f64>,
    covariance: Array2<f64>,
    ar: Vec<Array2<f64>>,
    ma: Vec<Array2<f64>>,
    mean: Vec<f64>,
    process_type: ProcessType,
    shocks: Shocks,
    method: Method,
}

impl VectorArfima {
    /// Independent fractional noises, one for each order in `d`.
    ///
    /// # Errors
    /// There is no series or more than 100, or an order is not strictly between -1 and 20.
    pub fn new(d: &[f64]) -> Result<Self, Error> {
        check::count("the number of series", d.len(), 1..=MAX_SERIES)?;
        d.iter().try_for_each(|&d| check_d(d))?;
        let (ar, ma, process_type, shocks, method) = Default::default();
        let (covariance, mean) = (Array2::eye(d.len()), vec![0.0; d.len()]);
        Ok(Self { d: d.to_vec(), covariance, ar, ma, mean, process_type, shocks, method })
    }

    /// Sets the covariance matrix of the shocks.
    #[must_use]
    pub fn covariance(self, covariance: Array2<f64>) -> Self {
        Self { covariance, ..self }
    }

    /// Sets the AR matrices, from lag 1. Row `k` is the equation of series `k`.
    #[must_use]
    pub fn ar(self, ar: &[Array2<f64>]) -> Self {
        Self { ar: ar.to_vec(), ..self }
    }

    /// Sets the MA matrices, from lag 1.
    #[must_use]
    pub fn ma(self, ma: &[Array2<f64>]) -> Self {
        Self { ma: ma.to_vec(), ..self }
    }

    /// Sets the mean of each series.
    #[must_use]
    pub fn mean(self, mean: &[f64]) -> Self {
        Self { mean: mean.to_vec(), ..self }
    }

    /// Sets what is assumed of the shocks before the sample.
    #[must_use]
    pub fn process_type(self, process_type: ProcessType) -> Self {
        Self { process_type, ..self }
    }

    /// Sets the law of the shocks.
    #[must_use]
    pub fn shocks(self, shocks: Shocks) -> Self {
        Self { shocks, ..self }
    }

    /// Sets the method.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Prepares paths of `n` values per series.
    ///
    /// # Errors
    /// As for [`Arfima::plan`](crate::Arfima::plan); a matrix has the wrong shape; or the
    /// covariance is not symmetric and positive definite.
    pub fn plan(&self, n: usize) -> Result<Plan, Error> {
        let series = self.d.len();
        check::same_len("mean", self.mean.len(), series)?;
        check::finite("mean", &self.mean)?;
        check::count("the AR order", self.ar.len(), 0..=MAX_ORDER / series)?;
        check::count("the MA order", self.ma.len(), 0..=MAX_ORDER / series)?;
        let covariance = std::slice::from_ref(&self.covariance);
        for (argument, matrices) in [("covariance", covariance), ("ar", &self.ar), ("ma", &self.ma)]
        {
            if let Some((rows, columns)) =
                matrices.iter().map(Array2::dim).find(|&dim| dim != (series, series))
            {
                return Err(Error::WrongShape { argument, rows, columns, series });
            }
            check::finite(argument, &matrices.iter().flatten().copied().collect::<Vec<_>>())?;
        }
        let sd = self.covariance.diag().mapv(f64::sqrt);
        let symmetric = (self.covariance.indexed_iter()).all(|((i, j), value)| {
            (value - self.covariance[[j, i]]).abs() <= 1e-12 * sd[i] * sd[j]
        });
        // The last columns of the presample factor magnify a change in this root a millionfold.
        let root = linalg::reproducible_cholesky(self.covariance.view()).filter(|_| symmetric);
        let root = root.ok_or(Error::NotPositiveDefinite { matrix: "`covariance`" })?;

        let Self { process_type, shocks, method, .. } = *self;
        let (arma, means) = (Arma::new(root, self.ar.clone(), &self.ma), self.mean.clone());
        Model { d: self.d.clone(), arma, means, scale: 1.0, process_type, shocks, method }.plan(n)
    }
}
