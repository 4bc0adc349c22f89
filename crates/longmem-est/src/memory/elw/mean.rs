use crate::sample::Sample;
use std::f64::consts::PI;
use std::fmt;

/// What the exact local Whittle estimator subtracts before differencing.
///
/// The truncated difference of a constant is not zero, so a level left in the series gives false
/// minima near `d = 0` and `d = 1`.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Mean {
    /// Shimotsu's (2010) blend: the sample mean for `d <= 1/2`, the first value for `d >= 3/4`,
    /// and between them the weight `(1 + cos(4 pi d)) / 2` on the sample mean. Valid for `d` in
    /// `(-1/2, 2)`.
    #[default]
    Estimate,
    /// The sample mean. Valid for `d` in `(-1/2, 3/4)`.
    Sample,
    /// The first value. Valid for `d` in `(0, 2)`.
    First,
    /// The first value, which is then left out of the sample, as in pyelw and LongMemoryTS.
    FirstDropped,
    /// A known mean. `Known(0.0)` is the estimator of Shimotsu and Phillips (2005).
    Known(f64),
}

/// Between these the weight of [`Mean::Estimate`] moves from the sample mean to the first value.
pub(super) const BLEND: (f64, f64) = (0.5, 0.75);

/// The weight of [`Mean::Estimate`] on the sample mean.
pub(crate) fn blend_weight(d: f64) -> f64 {
    (1.0 + (4.0 * PI * d.clamp(BLEND.0, BLEND.1)).cos()) / 2.0
}

/// The sample's difference of order `d`, about the blend of means at that order.
pub(crate) fn blended_difference(sample: &Sample, d: f64) -> Result<Vec<f64>, fracops::Error> {
    fracops::FracDiff::new(d)?
        .mean((1.0 - blend_weight(d)) * sample.values[0])
        .apply(&sample.values)
}

impl Mean {
    pub(super) fn valid_range(self) -> (f64, f64) {
        match self {
            Self::Estimate => (-0.5, 2.0),
            Self::Sample => (-0.5, 0.75),
            Self::First | Self::FirstDropped => (0.0, 2.0),
            Self::Known(_) => (f64::NEG_INFINITY, f64::INFINITY),
        }
    }
}

impl fmt::Display for Mean {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Estimate => write!(f, "mean estimated"),
            Self::Sample => write!(f, "sample mean subtracted"),
            Self::First => write!(f, "first value subtracted"),
            Self::FirstDropped => write!(f, "first value subtracted and dropped"),
            Self::Known(mean) => write!(f, "known mean {mean}"),
        }
    }
}
