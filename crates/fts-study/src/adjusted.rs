//! A series without the outliers, jumps and season that would upset an estimate of its memory.

use crate::Error;
use fts_core::{check, moments};
use longmem_est::{Memory, MemoryFit, Season, Warning};

/// More outliers and jumps than this are the nature of the series.
const MOST_MENDED: usize = 5;
/// A value is an outlier, and no jump, if the next change undoes this share of the one before.
const UNDONE: f64 = 0.3;

#[derive(Debug, Clone)]
pub(crate) struct Adjusted {
    /// With the season, but without outliers and jumps.
    pub(crate) mended: Vec<f64>,
    /// Without the season too.
    pub(crate) values: Vec<f64>,
    pub(crate) season: Option<Season>,
    pub(crate) outliers: Vec<usize>,
    pub(crate) jumps: Vec<usize>,
}

/// The period of any season. Closing up gaps would shorten it, so they are bridged by straight lines.
fn period(x: &[f64], rows: &[usize], closed_up: &MemoryFit) -> Option<f64> {
    if !(x.len()..4 * x.len()).contains(&(rows[rows.len() - 1] - rows[0])) {
        return closed_up.seasonal_period();
    }
    let bridged = x.windows(2).zip(rows.windows(2)).flat_map(|(ends, rows)| {
        let steps = rows[1] - rows[0];
        (0..steps).map(move |step| ends[0] + (ends[1] - ends[0]) * (step as f64 / steps as f64))
    });
    Memory::default().fit(&Vec::from_iter(bridged.chain([x[x.len() - 1]]))).ok()?.seasonal_period()
}

impl Adjusted {
    /// Takes the default estimate on `x`, and gives that on the result.
    pub(crate) fn new(
        x: &[f64],
        rows: &[usize],
        mut fit: MemoryFit,
    ) -> Result<(Self, MemoryFit), Error> {
        // This covers the later checks too, which would otherwise be skipped for want of memory.
        check::room("x", 40 * x.len())?;
        let (outliers, jumps) = Default::default();
        let mut it = Self { mended: x.to_vec(), values: x.to_vec(), season: None, outliers, jumps };
        loop {
            let outlier = fit.warnings().iter().find_map(|warning| match warning {
                Warning::Outlier { index, .. } => Some(*index),
                _ => None,
            });
            let mut next = it.clone();
            if let Some(index) =
                outlier.filter(|_| it.outliers.len() + it.jumps.len() < MOST_MENDED)
            {
                next.mend(index);
            } else if it.season.is_none()
                && let Some(period) = period(&it.values, rows, &fit)
            {
                next.season = Some(Season::new(period));
            } else {
                it.outliers.sort_unstable();
                it.jumps.sort_unstable();
                return Ok((it, fit));
            }
            // If nothing would be left of the series, it stays as it is, with its warning.
            match next.remove_season(rows).and_then(|()| next.estimate()) {
                Ok(better) => (it, fit) = (next, better),
                Err(_) => return Ok((it, fit)),
            }
        }
    }

    pub(crate) fn settings(&self) -> Memory {
        let mut settings = Memory::default();
        settings.season = self.season;
        settings
    }

    /// What was removed for the season at the place of `row` in the cycle, if any value stands there.
    pub(crate) fn seasonal_effect(&self, row: usize, rows: &[usize]) -> Option<f64> {
        let season = self.season?;
        let at = rows.iter().rposition(|&other| season.class(other) == season.class(row))?;
        Some(self.mended[at] - self.values[at])
    }

    fn estimate(&self) -> Result<MemoryFit, Error> {
        self.settings().fit(&self.values)
    }

    fn remove_season(&mut self, rows: &[usize]) -> Result<(), Error> {
        self.values.clone_from(&self.mended);
        if let Some(season) = &mut self.season {
            (self.values, *season) = Season::new(season.period()).remove_at(&self.mended, rows)?;
        }
        Ok(())
    }

    fn mend(&mut self, at: usize) {
        let (x, last) = (&self.values, self.values.len() - 1);
        let (before, after) =
            (x[if at == 0 { 1 } else { at - 1 }], x[if at == last { last - 1 } else { at + 1 }]);
        let (rise, fall) = (x[at] - before, x[at] - after);
        if fall / rise > UNDONE {
            self.mended[at] -= (rise + fall) / 2.0;
            return self.outliers.push(at);
        }
        // The earlier values move, so that forecasts start from the present level.
        let shifted = |size: f64| {
            Vec::from_iter(x.iter().enumerate().map(|(t, x)| if t < at { x + size } else { *x }))
        };
        // The means of the two sides measure a jump best, but only where the series has a mean.
        let between_means = moments::mean(&x[at..]) - moments::mean(&x[..at]);
        let has_mean = self.settings().fit(&shifted(between_means)).is_ok_and(|fit| fit.d() < 0.5);
        self.mended[..at]
            .iter_mut()
            .for_each(|value| *value += if has_mean { between_means } else { rise });
        self.jumps.push(at);
    }
}
