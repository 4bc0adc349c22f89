//! The settings of a fit that are a choice among names.

use std::fmt;

/// The likelihood that an [`Arfima`](crate::Arfima) fit maximises.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Likelihood {
    /// The exact Gaussian likelihood of a type I process, as in Sowell (1992), at a cost linear in `n`.
    #[default]
    Exact,
    /// The Gaussian likelihood of a type II process, which has no shocks before the sample. It holds
    /// for any `d`. Above 3/4 it is applied to the differences, to allow a drift, unless the mean
    /// is known.
    Conditional,
    /// The conditional likelihood with Student's t shocks, whose degrees of freedom are estimated.
    StudentT,
    /// Whittle's approximation, over the Fourier frequencies strictly between 0 and pi.
    Whittle,
    /// Whittle's approximation without the sum of the log spectrum, which vanishes only in the limit.
    WhittleRatio,
    /// The exact likelihood of the differences, with every regression coefficient integrated out.
    /// It is smooth through `d = 1/2`, and its `d` is not biased down by the estimate of the mean.
    /// See [`Restricted`](crate::Restricted).
    Restricted,
}

/// What a fit does with NaN.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Missing {
    /// Refuses it.
    Error,
    /// Takes it as a gap, and gives the exact likelihood of the values that exist. Nothing is
    /// imputed. A row is a gap if the series or a regressor lacks its value, and empty rows at either
    /// end are trimmed.
    Keep,
}

/// Where the interval for `d` comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ArfimaInterval {
    /// The profile of the [restricted](crate::Restricted) likelihood.
    Profile,
    /// The estimate and its standard error. With an AR term and a few hundred values, this can cover
    /// only half the time.
    Asymptotic,
}

/// An information criterion.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Criterion {
    /// Akaike's, which tends to choose too many lags.
    Aic,
    /// Schwarz's, which is consistent for ARFIMA (Beran, Bhansali and Ocker 1998).
    #[default]
    Bic,
}

impl Likelihood {
    pub(crate) fn is_conditional(self) -> bool {
        matches!(self, Self::Conditional | Self::StudentT)
    }

    pub(crate) fn is_exact(self) -> bool {
        matches!(self, Self::Exact | Self::Restricted)
    }
}

impl fmt::Display for Likelihood {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exact => "exact maximum likelihood",
            Self::Conditional => "conditional maximum likelihood",
            Self::StudentT => "conditional maximum likelihood with Student's t shocks",
            Self::Whittle => "Whittle's likelihood",
            Self::WhittleRatio => "Whittle's sum of ratios",
            Self::Restricted => "restricted maximum likelihood",
        })
    }
}

/// Regressors that stand in for the shocks before the sample, and so correct a conditional fit
/// towards type I (Davidson and Hashimzade 2007, section 6). Their coefficients `z` are standard
/// normal in theory, and cannot be estimated consistently. They need `d` below 1/2.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Presample {
    /// None: the process is of type II.
    #[default]
    None,
    /// This many principal components of the presample's covariance, up to 5. One or two suffice.
    Components(usize),
    /// One regressor, the presample's standard deviation in each period, as in the paper's Table 6.
    StandardDeviation,
}

impl Presample {
    pub(crate) fn count(self) -> usize {
        match self {
            Self::None => 0,
            Self::Components(count) => count,
            Self::StandardDeviation => 1,
        }
    }
}
