//! Fractional Gaussian noise and fractional Brownian motion.

use crate::noise::{Dense, Levinson, Liouville, Noise, Spectral, Wavelet};
use crate::plan::{MAX_LEN, Recipe};
use crate::{Error, Method, Plan, ProcessType, theory};
use fts_core::{check, covariance};

/// Fractional Gaussian noise: the increments of type I [`Fbm`] over steps of equal length.
///
/// ```text
/// Cov(x_t, x_{t+k}) = sigma^2 step^(2H) (|k+1|^(2H) - 2 |k|^(2H) + |k-1|^(2H)) / 2
/// ```
///
/// By default the step is 1, and so is the variance. Packages that spread n steps over a unit of
/// time match `.step(1.0 / n)`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fgn {
    hurst: f64,
    step: f64,
    sigma: f64,
    method: Method,
}

impl Fgn {
    /// The noise with this Hurst exponent.
    ///
    /// # Errors
    /// `hurst` is not strictly between 0 and 1.
    pub fn new(hurst: f64) -> Result<Self, Error> {
        check::between("hurst", hurst, 0.0, 1.0)?;
        Ok(Self { hurst, step: 1.0, sigma: 1.0, method: Method::Auto })
    }

    /// Sets the time between values.
    #[must_use]
    pub fn step(self, step: f64) -> Self {
        Self { step, ..self }
    }

    /// Sets the standard deviation of an increment over one unit of time.
    #[must_use]
    pub fn sigma(self, sigma: f64) -> Self {
        Self { sigma, ..self }
    }

    /// Sets the method: `Circulant` (the default), `Cholesky` or `Wavelet`.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Prepares paths of `n` values.
    ///
    /// # Errors
    /// `n` is 0 or above 2^27, `step` or `sigma` is not positive, or the method does not apply.
    pub fn plan(&self, n: usize) -> Result<Plan, Error> {
        let (recipe, noise) = self.parts(n)?;
        Plan::new(recipe, noise)
    }

    /// The autocovariances at lags `0..lags`, accurate at any lag and any `hurst`.
    ///
    /// # Errors
    /// `lags` is above 2^27, `step` or `sigma` is not positive, or the variance overflows.
    pub fn autocovariances(&self, lags: usize) -> Result<Vec<f64>, Error> {
        check::count("lags", lags, 0..=MAX_LEN)?;
        let variance =
            Some(self.scale()?.powi(2)).filter(|value| value.is_finite()).ok_or(Error::Overflow)?;
        Ok(self.correlations().take(lags).map(|value| variance * value).collect())
    }

    /// A plan for [`Plan::paths_given`], which takes a shock for each value. Only Cholesky's method
    /// can, so `Auto` means that one here.
    ///
    /// # Errors
    /// As for [`plan`](Self::plan).
    pub fn plan_given(&self, n: usize) -> Result<Plan, Error> {
        if self.method == Method::Auto { self.method(Method::Cholesky) } else { *self }.plan(n)
    }

    fn correlations(&self) -> impl Iterator<Item = f64> {
        covariance::fgn_by_lag(self.hurst)
    }

    fn scale(&self) -> Result<f64, Error> {
        check::positive("step", self.step)?;
        check::positive("sigma", self.sigma)?;
        Ok(self.sigma * self.step.powf(self.hurst))
    }

    fn parts(&self, n: usize) -> Result<(Recipe, Noise), Error> {
        check::count("n", n, 1..=MAX_LEN)?;
        let method = if self.method == Method::Auto { Method::Circulant } else { self.method };
        let mut recipe = Recipe { scale: self.scale()?, ..Recipe::plain(n, method) };
        let noise = match method {
            Method::Circulant => Noise::Spectral(Spectral::circulant(self.correlations(), n)?),
            Method::Cholesky => Noise::Levinson(Levinson::new(self.correlations(), n)?),
            Method::Wavelet => {
                let d = self.hurst - 0.5;
                recipe.scale /= theory::partial_sum_variance(d, ProcessType::I)?.sqrt();
                recipe.exact = d == 0.0;
                Noise::Wavelet(Box::new(Wavelet::new(d, n)?))
            }
            _ => {
                let task = "simulate fGn or type I fBm; use Circulant, Cholesky or Wavelet";
                return Err(Error::UnsuitableMethod { method, task });
            }
        };
        Ok((recipe, noise))
    }
}

/// Fractional Brownian motion, which starts at 0 and has variance `sigma^2 t^(2H)` at time `t`.
///
/// Type I (Mandelbrot and Van Ness 1968) has stationary increments. Type II, the Riemann-Liouville
/// process, is `sigma sqrt(2H)` times the integral from 0 to `t` of `(t-s)^(H-1/2) dW(s)`. For the
/// processes of Davidson and Hashimzade (2007), set `sigma` to the root of
/// [`partial_sum_variance`](theory::partial_sum_variance).
///
/// ```
/// let fbm = fbm_sim::Fbm::new(0.7)?;
/// let mut rng = fbm_sim::stream(1, 0);
/// assert_eq!(fbm.span(10.0).plan(100)?.sample(&mut rng)?.len(), 101);
/// assert_eq!(fbm.plan_at(&[0.0, 1.0, 3.0])?.sample(&mut rng)?[0], 0.0);
/// # Ok::<(), fbm_sim::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Fbm {
    increments: Fgn,
    span: Option<f64>,
    process_type: ProcessType,
}

impl Fbm {
    /// The type I motion with this Hurst exponent, over a span of 1.
    ///
    /// # Errors
    /// `hurst` is not strictly between 0 and 1.
    pub fn new(hurst: f64) -> Result<Self, Error> {
        Ok(Self { increments: Fgn::new(hurst)?, span: None, process_type: ProcessType::I })
    }

    /// Sets the time of the last value.
    #[must_use]
    pub fn span(self, span: f64) -> Self {
        Self { span: Some(span), ..self }
    }

    /// Sets the standard deviation at time 1.
    #[must_use]
    pub fn sigma(self, sigma: f64) -> Self {
        Self { increments: self.increments.sigma(sigma), ..self }
    }

    /// Sets the type.
    #[must_use]
    pub fn process_type(self, process_type: ProcessType) -> Self {
        Self { process_type, ..self }
    }

    /// Sets the method: one of [`Fgn`]'s for type I, and `MovingAverage` or `Cholesky` for type II.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { increments: self.increments.method(method), ..self }
    }

    /// Prepares paths of `n` equal steps, and so of `n + 1` values from time 0 to the span.
    ///
    /// # Errors
    /// `n` is 0 or above 2^27, `span` or `sigma` is not positive, or the method does not apply.
    pub fn plan(&self, n: usize) -> Result<Plan, Error> {
        check::count("n", n, 1..=MAX_LEN)?;
        let span = self.span.unwrap_or(1.0);
        check::positive("span", span)?;
        let increments = self.increments.step(span / n as f64);
        let (recipe, noise) = match (self.process_type, increments.method) {
            (ProcessType::I, _) => increments.parts(n)?,
            (_, _) if increments.hurst - 0.5 == -0.5 => {
                let (value, allowed) = (increments.hurst, "above 1e-16 for type II".into());
                return Err(
                    crate::InputError::OutOfRange { argument: "hurst", value, allowed }.into()
                );
            }
            (_, Method::Auto | Method::MovingAverage) => (
                Recipe { scale: increments.scale()?, ..Recipe::plain(n, Method::MovingAverage) },
                Noise::Liouville(Box::new(Liouville::new(increments.hurst - 0.5, n)?)),
            ),
            (_, Method::Cholesky) => {
                check::count("n", n, 1..=Dense::MAX_TIMES)?;
                let times: Vec<f64> = (0..=n).map(|i| span * (i as f64 / n as f64)).collect();
                return Self { span: None, ..*self }.plan_at(&times);
            }
            (_, method) => {
                let task = "simulate type II fBm; use MovingAverage or Cholesky";
                return Err(Error::UnsuitableMethod { method, task });
            }
        };
        Plan::new(Recipe { sums: 1.0, with_origin: true, ..recipe }, noise)
    }

    /// A plan for [`Plan::paths_given`], which takes a shock for each step. Only Cholesky's method
    /// can, so `Auto` means that one here.
    ///
    /// # Errors
    /// As for [`plan`](Self::plan).
    pub fn plan_given(&self, n: usize) -> Result<Plan, Error> {
        if self.increments.method == Method::Auto { self.method(Method::Cholesky) } else { *self }
            .plan(n)
    }

    /// Prepares paths with one value at each of `times`, which need not be evenly spaced.
    ///
    /// This takes O(n³) time once, and O(n²) per path.
    ///
    /// # Errors
    /// The times do not rise strictly from 0 or later; none or more than 5,000 are positive; a span
    /// was set; or the method is not `Auto` or `Cholesky`.
    pub fn plan_at(&self, times: &[f64]) -> Result<Plan, Error> {
        let Fgn { hurst, method, .. } = self.increments;
        if !matches!(method, Method::Auto | Method::Cholesky) {
            return Err(Error::UnsuitableMethod {
                method,
                task: "simulate at given times; use Cholesky",
            });
        }
        if self.span.is_some() {
            return Err(Error::Unsupported { reason: "the times fix the span, so do not set one" });
        }
        check::finite("times", times)?;
        let falls = |&i: &usize| if i == 0 { times[0] < 0.0 } else { times[i] <= times[i - 1] };
        if let Some(index) = (0..times.len()).find(falls) {
            return Err(Error::TimesNotRising { index, value: times[index] });
        }
        let with_origin = times.first() == Some(&0.0);
        let times = &times[usize::from(with_origin)..];
        check::count("the number of positive times", times.len(), 1..=Dense::MAX_TIMES)?;
        let (noise, sums) = match self.process_type {
            ProcessType::I => (Dense::type_i_increments(hurst, times)?, 1.0),
            ProcessType::II => (Dense::type_ii_levels(hurst, times)?, 0.0),
        };
        let plain = Recipe::plain(times.len(), Method::Cholesky);
        Plan::new(
            Recipe { scale: self.increments.scale()?, sums, with_origin, ..plain },
            Noise::Dense(noise),
        )
    }
}
