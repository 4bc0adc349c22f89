//! Seasonal means, and the Fourier frequencies that their removal empties.

use crate::Error;
use fts_core::{check, moments};

/// A season whose means are removed before a series is analysed.
///
/// The period is any number of rows from 2, such as 12 or 365.25. Row `t`, from 0, is in the class
/// `floor((t mod P) floor(P) / P)`. The classes' effects are estimated together with a linear trend,
/// which would otherwise leave a sawtooth, and only the effects are subtracted. They are centred, so
/// the level and the trend stay. The method was checked by simulation.
///
/// Removal empties the periodogram at the season's frequencies, and the local estimators skip
/// those. The fits of fGn, and the tests of KPSS, Lo and Ljung and Box, keep their statistics and
/// allow for the degrees of freedom lost in their errors and p-values.
///
/// ```
/// use longmem_est::{Season, TwoStepElw};
///
/// let noise = fbm_sim::Arfima::new(0.3)?.plan(600)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let x: Vec<f64> = noise.iter().zip(0..).map(|(x, t)| x + f64::from(t % 12)).collect();
/// assert_eq!(TwoStepElw::new().fit(&x)?.seasonal_period(), Some(12.0));
/// assert!(TwoStepElw::new().season(12.0).fit(&x)?.interval().contains(0.3));
///
/// // With rows missing, say where each value stands.
/// let rows: Vec<usize> = (0..600).filter(|row| row % 97 != 5).collect();
/// let kept: Vec<f64> = rows.iter().map(|&row| x[row]).collect();
/// let (adjusted, season) = Season::new(12.0).remove_at(&kept, &rows)?;
/// assert!(TwoStepElw::new().season(season).fit(&adjusted)?.interval().contains(0.3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Season {
    period: f64,
    is_removed: bool,
}

impl From<f64> for Season {
    fn from(period: f64) -> Self {
        Self::new(period)
    }
}

impl Season {
    /// A season of this many rows.
    pub fn new(period: f64) -> Self {
        Self { period, is_removed: false }
    }

    /// The number of rows in a cycle.
    pub fn period(&self) -> f64 {
        self.period
    }

    /// The series less its seasonal effects, and the season to give an estimator with that series.
    ///
    /// # Errors
    /// `x` is not finite, or the period is below 2 or above half the length of `x`.
    pub fn remove(self, x: &[f64]) -> Result<(Vec<f64>, Self), Error> {
        self.remove_by(x, |t| t)
    }

    /// [`remove`](Self::remove) for a series with gaps, whose values stand in these `rows`.
    ///
    /// # Errors
    /// As for [`remove`](Self::remove), or there is not one row for each value.
    pub fn remove_at(self, x: &[f64], rows: &[usize]) -> Result<(Vec<f64>, Self), Error> {
        check::same_len("rows", rows.len(), x.len())?;
        self.remove_by(x, |t| rows[t])
    }

    /// The class of a row, from 0.
    #[doc(hidden)]
    pub fn class(self, row: usize) -> usize {
        let period = self.period;
        ((row as f64 % period * period.floor() / period) as usize).min(period as usize - 1)
    }

    /// This season, for a series that its means have been removed from.
    pub(crate) fn removed(self) -> Self {
        Self { is_removed: true, ..self }
    }

    fn remove_by(self, x: &[f64], row: impl Fn(usize) -> usize) -> Result<(Vec<f64>, Self), Error> {
        check::finite("x", x)?;
        let (period, most) = (self.period, x.len() as f64 / 2.0);
        let allowed = format_args!("from 2 to {most}, which is half the length of the series");
        check::parameter("season", period, (2.0..=most).contains(&period), allowed)?;
        let (classes, scale) = (period as usize, moments::binary_scale(x));
        check::room("x", 3 * x.len())?;
        let class: Vec<usize> = (0..x.len()).map(|t| self.class(row(t))).collect();
        // Measured from the first value, so that a level far from zero costs no digits.
        let points =
            || (0..x.len()).map(|t| (class[t], row(t) as f64, x[t] / scale - x[0] / scale));

        let mut sums = vec![[0.0; 3]; classes];
        for (class, time, value) in points() {
            sums[class].iter_mut().zip([1.0, time, value]).for_each(|(sum, term)| *sum += term);
        }
        let means =
            |class: usize| (sums[class][1] / sums[class][0], sums[class][2] / sums[class][0]);
        let (cross, spread) = points().fold((0.0, 0.0), |(cross, spread), (class, time, value)| {
            let (time, value) = (time - means(class).0, value - means(class).1);
            (cross + time * value, spread + time * time)
        });
        let slope = if spread > 0.0 { cross / spread } else { 0.0 };
        let effect = |class: usize| means(class).1 - slope * means(class).0;
        let seen: Vec<f64> =
            (0..classes).filter(|&class| sums[class][0] > 0.0).map(effect).collect();
        let centre = moments::mean(&seen);
        let adjusted = x.iter().zip(&class).map(|(x, &class)| x - scale * (effect(class) - centre));
        let adjusted: Vec<f64> = adjusted.collect();
        check::finite("x less its season", &adjusted)?;
        Ok((adjusted, self.removed()))
    }

    /// [`remove_at`](Self::remove_at), unless the season has been removed from `x` already.
    pub(crate) fn adjust_at(self, x: &[f64], rows: &[usize]) -> Result<(Vec<f64>, Self), Error> {
        if self.is_removed { Ok((x.to_vec(), self)) } else { self.remove_at(x, rows) }
    }

    /// The adjusted series; `None` if `x` is that already.
    pub(crate) fn adjust(self, x: &[f64]) -> Result<Option<Vec<f64>>, Error> {
        (!self.is_removed).then(|| Ok(self.remove(x)?.0)).transpose()
    }
}

/// Whether removing `season` from `n` values empties the ordinate `j`: the one nearest to a
/// multiple of `n / period`.
pub(crate) fn empties(season: Option<Season>, j: usize, n: usize) -> bool {
    season.is_some_and(|Season { period, .. }| {
        let harmonic = (j as f64 * period / n as f64).round();
        (1.0..=period / 2.0).contains(&harmonic)
            && (harmonic * n as f64 / period).round() == j as f64
    })
}

/// The setter of a settings type that has the field `season`.
macro_rules! season_setter {
    ($($parent:ident)?) => {
        /// First removes the means of a [season](crate::Season) of this many rows.
        #[must_use]
        pub fn season(mut self, season: impl Into<crate::Season>) -> Self {
            self$(.$parent)?.season = Some(season.into());
            self
        }
    };
}
pub(crate) use season_setter;
