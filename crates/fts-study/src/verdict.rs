//! The rule that leads from a series to its finding.

use crate::adjusted::Adjusted;
use crate::autoregression::Autoregression;
use crate::signs::{
    allowing_for_a_curve, allowing_for_dynamics, below_a_cycle, doubts, has, is_counter,
    rejects_true_memory,
};
use crate::{Error, rivals};
use fts_core::check;
use longmem_est::{Interval, MeanResult, MeanTest, Memory, MemoryFit, MemoryMethod, Warning};

pub(crate) const FEWEST: usize = 50;
/// Above this `d`, neither shifts nor a trend can be told from a wandering series.
pub(crate) const WANDERING: f64 = 0.75;
/// A trend must be this significant, since long memory makes weak ones by itself.
const TREND_LEVEL: f64 = 0.001;
/// An interval about 0 or 1 must stay this close to it, or it says too little.
const CLOSE: f64 = 0.4;

/// What kind of memory a series has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Finding {
    /// No long memory was detected.
    ShortMemory,
    /// `d` is above 0, and is not 1.
    LongMemory,
    /// `d` is below 0, as after too much differencing.
    Antipersistent,
    /// `d` cannot be told from 1.
    UnitRoot,
    /// What looks like memory comes from shifts or a trend.
    Spurious,
    /// The data do not decide.
    Unclear,
}

fts_core::names!(Finding {
    "short-memory" => ShortMemory,
    "long-memory" => LongMemory,
    "antipersistent" => Antipersistent,
    "unit-root" => UnitRoot,
    "spurious" => Spurious,
    "unclear" => Unclear,
});

impl Finding {
    fn of(interval: Interval) -> Self {
        match () {
            () if interval.contains(0.0) && interval.upper() < CLOSE => Self::ShortMemory,
            () if interval.contains(1.0) && interval.lower() > 1.0 - CLOSE => Self::UnitRoot,
            () if interval.contains(0.0) || interval.contains(1.0) => Self::Unclear,
            () if interval.upper() < 0.0 => Self::Antipersistent,
            () => Self::LongMemory,
        }
    }
}

/// A series' [`Finding`], with the estimate that it rests on.
///
/// 1. Up to five outliers or jumps, a season and a clear trend of degree up to 3 are removed.
/// 2. `d` is estimated by `elw2`, or by `lpw` if it rises with the bandwidth. Under a cycle of irregular
///    length, only the frequencies below it are used, and the next step is left out.
/// 3. If `lwlfc` finds no memory beside shifts, and either a few levels fit better than fractional noise
///    or two tests suggest shifts, the memory is spurious. With weaker signs it is unclear.
/// 4. Under short-run dynamics, an ARFIMA(1, d, 0) or (2, d, 0) that fits has the last word.
/// 5. The 95% interval decides.
///
/// The rule has no published source, and was checked by simulation.
#[derive(Debug, Clone)]
pub struct Verdict {
    pub(crate) finding: Finding,
    pub(crate) adjusted: Adjusted,
    pub(crate) settings: Memory,
    pub(crate) fit: MemoryFit,
    parametric: Option<Autoregression>,
    /// The default estimate on the series as it was given.
    pub(crate) plain: MemoryFit,
    pub(crate) trend: Option<MeanResult>,
    cycle: Option<f64>,
    pub(crate) shifts: Vec<usize>,
    pub(crate) warnings: Vec<Warning>,
}

impl Verdict {
    /// For evenly spaced values.
    ///
    /// # Errors
    /// `x` has fewer than 50 values, holds one that is not finite, or is constant or an exact curve.
    pub fn new(x: &[f64]) -> Result<Self, Error> {
        Self::at(x, &Vec::from_iter(0..x.len()))
    }

    /// For a series with gaps, whose values stand in these `rows`.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or there is not one row for each value, in rising order.
    pub fn at(x: &[f64], rows: &[usize]) -> Result<Self, Error> {
        check::varying("x", x, FEWEST)?;
        check::same_len("rows", rows.len(), x.len())?;
        if let Some(pair) = rows.windows(2).find(|pair| pair[1] <= pair[0]) {
            check::count("each of `rows`", pair[1], pair[0].saturating_add(1)..=usize::MAX)?;
        }
        if is_counter(x) {
            let reason = "it moves by equal steps, as a time or a counter does, so it has no memory to estimate";
            return Err(Error::unsupported(reason));
        }
        let plain = Memory::default().fit(x)?;
        let (adjusted, default) = Adjusted::new(x, rows, plain.clone())?;
        let (y, mut settings) = (&adjusted.values, adjusted.settings());
        let seems_long = default.interval().lower() > 0.0
            || !adjusted.jumps.is_empty() && plain.interval().lower() > 0.0;

        let trend = (MeanTest::new().trend(true).test_at(y, rows).ok())
            .filter(|test| test.p_value().is_some_and(|p_value| p_value < TREND_LEVEL));
        settings.trend = trend.as_ref().map(|_| 1);
        let fit = if trend.is_some() { settings.fit(y)? } else { default };
        let (settings, fit) = allowing_for_a_curve(settings, fit, y);
        let (trend, warnings) = (trend.filter(|_| settings.trend == Some(1)), doubts(x, &fit));
        let (cycle, narrow) = below_a_cycle(settings.clone(), &fit, y).unzip();
        let (settings, fit) = narrow.unwrap_or_else(|| allowing_for_dynamics(settings, fit, y));
        let (finding, shifts, parametric) = (Finding::of(fit.interval()), Vec::new(), None);
        let mut it = Self {
            finding,
            adjusted,
            settings,
            fit,
            parametric,
            plain,
            trend,
            cycle,
            shifts,
            warnings,
        };
        if cycle.is_none() {
            it.look_for_shifts();
        }
        it.try_autoregression();
        let is_explained = seems_long && (it.settings.trend.is_some() || !it.jumps().is_empty());
        if is_explained && matches!(it.finding, Finding::ShortMemory | Finding::Antipersistent) {
            it.finding = Finding::Spurious;
        }
        if it.has_season_left() {
            it.finding = Finding::Unclear;
        }
        Ok(it)
    }

    /// Whether a season remains among the frequencies used, which leaves no estimate to trust.
    pub(crate) fn has_season_left(&self) -> bool {
        let (n, m) = (self.adjusted().len() as f64, self.fit.bandwidth().unwrap_or(0) as f64);
        self.fit.seasonal_period().is_some_and(|period| n <= period * m)
    }

    fn look_for_shifts(&mut self) {
        if self.fit.interval().lower() <= 0.0 {
            return;
        }
        let shifts = rivals::shifts(self.adjusted()).unwrap_or_default();
        let is_testable = self.settings.method == MemoryMethod::Elw2 && self.fit.d() < WANDERING;
        let mut robust = self.adjusted.settings();
        (robust.method, robust.trend) = (MemoryMethod::Lwlfc, self.settings.trend);
        let Ok(beside_shifts) = robust.fit(self.adjusted()) else { return };
        let has_memory_left = beside_shifts.interval().lower() > 0.0;
        self.finding = match (shifts.is_empty(), has_memory_left) {
            (false, false) => Finding::Spurious,
            (false, true) => Finding::Unclear,
            (true, false) if is_testable => {
                match [has(&self.fit, "falls-with-bandwidth"), rejects_true_memory(&self.adjusted)]
                {
                    [true, true] => Finding::Spurious,
                    [false, false] => return,
                    _ => Finding::Unclear,
                }
            }
            (true, _) => return,
        };
        (self.settings, self.fit, self.shifts) = (robust, beside_shifts, shifts);
    }

    /// Where there are short-run dynamics, a model that fits them tells more than a few frequencies can.
    fn try_autoregression(&mut self) {
        let has_dynamics = match self.settings.method {
            _ if self.cycle.is_some() => true,
            MemoryMethod::Lpw => {
                self.fit.interval().upper() < 1.0 || self.finding == Finding::Unclear
            }
            MemoryMethod::Elw2 if self.finding == Finding::LongMemory && self.fit.d() < 1.0 => {
                self.settings.trend.is_none() && rivals::is_autoregressive(self.adjusted())
            }
            _ => false,
        };
        // A cycle with too few turns to show as a hump makes the series smoother than a random walk.
        let may_hide_a_cycle = self.finding != Finding::UnitRoot && self.fit.d() > 1.0;
        let fit = || Autoregression::fit(self.adjusted(), self.settings.trend);
        let model = (has_dynamics || may_hide_a_cycle).then(fit).flatten();
        let Some(model) = model.filter(|model| has_dynamics || model.has_cycle) else { return };
        let finding = Finding::of(model.interval);
        let adds_nothing = (self.finding, finding) == (Finding::ShortMemory, Finding::Unclear);
        if finding != self.finding && !adds_nothing {
            (self.finding, self.parametric) = (finding, Some(model));
        }
    }

    /// The estimate of `d` that the finding rests on.
    pub fn d(&self) -> f64 {
        self.parametric.map_or(self.fit.d(), |model| model.d)
    }

    /// Its 95% interval.
    pub fn interval(&self) -> Interval {
        self.parametric.map_or(self.fit.interval(), |model| model.interval)
    }

    /// The number of AR terms, if those come from an ARFIMA and not from [`fit`](Self::fit).
    pub fn ar_order(&self) -> Option<usize> {
        self.parametric.map(|model| model.order)
    }

    /// The finding.
    pub fn finding(&self) -> Finding {
        self.finding
    }

    /// The semiparametric estimate that suits the series best.
    pub fn fit(&self) -> &MemoryFit {
        &self.fit
    }

    /// The settings that give that estimate on the [`adjusted`](Self::adjusted) series.
    pub fn settings(&self) -> &Memory {
        &self.settings
    }

    /// The series without its outliers, jumps and season. It keeps any trend.
    pub fn adjusted(&self) -> &[f64] {
        &self.adjusted.values
    }

    /// The period of the season that was found and removed.
    pub fn season(&self) -> Option<f64> {
        self.adjusted.season.map(|season| season.period())
    }

    /// The usual length of an irregular cycle, below whose frequency `d` was estimated.
    pub fn cycle(&self) -> Option<f64> {
        self.cycle
    }

    /// The linear trend that was found and allowed for. The degree of a curve is among the
    /// [`settings`](Self::settings).
    pub fn trend(&self) -> Option<&MeanResult> {
        self.trend.as_ref()
    }

    /// The positions of the values that were replaced by the mean of their neighbours.
    pub fn outliers(&self) -> &[usize] {
        &self.adjusted.outliers
    }

    /// The position of the first value after each jump that was taken out.
    pub fn jumps(&self) -> &[usize] {
        &self.adjusted.jumps
    }

    /// The first position of each new level, if the series is best seen as white noise about a few levels.
    pub fn shifts(&self) -> &[usize] {
        &self.shifts
    }

    /// Doubts that the rule has not dealt with.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}
