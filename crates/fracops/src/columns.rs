//! One filter over every column of a matrix.

use crate::filter::Action;
use crate::{Error, FracDiff, Plan};
use fts_core::check;
use ndarray::{Array2, ArrayView2, ShapeBuilder};
#[cfg(feature = "rayon")]
use rayon::prelude::*;

/// Below this many values, waking other threads costs more than it saves.
#[cfg(feature = "rayon")]
const PARALLEL_FROM: usize = 20_000;

impl FracDiff {
    /// [`apply`](Self::apply) on each column; time runs down the rows.
    ///
    /// The view may have any layout, and the result is in column-major order. With the `rayon`
    /// feature the columns are filtered in parallel, to the same bits.
    ///
    /// ```
    /// use fracops::{FracDiff, ndarray::array};
    ///
    /// let x = array![[1.0, 2.0], [2.0, 4.0]];
    /// assert_eq!(FracDiff::new(0.5)?.apply_columns(x.view())?, array![[1.0, 2.0], [1.5, 3.0]]);
    /// # Ok::<(), fracops::Error>(())
    /// ```
    ///
    /// # Errors
    /// The matrix has no rows, or [`Error::Column`] with the first column that `apply` refuses.
    pub fn apply_columns(&self, x: ArrayView2<'_, f64>) -> Result<Array2<f64>, Error> {
        self.act_on_columns(Action::Apply, x)
    }

    /// [`invert`](Self::invert) on each column.
    ///
    /// # Errors
    /// As for [`apply_columns`](Self::apply_columns).
    pub fn invert_columns(&self, x: ArrayView2<'_, f64>) -> Result<Array2<f64>, Error> {
        self.act_on_columns(Action::Invert, x)
    }

    /// [`lag`](Self::lag) on each column.
    ///
    /// # Errors
    /// As for [`apply_columns`](Self::apply_columns).
    pub fn lag_columns(&self, x: ArrayView2<'_, f64>) -> Result<Array2<f64>, Error> {
        self.act_on_columns(Action::Lag, x)
    }

    fn act_on_columns(&self, action: Action, x: ArrayView2<'_, f64>) -> Result<Array2<f64>, Error> {
        let plan = self.plan(x.nrows())?;
        let mut values = check::zeros("x", x.len())?;
        let workspace = || (plan.clone(), Vec::new());
        let failure = |(plan, gathered): &mut (Plan, Vec<f64>),
                       (column, out): (usize, &mut [f64])| {
            let series = x.column(column);
            let series = series.to_slice().unwrap_or_else(|| {
                gathered.clear();
                gathered.extend(series);
                gathered
            });
            let cause = self.act_into(action, plan, series, out).err()?;
            Some(Error::Column { column, cause: Box::new(cause) })
        };

        #[cfg(feature = "rayon")]
        let failed = (values.par_chunks_mut(x.nrows()).enumerate())
            .with_min_len(PARALLEL_FROM.div_ceil(2 * x.nrows()))
            .map_init(workspace, failure)
            .find_map_first(|failed| failed);
        #[cfg(not(feature = "rayon"))]
        let failed = {
            let mut workspace = workspace();
            values.chunks_mut(x.nrows()).enumerate().find_map(|job| failure(&mut workspace, job))
        };

        match failed {
            Some(error) => Err(error),
            None => Ok(Array2::from_shape_vec(x.dim().f(), values).expect("one value per cell")),
        }
    }
}
