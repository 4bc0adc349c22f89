use fts_core::{InputError, check};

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
    /// The power is not strictly between 0 and 1.
    pub fn count(self, n: usize) -> Result<usize, InputError> {
        match self {
            Self::Count(count) => Ok(count),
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

/// Resolves several bandwidths, and gives the largest too.
pub(crate) fn resolve_all(
    bandwidths: impl IntoIterator<Item = impl Into<Bandwidth>>,
    n: usize,
    min: usize,
) -> Result<(Vec<usize>, usize), InputError> {
    let counts = bandwidths.into_iter().map(|bandwidth| bandwidth.into().resolve(n, min));
    let counts = counts.collect::<Result<Vec<_>, _>>()?;
    check::min_len("bandwidths", counts.len(), 1)?;
    let widest = counts.iter().copied().fold(min, usize::max);
    Ok((counts, widest))
}
