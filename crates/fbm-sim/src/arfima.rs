use crate::arma::Arma;
use crate::model::{MAX_ORDER, Model, check_d};
use crate::plan::MAX_LEN;
use crate::{Error, Method, Plan, ProcessType, Shocks};
use fts_core::check;

/// The ARFIMA(p, d, q) process.
///
/// ```text
/// (1 - ar_1 L - ... - ar_p L^p) (1-L)^d (x_t - mean) = (1 + ma_1 L + ... + ma_q L^q) sigma u_t
/// ```
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | `d` | | strictly between -1 and 20 |
/// | [`ar`](Self::ar) | none | up to 1,000; for type I, inverse roots within 0.99999 |
/// | [`ma`](Self::ma) | none | up to 1,000 |
/// | [`mean`](Self::mean), [`sigma`](Self::sigma) | 0, 1 | `sigma > 0` |
/// | [`process_type`](Self::process_type) | I | |
/// | [`shocks`](Self::shocks) | Gaussian | |
/// | [`method`](Self::method) | [`Method::Auto`] | |
///
/// For `d >= 1/2`, type I is the cumulative sum, from the first period, of the type I process of
/// order `d - 1`. R's `fracdiff` and `arfima` give the MA coefficients the other sign.
///
/// ```
/// let process = fbm_sim::Arfima::new(0.3)?.ar(&[0.5]).ma(&[-0.2]);
/// let path = process.plan(500)?.sample(&mut fbm_sim::stream(1, 0))?;
/// assert_eq!(path.len(), 500);
///
/// assert!(process.ar(&[1.0]).plan(500).is_err());
/// # Ok::<(), fbm_sim::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Arfima {
    d: f64,
    ar: Vec<f64>,
    ma: Vec<f64>,
    mean: f64,
    sigma: f64,
    process_type: ProcessType,
    shocks: Shocks,
    method: Method,
}

impl Arfima {
    /// Fractional noise of order `d`.
    ///
    /// # Errors
    /// `d` is out of range.
    pub fn new(d: f64) -> Result<Self, Error> {
        check_d(d)?;
        let (ar, ma, process_type, shocks, method) = Default::default();
        Ok(Self { d, ar, ma, mean: 0.0, sigma: 1.0, process_type, shocks, method })
    }

    /// Sets the AR coefficients, from lag 1.
    #[must_use]
    pub fn ar(self, ar: &[f64]) -> Self {
        Self { ar: ar.to_vec(), ..self }
    }

    /// Sets the MA coefficients, from lag 1.
    #[must_use]
    pub fn ma(self, ma: &[f64]) -> Self {
        Self { ma: ma.to_vec(), ..self }
    }

    /// Sets the mean, which for a non-stationary process is its starting level.
    #[must_use]
    pub fn mean(self, mean: f64) -> Self {
        Self { mean, ..self }
    }

    /// Sets the standard deviation of the shocks.
    #[must_use]
    pub fn sigma(self, sigma: f64) -> Self {
        Self { sigma, ..self }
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

    /// Prepares paths of `n` values.
    ///
    /// # Errors
    /// `n` is 0 or above 2^27; a setting is out of range; the AR part of a type I process is not
    /// stationary; or the method does not fit the other settings.
    pub fn plan(&self, n: usize) -> Result<Plan, Error> {
        let Self { process_type, shocks, method, .. } = *self;
        let (d, means) = (vec![self.d], vec![self.mean]);
        Model {
            arma: self.checked_arma()?,
            d,
            means,
            scale: self.sigma,
            process_type,
            shocks,
            method,
        }
        .plan(n)
    }

    /// The type II path that these shocks make. For type I, which needs random numbers too, see
    /// [`Shocks::Given`].
    ///
    /// ```
    /// use fbm_sim::{Arfima, ProcessType};
    ///
    /// let process = Arfima::new(0.3)?.ma(&[0.5]).process_type(ProcessType::II);
    /// let response = process.filter(&[1.0, 0.0, 0.0, 0.0])?;
    /// assert_eq!(format!("{response:.3?}"), "[1.000, 0.800, 0.345, 0.247]");
    /// # Ok::<(), fbm_sim::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`plan`](Self::plan); the process is of type I or has Student's t shocks; a shock is
    /// not finite; or the path overflows.
    pub fn filter(&self, shocks: &[f64]) -> Result<Vec<f64>, Error> {
        if self.process_type == ProcessType::I || matches!(self.shocks, Shocks::StudentT(_)) {
            let reason = "`filter` draws nothing, so it needs `ProcessType::II` and no law for the shocks; \
                          for type I, plan with `Shocks::Given` and call `sample_given_into`";
            return Err(Error::Unsupported { reason });
        }
        check::min_len("shocks", shocks.len(), 1)?;
        let mut plan = self.clone().shocks(Shocks::Given).plan(shocks.len())?;
        let mut path = vec![0.0; shocks.len()];
        plan.sample_given_into(&mut crate::stream(0, 0), shocks, &mut path)?;
        Ok(path)
    }

    /// The autocovariances at lags `0..lags`. Repeated AR roots and `d = 0` need no special care.
    ///
    /// # Errors
    /// The process is not stationary (type II, `d >= 1/2`, or by its AR part); a setting is out of
    /// range; or `lags` is above 2^27.
    pub fn autocovariances(&self, lags: usize) -> Result<Vec<f64>, Error> {
        if self.process_type == ProcessType::II {
            let reason = "a type II process is not stationary, so it has no autocovariances";
            return Err(Error::Unsupported { reason });
        }
        check::parameter("d", self.d, self.d < 0.5, "below 0.5 for the process to be stationary")?;
        check::count("lags", lags, 0..=MAX_LEN)?;
        let mut values = self.checked_arma()?.covariances(self.d, 0, lags)?.own;
        values.iter_mut().for_each(|value| *value *= self.sigma * self.sigma);
        if check::all_finite(&values) { Ok(values) } else { Err(Error::Overflow) }
    }

    fn checked_arma(&self) -> Result<Arma, Error> {
        check::real("mean", self.mean)?;
        check::positive("sigma", self.sigma)?;
        check::count("the AR order", self.ar.len(), 0..=MAX_ORDER)?;
        check::count("the MA order", self.ma.len(), 0..=MAX_ORDER)?;
        check::finite("ar", &self.ar)?;
        check::finite("ma", &self.ma)?;
        Ok(Arma::univariate(&self.ar, &self.ma))
    }
}
