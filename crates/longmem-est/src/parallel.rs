//! Independent jobs, in parallel when the `rayon` feature allows.

use crate::Error;
use ndarray::ArrayView2;
#[cfg(feature = "rayon")]
use rayon::prelude::*;
use std::ops::Range;

/// The results of the jobs, in order.
pub(crate) fn map<T: Send>(jobs: Range<usize>, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    #[cfg(feature = "rayon")]
    let jobs = jobs.into_par_iter();
    let interrupt = fts_core::Interrupt::current();
    jobs.map(|index| interrupt.within(|| job(index))).collect()
}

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
