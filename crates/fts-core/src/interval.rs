/// A confidence interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    lower: f64,
    upper: f64,
    confidence: f64,
}

impl Interval {
    /// The interval from `lower` to `upper`, meant to cover with probability `confidence`.
    pub fn new(lower: f64, upper: f64, confidence: f64) -> Self {
        Self { lower, upper, confidence }
    }

    /// The interval of a normal estimate, for a `confidence` strictly between 0 and 1.
    #[cfg(feature = "stats")]
    #[doc(hidden)]
    pub fn normal(estimate: f64, se: f64, confidence: f64) -> Self {
        let reach = -crate::distributions::normal_quantile((1.0 - confidence) / 2.0) * se;
        Self::new(estimate - reach, estimate + reach, confidence)
    }

    /// The lower end.
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// The upper end.
    pub fn upper(&self) -> f64 {
        self.upper
    }

    /// The nominal coverage, such as 0.95.
    pub fn confidence(&self) -> f64 {
        self.confidence
    }

    /// Whether `value` lies within it, ends included.
    pub fn contains(&self, value: f64) -> bool {
        (self.lower..=self.upper).contains(&value)
    }
}

impl std::fmt::Display for Interval {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "[{:.4}, {:.4}]", self.lower, self.upper)
    }
}
