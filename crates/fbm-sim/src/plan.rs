use crate::arma::Arma;
use crate::error::from_filter;
use crate::noise::{Noise, Spectral};

use crate::shocks::StudentScale;
use crate::{Error, Method, Shocks};
use fts_core::normal::fill_normal;
use fts_core::{check, simd};
use ndarray::{Array2, ShapeBuilder};
use rand::Rng;
use std::sync::Arc;

/// The most values in one draw: 2^27.
pub(crate) const MAX_LEN: usize = 1 << 27;

/// The steps from fractional noise to the path, in the order that they are taken.
#[derive(Debug)]
pub(crate) struct Recipe {
    /// Simulated values per series.
    pub(crate) n: usize,
    pub(crate) method: Method,
    pub(crate) exact: bool,
    pub(crate) shocks: Shocks,
    /// Whether one engine draws all series, after the MA part. If not, it draws each before.
    pub(crate) coupled: bool,
    /// Periods simulated before the sample and dropped.
    pub(crate) lead: usize,
    /// Per series, the cumulative sums that it takes and the others do not.
    pub(crate) early_sums: Vec<f64>,
    /// The last values before the sample, as weights on the dated and then the undated inputs.
    pub(crate) ar_start: Option<Vec<Vec<f64>>>,
    pub(crate) arma: Arma,
    /// The cumulative sums that all series take.
    pub(crate) sums: f64,
    pub(crate) scale: f64,
    pub(crate) means: Vec<f64>,
    /// Whether the path begins with its value at time 0.
    pub(crate) with_origin: bool,
}

impl Recipe {
    /// One Gaussian series that is the noise itself.
    pub(crate) fn plain(n: usize, method: Method) -> Self {
        Self {
            n,
            method,
            exact: true,
            shocks: Shocks::Gaussian,
            coupled: false,
            lead: 0,
            early_sums: Vec::new(),
            ar_start: None,
            arma: Arma::univariate(&[], &[]),
            sums: 0.0,
            scale: 1.0,
            means: vec![0.0],
            with_origin: false,
        }
    }
}

/// A process prepared for one length. After it is made, drawing a path allocates nothing.
///
/// A path of several series holds them one after another. Clones share the tables and own their
/// buffers, so clone a plan for each thread, or let [`paths`](Self::paths) and
/// [`distribution`](Self::distribution) do so.
///
/// ```
/// let mut plan = fbm_sim::Fgn::new(0.7)?.plan(1000)?;
/// let mut rng = fbm_sim::stream(1, 0);
/// let mut path = vec![0.0; plan.len()];
/// for _ in 0..100 {
///     plan.sample_into(&mut rng, &mut path)?;
/// }
/// # Ok::<(), fbm_sim::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Plan {
    recipe: Arc<Recipe>,
    noise: Noise,
    student: Option<StudentScale>,
    summation: fracops::Plan,
    /// The dated shocks of each series, and then the normal draws that have no date.
    inputs: Vec<f64>,
    work: Vec<f64>,
    spare: Vec<f64>,
}

impl Plan {
    pub(crate) fn new(recipe: Recipe, noise: Noise) -> Result<Self, Error> {
        let student = match recipe.shocks {
            Shocks::StudentT(df) => Some(StudentScale::new(df)?),
            _ => None,
        };
        let (series, len) = (recipe.arma.series(), recipe.lead + recipe.n);
        let engines = if recipe.coupled { 1 } else { series };
        let start_draws = recipe.ar_start.as_ref().map_or(0, Vec::len);
        let spare = if recipe.arma.mixes() { series * len.max(noise.dated()) } else { 0 };
        Ok(Self {
            inputs: check::zeros(
                "n",
                series * noise.dated() + engines * noise.undated() + start_draws,
            )?,
            work: check::zeros("n", series * len)?,
            spare: check::zeros("n", spare)?,
            summation: fracops::Plan::new(recipe.n).map_err(from_filter)?,
            recipe: Arc::new(recipe),
            noise,
            student,
        })
    }

    /// Prepares `n` values of any stationary Gaussian series of mean zero, by circulant embedding.
    /// The `autocovariances` run from lag 0; a little over `n` are read, and any lacking are zero.
    ///
    /// # Errors
    /// `n` is 0 or above 2^27, or the embedding is not positive semidefinite.
    pub fn stationary(
        autocovariances: impl IntoIterator<Item = f64>,
        n: usize,
    ) -> Result<Self, Error> {
        check::count("n", n, 1..=MAX_LEN)?;
        let padded = autocovariances.into_iter().chain(std::iter::repeat(0.0));
        Self::new(
            Recipe::plain(n, Method::Circulant),
            Noise::Spectral(Spectral::circulant(padded, n)?),
        )
    }

    /// The number of values in a path, over all its series.
    #[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.rows() * self.series()
    }

    /// About how many values a clone allocates. A transform has buffers of thrice its draws.
    pub(crate) fn own_values(&self) -> usize {
        let engine = 3 * self.noise.undated().max(self.noise.dated()).max(self.rows());
        self.inputs.len() + self.work.len() + self.spare.len() + engine
    }

    /// The number of values in each series.
    pub fn rows(&self) -> usize {
        self.recipe.n + usize::from(self.recipe.with_origin)
    }

    /// The number of series.
    pub fn series(&self) -> usize {
        self.recipe.arma.series()
    }

    /// The method in use; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.recipe.method
    }

    /// Whether the paths have the covariances of the process, and not an approximation of them.
    pub fn is_exact(&self) -> bool {
        self.recipe.exact
    }

    /// Draws a path.
    ///
    /// # Errors
    /// As for [`sample_into`](Self::sample_into).
    pub fn sample<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Result<Vec<f64>, Error> {
        let mut path = check::zeros("n", self.len())?;
        self.sample_into(rng, &mut path)?;
        Ok(path)
    }

    /// Draws a path as a matrix, with time down the rows and a column per series.
    ///
    /// # Errors
    /// As for [`sample_into`](Self::sample_into).
    pub fn sample_matrix<R: Rng + ?Sized>(&mut self, rng: &mut R) -> Result<Array2<f64>, Error> {
        let shape = (self.rows(), self.series()).f();
        Ok(Array2::from_shape_vec(shape, self.sample(rng)?).expect("one value per cell"))
    }

    /// Draws a path into `out`.
    ///
    /// # Errors
    /// `out` does not have [`len`](Self::len) values, the shocks are [`Shocks::Given`], or the path
    /// overflows.
    pub fn sample_into<R: Rng + ?Sized>(
        &mut self,
        rng: &mut R,
        out: &mut [f64],
    ) -> Result<(), Error> {
        check::same_len("out", out.len(), self.len())?;
        if self.recipe.shocks == Shocks::Given {
            let reason = "this plan's shocks are given, so call `sample_given_into`";
            return Err(Error::Unsupported { reason });
        }
        let (dates, series) = (self.noise.dated(), self.series());
        let noises = self.work.chunks_mut(self.recipe.lead + self.recipe.n);
        match &mut self.noise {
            Noise::Aggregation(engine) => noises.for_each(|noise| engine.sample(rng, noise)),
            Noise::Spectral(engine) => {
                noises.for_each(|noise| engine.run(&mut |draws| fill_normal(rng, draws), noise));
            }
            _ => {
                fill_normal(rng, &mut self.inputs);
                if let Some(student) = self.student {
                    student.apply(rng, &mut self.inputs[..dates * series], dates);
                }
                self.make_noise()?;
            }
        }
        self.finish(out)
    }

    /// Makes the path whose shocks within the sample are `shocks`, series after series. Whatever
    /// came before the sample is drawn from `rng`; type II draws nothing.
    ///
    /// Give shocks of unit variance, and their size as `sigma` or `covariance`: that is what scales
    /// the presample part. So divide residuals by their standard deviation first.
    ///
    /// # Errors
    /// The plan's shocks are not [`Shocks::Given`]; `shocks` or `out` does not have
    /// [`len`](Self::len) values; a shock is not finite; or the path overflows.
    pub fn sample_given_into<R: Rng + ?Sized>(
        &mut self,
        rng: &mut R,
        shocks: &[f64],
        out: &mut [f64],
    ) -> Result<(), Error> {
        if self.recipe.shocks != Shocks::Given {
            let reason =
                "to pass your own shocks, plan an ARFIMA process with `.shocks(Shocks::Given)`";
            return Err(Error::Unsupported { reason });
        }
        check::same_len("shocks", shocks.len(), self.len())?;
        check::same_len("out", out.len(), self.len())?;
        check::finite("shocks", shocks)?;
        let (n, dates, series) = (self.recipe.n, self.noise.dated(), self.series());
        let (dated, undated) = self.inputs.split_at_mut(dates * series);
        for (slots, shocks) in dated.chunks_mut(dates).zip(shocks.chunks(n)) {
            fill_normal(rng, &mut slots[..dates - n]);
            slots[dates - n..].copy_from_slice(shocks);
        }
        fill_normal(rng, undated);
        self.make_noise()?;
        self.finish(out)
    }

    /// Whether the plan was made for [`Shocks::Given`].
    pub(crate) fn has_given_shocks(&self) -> bool {
        self.recipe.shocks == Shocks::Given
    }

    /// How many independent standard draws make one path; `None` for [`Method::Aggregation`], which
    /// is not linear in them.
    pub fn input_len(&self) -> Option<usize> {
        (!matches!(self.noise, Noise::Aggregation(_))).then_some(self.inputs.len())
    }

    /// Makes the path from all its standard draws. The map is linear apart from the mean, so it
    /// serves for antithetic or quasi-random draws, and reveals a method's exact covariances.
    ///
    /// # Errors
    /// `inputs` does not have [`input_len`](Self::input_len) finite values, `out` does not have
    /// [`len`](Self::len) values, or the path overflows.
    pub fn transform_into(&mut self, inputs: &[f64], out: &mut [f64]) -> Result<(), Error> {
        let task = "make a path from given draws";
        let expected =
            self.input_len().ok_or(Error::UnsuitableMethod { method: self.method(), task })?;
        check::same_len("inputs", inputs.len(), expected)?;
        check::same_len("out", out.len(), self.len())?;
        check::finite("inputs", inputs)?;
        self.inputs.copy_from_slice(inputs);
        self.make_noise()?;
        self.finish(out)
    }

    /// From `inputs` to fractional noise in `work`.
    fn make_noise(&mut self) -> Result<(), Error> {
        let recipe = &*self.recipe;
        let (dates, draws) = (self.noise.dated(), self.noise.undated());
        let (dated, undated) = self.inputs.split_at_mut(dates * recipe.arma.series());
        if recipe.coupled {
            recipe.arma.moving_average(dated, &mut self.spare);
            return self.noise.run(dated, undated, &mut self.work);
        }
        for (k, out) in self.work.chunks_mut(recipe.lead + recipe.n).enumerate() {
            self.noise.run(&dated[k * dates..][..dates], &undated[k * draws..][..draws], out)?;
        }
        Ok(())
    }

    /// From the noise in `work` to the path.
    fn finish(&mut self, out: &mut [f64]) -> Result<(), Error> {
        let (recipe, rows) = (&*self.recipe, self.rows());
        let (n, lead) = (recipe.n, recipe.lead);
        if !recipe.coupled {
            recipe.arma.moving_average(&mut self.work, &mut self.spare);
        }
        for (series, &sums) in self.work.chunks_mut(lead + n).zip(&recipe.early_sums) {
            if sums > 0.0 {
                self.summation
                    .invert_into(sums, &series[lead..], &mut out[..n])
                    .map_err(from_filter)?;
                series[..lead].fill(0.0);
                series[lead..].copy_from_slice(&out[..n]);
            }
        }
        if let Some(start) = &recipe.ar_start {
            for (value, weights) in self.work[lead - start.len()..].iter_mut().zip(start) {
                *value = simd::dot(weights, &self.inputs);
            }
        }
        recipe.arma.autoregress(&mut self.work, if recipe.ar_start.is_some() { lead } else { 0 });

        let paths = out.chunks_mut(rows).zip(&recipe.means);
        for (series, (path, &mean)) in self.work.chunks(lead + n).zip(paths) {
            let (origin, path) = path.split_at_mut(rows - n);
            origin.fill(mean);
            let scale = |value: f64| mean + recipe.scale * value;
            if recipe.sums == 0.0 {
                simd::vectorize(
                    #[inline(always)]
                    || {
                        path.iter_mut()
                            .zip(&series[lead..])
                            .for_each(|(slot, &value)| *slot = scale(value))
                    },
                );
            } else {
                self.summation
                    .invert_into(recipe.sums, &series[lead..], path)
                    .map_err(from_filter)?;
                path.iter_mut().for_each(|value| *value = scale(*value));
            }
        }
        if check::all_finite(out) { Ok(()) } else { Err(Error::Overflow) }
    }
}
