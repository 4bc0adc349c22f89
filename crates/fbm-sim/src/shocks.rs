use fts_core::{InputError, check};
use rand::{Rng, RngExt};
use rand_distr::ChiSquared;

/// The law of the shocks. They have unit variance until `sigma` or `covariance` scales them.
///
/// Under type I the effect of the distant past is drawn as Gaussian whatever the shocks, as in
/// Davidson and Hashimzade (2007). The covariances stay exact.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Shocks {
    /// Standard normal.
    #[default]
    Gaussian,
    /// Student's t with these degrees of freedom, above 2. Several series share one scale at each
    /// date, which makes the multivariate t.
    StudentT(f64),
    /// The caller's own, passed to [`Plan::sample_given_into`](crate::Plan::sample_given_into).
    Given,
}

/// The random scale that turns normal shocks into Student's t of unit variance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct StudentScale {
    df: f64,
    chi_squared: ChiSquared<f64>,
}

impl StudentScale {
    pub(crate) fn new(df: f64) -> Result<Self, InputError> {
        let allowed = "finite and above 2, so that the variance exists";
        check::parameter("degrees of freedom", df, df > 2.0, allowed)?;
        Ok(Self { df, chi_squared: ChiSquared::new(df).expect("df is positive") })
    }

    /// Scales `dates` dates of normal shocks, which lie series after series.
    pub(crate) fn apply<R: Rng + ?Sized>(&self, rng: &mut R, shocks: &mut [f64], dates: usize) {
        for date in 0..dates {
            let scale = ((self.df - 2.0) / rng.sample(self.chi_squared)).sqrt();
            shocks[date..].iter_mut().step_by(dates).for_each(|shock| *shock *= scale);
        }
    }
}
