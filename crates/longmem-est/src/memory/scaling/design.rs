//! The scales, the polynomial and the kind of series, for MFDFA and DCCA.

use super::windows::Windows;
use super::{checked_scales, default_scales, slope};
use crate::sample::Sample;
use crate::{Error, Season, SeriesKind, Warning};
use fts_core::check;
use fts_core::detrend::MAX_DEGREE;

/// The settings that MFDFA and DCCA share.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Design {
    pub(crate) kind: SeriesKind,
    pub(crate) order: usize,
    pub(crate) scales: Option<Vec<usize>>,
    pub(crate) season: Option<Season>,
}

impl Design {
    const MIN_LEN: usize = 100;
    const SMALLEST_DEFAULT: usize = 16;

    pub(crate) fn new(kind: SeriesKind) -> Self {
        Self { kind, order: 1, scales: None, season: None }
    }

    /// The series as given, and its increments if it is a path.
    pub(crate) fn samples(&self, x: &[f64]) -> Result<(Sample, Option<Sample>), Error> {
        check::min_len("x", x.len(), Self::MIN_LEN)?;
        let sample = Sample::adjusted(x, 0, self.season)?;
        let increments =
            (self.kind == SeriesKind::Path).then(|| sample.increments()).transpose()?;
        Ok((sample, increments))
    }

    /// A warning if the mean `variances` at the `scales` grow as those of the other kind of series.
    pub(crate) fn doubt_of_kind(&self, scales: &[usize], variances: &[f64]) -> Option<Warning> {
        // Volatility reaches 1.1 as increments, and a random walk gives 1.5.
        let hurst =
            slope(scales, &Vec::from_iter(variances.iter().map(|variance| variance.ln() / 2.0)));
        match self.kind {
            SeriesKind::Increments => Warning::doubt(
                "hurst-at-end",
                hurst > 1.3,
                "H is far above 1, so the series looks like a path; use --kind path",
            ),
            SeriesKind::Path => Warning::doubt(
                "hurst-at-end",
                hurst < 0.05,
                "H is near 0, so the series looks like increments; use --kind increments",
            ),
        }
    }

    /// The scales for a series of `len` values, and their windows.
    pub(crate) fn windows(&self, len: usize) -> Result<(Vec<usize>, Vec<Windows>), Error> {
        check::count("order", self.order, 1..=MAX_DEGREE)?;
        check::min_len("x", len, Self::MIN_LEN)?;
        let n = len - usize::from(self.kind == SeriesKind::Path);
        let scales =
            self.scales.clone().unwrap_or_else(|| default_scales(Self::SMALLEST_DEFAULT, n));
        let scales = checked_scales(scales, self.order + 2, n)?;
        let windows = scales.iter().map(|&scale| Windows::new(scale, self.order)).collect();
        Ok((scales, windows))
    }
}

/// The setters of a settings type that has the field `design`.
macro_rules! design_setters {
    () => {
        /// Sets the degree of each window's polynomial.
        #[must_use]
        pub fn order(mut self, order: usize) -> Self {
            self.design.order = order;
            self
        }

        /// Sets the lengths of the windows.
        #[must_use]
        pub fn scales(mut self, scales: &[usize]) -> Self {
            self.design.scales = Some(scales.to_vec());
            self
        }

        crate::season::season_setter!(design);
    };
}
pub(crate) use design_setters;
