/// A confidence interval.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    lower: f64,
    upper: f64,
    level: f64,
}

impl Interval {
    /// The interval from `lower` to `upper`, meant to cover with probability `level`.
    pub fn new(lower: f64, upper: f64, level: f64) -> Self {
        Self { lower, upper, level }
    }

    /// The interval of a normal estimate, for a `level` strictly between 0 and 1.
    #[cfg(feature = "stats")]
    #[doc(hidden)]
    pub fn normal(estimate: f64, se: f64, level: f64) -> Self {
        let reach = -crate::distributions::normal_quantile((1.0 - level) / 2.0) * se;
        Self::new(estimate - reach, estimate + reach, level)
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
    pub fn level(&self) -> f64 {
        self.level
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
