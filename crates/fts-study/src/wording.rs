//! The findings in plain words.

use crate::{Finding, JointReport, Report, Verdict};
use fcvar::FcvarFit;
use fts_core::format::number;
use longmem_est::MemoryMethod;
use std::fmt;

/// Rows as the libraries name them, which the program and Python turn into dates.
fn places(rows: &[usize]) -> String {
    Vec::from_iter(rows.iter().map(|index| format!("row {} (index {index})", index + 1))).join(", ")
}

/// A forecaster of a backtest, as a sentence names it.
#[doc(hidden)]
pub fn forecaster(name: &str) -> &str {
    match name {
        "last" => "the last value",
        "last_season" => "a season ago",
        "mean" => "the mean",
        "ar1" => "AR(1)",
        "har" => "HAR",
        _ => "ARFIMA",
    }
}

impl Verdict {
    /// The finding, in a few words.
    pub fn headline(&self) -> &'static str {
        let interval = self.interval();
        match self.finding {
            Finding::ShortMemory => "No long memory was detected",
            Finding::LongMemory if interval.lower() > 1.0 => "More persistent than a random walk",
            Finding::LongMemory if interval.lower() < 0.5 && self.settings.trend.is_some() => {
                "Long memory about a trend"
            }
            Finding::LongMemory if interval.upper() < 0.5 => "Long memory, and stationary",
            Finding::LongMemory if interval.lower() >= 0.5 => "Long memory, and not stationary",
            Finding::LongMemory => "Long memory, on the edge of stationarity",
            Finding::Antipersistent => "Antipersistent",
            Finding::UnitRoot => "A unit root, like a random walk",
            Finding::Spurious if self.settings.method == MemoryMethod::Lwlfc => {
                match self.shifts.is_empty() {
                    true => "The apparent memory comes from shifts, or from a trend of some shape",
                    false => "The apparent memory comes from shifts in the level",
                }
            }
            Finding::Spurious if self.settings.trend.is_some() => {
                "The apparent memory comes from a trend"
            }
            Finding::Spurious => "The apparent memory comes from a jump",
            Finding::Unclear => "The data do not decide",
        }
    }

    /// What the finding means, and how sure it is.
    fn meaning(&self) -> String {
        let (interval, plain) = (self.interval(), self.plain.d());
        let (lower, upper) = (interval.lower(), interval.upper());
        match self.finding {
            Finding::ShortMemory => format!("Shocks seem to fade quickly, as in a stationary ARMA model, though memory up to d = {upper:.2} cannot be ruled out."),
            Finding::LongMemory if lower > 1.0 => "The series is not stationary, and even its changes have long memory.".into(),
            Finding::LongMemory if upper < 0.5 => "Shocks fade slowly, so averages are far less precise than the usual formulas say.".into(),
            Finding::LongMemory if lower >= 0.5 => "Shocks fade in the end, but so slowly that the series has no fixed mean or variance.".into(),
            Finding::LongMemory => "Shocks fade slowly. The interval holds 0.5, so the data cannot say whether the series is stationary.".into(),
            Finding::Antipersistent => "Rises tend to be undone by falls. That is often the mark of a series that was differenced once too often.".into(),
            Finding::UnitRoot => "Shocks seem to last for good, so the series is not stationary. Its changes are.".into(),
            Finding::Spurious if !self.shifts.is_empty() => format!("A plain estimate gives d = {plain:.2}, but white noise about a few levels fits the series better than long memory does."),
            Finding::Spurious => format!("A plain estimate gives d = {plain:.2}, but that cause explains it with no need of long memory."),
            Finding::Unclear if self.has_season_left() => "A season remains among the frequencies that the estimate uses, so it cannot be trusted.".into(),
            Finding::Unclear if self.cycle().is_some() => format!("A plain estimate gives d = {plain:.2}, but that reflects a cycle, and the series holds too few turns of it to show what memory lies beyond."),
            Finding::Unclear if !self.shifts.is_empty() => "Shifts in the level explain the series best, yet the estimate that allows for them still finds memory.".into(),
            Finding::Unclear if self.settings.method == MemoryMethod::Lwlfc => format!("A plain estimate gives d = {plain:.2}, but one of two checks suggests shifts in the level, and beside shifts there may be no memory at all."),
            Finding::Unclear => "The interval is too wide to say what kind of series this is. More rows would narrow it.".into(),
        }
    }

    /// What was found and allowed for, a sentence each.
    pub fn allowances(&self) -> Vec<String> {
        let listed = |rows: &[usize], what: &str| {
            (!rows.is_empty()).then(|| format!("{what} {}.", places(rows)))
        };
        let sentences = [
            self.season().map(|period| format!("A season of {period} rows was found and removed.")),
            self.cycle().map(|period| format!("A cycle of irregular length, about {period} rows, was found, and d is the memory over longer spans.")),
            self.trend().map(|trend| format!("A trend of {} a row was found, and d is the memory about it.", number(trend.estimate()))),
            self.settings.trend.filter(|&degree| degree > 1).map(|degree| format!("A curved trend of degree {degree} was found, and d is the memory about it.")),
            listed(self.outliers(), "The mean of its neighbours took the place of an outlier at"),
            listed(self.jumps(), "A jump in the level was taken out at"),
            listed(self.shifts(), "The level seems to shift at"),
            self.ar_order().map(|order| format!("Short-run dynamics could explain much of the persistence, so the estimate is that of an ARFIMA({order}, d, 0), which allows for both.")),
            (self.settings.method == MemoryMethod::Lpw && self.ar_order().is_none()).then(|| "The estimate rises with the bandwidth, as under short-run dynamics, so one that is robust to them was used.".into()),
        ];
        sentences.into_iter().flatten().collect()
    }

    /// The estimate, its meaning and the [`allowances`](Self::allowances).
    pub fn conclusions(&self) -> Vec<String> {
        let (d, interval) = (self.d(), self.interval());
        let estimate = format!(
            "The memory is d = {d:.2}, with a 95% interval from {:.2} to {:.2}.",
            interval.lower(),
            interval.upper()
        )
        .replace("-0.00", "0.00");
        [vec![estimate, self.meaning()], self.allowances()].concat()
    }
}

impl Report {
    /// The verdict's conclusions, and then how well the model forecasts.
    pub fn conclusions(&self) -> Vec<String> {
        let forecasts = self.model().as_ref().ok().and_then(|model| {
            let (own, rivals) = model.backtest.as_ref().ok()?.models().split_first()?;
            let errors = rivals.iter().filter_map(|rival| Some((rival.rmse()[0]?, rival)));
            let (error, best) = errors.min_by(|a, b| a.0.total_cmp(&b.0))?;
            let gain =
                Some(100.0 * (1.0 - own.rmse()[0]? / error)).filter(|gain| gain.is_finite())?;
            let is_clear = best.p_value()[0].is_some_and(|p_value| p_value < 0.05);
            let rival = match best.name() {
                "har" => "HAR, a regression on recent means",
                name => forecaster(name),
            };
            let how = match gain {
                _ if !is_clear || gain.abs() < 0.1 => "cannot be told from".into(),
                gain if gain >= 0.0 => format!("are {:.1}% smaller than", gain.min(99.9)),
                gain => format!("are {:.1}% larger than", -gain),
            };
            Some(format!(
                "One row ahead, the chosen ARFIMA's errors {how} those of the best simple rival, {rival}."
            ))
        });
        self.verdict().conclusions().into_iter().chain(forecasts).collect()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.\n  {}", self.verdict().headline(), self.conclusions().join("\n  "))?;
        self.verdict().warnings().iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}

fn relations(count: usize) -> String {
    match count {
        0 => "no long-run relation".into(),
        1 => "one long-run relation".into(),
        _ => format!("{count} long-run relations"),
    }
}

impl JointReport {
    /// Why the FCVAR of the chosen rank cannot be trusted.
    fn doubt_of(&self, fit: &FcvarFit) -> Option<String> {
        /// The FCVAR's `d` may be this far from the series' own.
        const NEAR: f64 = 0.3;
        let of_table = self.rank_tests().iter().flat_map(|table| table.warnings());
        if of_table.chain(fit.warnings()).any(|warning| warning.code() == "too-few-rows") {
            return Some("there are too few rows for so many series".into());
        }
        if fit.warnings().iter().any(|warning| warning.code() == "unstable") {
            return Some("that model is not stable".into());
        }
        let own = self.equal_d().as_ref().ok()?.long_run().mean_d();
        ((fit.d() - own).abs() > NEAR)
            .then(|| format!("its d of {:.2} is far from the series' own", fit.d()))
    }

    /// The findings, a sentence each.
    pub fn conclusions(&self) -> Vec<String> {
        let equal = match self.equal_d() {
            Ok(test) if test.p_value() < 0.05 => "The series differ in their memory, so what follows, which takes it as equal, is in doubt.".into(),
            Ok(test) => format!("The series may share one d, of about {:.2}.", test.long_run().mean_d()),
            Err(reason) => format!("Equal memory was not tested: {reason}."),
        };
        let rank = match self.rank() {
            Ok(fit) => format!(
                "Their low frequencies show {} with less memory than the series have.",
                relations(fit.confirmed_rank())
            ),
            Err(reason) => format!("The rank was not estimated: {reason}."),
        };
        let fcvar = match (self.fcvar(), self.rank_tests()) {
            (Some((rank, fit)), _) if let Some(doubt) = self.doubt_of(fit) => format!(
                "The FCVAR's tests choose the rank {rank}, but {doubt}, so give that little weight."
            ),
            (Some((rank, fit)), _) if rank == fit.model().series() => {
                "The FCVAR's tests find full rank, so they see no common trend.".into()
            }
            (Some((0, _)), _) => format!("The FCVAR's tests find {}.", relations(0)),
            (Some((rank, fit)), _) => format!(
                "The FCVAR's tests find {}. With {} it puts the memory there at {:.2}, against the series' {:.2}, figures that can move much with the lags.",
                relations(rank),
                match fit.lags() {
                    1 => "one lag".into(),
                    lags => format!("{lags} lags"),
                },
                fit.d() - fit.b(),
                fit.d()
            ),
            (None, Ok(_)) => {
                "The FCVAR's tests lack a p-value that they need to choose a rank.".into()
            }
            (None, Err(reason)) => format!("No FCVAR was fitted: {reason}."),
        };
        vec![equal, rank, fcvar]
    }
}

impl fmt::Display for JointReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "The series together.\n  {}", self.conclusions().join("\n  "))
    }
}
