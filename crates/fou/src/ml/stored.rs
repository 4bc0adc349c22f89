//! A fit made again from its keys, with no search.

use super::{FEWEST, FouMl, FouMlFit, FouPeak, NoiseTest};
use crate::{Error, Interval};
use fts_core::check;
use fts_core::stored::Remarks;
use serde::Deserialize;

#[derive(Debug, Deserialize)]
struct Intervals {
    hurst: Option<[f64; 2]>,
    kappa: Option<[f64; 2]>,
}

/// The keys of a [`FouMlFit`].
#[derive(Debug, Deserialize)]
pub struct StoredFou {
    loglik: f64,
    maxima: Vec<FouPeak>,
    intervals: Intervals,
    noise_test: Option<NoiseTest>,
    estimated_on: usize,
    #[serde(flatten)]
    remarks: Remarks,
}

impl StoredFou {
    /// The fit that these `settings` gave for `x`.
    ///
    /// # Errors
    /// The parts do not belong together.
    pub fn restore(self, settings: FouMl, x: &[f64]) -> Result<FouMlFit, Error> {
        check::min_len("maxima", self.maxima.len(), 1)?;
        check::min_len("x", x.len(), FEWEST)?;
        let interval =
            |ends: Option<[f64; 2]>| ends.map(|[lower, upper]| Interval::new(lower, upper, 0.95));
        Ok(FouMlFit {
            settings,
            maxima: self.maxima,
            intervals: [self.intervals.hurst, self.intervals.kappa].map(interval),
            noise_test: self.noise_test,
            warnings: self.remarks.warnings(),
            data: x.into(),
            loglik: self.loglik,
            estimated_on: self.estimated_on,
        })
    }
}
