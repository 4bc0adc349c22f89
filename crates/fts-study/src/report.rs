//! All that is worth knowing of one series.

use crate::signs::qu;
use crate::verdict::WANDERING;
use crate::{Error, Model, Part, Verdict, part};
use longmem_est::{Autocorrelations, Memory, MemoryFit, MemoryMethod, TestResult};

/// The estimators that are set side by side.
const METHODS: [MemoryMethod; 5] = [
    MemoryMethod::Elw2,
    MemoryMethod::Gph,
    MemoryMethod::Lpw,
    MemoryMethod::Lwn,
    MemoryMethod::Lwlfc,
];

/// The [`Verdict`] on a series, the evidence around it, and a model. Its `Display` is the findings in
/// words.
#[derive(Debug, Clone)]
pub struct Report {
    data: Vec<f64>,
    verdict: Verdict,
    autocorrelations: Autocorrelations,
    estimates: Vec<(MemoryMethod, MemoryFit)>,
    across_bandwidths: Vec<MemoryFit>,
    qu: Part<TestResult>,
    model: Part<Model>,
}

impl Report {
    /// For evenly spaced values.
    ///
    /// # Errors
    /// As for [`Verdict::new`].
    pub fn new(x: &[f64]) -> Result<Self, Error> {
        Self::at(x, &Vec::from_iter(0..x.len()))
    }

    /// For a series with gaps, whose values stand in these `rows`.
    ///
    /// # Errors
    /// As for [`Verdict::at`].
    pub fn at(x: &[f64], rows: &[usize]) -> Result<Self, Error> {
        let verdict = Verdict::at(x, rows)?;
        let (y, trend) = (verdict.adjusted(), verdict.settings.trend);
        let with = |method: MemoryMethod| {
            let mut settings = Memory::new(method);
            (settings.season, settings.trend) = (verdict.adjusted.season, trend);
            settings
        };
        let is_valid = |method: &&MemoryMethod| match method {
            method if **method == verdict.settings.method => true,
            MemoryMethod::Gph | MemoryMethod::Lwlfc => verdict.d() < WANDERING,
            MemoryMethod::Lwn => {
                verdict.interval().lower() > 0.0 && verdict.interval().upper() < 1.0
            }
            _ => true,
        };
        let lags = (x.len() / 4).min(100);
        Ok(Self {
            data: x.to_vec(),
            autocorrelations: Autocorrelations::adjusted(
                y,
                lags,
                trend.unwrap_or(0),
                verdict.adjusted.season,
            )?,
            estimates: METHODS
                .iter()
                .filter(is_valid)
                .filter_map(|&method| Some((method, with(method).fit(y).ok()?)))
                .collect(),
            across_bandwidths: with(MemoryMethod::Elw2).across_bandwidths(y)?,
            qu: part(qu(&verdict.adjusted).test(y)),
            model: Model::new(&verdict, rows),
            verdict,
        })
    }

    /// The series as it was given.
    pub fn data(&self) -> &[f64] {
        &self.data
    }

    /// The finding, and what was allowed for.
    pub fn verdict(&self) -> &Verdict {
        &self.verdict
    }

    /// Those of the adjusted series, about any trend.
    pub fn autocorrelations(&self) -> &Autocorrelations {
        &self.autocorrelations
    }

    /// The default estimate of `d`, that of GPH, and those robust to dynamics, noise and shifts, where
    /// they hold for such a `d`.
    pub fn estimates(&self) -> &[(MemoryMethod, MemoryFit)] {
        &self.estimates
    }

    /// The default estimate at a range of bandwidths.
    pub fn across_bandwidths(&self) -> &[MemoryFit] {
        &self.across_bandwidths
    }

    /// Qu's test of true against spurious memory.
    pub fn qu(&self) -> &Part<TestResult> {
        &self.qu
    }

    /// The ARFIMA, of the series without its outliers and jumps.
    pub fn model(&self) -> &Part<Model> {
        &self.model
    }
}
