use crate::estimate::region::Region;
use crate::likelihood::Layout;
use crate::likelihood::restrictions::Restrictions;
use crate::{ChiSquared, Error, Fcvar, FcvarFit, Peak, Warning};
use std::fmt;

/// A search may fall short of a peak by this much log-likelihood.
const SLACK: f64 = 1e-4;

/// The likelihood-ratio test of restrictions on `(d, b)`, `alpha`, `beta` or `Gamma`, of fewer lags,
/// or of fewer deterministic terms. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct LikelihoodRatio {
    test: ChiSquared,
    alternative: Peak,
    warnings: Vec<Warning>,
}

impl LikelihoodRatio {
    /// Tests `restricted` against `unrestricted`, which must contain it.
    ///
    /// `d = b` lies on the edge of the default region, so test it against a fit that
    /// [allows `b` above `d`](crate::Fcvar::allow_b_above_d); otherwise the p-value is twice too large.
    ///
    /// # Errors
    /// The fits differ in their data, initial values or rank; or the first has no fewer parameters,
    /// a higher likelihood, or an estimate that the second does not allow.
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
            () if statistic < -2.0 * SLACK || !contains(outer, restricted)? => {
                "the restricted model is not contained in the unrestricted one"
            }
            () => {
                let df = unrestricted.free_parameters - restricted.free_parameters;
                let of_either = |warning: &Warning| {
                    [restricted, unrestricted].iter().any(|fit| fit.warnings.contains(warning))
                };
                let is_on_edge = Region::new(inner)?.has_equal_orders()
                    && !Region::new(outer)?.has_equal_orders()
                    && !outer.allow_b_above_d;
                let edge = Warning::doubt(
                    "edge-of-alternative",
                    is_on_edge,
                    "the restrictions put d = b, on the edge of the alternative's d >= b, so the p-value is too large; give the alternative --allow-b-above-d",
                );
                let warnings = [Warning::NotConverged, Warning::Unstable]
                    .into_iter()
                    .filter(of_either)
                    .chain(edge)
                    .collect();
                let test = ChiSquared::new(statistic.max(0.0), df);
                return Ok(Self { test, alternative: unrestricted.peak(), warnings });
            }
        };
        Err(Error::Unsupported { reason })
    }

    /// Twice the difference of the log-likelihoods.
    pub fn statistic(&self) -> f64 {
        self.test.statistic()
    }

    /// The number of restrictions.
    pub fn df(&self) -> usize {
        self.test.df()
    }

    /// The chi-squared p-value.
    pub fn p_value(&self) -> f64 {
        self.test.p_value()
    }

    /// The estimate of the unrestricted model.
    pub fn alternative(&self) -> Peak {
        self.alternative
    }

    /// The warnings of either fit that cast doubt on the test.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// Whether the estimate of `inner` is a point of the model `outer`.
fn contains(outer: &Fcvar, inner: &FcvarFit) -> Result<bool, Error> {
    let model = &inner.model;
    let is_zero = |&[lag, row, column]: &[usize; 3]| {
        model.gamma.get(lag - 1).is_none_or(|gamma| gamma[[row, column]] == 0.0)
    };
    let alpha: Vec<f64> = model.alpha.t().iter().copied().collect();
    let beta: Vec<f64> =
        model.beta.t().iter().chain(model.rho().unwrap_or_default()).copied().collect();
    Ok(inner.settings.lags <= outer.lags
        && inner.settings.deterministic.is_within(outer.deterministic)
        && outer.gamma_zeros.iter().all(is_zero)
        && Region::new(outer)?.holds([inner.d(), inner.b()])
        && Restrictions::new(outer, Layout::new(outer, inner.data.dim()))?.admits(&alpha, &beta))
}

impl fmt::Display for LikelihoodRatio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Peak { d, b, loglik } = self.alternative;
        write!(
            f,
            "Likelihood ratio {}, against d = {d:.4}, b = {b:.4}, log-likelihood {loglik:.3}",
            self.test
        )?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
