use crate::memory::diagnostics::Diagnosis;
use crate::memory::elw::blended_difference;
use crate::memory::polynomial::PolynomialFit;
use crate::memory::whittle_regression::MAX_TERMS;
use crate::sample::Sample;
use crate::season::season_setter;
use crate::{Bandwidth, Error, Season, Warning};
use fts_core::distributions::normal_cdf;
use fts_core::{check, format};
use std::fmt;

/// The side on which a test rejects.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alternative {
    /// The true value is either side of the null.
    #[default]
    TwoSided,
    /// The true value is below the null.
    Less,
    /// The true value is above the null.
    Greater,
}

/// The test that a series has a given order of integration, such as 0, 1/2 or 1.
///
/// The series is differenced by that order, about the mean that [`TwoStepElw`](crate::TwoStepElw)
/// would use. The statistic is the [local polynomial Whittle](crate::LocalPolynomialWhittle) estimate
/// of what is left, over its finite-sample error, and is taken as normal. The test has no published
/// source, and its size was checked by simulation.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | The order | | -1 to 3 |
/// | [`terms`](Self::terms) | 1 | 0 to 3 |
/// | [`alternative`](Self::alternative) | two-sided | |
/// | [`bandwidth`](Self::bandwidth) | `floor(n^0.65)` | `2 terms + 5` to `n / 2` |
///
/// ```
/// let walk = fbm_sim::Arfima::new(1.0)?.plan(1000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// assert!(longmem_est::OrderTest::new(0.5).test(&walk)?.p_value() < 0.01);
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct OrderTest {
    null: f64,
    terms: usize,
    alternative: Alternative,
    bandwidth: Bandwidth,
    season: Option<Season>,
}

impl OrderTest {
    /// The default settings, for the null hypothesis that the order is `d`.
    pub fn new(d: f64) -> Self {
        let (alternative, bandwidth, season) = Default::default();
        Self { null: d, terms: 1, alternative, bandwidth, season }
    }

    /// Sets the number of polynomial terms. With 0 the test has more power, but short-run dynamics
    /// make it reject too often.
    #[must_use]
    pub fn terms(self, terms: usize) -> Self {
        Self { terms, ..self }
    }

    /// Sets the side on which the test rejects.
    #[must_use]
    pub fn alternative(self, alternative: Alternative) -> Self {
        Self { alternative, ..self }
    }

    /// Sets the highest frequency used.
    #[must_use]
    pub fn bandwidth(self, bandwidth: impl Into<Bandwidth>) -> Self {
        Self { bandwidth: bandwidth.into(), ..self }
    }

    season_setter!();

    /// Runs the test.
    ///
    /// # Errors
    /// As for [`LocalWhittle::fit`](crate::LocalWhittle::fit).
    pub fn test(&self, x: &[f64]) -> Result<OrderResult, Error> {
        check::parameter("d", self.null, (-1.0..=3.0).contains(&self.null), "from -1 to 3")?;
        check::count("terms", self.terms, 0..=MAX_TERMS - 1)?;
        let sample = Sample::adjusted(x, 0, self.season)?;
        let m = self.bandwidth.resolve(x.len(), PolynomialFit::min_bandwidth(self.terms))?;
        let mut left = Sample::new(&blended_difference(&sample, self.null)?, 0)?;
        left.season = self.season;
        let fit = PolynomialFit::new(&left, m, self.terms)?;
        let statistic = fit.d / fit.se;
        let p_value = match self.alternative {
            Alternative::TwoSided => 2.0 * normal_cdf(-statistic.abs()),
            Alternative::Less => normal_cdf(statistic),
            Alternative::Greater => normal_cdf(-statistic),
        };
        // With no polynomial, short-run dynamics bias the estimate as they do local Whittle's.
        let drift = crate::memory::diagnostics::DRIFT.filter(|_| self.terms == 0);
        let warnings = Diagnosis::new(&sample, Some(m), drift)?.warnings;
        Ok(OrderResult {
            settings: *self,
            statistic,
            p_value,
            d: self.null + fit.d,
            n: x.len(),
            bandwidth: m,
            warnings,
        })
    }
}

/// The outcome of an [`OrderTest`]. Its `Display` is the summary.
#[derive(Debug, Clone, PartialEq)]
pub struct OrderResult {
    settings: OrderTest,
    statistic: f64,
    p_value: f64,
    d: f64,
    n: usize,
    bandwidth: usize,
    warnings: Vec<Warning>,
}

impl OrderResult {
    /// The statistic, which is standard normal under the null.
    pub fn statistic(&self) -> f64 {
        self.statistic
    }

    /// The p-value. A small one rejects the order that was given.
    pub fn p_value(&self) -> f64 {
        self.p_value
    }

    /// The estimate behind the statistic. Far from the null it is biased towards it.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The highest Fourier frequency used.
    pub fn bandwidth(&self) -> usize {
        self.bandwidth
    }

    /// Reasons to doubt the result.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The order that was tested.
    pub fn null(&self) -> f64 {
        self.settings.null
    }

    /// The side on which the test rejects.
    pub fn alternative(&self) -> Alternative {
        self.settings.alternative
    }

    /// The number of polynomial terms.
    pub fn terms(&self) -> usize {
        self.settings.terms
    }
}

impl fmt::Display for OrderResult {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let side = match self.alternative() {
            Alternative::TwoSided => "any other d",
            Alternative::Less => "a lower d",
            Alternative::Greater => "a higher d",
        };
        writeln!(
            f,
            "Test of the order of integration, polynomial to the power {}",
            2 * self.terms()
        )?;
        writeln!(f, "  null          d = {}, against {side}", self.null())?;
        writeln!(
            f,
            "  statistic     {:.4}\n  p-value       {}",
            self.statistic,
            format::p_value(self.p_value)
        )?;
        write!(
            f,
            "  d             {:.4}\n  observations  {}\n  bandwidth     {}",
            self.d, self.n, self.bandwidth
        )?;
        self.warnings.iter().try_for_each(|warning| write!(f, "\nWarning: {warning}"))
    }
}
