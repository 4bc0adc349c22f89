//! What to fit: the orders, the likelihood and the range of `d`.

use super::choices::{ArfimaInterval, Criterion, Likelihood, Missing, Presample};
use super::orders::{Lags, Orders, Part};
use crate::{Error, Mean, ProcessType, Season};
use fts_core::check;

pub(crate) const MAX_ORDER: usize = 24;
const MAX_REGRESSORS: usize = 100;
const MAX_TREND: usize = 5;
/// Each class of a season is a column of the regression.
const LONGEST_SEASON: f64 = 400.0;
/// The likelihood costs the square of the longest lag for each row.
const MAX_DEGREE: usize = 400;
/// The most rows times the classes of a season.
const MOST_SEASONAL_CELLS: usize = 50_000_000;

/// The estimator of an ARFIMA(p, d, q) model, with a mean and any trend, season and regressors.
///
/// ```text
/// ar(L) sar(L^P) (1-L)^d (x_t - mean - trend_t - season_t - coefficients' z_t) = ma(L) sma(L^P) e_t
/// ar(L) = 1 - ar_1 L - ...      ma(L) = 1 + ma_1 L + ...
/// ```
///
/// The AR and MA parts are always stationary and invertible. The search has many starts, and lists
/// the peaks that come near the highest.
///
/// The exact likelihood needs `d < 1/2`. Where there may be a peak above that, or an AR root is near
/// 1, the differences are fitted too, and the two likelihoods are compared. `d` is always that of
/// the series as given, and forecasts are of its levels. The constant of first differences is a
/// drift, unless a [`trend`](Self::trend) is set; second differences have none.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`ar`](Self::ar), [`ma`](Self::ma) | 0, 0 | up to 24 |
/// | [`ar_lags`](Self::ar_lags), [`ma_lags`](Self::ma_lags) | | up to 24 lags, from 1 to 64 |
/// | [`select`](Self::select) | no | orders up to 6 |
/// | [`season`](Self::season) | none | 2 to 400, and at most half the rows |
/// | [`seasonal_ar`](Self::seasonal_ar), [`seasonal_ma`](Self::seasonal_ma) | 0, 0 | lags up to 400 rows |
/// | [`trend`](Self::trend) | a drift where there are differences | up to 5 |
/// | [`missing`](Self::missing) | kept with a season, and else refused | exact likelihoods only |
/// | [`interval`](Self::interval) | the profile for an exact likelihood | |
/// | [`likelihood`](Self::likelihood) | exact | |
/// | [`mean`](Self::mean) | estimated | |
/// | [`d_range`](Self::d_range) | -0.5 to 2.5 | within -1 to 2.5 |
/// | [`presample`](Self::presample), [`robust`](Self::robust) | none, no | conditional likelihoods only |
///
/// R's `fracdiff` and `arfima` give the MA coefficients the other sign.
///
/// ```
/// let x = fbm_sim::Arfima::new(0.3)?.ma(&[0.5]).mean(10.0).plan(2000)?.sample(&mut fbm_sim::stream(1, 0))?;
/// let fit = longmem_est::Arfima::new().ma(1).fit(&x)?;
/// println!("{fit}"); // the equation, standard errors, diagnostics
/// println!("{:?}", fit.parameter("ma1").and_then(|ma1| ma1.interval()));
/// let forecast = fit.forecast(12)?;
/// println!("{:.2?} +- {:.2?}", forecast.mean(), forecast.se());
/// # Ok::<(), longmem_est::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Arfima {
    pub(crate) ar: usize,
    pub(crate) ma: usize,
    /// The lags of a subset, or the first that is out of range.
    pub(crate) ar_lags: Option<Result<Lags, usize>>,
    pub(crate) ma_lags: Option<Result<Lags, usize>>,
    pub(crate) select: Option<Criterion>,
    pub(crate) season: Option<Season>,
    pub(crate) seasonal_ar: usize,
    pub(crate) seasonal_ma: usize,
    pub(crate) trend: Option<usize>,
    pub(crate) missing: Option<Missing>,
    pub(crate) interval: Option<ArfimaInterval>,
    pub(crate) likelihood: Likelihood,
    pub(crate) mean: Mean,
    pub(crate) d_range: (f64, f64),
    pub(crate) presample: Presample,
    pub(crate) robust: bool,
}

impl Default for Arfima {
    fn default() -> Self {
        let (likelihood, mean, presample) = Default::default();
        Self {
            ar: 0,
            ma: 0,
            ar_lags: None,
            ma_lags: None,
            select: None,
            season: None,
            seasonal_ar: 0,
            seasonal_ma: 0,
            trend: None,
            missing: None,
            interval: None,
            likelihood,
            mean,
            d_range: (-0.5, 2.5),
            presample,
            robust: false,
        }
    }
}

fn subset(lags: &[usize]) -> Option<Result<Lags, usize>> {
    let add =
        |set: Lags, &lag| (1..=Lags::LONGEST).contains(&lag).then(|| set.with(lag)).ok_or(lag);
    Some(lags.iter().try_fold(Lags::default(), add))
}

impl Arfima {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the AR order `p`.
    #[must_use]
    pub fn ar(self, ar: usize) -> Self {
        Self { ar, ..self }
    }

    /// Sets the MA order `q`.
    #[must_use]
    pub fn ma(self, ma: usize) -> Self {
        Self { ma, ..self }
    }

    /// Gives the AR part only these lags, in place of an order.
    #[must_use]
    pub fn ar_lags(self, lags: &[usize]) -> Self {
        Self { ar_lags: subset(lags), ..self }
    }

    /// Gives the MA part only these lags, in place of an order.
    #[must_use]
    pub fn ma_lags(self, lags: &[usize]) -> Self {
        Self { ma_lags: subset(lags), ..self }
    }

    /// Chooses the orders by a criterion, up to those [set](Self::ar). Subsets and seasonal orders
    /// stay as given. [`order_table`](Self::order_table) shows all the fits.
    #[must_use]
    pub fn select(self, criterion: Criterion) -> Self {
        Self { select: Some(criterion), ..self }
    }

    /// Fits the means of a [season](Season) of this many rows, and continues them into forecasts.
    #[must_use]
    pub fn season(self, period: f64) -> Self {
        Self { season: Some(Season::new(period)), ..self }
    }

    /// Sets the order of the AR polynomial in `L^P`. It needs a season with a whole period `P`.
    #[must_use]
    pub fn seasonal_ar(self, seasonal_ar: usize) -> Self {
        Self { seasonal_ar, ..self }
    }

    /// Sets the order of the MA polynomial in `L^P`. It needs a season with a whole period `P`.
    #[must_use]
    pub fn seasonal_ma(self, seasonal_ma: usize) -> Self {
        Self { seasonal_ma, ..self }
    }

    /// Gives the levels a polynomial of this degree in time, however often they are differenced. So
    /// 0 removes the drift.
    #[must_use]
    pub fn trend(self, degree: usize) -> Self {
        Self { trend: Some(degree), ..self }
    }

    /// Sets what is done with NaN.
    #[must_use]
    pub fn missing(self, missing: Missing) -> Self {
        Self { missing: Some(missing), ..self }
    }

    /// Sets where the interval for `d` comes from.
    #[must_use]
    pub fn interval(self, interval: ArfimaInterval) -> Self {
        Self { interval: Some(interval), ..self }
    }

    /// Sets the likelihood.
    #[must_use]
    pub fn likelihood(self, likelihood: Likelihood) -> Self {
        Self { likelihood, ..self }
    }

    /// Sets the mean: [`Mean::Estimate`] maximises the likelihood over it. With [`Mean::Sample`] or
    /// [`Mean::Known`] it is taken as given, and a known level leaves the differences no drift.
    #[must_use]
    pub fn mean(self, mean: Mean) -> Self {
        Self { mean, ..self }
    }

    /// Sets the bounds of `d`. Equal ones fix it, so `d_range(0.0, 0.0)` fits an ARMA model. An
    /// upper bound of 0.5 rules out differencing.
    #[must_use]
    pub fn d_range(self, low: f64, high: f64) -> Self {
        Self { d_range: (low, high), ..self }
    }

    /// Sets the type I correction of a conditional fit.
    #[must_use]
    pub fn presample(self, presample: Presample) -> Self {
        Self { presample, ..self }
    }

    /// Whether a conditional fit's standard errors are the sandwich ones, which hold under
    /// heteroskedasticity and a wrong law for the shocks.
    #[must_use]
    pub fn robust(self, robust: bool) -> Self {
        Self { robust, ..self }
    }

    /// What a fit will do with NaN. Dropping a row would shift a season, so one keeps gaps.
    pub(crate) fn treatment_of_missing(&self) -> Missing {
        self.missing.unwrap_or(if self.season.is_some() { Missing::Keep } else { Missing::Error })
    }

    pub(crate) fn interval_method(&self) -> ArfimaInterval {
        let is_exact = self.likelihood.is_exact();
        self.interval.unwrap_or(if is_exact {
            ArfimaInterval::Profile
        } else {
            ArfimaInterval::Asymptotic
        })
    }

    /// Whether the series has a constant after so many differences, besides any trend.
    pub(crate) fn has_constant(&self, differences: usize) -> bool {
        differences == 0 || differences == 1 && self.trend.is_none()
    }

    /// The orders of checked settings.
    pub(crate) fn orders(&self) -> Orders {
        let lags = |subset: Option<Result<Lags, usize>>, order| {
            subset.and_then(Result::ok).unwrap_or(Lags::up_to(order))
        };
        let [sar, sma] = [self.seasonal_ar, self.seasonal_ma].map(Lags::up_to);
        Orders {
            lags: [lags(self.ar_lags, self.ar), lags(self.ma_lags, self.ma), sar, sma],
            period: self.season.map_or(1, |season| season.period() as usize),
        }
    }

    /// Whether the interval for `d` comes from a profile.
    pub(crate) fn has_profile(&self) -> bool {
        self.d_range.0 < self.d_range.1 && self.interval_method() == ArfimaInterval::Profile
    }

    /// Type II for a conditional fit without presample regressors.
    pub(crate) fn process_type(&self) -> ProcessType {
        let has_no_past = self.likelihood.is_conditional() && self.presample.count() == 0;
        if has_no_past { ProcessType::II } else { ProcessType::I }
    }

    /// These settings without the last coefficient of a part.
    pub(crate) fn nested(mut self, part: Part) -> Self {
        let lags = self.orders().nested(part).of(part);
        match part {
            Part::Ar => (self.ar, self.ar_lags) = (0, Some(Ok(lags))),
            Part::Ma => (self.ma, self.ma_lags) = (0, Some(Ok(lags))),
            Part::SeasonalAr => self.seasonal_ar = lags.count(),
            Part::SeasonalMa => self.seasonal_ma = lags.count(),
        }
        self
    }

    /// The fewest values that a fit takes.
    pub(crate) fn fewest_values(&self, regressors: usize) -> usize {
        let (orders, others) = (self.orders(), self.presample.count() + self.trend.unwrap_or(0));
        let (p, q) = orders.degrees();
        20 + orders.count() + p + q + 2 * (regressors + others) + orders.period - 1
    }

    fn check_lags(&self, rows: usize) -> Result<(), Error> {
        let parts =
            [("ar", self.ar, "ar_lags", self.ar_lags), ("ma", self.ma, "ma_lags", self.ma_lags)];
        for (name, order, subset_name, subset) in parts {
            check::count(name, order, 0..=MAX_ORDER)?;
            match subset {
                Some(_) if order > 0 => {
                    let reason = "give a polynomial its order or its lags, not both";
                    return Err(Error::Unsupported { reason });
                }
                Some(Err(lag)) => check::count(subset_name, lag, 1..=Lags::LONGEST)?,
                Some(Ok(lags)) => check::count("the number of lags", lags.count(), 0..=MAX_ORDER)?,
                None => {}
            }
        }
        let period = self.season.map(|season| season.period());
        if let Some(period) = period {
            let most = LONGEST_SEASON.min(rows as f64 / 2.0);
            let allowed = format_args!("from 2 to {most}: at most half the rows, and at most 400");
            check::parameter("season", period, (2.0..=most).contains(&period), allowed)?;
            let cells = rows.saturating_mul(period as usize);
            check::count("the rows times the season", cells, 0..=MOST_SEASONAL_CELLS)?;
        }
        if self.seasonal_ar > 0 || self.seasonal_ma > 0 {
            let reason =
                "seasonal AR and MA terms need a season, and its period must be a whole number";
            let whole = period.filter(|period| period.fract() == 0.0);
            let most = MAX_DEGREE / whole.ok_or(Error::Unsupported { reason })? as usize;
            check::count("seasonal_ar", self.seasonal_ar, 0..=most.min(MAX_ORDER))?;
            check::count("seasonal_ma", self.seasonal_ma, 0..=most.min(MAX_ORDER))?;
        }
        Ok(())
    }

    pub(crate) fn check(&self, rows: usize, regressors: usize) -> Result<(), Error> {
        self.check_lags(rows)?;
        check::count("trend", self.trend.unwrap_or(0), 0..=MAX_TREND)?;
        check::count("the number of regressors", regressors, 0..=MAX_REGRESSORS)?;
        check::count("presample", self.presample.count(), 0..=5)?;
        let (low, high) = self.d_range;
        check::parameter(
            "d_range low",
            low,
            (-1.0..2.5).contains(&low),
            "at least -1 and below 2.5",
        )?;
        let allowed = format_args!("from {low} to 2.5");
        check::parameter("d_range high", high, (low..=2.5).contains(&high), allowed)?;
        let corrected = self.presample.count() > 0;
        let reason = match self.mean {
            Mean::First | Mean::FirstDropped => {
                "an ARFIMA's mean is estimated, the sample's, or known"
            }
            Mean::Sample if regressors > 0 => "with regressors the mean must be estimated or known",
            Mean::Sample
                if self.season.is_some() || self.trend.is_some_and(|degree| degree > 0) =>
            {
                "with a season or a trend the mean must be estimated or known"
            }
            Mean::Sample | Mean::Known(_) if self.likelihood == Likelihood::Restricted => {
                "the restricted likelihood removes the mean, so it must be left to be estimated"
            }
            _ if self.interval == Some(ArfimaInterval::Profile) && !self.likelihood.is_exact() => {
                "the profile interval needs the exact or the restricted likelihood"
            }
            _ if (corrected || self.robust) && !self.likelihood.is_conditional() => {
                "presample regressors and robust standard errors need a conditional likelihood"
            }
            _ if corrected && low >= 0.499 => "presample regressors need d below 1/2",
            Mean::Known(mean) => return Ok(check::real("mean", mean)?),
            _ => return Ok(()),
        };
        Err(Error::Unsupported { reason })
    }
}
