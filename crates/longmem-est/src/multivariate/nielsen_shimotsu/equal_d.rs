use super::{LongRun, Orders, Settings, shared_setters};
use crate::{Error, Test, TestResult, Warning};
use fts_core::{check, linalg};
use ndarray::{Array1, Array2, ArrayView2};
use std::fmt;

/// Nielsen and Shimotsu's (2007) test that several series have the same `d`, whether or not they
/// are cointegrated.
///
/// ```text
/// T0 = m (S d)' (S (R o R) S' / 4 + h^2 I)^(-1) (S d)
/// ```
///
/// `S d` holds each order less the last, `R` is the correlation matrix of `G`, and `o` multiplies
/// entry by entry. Under the null `T0` is chi-squared without cointegration, and tends to 0 with it.
/// With three or more series it depends a little on which comes last.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | 2 to `n / 2` |
/// | [`g_bandwidth`](Self::g_bandwidth) | lower by 0.05 in the power of n | half the number of series to m |
/// | [`ridge`](Self::ridge) | `1 / sqrt(log n)` | 1e-6 to 1,000 |
/// | [`orders`](Self::orders) | own | |
/// | [`trend`](Self::trend), [`selection`](Self::selection) | as for [`TwoStepElw`](crate::TwoStepElw) | |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct EqualD {
    settings: Settings,
    ridge: Option<f64>,
}

impl Default for EqualD {
    fn default() -> Self {
        Self { settings: Settings::new(Orders::Own), ridge: None }
    }
}

impl EqualD {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    shared_setters!();

    /// Sets `h`, which keeps the variance from vanishing under cointegration. A smaller one, such
    /// as `1 / log n`, gives more power and rejects true nulls more often.
    #[must_use]
    pub fn ridge(self, ridge: f64) -> Self {
        Self { ridge: Some(ridge), ..self }
    }

    /// Runs the test; time runs down the rows.
    ///
    /// # Errors
    /// There are fewer than 2 series or more than 1,000; a setting is out of range; or
    /// [`Error::Column`] with the first series whose order cannot be estimated.
    pub fn test(&self, x: ArrayView2<'_, f64>) -> Result<EqualDResult, Error> {
        let long_run = self.settings.long_run(x)?;
        let (n, last) = (x.nrows(), x.ncols() - 1);
        let ridge = self.ridge.unwrap_or((n as f64).ln().sqrt().recip());
        check::parameter("ridge", ridge, (1e-6..=1e3).contains(&ridge), "from 1e-6 to 1000")?;
        let squared = |a: usize, b: usize| long_run.correlation[[a, b]].powi(2);
        let variance = Array2::from_shape_fn((last, last), |(a, b)| {
            (squared(a, b) - squared(a, last) - squared(last, b) + 1.0) / 4.0
                + f64::from(a == b) * ridge * ridge
        });
        let gaps: Array1<f64> =
            long_run.fits[..last].iter().map(|fit| fit.d() - long_run.fits[last].d()).collect();
        let (values, vectors) =
            linalg::symmetric_eigen(variance.view()).ok_or(Error::Collinear { lags: 0 })?;
        let form: f64 =
            gaps.dot(&vectors).iter().zip(values).map(|(gap, value)| gap * gap / value).sum();
        let test = Test::EqualD { df: last, ridge };
        Ok(EqualDResult {
            result: TestResult::chi_squared(test, long_run.bandwidth as f64 * form, last, n),
            long_run,
        })
    }
}

/// The outcome of [`EqualD`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct EqualDResult {
    result: TestResult,
    long_run: LongRun,
}

impl EqualDResult {
    /// `T0`.
    pub fn statistic(&self) -> f64 {
        self.result.statistic
    }

    /// The p-value. A small one says that the orders differ.
    pub fn p_value(&self) -> f64 {
        self.result.p_value
    }

    /// The test, with its settings and critical values.
    pub fn test(&self) -> &TestResult {
        &self.result
    }

    /// The estimates behind it.
    pub fn long_run(&self) -> &LongRun {
        &self.long_run
    }

    /// Reasons to doubt the result or the estimates of `d`.
    pub fn warnings(&self) -> &[Warning] {
        &self.long_run.warnings
    }
}

impl fmt::Display for EqualDResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.result, self.long_run)
    }
}
