use fts_core::InputError;

/// Why an estimator or a test gave no result.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable.
    #[error(transparent)]
    Input(#[from] InputError),
    /// A fractional difference failed.
    #[error(transparent)]
    Filter(#[from] fracops::Error),
    /// Only rounding error is left once the mean or the trend is removed.
    #[error(
        "the series is {} to rounding error, so nothing is left to analyse",
        if *degree == 0 { "constant".into() } else { format!("a polynomial of degree {degree}") }
    )]
    #[non_exhaustive]
    NoResiduals {
        /// The degree of the trend removed.
        degree: usize,
    },
    /// The periodogram vanishes where the estimator needs it.
    #[error(
        "the periodogram is zero at frequency {frequency} of the {bandwidth} used; the series looks exactly periodic or piecewise constant"
    )]
    #[non_exhaustive]
    ZeroPeriodogram {
        /// The first such Fourier frequency, from 1.
        frequency: usize,
        /// The number of frequencies.
        bandwidth: usize,
    },
    /// A regression has dependent regressors, or fits perfectly.
    #[error(
        "the regression with {lags} lags is collinear or fits perfectly; the series is deterministic, flat for most of its length, or dwarfed by one value at an end"
    )]
    #[non_exhaustive]
    Collinear {
        /// The number of lags.
        lags: usize,
    },
    /// A regressor adds nothing to the mean and those before it.
    #[error("regressor {column} is constant, or collinear with those before it; drop it")]
    #[non_exhaustive]
    CollinearRegressors {
        /// The first such column, from 0.
        column: usize,
    },
    /// The likelihood cannot be computed.
    #[error(
        "the likelihood overflows or is lost to rounding; the series is nearly deterministic, or far from the model's scale"
    )]
    NoLikelihood,
    /// The series does not vary within the windows of one scale.
    #[error("the series does not fluctuate within windows of {scale} values; use larger scales")]
    #[non_exhaustive]
    NoFluctuation {
        /// The length of the windows.
        scale: usize,
    },
    /// Two settings do not go together.
    #[error("{reason}")]
    #[non_exhaustive]
    Unsupported {
        /// Which, and what to do.
        reason: &'static str,
    },
    /// The estimator has no such setting.
    #[error("`{setting}` does not apply to the method {method}; it is for {methods}")]
    #[non_exhaustive]
    Inapplicable {
        /// The setting.
        setting: &'static str,
        /// The estimator.
        method: &'static str,
        /// The estimators that have the setting.
        methods: &'static str,
    },
    /// No difference in the range searched passes the ADF test.
    #[error(
        "no d from {low} to {high} passes the ADF test at the {level} level (the p-value at {high} is {p_value:.3}); raise the upper limit of the range"
    )]
    #[non_exhaustive]
    NoOrderPasses {
        /// The lower end of the range.
        low: f64,
        /// The upper end.
        high: f64,
        /// The significance level.
        level: f64,
        /// The p-value at the upper end.
        p_value: f64,
    },
    /// One column of a matrix is at fault.
    #[error("column {column}: {cause}")]
    #[non_exhaustive]
    Column {
        /// The first such column, from 0.
        column: usize,
        /// What is wrong with it.
        cause: Box<Error>,
    },
    /// A bootstrap's simulation failed.
    #[error(transparent)]
    Simulation(fbm_sim::Error),
    /// An [`Interrupt`](crate::Interrupt) or the progress callback stopped the work.
    #[error("cancelled by an interrupt or the progress callback")]
    Cancelled,
}

impl From<fbm_sim::Error> for Error {
    fn from(error: fbm_sim::Error) -> Self {
        match error {
            fbm_sim::Error::Input(error) => Self::Input(error),
            fbm_sim::Error::Cancelled => Self::Cancelled,
            other => Self::Simulation(other),
        }
    }
}

impl Error {
    /// An [`Error::Unsupported`], for the crates that build on this one.
    #[doc(hidden)]
    pub fn unsupported(reason: &'static str) -> Self {
        Self::Unsupported { reason }
    }
}
