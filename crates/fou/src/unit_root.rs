use crate::{Distribution, Error, Estimator};

/// The test of a zero drift against a negative one (Tanaka 2011, section 4). It rejects for low
/// estimates. At `H = 1/2` with the MLE it is the limit of Dickey and Fuller's coefficient test.
#[derive(Debug, Clone)]
pub struct UnitRootTest(Distribution);

impl UnitRootTest {
    /// The level of the test unless another is asked for.
    pub const DEFAULT_LEVEL: f64 = 0.05;

    /// The test by this estimator, on a path of this span.
    ///
    /// # Errors
    /// As for [`Distribution::new`].
    pub fn new(estimator: Estimator, hurst: f64, span: f64) -> Result<Self, Error> {
        Distribution::new(estimator, hurst, 0.0, span).map(Self)
    }

    /// The estimate below which the test of this `level` rejects.
    ///
    /// # Errors
    /// `level` is not strictly between 0 and 1.
    pub fn critical_value(&self, level: f64) -> Result<f64, Error> {
        fts_core::check::between("level", level, 0.0, 1.0)?;
        self.0.quantile(level)
    }

    /// The probability of an estimate this low under a unit root.
    ///
    /// # Errors
    /// `estimate` is not finite.
    pub fn p_value(&self, estimate: f64) -> Result<f64, Error> {
        self.0.cdf(estimate)
    }

    /// The probability that the test of this `level` rejects when the drift is `alpha`.
    ///
    /// # Errors
    /// As for [`Distribution::new`], or `level` is not strictly between 0 and 1.
    pub fn power(&self, alpha: f64, level: f64) -> Result<f64, Error> {
        let null = &self.0;
        Distribution::new(null.estimator(), null.hurst(), alpha, null.span())?
            .cdf(self.critical_value(level)?)
    }
}
