use crate::Error;
use crate::error::check_matrix;
use crate::likelihood::regression::whitener;
use fts_core::distributions::chi_squared_tail;
use fts_core::{check, linalg};
use ndarray::{Array1, Array2, ArrayView1, ArrayView2, Axis, s};
use std::fmt;

const MAX_LAGS: usize = 500;

/// A statistic whose null law is chi-squared.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ChiSquared {
    statistic: f64,
    df: usize,
}

impl ChiSquared {
    pub(crate) fn new(statistic: f64, df: usize) -> Self {
        Self { statistic, df }
    }

    /// The statistic.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The degrees of freedom.
    pub fn df(&self) -> usize {
        self.df
    }

    /// The upper tail of the chi-squared law at the statistic.
    pub fn p_value(&self) -> f64 {
        chi_squared_tail(self.statistic, self.df)
    }
}

impl fmt::Display for ChiSquared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.3} (df {}, p = {:.4})", self.statistic, self.df, self.p_value())
    }
}

/// The divisor of the autocovariance at lag `j` in the Q statistics.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Divisor {
    /// `T`, as Ljung and Box have it.
    #[default]
    Sample,
    /// `T - j`, as in R's and MATLAB's FCVAR. The weights already allow for that, so Q is too large.
    Overlap,
}

/// Tests that several series of mean zero have no autocorrelation. Its `Display` is the summary.
///
/// The degrees of freedom allow for no estimated parameters, so on residuals the tests are
/// conservative.
#[derive(Debug, Clone, PartialEq)]
pub struct WhiteNoise {
    joint: ChiSquared,
    q: Vec<ChiSquared>,
    lm: Vec<ChiSquared>,
}

impl WhiteNoise {
    /// The last lag tested unless another is asked for.
    pub const DEFAULT_LAGS: usize = 12;

    /// Tests the columns of `errors` up to `lags`.
    ///
    /// # Errors
    /// `lags` is 0, above 500, or not below half the rows; a value is not finite; or the columns are
    /// collinear.
    pub fn new(errors: ArrayView2<'_, f64>, lags: usize, divisor: Divisor) -> Result<Self, Error> {
        check_matrix("errors", errors, (errors.nrows(), errors.ncols().max(1)))?;
        check::min_len("errors", errors.nrows(), 4)?;
        check::count("lags", lags, 1..=MAX_LAGS.min(errors.nrows() / 2 - 1))?;
        check::room("errors", (errors.ncols() + lags + 10) * errors.nrows())?;
        let errors = &errors
            / &errors.map_axis(Axis(0), |series| fts_core::moments::binary_scale(&series.to_vec()));
        let each = errors.axis_chunks_iter(Axis(1), 1);
        Ok(Self {
            joint: portmanteau(errors.view(), lags, divisor)?,
            q: each.map(|series| portmanteau(series, lags, divisor)).collect::<Result<_, _>>()?,
            lm: errors
                .columns()
                .into_iter()
                .map(|series| multiplier(series, lags))
                .collect::<Result<_, _>>()?,
        })
    }

    /// The multivariate Q test.
    pub fn joint(&self) -> ChiSquared {
        self.joint
    }

    /// The Q test of each series.
    pub fn q(&self) -> &[ChiSquared] {
        &self.q
    }

    /// The Lagrange-multiplier test of each series, which is robust to heteroskedasticity.
    pub fn lm(&self) -> &[ChiSquared] {
        &self.lm
    }
}

/// The matrix that turns the columns of `values` into orthonormal ones.
fn orthonormaliser(values: ArrayView2<'_, f64>) -> Result<Array2<f64>, Error> {
    let factor = linalg::triangular_factor(values.t().to_owned(), 1e-11);
    factor
        .diag()
        .iter()
        .all(|&pivot| pivot > 0.0)
        .then(|| whitener(factor.view()))
        .ok_or(Error::Collinear)
}

fn portmanteau(
    errors: ArrayView2<'_, f64>,
    lags: usize,
    divisor: Divisor,
) -> Result<ChiSquared, Error> {
    let (white, n) = (errors.dot(&orthonormaliser(errors)?.t()), errors.nrows());
    let term = |lag: usize| {
        let correlations = white.slice(s![lag.., ..]).t().dot(&white.slice(s![..n - lag, ..]));
        let stretch = if divisor == Divisor::Overlap { n as f64 / (n - lag) as f64 } else { 1.0 };
        correlations.iter().map(|value| (stretch * value).powi(2)).sum::<f64>() / (n - lag) as f64
    };
    Ok(ChiSquared::new(
        n as f64 * (n + 2) as f64 * (1..=lags).map(term).sum::<f64>(),
        errors.ncols().pow(2) * lags,
    ))
}

fn multiplier(series: ArrayView1<'_, f64>, lags: usize) -> Result<ChiSquared, Error> {
    let (centred, n) = (&series - series.mean().unwrap_or(0.0), series.len());
    let score = |t: usize, lag: usize| centred[t] * centred[t - lag - 1];
    let mean = Array1::from_shape_fn(lags, |lag| {
        (lags..n).map(|t| score(t, lag)).sum::<f64>() / (n - lags) as f64
    });
    // All the scores at once would take `lags` times the memory of the series.
    let reduced =
        (lags..n).step_by(linalg::CHUNK).fold(Array2::zeros((lags, 0)), |reduced, first| {
            let shape = (lags, linalg::CHUNK.min(n - first));
            let chunk =
                Array2::from_shape_fn(shape, |(lag, row)| score(first + row, lag) - mean[lag]);
            linalg::absorb(reduced, chunk.view())
        });
    let white = orthonormaliser(reduced.t())?.dot(&mean);
    Ok(ChiSquared::new((n as f64).powi(2) * white.dot(&white), lags))
}

impl fmt::Display for WhiteNoise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "White-noise tests up to lag {}\n  all series  Q {}", self.q[0].df, self.joint)?;
        self.q
            .iter()
            .zip(&self.lm)
            .enumerate()
            .try_for_each(|(k, (q, lm))| write!(f, "\n  series {:<4} Q {q}, LM {lm}", k + 1))
    }
}
