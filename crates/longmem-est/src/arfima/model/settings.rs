//! What to fit: the orders, the likelihood and the range of `d`.

use crate::{Error, Mean};
use fts_core::check;
use std::fmt;

pub(super) const MAX_ORDER: usize = 24;
const MAX_REGRESSORS: usize = 100;

/// The likelihood that an [`Arfima`] fit maximises.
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
}

impl Likelihood {
    pub(crate) fn is_conditional(self) -> bool {
        matches!(self, Self::Conditional | Self::StudentT)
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

/// The estimator of an ARFIMA(p, d, q) model, with a mean and any regressors.
///
/// ```text
/// (1 - ar_1 L - ...) (1-L)^d (x_t - mean - coefficients' z_t) = (1 + ma_1 L + ...) e_t
/// ```
///
/// The AR and MA parts are searched through their partial autocorrelations, so they are always
/// stationary and invertible. The search has many starts, and lists every peak that it finds.
///
/// The exact likelihood needs `d < 1/2`. Where there may be a peak above that, or an AR root is near
/// 1, the differences are fitted too, and the two likelihoods are compared. `d` is always that of
/// the series as given, and forecasts are of its levels. The constant of first differences is a
/// drift; second differences have none.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`ar`](Self::ar), [`ma`](Self::ma) | 0, 0 | up to 24 |
/// | [`likelihood`](Self::likelihood) | exact | |
/// | [`mean`](Self::mean) | estimated | |
/// | [`d_range`](Self::d_range) | -0.5 to 2.5 | within -1 to 2.5 |
/// | [`presample`](Self::presample), [`robust`](Self::robust) | none, no | conditional likelihoods only |
///
/// R's `fracdiff` and `arfima` give the MA coefficients the other sign.
///
/// ```
/// let x = fbm_sim::Arfima::new(0.3)?.ma(&[0.5]).mean(10.0).plan(2000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let fit = longmem_est::Arfima::new().ma(1).fit(&x)?;
/// println!("{fit}"); // the equation, standard errors, diagnostics
/// println!("{:?}", fit.parameter("ma1").and_then(|ma1| ma1.interval()));
/// let forecast = fit.forecast(12)?;
/// println!("{:.2?} +- {:.2?}", forecast.mean(), forecast.se());
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Arfima {
    pub(crate) ar: usize,
    pub(crate) ma: usize,
    pub(crate) likelihood: Likelihood,
    pub(crate) mean: Mean,
    pub(crate) d_range: (f64, f64),
    pub(crate) presample: Presample,
    pub(crate) robust: bool,
}

impl Default for Arfima {
    fn default() -> Self {
        let (likelihood, mean, presample) = Default::default();
        Self { ar: 0, ma: 0, likelihood, mean, d_range: (-0.5, 2.5), presample, robust: false }
    }
}

impl Arfima {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the AR order `p`.
    #[must_use]
    pub fn ar(self, ar: usize) -> Self {
        Self { ar, ..self }
    }

    /// Sets the MA order `q`.
    #[must_use]
    pub fn ma(self, ma: usize) -> Self {
        Self { ma, ..self }
    }

    /// Sets the likelihood.
    #[must_use]
    pub fn likelihood(self, likelihood: Likelihood) -> Self {
        Self { likelihood, ..self }
    }

    /// Sets the mean: [`Mean::Estimate`] maximises the likelihood over it. With [`Mean::Sample`] or
    /// [`Mean::Known`] it is taken as given, and a known level leaves the differences no drift.
    #[must_use]
    pub fn mean(self, mean: Mean) -> Self {
        Self { mean, ..self }
    }

    /// Sets the bounds of `d`. Equal ones fix it, so `d_range(0.0, 0.0)` fits an ARMA model. An
    /// upper bound of 0.5 rules out differencing.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { d_range: (low, high), ..self }
    }

    /// Sets the type I correction of a conditional fit.
    #[must_use]
    pub fn presample(self, presample: Presample) -> Self {
        Self { presample, ..self }
    }

    /// Whether a conditional fit's standard errors are the sandwich ones, which hold under
    /// heteroskedasticity and a wrong law for the shocks.
    #[must_use]
    pub fn robust(self, robust: bool) -> Self {
        Self { robust, ..self }
    }

    pub(crate) fn check(&self, regressors: usize) -> Result<(), Error> {
        check::count("ar", self.ar, 0..=MAX_ORDER)?;
        check::count("ma", self.ma, 0..=MAX_ORDER)?;
        check::count("the number of regressors", regressors, 0..=MAX_REGRESSORS)?;
        check::count("presample", self.presample.count(), 0..=5)?;
        let (low, high) = self.d_range;
        check::parameter(
            "d_range low",
            low,
            (-1.0..2.5).contains(&low),
            "at least -1 and below 2.5",
        )?;
        let allowed = format_args!("from {low} to 2.5");
        check::parameter("d_range high", high, (low..=2.5).contains(&high), allowed)?;
        let corrected = self.presample.count() > 0;
        let reason = match self.mean {
            Mean::First | Mean::FirstDropped => {
                "an ARFIMA's mean is estimated, the sample's, or known"
            }
            Mean::Sample if regressors > 0 => "with regressors the mean must be estimated or known",
            _ if (corrected || self.robust) && !self.likelihood.is_conditional() => {
                "presample regressors and robust standard errors need a conditional likelihood"
            }
            _ if corrected && low >= 0.499 => "presample regressors need d below 1/2",
            Mean::Known(mean) => return Ok(check::real("mean", mean)?),
            _ => return Ok(()),
        };
        Err(Error::Unsupported { reason })
    }
}
