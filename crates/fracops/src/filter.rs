use crate::coefficients::Operator;
use crate::{Error, Method, Plan};
use fts_core::check;
use std::borrow::Cow;

/// `(1-L)^d x`, with zeros before the sample. Short for [`FracDiff::apply`].
///
/// ```
/// assert_eq!(fracops::diff(&[1.0, 2.0, 3.0, 4.0], 0.5)?, [1.0, 1.5, 1.875, 2.1875]);
///
/// let error = fracops::diff(&[1.0, f64::NAN], 0.5).unwrap_err();
/// assert_eq!(error.to_string(), "`x` holds NaN at index 1; every value must be finite");
/// # Ok::<(), fracops::Error>(())
/// ```
///
/// # Errors
/// `d` or a value of `x` is not finite, `x` is empty, or the result overflows.
pub fn diff(x: &[f64], d: f64) -> Result<Vec<f64>, Error> {
    FracDiff::new(d)?.apply(x)
}

/// The truncated fractional difference of order `d`: Jensen and Nielsen (2014), equation 1.
///
/// ```text
/// y_t = sum over j = 0..=t of c_j (x_{t-j} - mean),    c_0 = 1,  c_j = c_{j-1} (j - 1 - d) / j
/// ```
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | `d` | | any finite number |
/// | [`mean`](Self::mean) | 0 | any finite number |
/// | [`method`](Self::method) | [`Method::Auto`] | |
///
/// The output is as long as the input and uses no later value. R's `fracdiff::diffseries`
/// subtracts the sample mean first; [`demean`](Self::demean) gives that.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FracDiff {
    pub(crate) d: f64,
    pub(crate) mean: f64,
    pub(crate) method: Method,
}

/// What a [`FracDiff`] is asked to do to a series.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Action {
    Apply,
    Invert,
    Lag,
}

impl FracDiff {
    /// The filter `(1-L)^d`.
    ///
    /// # Errors
    /// `d` is not finite.
    pub fn new(d: f64) -> Result<Self, Error> {
        check::real("d", d)?;
        Ok(Self { d, mean: 0.0, method: Method::Auto })
    }

    /// Chooses how the convolution is computed.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Subtracts `mean` before filtering, and adds it back after inverting.
    #[must_use]
    pub fn mean(self, mean: f64) -> Self {
        Self { mean, ..self }
    }

    /// Sets [`mean`](Self::mean) to the sample mean of `x`. Give it the training sample alone to
    /// keep later data out of earlier outputs.
    ///
    /// # Errors
    /// `x` is empty or holds a value that is not finite.
    pub fn demean(self, x: &[f64]) -> Result<Self, Error> {
        check::min_len("x", x.len(), 1)?;
        check::finite("x", x)?;
        Ok(self.mean(fts_core::moments::mean(x)))
    }

    /// The order.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The [`mean`](Self::mean) that is subtracted.
    pub fn subtracted(&self) -> f64 {
        self.mean
    }

    /// The coefficients `c_0..c_{n-1}`.
    ///
    /// # Errors
    /// `n` values cannot be allocated, or a coefficient overflows.
    pub fn coefficients(&self, n: usize) -> Result<Vec<f64>, Error> {
        let mut coefficients = check::zeros("n", n)?;
        Operator::Difference.coefficients_into(self.d, &mut coefficients);
        if !check::all_finite(&coefficients) {
            return Err(Error::Overflow { d: self.d });
        }
        Ok(coefficients)
    }

    /// `(1-L)^d x`.
    ///
    /// # Errors
    /// `x` is empty; a value of `x` or the mean is not finite; or the result overflows.
    pub fn apply(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        self.act(Action::Apply, x)
    }

    /// The series whose difference is `x`. For the truncated filter that is exactly `(1-L)^(-d) x`.
    ///
    /// # Errors
    /// As for [`apply`](Self::apply).
    pub fn invert(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        self.act(Action::Invert, x)
    }

    /// Johansen's fractional lag `L_d x = x - (1-L)^d x`. For `d = 1` it is the ordinary lag.
    ///
    /// The lag is summed without the term at lag 0, so it stays accurate as `d` nears 0.
    ///
    /// # Errors
    /// As for [`apply`](Self::apply).
    pub fn lag(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        self.act(Action::Lag, x)
    }

    /// The differences of `x`, where `x` continues the series `history`.
    ///
    /// Each call reads the whole history. For many chunks use a [`stream`](Self::stream).
    ///
    /// # Errors
    /// As for [`apply`](Self::apply). The history may be empty.
    pub fn apply_after(&self, history: &[f64], x: &[f64]) -> Result<Vec<f64>, Error> {
        check_continuation(history, x)?;
        check::room("x", 2 * history.len() + 3 * x.len())?;
        Ok(self.apply(&[history, x].concat())?.split_off(history.len()))
    }

    /// The levels that continue the levels `history` and have the differences `x`. This turns
    /// forecasts of a differenced series into forecasts of the series.
    ///
    /// ```
    /// let filter = fracops::FracDiff::new(0.5)?;
    /// assert_eq!(filter.invert_after(&[1.0, 2.0, 3.0, 4.0], &[0.0])?, [2.5390625]);
    /// # Ok::<(), fracops::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`apply`](Self::apply). The history may be empty.
    pub fn invert_after(&self, history: &[f64], x: &[f64]) -> Result<Vec<f64>, Error> {
        check_continuation(history, x)?;
        check::room("x", 2 * history.len() + 4 * x.len())?;
        // Only the new part is integrated, so the history's rounding errors are not summed up.
        let mut rest = self.apply_after(history, &vec![self.mean; x.len()])?;
        rest.iter_mut()
            .zip(x)
            .for_each(|(from_history, total)| *from_history = total - *from_history);
        if !check::all_finite(&rest) {
            return Err(Error::Overflow { d: self.d });
        }
        self.invert(&rest)
    }

    fn act(&self, action: Action, x: &[f64]) -> Result<Vec<f64>, Error> {
        let mut plan = self.plan(x.len())?;
        plan.is_shared = true;
        let mut out = check::zeros("x", x.len())?;
        self.act_into(action, &mut plan, x, &mut out)?;
        Ok(out)
    }

    pub(crate) fn plan(&self, n: usize) -> Result<Plan, Error> {
        check::real("mean", self.mean)?;
        check::min_len("x", n, 1)?;
        Plan::with_method(n, self.method)
    }

    pub(crate) fn act_into(
        &self,
        action: Action,
        plan: &mut Plan,
        x: &[f64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        match action {
            Action::Apply => plan.apply_into(self.d, &self.centred(x)?, out),
            Action::Lag => plan.lag_into(self.d, &self.centred(x)?, out),
            Action::Invert if self.mean == 0.0 => plan.invert_into(self.d, x, out),
            Action::Invert => {
                plan.invert_into(self.d, x, out)?;
                out.iter_mut().for_each(|value| *value += self.mean);
                crate::error::check_output(self.d, x, out)
            }
        }
    }

    fn centred<'a>(&self, x: &'a [f64]) -> Result<Cow<'a, [f64]>, Error> {
        if self.mean == 0.0 {
            return Ok(Cow::Borrowed(x));
        }
        check::room("x", x.len())?;
        let centred: Vec<f64> = x.iter().map(|value| value - self.mean).collect();
        crate::error::check_output(self.d, x, &centred)?;
        Ok(Cow::Owned(centred))
    }
}

pub(crate) fn check_continuation(history: &[f64], x: &[f64]) -> Result<(), Error> {
    check::finite("history", history)?;
    check::min_len("x", x.len(), 1)?;
    Ok(check::finite("x", x)?)
}
