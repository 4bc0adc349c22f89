use crate::Error;
use crate::sample::Sample;
use fts_core::periodogram::frequency;
use fts_core::{InputError, check, linalg};
use std::f64::consts::PI;

/// How many of the lowest Fourier frequencies an estimator uses.
///
/// More frequencies give a smaller standard error, and more bias from short-run dynamics. The
/// default is `Power(0.65)`. The most is `n / 2`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Bandwidth {
    /// This many.
    Count(usize),
    /// `floor(n^power)`, for a power strictly between 0 and 1.
    Power(f64),
    /// A count chosen from the series, for GPH and the plain, exact and two-step local Whittle
    /// estimators. It is smaller when short-run dynamics bend the log periodogram.
    ///
    /// ```text
    /// m = floor((2/3) (3n / (4 pi))^0.8 (K^2 + v)^-0.2),    kept from 10 to (n - 1) / 2
    /// ```
    ///
    /// `K` is the coefficient of `lambda^2` in the regression of `log I` on 1, `log lambda` and
    /// `lambda^2`, up to the frequency `0.3 n^(6/7)`. Its variance `v` keeps `m` finite when `K` is
    /// near zero, and the 2/3 gives up some precision for coverage. Those two changes to the usual
    /// plug-in rule have no published source, and were checked by simulation.
    Auto,
}

impl Default for Bandwidth {
    fn default() -> Self {
        Self::Power(0.65)
    }
}

impl From<usize> for Bandwidth {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl Bandwidth {
    /// The number of frequencies for a series of `n` values.
    ///
    /// # Errors
    /// The power is not strictly between 0 and 1, or the bandwidth is `Auto`, which needs the series.
    pub fn count(self, n: usize) -> Result<usize, InputError> {
        match self {
            Self::Count(count) => Ok(count),
            Self::Auto => Err(InputError::UnknownChoice {
                argument: "bandwidth",
                value: "auto".into(),
                allowed: "a count of frequencies, a power of n below 1; auto is for the methods gph, lw, elw and elw2".into(),
            }),
            Self::Power(power) => {
                check::between("bandwidth power", power, 0.0, 1.0)?;
                // 1024^0.6 is 64, though 0.6 in binary falls just short.
                Ok(((n as f64).powf(power) * (1.0 + 1e-14)) as usize)
            }
        }
    }

    /// The bandwidth as a user would write it.
    pub(super) fn spelled(self) -> String {
        match self {
            Self::Count(count) => count.to_string(),
            Self::Power(power) => power.to_string(),
            Self::Auto => "auto".into(),
        }
    }

    /// The count, which must be from `min` to `n / 2`.
    pub(crate) fn resolve(self, n: usize, min: usize) -> Result<usize, InputError> {
        check::min_len("x", n, min.saturating_mul(2))?;
        let count = self.count(n)?;
        check::count("bandwidth", count, min..=n / 2)?;
        Ok(count)
    }
}

/// The count of [`Bandwidth::Auto`], before it is kept within its limits.
fn plug_in(sample: &Sample) -> Result<usize, Error> {
    const MIN_LEN: usize = 50;
    let n = sample.len();
    check::min_len("x", n, MIN_LEN)?;
    let reach = (0.3 * (n as f64).powf(6.0 / 7.0)) as usize;
    let (low, used) = (sample.low(reach)?, sample.usable(1..=reach));
    low.require_all(&used, reach)?;
    let rows = ndarray::Array2::from_shape_fn((4, used.len()), |(term, at)| {
        let lambda = frequency(used[at], n);
        [1.0, lambda.ln(), lambda * lambda, low.sums[used[at] - 1].norm_sqr().ln()][term]
    });
    let factor = linalg::triangular_factor(rows, 1e-12);
    let (curvature, variance) =
        (factor[[2, 3]] / factor[[2, 2]], PI * PI / 6.0 / factor[[2, 2]].powi(2));
    let scale = 2.0 / 3.0 * (3.0 * n as f64 / (4.0 * PI)).powf(0.8);
    Ok((scale * (curvature * curvature + variance).powf(-0.2)) as usize)
}

/// Bandwidths as they were asked for, each with its number of frequencies.
pub(crate) type Counts = Vec<(Bandwidth, usize)>;

/// Each bandwidth with its count on `n` values of `sample`, and the largest count.
pub(crate) fn resolve_all(
    bandwidths: impl IntoIterator<Item = impl Into<Bandwidth>>,
    sample: &Sample,
    n: usize,
    min: usize,
) -> Result<(Counts, usize), Error> {
    let resolve = |asked: Bandwidth| {
        let given = match asked {
            Bandwidth::Auto => plug_in(sample)?.max(min).max(10).min((n - 1) / 2).into(),
            _ => asked,
        };
        let m = given.resolve(n, min)?;
        if sample.season.is_some() {
            // The frequencies that the season empties must leave enough.
            check::count(
                "bandwidth",
                m,
                m + min - sample.usable(1..=m).len().min(m + min)..=n / 2,
            )?;
        }
        Ok((asked, m))
    };
    let counts = bandwidths.into_iter().map(|bandwidth| resolve(bandwidth.into()));
    let counts = counts.collect::<Result<Vec<_>, Error>>()?;
    check::min_len("bandwidths", counts.len(), 1)?;
    let widest = counts.iter().map(|count| count.1).fold(min, usize::max);
    Ok((counts, widest))
}
