//! From an ARFIMA model of one or more series to a [`Plan`].

use crate::arma::Arma;
use crate::noise::{Aggregation, Innovations, Levinson, MovingAverage, Noise, Spectral, Wavelet};
use crate::plan::{MAX_LEN, Recipe};
use crate::presample::Presample;
use crate::{Error, Method, Plan, ProcessType, Shocks};
use fts_core::{InputError, check, covariance};
use ndarray::Array2;

/// The most AR or MA lags, times the number of series.
pub(crate) const MAX_ORDER: usize = 1000;

pub(crate) fn check_d(d: f64) -> Result<(), InputError> {
    check::between("d", d, -1.0, 20.0)
}

/// `Phi(L) x = D(L)^(-1) Theta(L) u`, with checked values.
pub(crate) struct Model {
    pub(crate) d: Vec<f64>,
    pub(crate) arma: Arma,
    pub(crate) means: Vec<f64>,
    pub(crate) scale: f64,
    pub(crate) process_type: ProcessType,
    pub(crate) shocks: Shocks,
    pub(crate) method: Method,
}

impl Model {
    pub(crate) fn plan(self, n: usize) -> Result<Plan, Error> {
        check::count("n", n, 1..=MAX_LEN / self.d.len())?;
        // With one d the fractional filter commutes with the rest, so each series is drawn alone.
        let coupled = self.d.iter().any(|&d| d != self.d[0]);
        let method = self.choose_method(coupled)?;
        let type_i = self.process_type == ProcessType::I;

        // Type I sums a stationary process; type II gives the whole order to its filter.
        let whole = |d: f64| if type_i { d.round().max(0.0) } else { 0.0 };
        let fractions: Vec<f64> = self.d.iter().map(|&d| d - whole(d)).collect();
        let sums = self.d.iter().map(|&d| whole(d)).fold(f64::INFINITY, f64::min);
        let (p, q) = (self.arma.ar_order(), self.arma.ma_order());
        let starts_exactly = method == Method::Innovations
            && self.d.len() == 1
            && p > 0
            && self.arma.tolerates_drawn_start()?;
        let lead = match (type_i, starts_exactly) {
            (false, _) => 0,
            (true, true) => p.max(q),
            (true, false) => q + self.arma.run_in()?,
        };

        let (len, d) = (lead + n, fractions[0]);
        check::room("n", (8 * self.d.len() + 2 * p) * len)?;
        let orders = if coupled { &fractions[..] } else { &fractions[..1] };
        let presample = || match coupled {
            true => Presample::new(orders, &self.arma.loadings, len),
            false => Presample::new(orders, &[Array2::eye(1)], len),
        };
        let filter =
            |lags, factor| MovingAverage::new(orders, len, lags, factor).map(Noise::MovingAverage);
        let noise_covariances = || covariance::fractional_noise(d, d);
        let mut ar_start = None;
        let noise = match method {
            Method::Auto | Method::MovingAverage => filter(0, Vec::new())?,
            Method::PresampleLags(lags) => filter(lags, Vec::new())?,
            Method::PresampleFactor => filter(0, presample()?.factor()?)?,
            Method::InterpolatedFactor => {
                let presample = presample()?;
                filter(0, presample.interpolated(presample.paper_order())?)?
            }
            Method::Innovations => {
                let mut engine = Innovations::new(d, len)?;
                ar_start = starts_exactly.then(|| engine.ar_start(&self.arma, lead)).transpose()?;
                Noise::Innovations(engine)
            }
            Method::Cholesky => Noise::Levinson(Levinson::new(noise_covariances(), len)?),
            Method::Circulant => Noise::Spectral(Spectral::circulant(noise_covariances(), len)?),
            Method::Harmonic(frequencies) => {
                Noise::Spectral(Spectral::harmonic(d, frequencies, len)?)
            }
            Method::Wavelet => Noise::Wavelet(Box::new(Wavelet::new(d, len)?)),
            Method::Aggregation(units) => {
                Noise::Aggregation(Aggregation::new(d, units, self.process_type)?)
            }
        };
        let inexact = matches!(
            method,
            Method::PresampleLags(_)
                | Method::InterpolatedFactor
                | Method::Harmonic(_)
                | Method::Aggregation(_)
        );
        let recipe = Recipe {
            exact: !inexact,
            shocks: self.shocks,
            coupled,
            lead,
            ar_start,
            early_sums: self.d.iter().map(|&d| whole(d) - sums).collect(),
            sums,
            means: self.means,
            scale: self.scale,
            arma: self.arma,
            ..Recipe::plain(n, method)
        };
        Plan::new(recipe, noise)
    }

    fn choose_method(&self, coupled: bool) -> Result<Method, Error> {
        let gaussian = self.shocks == Shocks::Gaussian;
        let method = match (self.method, self.process_type) {
            (Method::Auto, ProcessType::II) => Method::MovingAverage,
            (Method::Auto, _) if gaussian && !coupled => Method::Innovations,
            (Method::Auto, _) => Method::PresampleFactor,
            (named, _) => named,
        };
        let filters_shocks = matches!(
            method,
            Method::MovingAverage
                | Method::PresampleFactor
                | Method::InterpolatedFactor
                | Method::PresampleLags(_)
        );
        let takes_any_shocks =
            filters_shocks || matches!(method, Method::Innovations | Method::Cholesky);
        let makes_type_ii = matches!(method, Method::MovingAverage | Method::Aggregation(_));
        let task = match self.process_type {
            ProcessType::I if method == Method::MovingAverage => "simulate a type I process",
            ProcessType::II if !makes_type_ii => "simulate a type II ARFIMA process",
            _ if coupled && !filters_shocks => "simulate series with different d",
            _ if !gaussian && !takes_any_shocks => "take shocks that are not Gaussian",
            _ => return Ok(method),
        };
        Err(Error::UnsuitableMethod { method, task })
    }
}
