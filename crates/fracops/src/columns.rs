//! One filter over every column of a matrix.

use crate::filter::Action;
use crate::{Error, FracDiff, Plan};
use fts_core::check;
use ndarray::{Array2, ArrayView2, ShapeBuilder, s};
#[cfg(feature = "rayon")]
use rayon::prelude::*;

/// Below this many values, waking other threads costs more than it saves.
#[cfg(feature = "rayon")]
const PARALLEL_FROM: usize = 20_000;

/// The columns of a row-major matrix that are read together, as they share a cache line.
const GROUP: usize = 8;

/// Copies the `columns` one after another.
fn gather(columns: ArrayView2<'_, f64>, out: &mut [f64]) {
    let (n, mut done) = (columns.nrows(), 0);
    // A few rows at a time, so that they stay in the cache for each of the columns.
    for rows in columns.axis_chunks_iter(ndarray::Axis(0), 128) {
        for (column, out) in rows.columns().into_iter().zip(out.chunks_mut(n)) {
            ndarray::ArrayViewMut1::from(&mut out[done..done + rows.nrows()]).assign(&column);
        }
        done += rows.nrows();
    }
}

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
        let is_strided = x.nrows() > 1 && x.strides()[0] != 1;
        let width = if is_strided && x.ncols() >= 4 * GROUP { GROUP } else { 1 };
        check::room("x", usize::from(is_strided) * 2 * width * x.nrows())?;
        let workspace = || (plan.clone(), Vec::new());
        let n = x.nrows();
        let failure = |(plan, gathered): &mut (Plan, Vec<f64>),
                       (group, out): (usize, &mut [f64])| {
            let first = group * width;
            let columns = x.slice(s![.., first..first + out.len() / n]);
            if is_strided {
                gathered.resize(out.len(), 0.0);
                gather(columns, gathered);
            }
            out.chunks_mut(n).enumerate().find_map(|(at, out)| {
                let series =
                    columns.column(at).to_slice().unwrap_or_else(|| &gathered[at * n..][..n]);
                let cause = self.act_into(action, plan, series, out).err()?;
                Some(Error::Column { column: first + at, cause: Box::new(cause) })
            })
        };

        // A small matrix leaves the threads' pool alone.
        let alone = |values: &mut [f64]| {
            let mut workspace = workspace();
            values.chunks_mut(width * n).enumerate().find_map(|job| failure(&mut workspace, job))
        };
        #[cfg(feature = "rayon")]
        let failed = match x.len() < PARALLEL_FROM {
            true => alone(&mut values),
            false => (values.par_chunks_mut(width * n).enumerate())
                .with_min_len(PARALLEL_FROM.div_ceil(2 * width * n))
                .map_init(workspace, failure)
                .find_map_first(|failed| failed),
        };
        #[cfg(not(feature = "rayon"))]
        let failed = alone(&mut values);

        match failed {
            Some(error) => Err(error),
            None => Ok(Array2::from_shape_vec(x.dim().f(), values).expect("one value per cell")),
        }
    }
}
