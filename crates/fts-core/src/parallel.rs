//! Independent jobs, in parallel when the `rayon` feature allows.

#[cfg(feature = "rayon")]
use rayon::prelude::*;
use std::ops::Range;

/// The results of the jobs, in order.
pub fn map<T: Send>(jobs: Range<usize>, job: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    #[cfg(feature = "rayon")]
    let jobs = jobs.into_par_iter();
    let interrupt = crate::Interrupt::current();
    jobs.map(|index| interrupt.within(|| job(index))).collect()
}
