//! Many paths from one plan.

use crate::{Distribution, Error, Method, MonteCarlo, Plan};
use fts_core::check;
use ndarray::{Array2, ArrayView2, ShapeBuilder};

impl Plan {
    /// Draws a path for each replication, as the columns of a matrix in column-major order. With
    /// several series, each replication fills that many neighbouring columns.
    ///
    /// # Errors
    /// As for [`sample_into`](Self::sample_into); there are no replications, or more than 2^31
    /// values in all; or the progress callback cancelled.
    pub fn paths(&self, monte_carlo: &MonteCarlo) -> Result<Array2<f64>, Error> {
        self.check_room("paths", monte_carlo, self.len())?;
        let values = monte_carlo.run(
            self.len(),
            || self.clone(),
            |plan, _, rng, out| plan.sample_into(rng, out),
        )?;
        Ok(self.as_columns(values))
    }

    /// Makes a path from each column of `shocks`, laid out as by [`paths`](Self::paths). There is a
    /// replication for each column, which draws whatever came before the sample.
    ///
    /// The plan is an ARFIMA's with [`Shocks::Given`](crate::Shocks::Given), or comes from
    /// [`Fgn::plan_given`](crate::Fgn::plan_given) or [`Fbm::plan_given`](crate::Fbm::plan_given).
    ///
    /// ```
    /// use fbm_sim::{Fgn, MonteCarlo, ndarray::array};
    ///
    /// let shocks = array![[1.0], [0.0], [0.0], [0.0]];
    /// let path = Fgn::new(0.7)?.plan_given(4)?.paths_given(shocks.view(), &MonteCarlo::new(1, 0))?;
    /// assert!((path[[1, 0]] - 0.3195).abs() < 1e-4 && (path[[3, 0]] - 0.1462).abs() < 1e-4);
    /// # Ok::<(), fbm_sim::Error>(())
    /// ```
    ///
    /// # Errors
    /// The plan's method cannot take one shock for each value; `shocks` has the wrong shape or is not
    /// finite; or as for [`paths`](Self::paths).
    pub fn paths_given(
        &self,
        shocks: ArrayView2<'_, f64>,
        monte_carlo: &MonteCarlo,
    ) -> Result<Array2<f64>, Error> {
        let is_direct = !self.has_given_shocks();
        if is_direct && self.method() != Method::Cholesky {
            let task = "take one shock for each value; use Cholesky";
            return Err(Error::UnsuitableMethod { method: self.method(), task });
        }
        let len = self.input_len().filter(|_| is_direct).unwrap_or(self.len());
        check::same_len("shocks", shocks.nrows(), len)?;
        let paths = usize::try_from(monte_carlo.replications()).unwrap_or(usize::MAX);
        check::same_len("a row of shocks", shocks.ncols(), paths)?;
        self.check_room("paths", monte_carlo, self.len())?;
        let values = monte_carlo.run(
            self.len(),
            || self.clone(),
            |plan, replication, rng, out| {
                let column = shocks.column((replication - monte_carlo.first()) as usize).to_vec();
                check::finite("shocks", &column)?;
                if is_direct {
                    plan.transform_into(&column, out)
                } else {
                    plan.sample_given_into(rng, &column, out)
                }
            },
        )?;
        Ok(self.as_columns(values))
    }

    /// Requires the memory for a clone on each thread, and so many values `kept` of each replication.
    ///
    /// # Errors
    /// There is not so much.
    #[doc(hidden)]
    pub fn check_room(
        &self,
        argument: &'static str,
        monte_carlo: &MonteCarlo,
        kept: usize,
    ) -> Result<(), Error> {
        let (clones, count) =
            (monte_carlo.threads() * (self.own_values() + self.len()), monte_carlo.replications());
        check::count(
            "replications",
            count.try_into().unwrap_or(usize::MAX),
            1..=check::MAX_VALUES,
        )?;
        let kept = kept.saturating_mul(count.try_into().unwrap_or(usize::MAX));
        Ok(check::room(
            if kept > clones && count > 1 { argument } else { "n" },
            kept.saturating_add(clones),
        )?)
    }

    fn as_columns(&self, values: Vec<f64>) -> Array2<f64> {
        let shape = (self.rows(), values.len() / self.rows()).f();
        Array2::from_shape_vec(shape, values).expect("whole columns")
    }

    /// The distribution of `statistic` over the paths. Each thread holds one path at a time.
    ///
    /// ```
    /// use fbm_sim::{Fbm, MonteCarlo};
    ///
    /// let plan = Fbm::new(0.7)?.span(10.0).plan(100)?;
    /// let end = plan.distribution(&MonteCarlo::new(20_000, 1), |path| path[100])?;
    /// let variance = end.variance();
    /// assert!((variance.value() - 10_f64.powf(1.4)).abs() < 4.0 * variance.se().unwrap());
    /// # Ok::<(), fbm_sim::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`paths`](Self::paths); there are fewer than 2 replications; or the statistic is not
    /// finite.
    pub fn distribution(
        &self,
        monte_carlo: &MonteCarlo,
        statistic: impl Fn(&[f64]) -> f64 + Sync,
    ) -> Result<Distribution, Error> {
        let [only] = self.distributions(monte_carlo, |path| [statistic(path)])?;
        Ok(only)
    }

    /// The distributions of several statistics of the same paths.
    ///
    /// For a statistic that needs its own buffers or random numbers, can fail, or gives a number of
    /// values known only at run time, call [`MonteCarlo::run`] with a clone of the plan.
    ///
    /// # Errors
    /// As for [`distribution`](Self::distribution).
    pub fn distributions<const K: usize>(
        &self,
        monte_carlo: &MonteCarlo,
        statistics: impl Fn(&[f64]) -> [f64; K] + Sync,
    ) -> Result<[Distribution; K], Error> {
        fts_core::check::count(
            "replications",
            monte_carlo.replications() as usize,
            2..=fts_core::check::MAX_VALUES,
        )?;
        self.check_room("replications", monte_carlo, 3 * K)?;
        let workspace = || (self.clone(), vec![0.0; self.len()]);
        let values = monte_carlo.run(K, workspace, |(plan, path), replication, rng, out| {
            plan.sample_into(rng, path)?;
            out.copy_from_slice(&statistics(path));
            match out.iter().find(|value| !value.is_finite()) {
                Some(&value) => Err(Error::StatisticNotFinite { replication, value }),
                None => Ok(()),
            }
        })?;
        Ok(std::array::from_fn(|k| {
            Distribution::checked(values[k..].iter().step_by(K).copied().collect())
        }))
    }
}
