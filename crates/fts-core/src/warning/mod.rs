//! The doubts that a result may carry.

mod wording;

/// A reason to look twice at a result. It is printed with the result's summary.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// The objective has another local optimum besides the one reported.
    #[non_exhaustive]
    RivalOptimum {
        /// The parameter searched.
        parameter: &'static str,
        /// The parameter's value at the rival.
        value: f64,
        /// How much worse the rival's objective is; negative if it is better.
        gap: f64,
    },
    /// The estimate lies at an end of the range searched.
    #[non_exhaustive]
    Boundary {
        /// The parameter searched.
        parameter: &'static str,
        /// The end of its range.
        value: f64,
    },
    /// The estimate lies where the estimator's theory does not hold.
    #[non_exhaustive]
    OutsideTheory {
        /// The parameter estimated.
        parameter: &'static str,
        /// The lower end of the range where the theory holds.
        low: f64,
        /// The upper end.
        high: f64,
        /// What to do instead.
        advice: &'static str,
    },
    /// The likelihood in `(d, b)` has another peak close to the one reported.
    #[non_exhaustive]
    RivalPeak {
        /// The `d` of the other peak.
        d: f64,
        /// The `b` of the other peak.
        b: f64,
        /// How much lower its log-likelihood is; negative if it is higher.
        gap: f64,
    },
    /// An assumption of the method looks doubtful for these data.
    #[non_exhaustive]
    DoubtfulAssumption {
        /// Which assumption; see [`Warning::code`].
        code: &'static str,
        /// What was seen, and what to do.
        reason: &'static str,
    },
    /// An iteration stopped at its limit.
    NotConverged,
    /// The Hessian is singular or indefinite, so some standard errors are absent.
    SingularHessian,
    /// The likelihood does not depend on a parameter.
    #[non_exhaustive]
    NotIdentified {
        /// The parameter.
        parameter: &'static str,
    },
    /// The fitted model is explosive, or has more unit roots than its rank implies.
    Unstable,
    /// Some days have the same high and low.
    #[non_exhaustive]
    ZeroRange {
        /// How many.
        days: usize,
        /// The first, from 0.
        first: usize,
    },
    /// A p-value is the end of a table or of a simulation's reach; the true one lies beyond it.
    #[non_exhaustive]
    PValueBound {
        /// The p-value reported.
        bound: f64,
        /// Whether the true one is smaller.
        smaller: bool,
    },
    /// The periodogram has the peaks of a season.
    #[non_exhaustive]
    Seasonal {
        /// The length of the season, in rows.
        period: f64,
        /// The length of a season whose means had been removed.
        removed: Option<f64>,
    },
    /// The periodogram has the broad hump of a cycle of irregular length.
    #[non_exhaustive]
    Cycle {
        /// The usual length of the cycle, in rows.
        period: f64,
        /// A number of frequencies that stays clear of the hump.
        bandwidth: usize,
    },
    /// The local Whittle estimate of `d` moves with the bandwidth by more than chance allows.
    #[non_exhaustive]
    BandwidthDrift {
        /// The smaller bandwidth, and the estimate there.
        narrow: (usize, f64),
        /// The larger bandwidth, and the estimate there.
        wide: (usize, f64),
    },
    /// One value, or one step, dwarfs the series' other changes.
    #[non_exhaustive]
    Outlier {
        /// The position of the value, from 0.
        index: usize,
    },
    /// A difference that passes a unit-root test is still not stationary.
    #[non_exhaustive]
    RemainingMemory {
        /// The estimated memory of the difference.
        d: f64,
        /// An order of differencing that would leave a memory below 1/2.
        order: f64,
        /// The level that the series is measured from.
        mean: f64,
    },
    /// The only lag of an FCVAR adds nothing, and the answer without it is another.
    #[non_exhaustive]
    IdleLag {
        /// The `d` without the lag.
        d: f64,
        /// The rank without it, if the warning is of a table.
        rank: Option<usize>,
    },
    /// Most of a filter's outputs come before its window is full.
    #[non_exhaustive]
    WarmUp {
        /// The number of such outputs.
        early: usize,
        /// The number of all outputs.
        len: usize,
    },
    /// A warning of a stored fit, of which only the words were kept.
    #[doc(hidden)]
    #[non_exhaustive]
    Stored { code: &'static str, message: String },
}

impl Warning {
    /// The name of the warning's cause, such as `boundary`. A release may reword a warning, but
    /// keeps its code. The manual's page of warnings lists the codes.
    pub fn code(&self) -> &'static str {
        match self {
            Self::RivalOptimum { .. } => "rival-optimum",
            Self::Boundary { .. } => "boundary",
            Self::OutsideTheory { .. } => "outside-theory",
            Self::RivalPeak { .. } => "rival-peak",
            Self::DoubtfulAssumption { code, .. } | Self::Stored { code, .. } => code,
            Self::NotConverged => "not-converged",
            Self::SingularHessian => "singular-hessian",
            Self::NotIdentified { .. } => "not-identified",
            Self::Unstable => "unstable",
            Self::ZeroRange { .. } => "zero-range",
            Self::PValueBound { .. } => "p-value-bound",
            Self::Seasonal { .. } => "seasonal",
            Self::Cycle { .. } => "cycle",
            Self::BandwidthDrift { narrow, wide } if wide.1 > narrow.1 => "rises-with-bandwidth",
            Self::BandwidthDrift { .. } => "falls-with-bandwidth",
            Self::Outlier { .. } => "outlier",
            Self::RemainingMemory { .. } => "remaining-memory",
            Self::IdleLag { .. } => "idle-lag",
            Self::WarmUp { .. } => "warm-up",
        }
    }
}

#[doc(hidden)]
impl Warning {
    /// A [`Warning::RivalOptimum`].
    pub fn rival_optimum(parameter: &'static str, value: f64, gap: f64) -> Self {
        Self::RivalOptimum { parameter, value, gap }
    }

    /// A [`Warning::Boundary`].
    pub fn boundary(parameter: &'static str, value: f64) -> Self {
        Self::Boundary { parameter, value }
    }

    /// A [`Warning::DoubtfulAssumption`], if `doubtful`.
    pub fn doubt(code: &'static str, doubtful: bool, reason: &'static str) -> Option<Self> {
        doubtful.then_some(Self::DoubtfulAssumption { code, reason })
    }

    /// A [`Warning::RivalPeak`].
    pub fn rival_peak(d: f64, b: f64, gap: f64) -> Self {
        Self::RivalPeak { d, b, gap }
    }

    /// A [`Warning::NotIdentified`].
    pub fn not_identified(parameter: &'static str) -> Self {
        Self::NotIdentified { parameter }
    }

    /// A [`Warning::ZeroRange`].
    pub fn zero_range(days: usize, first: usize) -> Self {
        Self::ZeroRange { days, first }
    }

    /// A [`Warning::PValueBound`].
    pub fn p_value_bound(bound: f64, smaller: bool) -> Self {
        Self::PValueBound { bound, smaller }
    }

    /// A [`Warning::Seasonal`].
    pub fn seasonal(period: f64, removed: Option<f64>) -> Self {
        Self::Seasonal { period, removed }
    }

    /// A [`Warning::Cycle`].
    pub fn cycle(period: f64, bandwidth: usize) -> Self {
        Self::Cycle { period, bandwidth }
    }

    /// A [`Warning::BandwidthDrift`].
    pub fn bandwidth_drift(narrow: (usize, f64), wide: (usize, f64)) -> Self {
        Self::BandwidthDrift { narrow, wide }
    }

    /// A [`Warning::Outlier`].
    pub fn outlier_at(index: usize) -> Self {
        Self::Outlier { index }
    }

    /// A [`Warning::Outlier`], if the finite series `x` has one.
    pub fn outlier(x: &[f64]) -> Option<Self> {
        crate::outlier::find(x).map(Self::outlier_at)
    }

    /// A [`Warning::RemainingMemory`].
    pub fn remaining_memory(d: f64, order: f64, mean: f64) -> Self {
        Self::RemainingMemory { d, order, mean }
    }

    /// A [`Warning::IdleLag`].
    pub fn idle_lag(d: f64, rank: Option<usize>) -> Self {
        Self::IdleLag { d, rank }
    }

    /// A [`Warning::WarmUp`].
    pub fn warm_up(early: usize, len: usize) -> Self {
        Self::WarmUp { early, len }
    }

    /// A [`Warning::OutsideTheory`], if `value` is outside `range`.
    pub fn outside_theory(
        parameter: &'static str,
        value: f64,
        (low, high): (f64, f64),
        advice: &'static str,
    ) -> Option<Self> {
        (value <= low || value >= high).then_some(Self::OutsideTheory {
            parameter,
            low,
            high,
            advice,
        })
    }
}
