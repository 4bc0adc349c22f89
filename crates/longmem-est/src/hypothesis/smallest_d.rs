use crate::sample::MIN_LEN;
use crate::{Adf, Error, TestResult, TwoStepElw, parallel};
use fracops::{FracDiff, Plan};
use fts_core::{Warning, check};
use ndarray::ArrayView2;
use std::fmt;

/// The range is scanned in steps of about this, since the p-value need not fall steadily.
const SCAN_STEP: f64 = 0.05;

/// The smallest `d` whose fractional difference passes the ADF test, which keeps as much of a
/// price series' memory as the test allows.
///
/// The range is scanned upwards to the first pass, and the last step is then halved down to the
/// tolerance. The series is measured from its first value: otherwise the level leaves a decaying
/// start that passes the test at almost any `d`.
///
/// This `d` is no estimate of memory. ADF rejects every order below 1 in a long enough sample, so
/// the `d` that passes falls as n grows, and the difference need not be stationary. The result
/// gives the [memory that is left](SmallestDFit::remaining_d), and warns when that is above 1/2.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`d_range`](Self::d_range) | 0 to 1 | within 0 to 5 |
/// | [`level`](Self::level) | 0.05 | strictly between 0 and 1 |
/// | [`tolerance`](Self::tolerance) | 0.001 | at least 1e-9 |
/// | [`adf`](Self::adf) | the default test | |
///
/// ```
/// let prices = fbm_sim::Arfima::new(1.0)?.mean(100.0).plan(2000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let fit = longmem_est::SmallestD::new().fit(&prices)?;
/// let feature = fit.filter().apply(&prices)?;
/// assert!(longmem_est::Adf::new().test(&feature)?.p_value() < 0.05);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SmallestD {
    d_range: (f64, f64),
    level: f64,
    tolerance: f64,
    adf: Adf,
}

impl Default for SmallestD {
    fn default() -> Self {
        Self { d_range: (0.0, 1.0), level: 0.05, tolerance: 0.001, adf: Adf::new() }
    }
}

impl SmallestD {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the range searched.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { d_range: (low, high), ..self }
    }

    /// Sets the p-value below which the test is passed.
    #[must_use]
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Sets how far above the smallest passing `d` the answer may be.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets the test, and so its lags and deterministic terms.
    #[must_use]
    pub fn adf(self, adf: Adf) -> Self {
        Self { adf, ..self }
    }

    /// Finds the order.
    ///
    /// # Errors
    /// [`Error::NoOrderPasses`]; a setting is out of range; or as for [`Adf::test`].
    pub fn fit(&self, x: &[f64]) -> Result<SmallestDFit, Error> {
        self.check()?;
        check::varying("x", x, MIN_LEN)?;
        check::room("x", 6 * x.len())?;
        let from_first = FracDiff::new(0.0)?.mean(x[0]).apply(x)?;
        let (mut plan, mut differences) = (Plan::new(x.len())?, vec![0.0; x.len()]);
        let mut test = |d: f64| {
            plan.apply_into(d, &from_first, &mut differences)?;
            self.adf.test_sample(&self.adf.sample(&differences)?)
        };

        let (low, high) = self.d_range;
        let steps = ((high - low) / SCAN_STEP).ceil();
        let (mut failing, mut d, mut result) = (low, low, test(low)?);
        let mut scan =
            (1..=steps as u32).map(|step| high - (high - low) * (1.0 - f64::from(step) / steps));
        while result.p_value >= self.level {
            let none =
                Error::NoOrderPasses { low, high, level: self.level, p_value: result.p_value };
            (failing, d) = (d, scan.next().ok_or(none)?);
            result = test(d)?;
        }
        while d - failing > self.tolerance {
            let middle = (failing + d) / 2.0;
            match test(middle)? {
                passed if passed.p_value < self.level => (d, result) = (middle, passed),
                _ => failing = middle,
            }
        }
        plan.apply_into(d, &from_first, &mut differences)?;
        let remaining = TwoStepElw::new().fit(&differences).ok();
        let wanders = remaining.as_ref().filter(|fit| fit.interval().lower() > 0.5).map(|fit| {
            let enough = d + fit.interval().upper() - 0.5;
            Warning::remaining_memory(fit.d(), (100.0 * enough).ceil() / 100.0, x[0])
        });
        let boundary = (d == low && low > 0.0).then(|| Warning::boundary("d", low));
        let warnings = [Warning::outlier(x), boundary, wanders].into_iter().flatten().collect();
        Ok(SmallestDFit {
            filter: FracDiff::new(d)?.mean(x[0]),
            test: result,
            level: self.level,
            remaining_d: remaining.map(|fit| fit.d()),
            warnings,
        })
    }

    /// Finds the order of each column, in parallel; time runs down the rows.
    ///
    /// # Errors
    /// A setting is out of range, or [`Error::Column`] with the first column that fails.
    pub fn fit_columns(&self, x: ArrayView2<'_, f64>) -> Result<Vec<SmallestDFit>, Error> {
        self.check()?;
        parallel::map_columns(x, |_, column| self.fit(column))
    }

    fn check(&self) -> Result<(), Error> {
        let (low, high) = self.d_range;
        check::parameter("d_range low", low, low >= 0.0, "at least 0")?;
        crate::memory::fit::check_d_range((low, high))?;
        check::between("level", self.level, 0.0, 1.0)?;
        Ok(check::parameter("tolerance", self.tolerance, self.tolerance >= 1e-9, "at least 1e-9")?)
    }
}

/// The outcome of [`SmallestD`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct SmallestDFit {
    filter: FracDiff,
    test: TestResult,
    level: f64,
    remaining_d: Option<f64>,
    warnings: Vec<Warning>,
}

impl SmallestDFit {
    /// The order.
    pub fn d(&self) -> f64 {
        self.filter.d()
    }

    /// The filter that passed: this order, measured from the series' first value.
    pub fn filter(&self) -> FracDiff {
        self.filter
    }

    /// The memory that the difference keeps, by [`TwoStepElw`]. From 1/2 up the difference is not
    /// stationary, although it passes the test. `None` if it cannot be estimated.
    pub fn remaining_d(&self) -> Option<f64> {
        self.remaining_d
    }

    /// The test of the differenced series.
    pub fn test(&self) -> &TestResult {
        &self.test
    }

    /// The significance level.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

impl fmt::Display for SmallestDFit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Smallest d that passes at the {} level: {:.4}\n  memory left   {}\n{}",
            self.level,
            self.d(),
            fts_core::format::or_dash(self.remaining_d, 4),
            self.test
        )?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
