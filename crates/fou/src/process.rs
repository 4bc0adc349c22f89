use crate::covariance::{increments, start_with_increment, stationary_variance};
use crate::{Error, MonteCarlo, toeplitz};
use fts_core::normal::fill_normal;
use fts_core::{check, simd};
use ndarray::{Array2, ShapeBuilder};
use rand::Rng;
use std::sync::Arc;

const MAX_STEPS: usize = 1 << 25;
/// The process forgets its start, to rounding, after this many time constants.
const MEMORY: f64 = 37.0;

/// Where a simulated path starts.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Start {
    /// At its level, as the exact laws assume.
    #[default]
    Level,
    /// At this value.
    At(f64),
    /// In its stationary law, which needs a negative drift.
    Stationary,
}

/// The process `dY = alpha (Y - level) dt + sigma dB_H`, for simulation.
///
/// Paths are exact in law on any grid, however coarse: `Y_j - exp(alpha step) Y_(j-1)` is a stationary
/// Gaussian series, which is drawn by circulant embedding of its own autocovariances.
///
/// | Setting | Default | Range |
/// |---|---|---|
/// | [`span`](Self::span), [`sigma`](Self::sigma) | 1, 1 | positive; `alpha * step` from -500 to 20 |
/// | [`level`](Self::level), [`start`](Self::start) | 0, at the level | |
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Process {
    hurst: f64,
    alpha: f64,
    span: f64,
    sigma: f64,
    level: f64,
    start: Start,
}

impl Process {
    /// The process with this Hurst exponent and drift.
    ///
    /// # Errors
    /// `hurst` is not strictly between 0 and 1, or `alpha` is not finite.
    pub fn new(hurst: f64, alpha: f64) -> Result<Self, Error> {
        check::between("hurst", hurst, 0.0, 1.0)?;
        check::real("alpha", alpha)?;
        Ok(Self { hurst, alpha, span: 1.0, sigma: 1.0, level: 0.0, start: Start::Level })
    }

    /// Sets the length of time covered.
    #[must_use]
    pub fn span(self, span: f64) -> Self {
        Self { span, ..self }
    }

    /// Sets the standard deviation of the noise over one unit of time.
    #[must_use]
    pub fn sigma(self, sigma: f64) -> Self {
        Self { sigma, ..self }
    }

    /// Sets the level to which a negative drift pulls.
    #[must_use]
    pub fn level(self, level: f64) -> Self {
        Self { level, ..self }
    }

    /// Sets the start.
    #[must_use]
    pub fn start(self, start: Start) -> Self {
        Self { start, ..self }
    }

    /// Prepares paths of `n` steps, and so `n + 1` values.
    ///
    /// # Errors
    /// `n` is 0 or above 2^25, a setting is out of range, or a stationary start has no negative drift.
    pub fn plan(&self, n: usize) -> Result<Plan, Error> {
        check::count("n", n, 1..=MAX_STEPS)?;
        check::positive("span", self.span)?;
        check::positive("sigma", self.sigma)?;
        check::real("level", self.level)?;
        let (hurst, step) = (self.hurst, self.span / n as f64);
        let (a, scale) = (self.alpha * step, self.sigma * step.powf(hurst));
        check::parameter("alpha * step", a, (-500.0..=20.0).contains(&a), "from -500 to 20")?;
        check::room("n", n * if self.start == Start::Stationary { 20 } else { 12 })?;
        let (mut run_in, mut first) =
            (0, FirstValue { mean: 0.0, weights: Arc::default(), sd: 0.0 });
        match self.start {
            Start::Level => {}
            Start::At(value) => {
                check::real("start", value)?;
                first.mean = (value - self.level) / scale;
            }
            Start::Stationary => {
                check::parameter(
                    "alpha",
                    self.alpha,
                    a < -1e-100,
                    "negative for a stationary start",
                )?;
                match MEMORY / -a {
                    steps if steps < (2 * n + 100) as f64 => run_in = steps as usize + 1,
                    _ => first = FirstValue::stationary(hurst, a, n)?,
                }
            }
        }
        let noise = fbm_sim::Plan::stationary(increments(hurst, a), run_in + n)?;
        let work = check::zeros("n", run_in + n)?;
        Ok(Plan { noise, work, first, run_in, decay: a.exp(), scale, level: self.level })
    }
}

/// The law of the first value, given the increments.
#[derive(Debug, Clone)]
struct FirstValue {
    mean: f64,
    weights: Arc<[f64]>,
    sd: f64,
}

impl FirstValue {
    fn stationary(hurst: f64, a: f64, n: usize) -> Result<Self, Error> {
        let mut covariances: Vec<f64> = increments(hurst, a).skip(1).take(n + 2).collect();
        covariances.iter_mut().rev().fold(start_with_increment(hurst, a, n + 3), |later, value| {
            *value += a.exp() * later;
            *value
        });
        let weights = toeplitz::solve(increments(hurst, a), hurst, &covariances[..n], 1e-11)?;
        let variance = stationary_variance(hurst) * (-a).powf(-2.0 * hurst)
            - simd::dot(&weights, &covariances);
        Ok(Self { mean: 0.0, weights: weights.into(), sd: variance.max(0.0).sqrt() })
    }
}

/// A [`Process`] prepared for one grid. After it is made, drawing a path allocates nothing.
#[derive(Debug, Clone)]
pub struct Plan {
    noise: fbm_sim::Plan,
    work: Vec<f64>,
    first: FirstValue,
    run_in: usize,
    decay: f64,
    scale: f64,
    level: f64,
}

impl Plan {
    /// The number of values in a path, which is one more than its steps.
    #[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.work.len() - self.run_in + 1
    }

    /// Draws a path.
    ///
    /// # Errors
    /// The path overflows.
    pub fn sample<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Result<Vec<f64>, Error> {
        let mut path = check::zeros("n", self.len())?;
        self.sample_into(rng, &mut path)?;
        Ok(path)
    }

    /// Draws a path into `out`.
    ///
    /// # Errors
    /// `out` has the wrong length, or the path overflows.
    pub fn sample_into<R: Rng + ?Sized>(
        &mut self,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check::same_len("out", out.len(), self.len())?;
        self.noise.sample_into(rng, &mut self.work)?;
        let (before, increments) = self.work.split_at(self.run_in);
        let mut draw = [0.0];
        fill_normal(rng, &mut draw);
        let first =
            self.first.mean + simd::dot(&self.first.weights, increments) + self.first.sd * draw[0];
        let mut value =
            before.iter().fold(first, |value, increment| self.decay * value + increment);
        out[0] = self.level + self.scale * value;
        for (slot, increment) in out[1..].iter_mut().zip(increments) {
            value = self.decay * value + increment;
            *slot = self.level + self.scale * value;
        }
        if check::all_finite(out) { Ok(()) } else { Err(Error::Overflow { what: "the path" }) }
    }

    /// Draws a path for each replication, as the columns of a matrix in column-major order.
    ///
    /// # Errors
    /// A path overflows; there are no replications, or more than 2^31 values in all; or the progress
    /// callback cancelled.
    pub fn paths(&self, monte_carlo: &MonteCarlo) -> Result<Array2<f64>, Error> {
        self.noise.check_room("paths", monte_carlo, self.len())?;
        let values = monte_carlo.run(
            self.len(),
            || self.clone(),
            |plan, _, rng, out| plan.sample_into(rng, out),
        )?;
        Ok(Array2::from_shape_vec((self.len(), values.len() / self.len()).f(), values)
            .expect("whole columns"))
    }
}
