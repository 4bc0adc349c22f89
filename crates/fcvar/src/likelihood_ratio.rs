use crate::estimate::region::Region;
use crate::{ChiSquared, Error, FcvarFit};
use std::fmt;

/// A search may fall short of a peak by this much log-likelihood.
const SLACK: f64 = 1e-4;

/// The likelihood-ratio test of restrictions on `(d, b)`, `alpha`, `beta` or `Gamma`, of fewer lags,
/// or of fewer deterministic terms. Its `Display` is the summary.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LikelihoodRatio(ChiSquared);

impl LikelihoodRatio {
    /// Tests `restricted` against `unrestricted`, which must contain it.
    ///
    /// `d = b` lies on the edge of the default region, so test it against a fit that
    /// [allows `b` above `d`](crate::Fcvar::allow_b_above_d); otherwise the p-value is twice too large.
    ///
    /// # Errors
    /// The fits differ in their data, initial values or rank; or the first has no fewer parameters,
    /// a higher likelihood, or orders that the second does not allow.
    pub fn new(restricted: &FcvarFit, unrestricted: &FcvarFit) -> Result<Self, Error> {
        let (inner, outer) = (&restricted.settings, &unrestricted.settings);
        let statistic = 2.0 * (unrestricted.loglik - restricted.loglik);
        let reason = match () {
            () if restricted.data != unrestricted.data || inner.initial != outer.initial => {
                "the two fits must have the same data and initial values"
            }
            () if inner.rank != outer.rank => {
                "the fits differ in rank, for which the law is not chi-squared; use `rank_tests`"
            }
            () if restricted.free_parameters >= unrestricted.free_parameters => {
                "the restricted fit, which comes first, must have fewer free parameters"
            }
            () if statistic < -2.0 * SLACK
                || inner.lags > outer.lags
                || !Region::new(outer)?.holds([restricted.d(), restricted.b()]) =>
            {
                "the restricted model is not contained in the unrestricted one"
            }
            () => {
                return Ok(Self(ChiSquared::new(
                    statistic.max(0.0),
                    unrestricted.free_parameters - restricted.free_parameters,
                )));
            }
        };
        Err(Error::Unsupported { reason })
    }

    /// Twice the difference of the log-likelihoods.
    pub fn statistic(&self) -> f64 {
        self.0.statistic()
    }

    /// The number of restrictions.
    pub fn freedom(&self) -> usize {
        self.0.freedom()
    }

    /// The chi-squared p-value.
    pub fn p_value(&self) -> f64 {
        self.0.p_value()
    }
}

impl fmt::Display for LikelihoodRatio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Likelihood ratio {}", self.0)
    }
}
