//! Many paths from one plan.

use crate::{Distribution, Error, MonteCarlo, Plan};
use ndarray::{Array2, ShapeBuilder};

impl Plan {
    /// Draws a path for each replication, as the columns of a matrix in column-major order. With
    /// several series, each replication fills that many neighbouring columns.
    ///
    /// # Errors
    /// As for [`sample_into`](Self::sample_into); there are no replications, or more than 2^31
    /// values in all; or the progress callback cancelled.
    pub fn paths(&self, monte_carlo: &MonteCarlo) -> Result<Array2<f64>, Error> {
        let values = monte_carlo.run(
            self.len(),
            || self.clone(),
            |plan, _, rng, out| plan.sample_into(rng, out),
        )?;
        let shape = (self.rows(), values.len() / self.rows()).f();
        Ok(Array2::from_shape_vec(shape, values).expect("whole columns"))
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
