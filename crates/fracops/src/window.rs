use crate::coefficients::Operator;
use crate::direct::Direct;
use crate::error::{Error, check_output};
use crate::filter::check_continuation;
use fts_core::{check, simd};

/// The widest window: 2^20 weights.
const MAX_WIDTH: usize = 1 << 20;
/// How many times more than the untruncated inverse a window's inverse may magnify an error.
const MAX_GROWTH: f64 = 1e4;

/// The fractional difference cut off after a fixed number of weights, as used for features in
/// financial machine learning.
///
/// ```text
/// y_t = sum over j = 0..min(t + 1, width) of c_j x_{t-j}
/// ```
///
/// The output is as long as the input. Its first [`warm_up`](Self::warm_up) values have seen only
/// part of the window: drop them from features, but keep them to [`invert`](Self::invert). The cost
/// is O(n width), so for wide windows [`FracDiff`](crate::FracDiff) is faster as well as exact.
///
/// ```
/// let window = fracops::FixedWindow::by_threshold(0.4, 1e-5)?;
/// assert_eq!((window.width(), window.warm_up()), (1458, 1457));
/// assert_eq!(window.apply(&vec![1.0; 2000])?.len(), 2000);
/// assert!(window.apply(&[1.0; 100]).is_err());
/// # Ok::<(), fracops::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct FixedWindow {
    d: f64,
    filter: Direct,
}

impl FixedWindow {
    /// The window of the first `width` weights.
    ///
    /// # Errors
    /// `d` is not finite, `width` is 0 or above 2^20, or a weight overflows.
    pub fn by_width(d: f64, width: usize) -> Result<Self, Error> {
        check::real("d", d)?;
        check::count("width", width, 1..=MAX_WIDTH)?;
        let mut filter = Direct::new(width)?;
        Operator::Difference.coefficients_into(d, filter.weights_mut());
        if !check::all_finite(filter.weights()) {
            return Err(Error::Overflow { d });
        }
        Ok(Self { d, filter })
    }

    /// The window that ends before the first weight smaller in size than `threshold`.
    ///
    /// # Errors
    /// `d` is not finite; `threshold` is not strictly between 0 and 1; or
    /// [`Error::ThresholdNotMet`] when 2^20 weights are not enough, as for any `d <= -1`.
    pub fn by_threshold(d: f64, threshold: f64) -> Result<Self, Error> {
        check::real("d", d)?;
        check::between("threshold", threshold, 0.0, 1.0)?;
        let mut weight = 1.0;
        let width = (1..=MAX_WIDTH).find(|&lag| {
            weight *= (lag as f64 - 1.0 - d) / lag as f64;
            !(weight.abs() >= threshold && weight.is_finite())
        });
        match width {
            Some(_) if !weight.is_finite() => Err(Error::Overflow { d }),
            Some(width) => Self::by_width(d, width),
            None => Err(Error::ThresholdNotMet { d, threshold, max_width: MAX_WIDTH }),
        }
    }

    /// The order.
    pub fn d(&self) -> f64 {
        self.d
    }

    /// The weights, from lag 0.
    pub fn coefficients(&self) -> &[f64] {
        self.filter.weights()
    }

    /// The number of weights.
    pub fn width(&self) -> usize {
        self.coefficients().len()
    }

    /// How many leading outputs come before the window is full.
    pub fn warm_up(&self) -> usize {
        self.width() - 1
    }

    /// A warning if over half of `len` outputs come before the window is full, given so many values
    /// of `history`.
    pub fn warning(&self, len: usize, history: usize) -> Option<fts_core::Warning> {
        let early = self.warm_up().saturating_sub(history).min(len);
        (early > len / 2).then(|| fts_core::Warning::warm_up(early, len))
    }

    /// The windowed difference of `x`.
    ///
    /// # Errors
    /// `x` is shorter than the window or holds a value that is not finite, or the result overflows.
    pub fn apply(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        self.apply_after(&[], x)
    }

    /// The series whose windowed difference is `x`, by the window's own recursion. A window of
    /// `-d` would not undo it.
    ///
    /// # Errors
    /// As for [`apply`](Self::apply), and [`Error::UnstableInverse`] when the recursion is explosive
    /// over this length. That happens only for `|d| > 1`.
    pub fn invert(&self, x: &[f64]) -> Result<Vec<f64>, Error> {
        self.invert_after(&[], x)
    }

    /// The windowed differences of `x`, where `x` continues the series `history`.
    ///
    /// # Errors
    /// As for [`apply`](Self::apply), with the history counted in the length.
    pub fn apply_after(&self, history: &[f64], x: &[f64]) -> Result<Vec<f64>, Error> {
        let series = self.join(history, x)?;
        let mut out = vec![0.0; series.len()];
        self.filter.apply(&series, &mut out);
        out.drain(..series.len() - x.len());
        check_output(self.d, x, &out)?;
        Ok(out)
    }

    /// The levels that continue the levels `history` and have the windowed differences `x`.
    ///
    /// # Errors
    /// As for [`invert`](Self::invert), with the history counted in the length.
    pub fn invert_after(&self, history: &[f64], x: &[f64]) -> Result<Vec<f64>, Error> {
        let mut series = self.join(history, x)?;
        // The history may itself have been inverted, so its errors count too.
        self.check_stable(history.len() + x.len())?;
        let known = series.len() - x.len();
        self.solve(&mut series, known);
        series.drain(..known);
        check_output(self.d, x, &series)?;
        Ok(series)
    }

    /// As much of the history as the window reaches, followed by `x`.
    fn join(&self, history: &[f64], x: &[f64]) -> Result<Vec<f64>, Error> {
        check_continuation(history, x)?;
        let n = history.len() + x.len();
        if self.width() > n {
            return Err(Error::WindowTooWide { width: self.width(), n });
        }
        check::room("x", 4 * (self.warm_up().min(history.len()) + x.len()))?;
        Ok([&history[history.len().saturating_sub(self.warm_up())..], x].concat())
    }

    /// Replaces the differences from position `known` on with levels.
    fn solve(&self, series: &mut [f64], known: usize) {
        let oldest_first: Vec<f64> = self.coefficients()[1..].iter().rev().copied().collect();
        for t in known..series.len() {
            let reach = t.min(oldest_first.len());
            series[t] -=
                simd::dot(&series[t - reach..t], &oldest_first[oldest_first.len() - reach..]);
        }
    }

    fn check_stable(&self, n: usize) -> Result<(), Error> {
        // For |d| <= 1 the weights past the first sum to at most 1 in size, or are positive and
        // never rise. Either way the polynomial has no root inside the unit circle.
        if self.d.abs() <= 1.0 {
            return Ok(());
        }
        let (mut response, mut untruncated) = (vec![0.0; n], vec![0.0; n]);
        response[0] = 1.0;
        self.solve(&mut response, 0);
        Operator::Difference.coefficients_into(-self.d, &mut untruncated);
        let mut largest = 1.0_f64;
        let explodes = response.iter().zip(&untruncated).position(|(windowed, whole)| {
            largest = largest.max(whole.abs());
            !(windowed.abs() <= MAX_GROWTH * largest)
        });
        match explodes {
            Some(reliable) => {
                Err(Error::UnstableInverse { d: self.d, width: self.width(), reliable })
            }
            None => Ok(()),
        }
    }
}
