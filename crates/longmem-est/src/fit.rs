//! The result of every estimator of the memory parameter.

use crate::{Mean, MemoryMethod, Minimum, Scaling, Selection, Taper};
use fbm_sim::Distribution;
use fts_core::{InputError, Interval, Warning, check};
use std::fmt;

/// What a series is, which settles how its `d` relates to a Hurst exponent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SeriesKind {
    /// A stationary series, such as returns or river flows: `H = d + 1/2`.
    Increments,
    /// The running sum of one, such as log prices: `H = d - 1/2`.
    Path,
}

impl SeriesKind {
    /// `H - d`.
    pub(crate) fn hurst_offset(self) -> f64 {
        match self {
            Self::Increments => 0.5,
            Self::Path => -0.5,
        }
    }
}

/// The estimator behind a [`MemoryFit`], with the settings that it used.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Estimator {
    /// [`Gph`](crate::Gph).
    #[non_exhaustive]
    Gph {
        /// How many of the lowest frequencies were dropped.
        trim: usize,
        /// The standard error from the regression's own residuals.
        regression_se: f64,
    },
    /// [`LocalWhittle`](crate::LocalWhittle).
    #[non_exhaustive]
    LocalWhittle {
        /// The taper.
        taper: Taper,
        /// Whether the sample mean was subtracted.
        demean: bool,
        /// The range searched.
        d_range: (f64, f64),
    },
    /// [`ExactLocalWhittle`](crate::ExactLocalWhittle).
    #[non_exhaustive]
    ExactLocalWhittle {
        /// How the mean was treated.
        mean: Mean,
        /// The range searched.
        d_range: (f64, f64),
    },
    /// [`TwoStepElw`](crate::TwoStepElw).
    #[non_exhaustive]
    TwoStepElw {
        /// The rule that chose among the minima.
        selection: Selection,
        /// The tapered estimate, when the rule starts from one.
        first_step: Option<f64>,
        /// The range searched.
        d_range: (f64, f64),
    },
    /// [`RescaledRange`](crate::RescaledRange).
    #[non_exhaustive]
    RescaledRange {
        /// Whether the small-sample correction was made.
        anis_lloyd: bool,
        /// The points regressed, and the bootstrap.
        scaling: Scaling,
    },
    /// [`Dfa`](crate::Dfa).
    #[non_exhaustive]
    Dfa {
        /// The degree of the polynomial removed from each window.
        order: usize,
        /// The points regressed, and the bootstrap.
        scaling: Scaling,
    },
    /// [`FgnWhittle`](crate::FgnWhittle).
    #[non_exhaustive]
    FgnWhittle {
        /// What the series was said to be.
        kind: SeriesKind,
    },
    /// [`FgnExact`](crate::FgnExact).
    #[non_exhaustive]
    FgnExact {
        /// What the series was said to be.
        kind: SeriesKind,
    },
}

impl Estimator {
    /// Which estimator it is.
    pub fn method(&self) -> MemoryMethod {
        match self {
            Self::Gph { .. } => MemoryMethod::Gph,
            Self::LocalWhittle { .. } => MemoryMethod::Lw,
            Self::ExactLocalWhittle { .. } => MemoryMethod::Elw,
            Self::TwoStepElw { .. } => MemoryMethod::Elw2,
            Self::RescaledRange { .. } => MemoryMethod::Rs,
            Self::Dfa { .. } => MemoryMethod::Dfa,
            Self::FgnWhittle { .. } => MemoryMethod::Whittle,
            Self::FgnExact { .. } => MemoryMethod::Fgn,
        }
    }

    /// What the series was said to be, if the estimator asks.
    pub fn kind(&self) -> Option<SeriesKind> {
        match self {
            Self::RescaledRange { scaling, .. } | Self::Dfa { scaling, .. } => Some(scaling.kind()),
            Self::FgnWhittle { kind } | Self::FgnExact { kind } => Some(*kind),
            _ => None,
        }
    }
}

impl fmt::Display for Estimator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gph { trim: 0, .. } => write!(f, "Log-periodogram regression (GPH)"),
            Self::Gph { trim, .. } => {
                write!(f, "Log-periodogram regression (GPH), lowest {trim} frequencies dropped")
            }
            Self::LocalWhittle { taper, demean, .. } => {
                write!(f, "Local Whittle, {taper}{}", if *demean { "" } else { ", not demeaned" })
            }
            Self::ExactLocalWhittle { mean, .. } => write!(f, "Exact local Whittle, {mean}"),
            Self::TwoStepElw { first_step: Some(start), .. } => {
                write!(f, "Two-step exact local Whittle, downhill from d = {start:.4}")
            }
            Self::TwoStepElw { .. } => write!(f, "Two-step exact local Whittle, lowest minimum"),
            Self::RescaledRange { anis_lloyd, .. } => {
                write!(
                    f,
                    "Rescaled range (R/S){}",
                    if *anis_lloyd { ", Anis-Lloyd corrected" } else { "" }
                )
            }
            Self::FgnWhittle { .. } => {
                write!(f, "Fractional Gaussian noise by Whittle's likelihood")
            }
            Self::FgnExact { .. } => {
                write!(f, "Fractional Gaussian noise by exact maximum likelihood")
            }
            Self::Dfa { order, .. } => write!(f, "Detrended fluctuation analysis, order {order}"),
        }
    }
}

/// An estimate of the memory parameter `d`. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct MemoryFit {
    pub(crate) estimator: Estimator,
    pub(crate) d: f64,
    pub(crate) se: f64,
    pub(crate) n: usize,
    pub(crate) bandwidth: Option<usize>,
    pub(crate) trend: usize,
    pub(crate) minima: Vec<Minimum>,
    pub(crate) warnings: Vec<Warning>,
    /// The bootstrap's estimation errors, where the interval comes from one.
    pub(crate) errors: Option<Distribution>,
}

impl MemoryFit {
    /// The estimate of `d`. It is never clamped to the stationary range.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// Its standard error.
    pub fn se(&self) -> f64 {
        self.se
    }

    /// The 95% confidence interval for `d`.
    pub fn interval(&self) -> Interval {
        self.interval_at(0.95).expect("0.95 is a probability")
    }

    /// The interval for `d` that covers with probability `confidence`, such as 0.99.
    ///
    /// # Errors
    /// `confidence` is not strictly between 0 and 1.
    pub fn interval_at(&self, confidence: f64) -> Result<Interval, InputError> {
        check::between("confidence", confidence, 0.0, 1.0)?;
        let Some(errors) = &self.errors else {
            return Ok(Interval::normal(self.d, self.se, confidence));
        };
        let tail = (1.0 - confidence) / 2.0;
        let (low, high) = (errors.quantile(tail)?.value(), errors.quantile(1.0 - tail)?.value());
        Ok(Interval::new(self.d - high, self.d - low, confidence))
    }

    /// The Hurst exponent, given what the series is. It has the standard error of `d`.
    pub fn hurst(&self, kind: SeriesKind) -> f64 {
        self.d + kind.hurst_offset()
    }

    /// The number of observations used.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The highest Fourier frequency used, for an estimator that works on frequencies.
    pub fn bandwidth(&self) -> Option<usize> {
        self.bandwidth
    }

    /// The degree of the polynomial trend removed; 0 for none.
    pub fn trend(&self) -> usize {
        self.trend
    }

    /// The estimator and its other settings.
    pub fn estimator(&self) -> &Estimator {
        &self.estimator
    }

    /// Every local minimum of the objective, by rising `d`; none for a regression.
    pub fn minima(&self) -> &[Minimum] {
        &self.minima
    }

    /// Reasons to doubt the estimate.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

/// What a search should say about its `chosen` minimum.
pub(crate) fn search_warnings(minima: &[Minimum], chosen: &Minimum) -> Vec<Warning> {
    let rivals = (minima.iter().filter(|minimum| minimum.at != chosen.at))
        .map(|rival| Warning::rival_optimum("d", rival.at, rival.objective - chosen.objective));
    chosen
        .on_boundary
        .then(|| Warning::boundary("d", chosen.at))
        .into_iter()
        .chain(rivals)
        .collect()
}

/// Requires a range for `d` that rises and lies within what the estimators can resolve.
pub(crate) fn check_d_range((low, high): (f64, f64)) -> Result<(), InputError> {
    check::parameter("d_range low", low, (-3.0..5.0).contains(&low), "at least -3 and below 5")?;
    let allowed = format_args!("above {low} and at most 5");
    check::parameter("d_range high", high, low < high && high <= 5.0, allowed)
}

impl fmt::Display for MemoryFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}", self.estimator)?;
        writeln!(f, "  d             {:.4}", self.d)?;
        writeln!(f, "  std. error    {:.4}", self.se)?;
        writeln!(f, "  95% interval  {}", self.interval())?;
        write!(f, "  observations  {}", self.n)?;
        if let Some(bandwidth) = self.bandwidth {
            write!(f, "\n  bandwidth     {bandwidth}")?;
        }
        if let Estimator::RescaledRange { scaling, .. } | Estimator::Dfa { scaling, .. } =
            &self.estimator
        {
            let (offset, d) = (scaling.kind().hurst_offset(), self.interval());
            let interval = Interval::new(d.lower() + offset, d.upper() + offset, d.confidence());
            write!(f, "\n  Hurst H       {:.4} {interval}, {scaling}", self.d + offset)?;
        }
        if let Estimator::FgnWhittle { kind } | Estimator::FgnExact { kind } = self.estimator {
            write!(f, "\n  Hurst H       {:.4}", self.hurst(kind))?;
        }
        if self.trend > 0 {
            write!(f, "\n  trend         degree {}", self.trend)?;
        }
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
