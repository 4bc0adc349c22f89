//! Each warning as a sentence that says what was seen and what to do.
//!
//! The program and Python look for `row R (index I)` and `column K:` in these sentences, and put the
//! user's own dates and names in their place.

use super::Warning;
use std::fmt;

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stored { message, .. } => f.write_str(message),
            Self::RivalOptimum { parameter, value, gap } => write!(
                f,
                "the objective has another optimum at {parameter} = {value:.4}, {} by {:.4}; \
                 check that the estimate holds under other settings",
                if *gap < 0.0 { "better" } else { "worse" },
                gap.abs()
            ),
            Self::Boundary { parameter: "d - b", .. } => write!(
                f,
                "the estimate lies on the constraint d >= b; impose d = b, or allow b above d"
            ),
            Self::Boundary { parameter, value } => write!(
                f,
                "{parameter} = {value} is at the end of the range searched, and the answer may lie \
                 beyond it; widen the range"
            ),
            Self::RivalPeak { d, b, gap } => write!(
                f,
                "the likelihood has another peak at d = {d:.4}, b = {b:.4}, {} by {:.2}; surplus \
                 lags cause such peaks, so try fewer or bound d",
                if *gap < 0.0 { "higher" } else { "lower" },
                gap.abs()
            ),
            Self::DoubtfulAssumption { reason, .. } => f.write_str(reason),
            Self::NotConverged => {
                write!(f, "the iteration did not converge; the model may be barely identified")
            }
            Self::SingularHessian => write!(
                f,
                "the Hessian is singular, so some standard errors are absent; use likelihood-ratio tests"
            ),
            Self::NotIdentified { parameter } => {
                write!(f, "{parameter} does not enter this model, so its value means nothing")
            }
            Self::Unstable => {
                write!(
                    f,
                    "the fitted model is not stable; try another rank or number of lags, or a higher lower bound for d"
                )
            }
            Self::ZeroRange { days, first } => write!(
                f,
                "{days} days have high = low, the first at index {first}; if they are holidays or \
                 copies of the close, drop them"
            ),
            Self::PValueBound { bound, smaller } => {
                let side = if *smaller { "smaller" } else { "larger" };
                write!(f, "the true p-value is {side} than the {bound:.2e} reported")
            }
            Self::Seasonal { period, removed: None } => write!(
                f,
                "the series has a season of period {period}, which distorts the result; remove its \
                 means with --season {period}"
            ),
            Self::Seasonal { period, removed: Some(removed) } if is_harmonic(*period, *removed) => {
                write!(
                    f,
                    "a cycle of period {period} remains after --season {removed}, so the season changes \
                 over time or rows are absent; try logarithms, or a shorter stretch"
                )
            }
            Self::Seasonal { period, removed: Some(removed) } => write!(
                f,
                "a season of period {period} remains after --season {removed}; try --season {period}, \
                 or a period that is a multiple of both"
            ),
            Self::Cycle { period, bandwidth } => write!(
                f,
                "the series has a cycle of irregular length, about {period} rows, which passes for \
                 memory; estimate d below it, by the default method with --bandwidth {bandwidth}"
            ),
            Self::BandwidthDrift { narrow, wide } => {
                let rises = wide.1 > narrow.1;
                write!(
                    f,
                    "d {} with the bandwidth, from {:.2} at {} frequencies to {:.2} at {} by local Whittle; ",
                    if rises { "rises" } else { "falls" },
                    narrow.1,
                    narrow.0,
                    wide.1,
                    wide.0
                )?;
                f.write_str(match rises {
                    true => "short-run dynamics do that, so estimate d by --method lpw, or lower the --bandwidth",
                    false => "added noise does that (try --method lwn), and so do level shifts or a trend \
                              (--method lwlfc, or `fts test qu`). The data can hardly tell which, and the \
                              wrong cure is worse than none",
                })
            }
            Self::Outlier { index } => write!(
                f,
                "an outlier or a jump at row {} (index {index}) dwarfs the other changes, and can \
                 decide the result alone; check that value, and mend or drop it",
                index + 1
            ),
            Self::RemainingMemory { d, order, mean } => write!(
                f,
                "the difference passes the ADF test but keeps a memory of {d:.2}, so it is not \
                 stationary; --d {order} --mean {mean} would bring that below 1/2"
            ),
            Self::IdleLag { d, rank } => write!(
                f,
                "the lag is not significant, and a surplus lag makes a false twin of the peak; without it {}d = {d:.4}. \
                 Use --lags 0, or let --lags auto decide",
                rank.map_or(String::new(), |rank| format!("the rank is {rank} and "))
            ),
            Self::WarmUp { early, len } => write!(
                f,
                "{early} of the {len} values come before the window is full; raise the threshold, \
                 or lower the width"
            ),
            Self::OutsideTheory { parameter, low: f64::NEG_INFINITY, high, advice } => {
                write!(f, "the theory holds only for {parameter} below {high}; {advice}")
            }
            Self::OutsideTheory { parameter, low, high: f64::INFINITY, advice } => {
                write!(f, "the theory holds only for {parameter} above {low}; {advice}")
            }
            Self::OutsideTheory { parameter, low, high, advice } => write!(
                f,
                "the theory holds only for {parameter} between {low} and {high}; {advice}"
            ),
        }
    }
}

/// Whether a cycle of `period` fits about a whole number of times into one of `season`.
fn is_harmonic(period: f64, season: f64) -> bool {
    let times = season / period;
    times > 0.5 && (times - times.round()).abs() < 0.15
}
