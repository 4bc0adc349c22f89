//! Which estimator made a fit, and with what settings.

use crate::{Contamination, Mean, MemoryMethod, Scaling, Selection, Taper};
use std::fmt;

/// What a series is, which settles how its `d` relates to a Hurst exponent.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum SeriesKind {
    /// A stationary series, such as returns or river flows: `H = d + 1/2`.
    #[default]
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

/// The estimator behind a [`MemoryFit`](crate::MemoryFit), with the settings that it used.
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
    /// [`LocalPolynomialWhittle`](crate::LocalPolynomialWhittle).
    #[non_exhaustive]
    LocalPolynomialWhittle {
        /// The number of even powers in the polynomial.
        terms: usize,
        /// The range that the estimate was kept within.
        d_range: (f64, f64),
    },
    /// [`MixtureWhittle`](crate::MixtureWhittle).
    #[non_exhaustive]
    MixtureWhittle {
        /// The model.
        contamination: Contamination,
        /// The estimate of `a`; `None` if the long memory has no weight.
        noise_ratio: Option<f64>,
        /// The estimate of `b`; `None` if the long memory has no weight.
        shift_ratio: Option<f64>,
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
            Self::LocalPolynomialWhittle { .. } => MemoryMethod::Lpw,
            Self::MixtureWhittle { contamination, .. } => match contamination {
                Contamination::Noise => MemoryMethod::Lwn,
                Contamination::Shifts => MemoryMethod::Lwlfc,
                Contamination::Both => MemoryMethod::Lwplfc,
            },
        }
    }

    /// The number of polynomial terms, if the estimator has them.
    pub fn terms(&self) -> Option<usize> {
        if let Self::LocalPolynomialWhittle { terms, .. } = self { Some(*terms) } else { None }
    }

    /// The size of the added noise beside the long memory, if the estimator is a mixture.
    pub fn noise_ratio(&self) -> Option<f64> {
        if let Self::MixtureWhittle { noise_ratio, .. } = self { *noise_ratio } else { None }
    }

    /// The size of the level shifts beside the long memory, if the estimator is a mixture.
    pub fn shift_ratio(&self) -> Option<f64> {
        if let Self::MixtureWhittle { shift_ratio, .. } = self { *shift_ratio } else { None }
    }

    /// The points regressed, if the estimator regresses a statistic on the scale.
    pub fn scaling(&self) -> Option<&Scaling> {
        match self {
            Self::RescaledRange { scaling, .. } | Self::Dfa { scaling, .. } => Some(scaling),
            _ => None,
        }
    }

    /// What the series was said to be, if the estimator asks.
    pub fn kind(&self) -> Option<SeriesKind> {
        match self {
            Self::FgnWhittle { kind } | Self::FgnExact { kind } => Some(*kind),
            _ => self.scaling().map(Scaling::kind),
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
            Self::LocalPolynomialWhittle { terms, .. } => {
                write!(f, "Local polynomial Whittle, to the power {}", 2 * terms)
            }
            Self::MixtureWhittle { contamination, .. } => f.write_str(match contamination {
                Contamination::Noise => "Local Whittle with added noise",
                Contamination::Shifts => "Local Whittle with level shifts",
                Contamination::Both => "Local Whittle with added noise and level shifts",
            }),
        }
    }
}
