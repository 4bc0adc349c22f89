use std::fmt;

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
            Self::DoubtfulAssumption { code, .. } => code,
            Self::NotConverged => "not-converged",
            Self::SingularHessian => "singular-hessian",
            Self::NotIdentified { .. } => "not-identified",
            Self::Unstable => "unstable",
            Self::ZeroRange { .. } => "zero-range",
            Self::PValueBound { .. } => "p-value-bound",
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

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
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
