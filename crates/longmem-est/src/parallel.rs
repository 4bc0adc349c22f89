//! Independent jobs, in parallel when the `rayon` feature allows.

use crate::Error;
pub(crate) use fts_core::parallel::map;
use ndarray::ArrayView2;

/// The result for each column, or the error of the first that fails.
pub(crate) fn map_columns<T: Send>(
    x: ArrayView2<'_, f64>,
    job: impl Fn(usize, &[f64]) -> Result<T, Error> + Sync + Send,
) -> Result<Vec<T>, Error> {
    fts_core::check::room("x", x.len())?;
    let results = map(0..x.ncols(), |column| {
        job(column, &x.column(column).to_vec())
            .map_err(|cause| Error::Column { column, cause: Box::new(cause) })
    });
    results.into_iter().collect()
}
