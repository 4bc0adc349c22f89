//! Seeded replications, in parallel.

use crate::{InputError, Interrupt, check};
use rand_pcg::Pcg64;
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

/// Replications are handed out in batches of at most this many.
const MAX_BATCH: usize = 64;

/// The generator of replication `replication` under `seed`: a PCG XSL RR 128/64.
///
/// Both its state and its stream are hashed from the two numbers, because PCG streams with nearby
/// numbers and one state are correlated.
pub fn stream(seed: u64, replication: u64) -> Pcg64 {
    // The finaliser of SplitMix64, which is a bijection.
    let mix = |word: u64| {
        let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        word ^ (word >> 31)
    };
    let first = mix(seed);
    let second = mix(first ^ replication);
    let third = mix(first.wrapping_add(second));
    let join = |high: u64, low: u64| u128::from(high) << 64 | u128::from(low);
    Pcg64::new(join(third, second), join(first, mix(third ^ second)))
}

/// The progress callback of a [`MonteCarlo`] asked it to stop.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("cancelled by an interrupt or the progress callback")]
#[non_exhaustive]
pub struct Cancelled;

type Progress = dyn Fn(u64, u64) -> ControlFlow<()> + Send + Sync;

/// Which replications to run, and with what seed.
///
/// Replication `i` draws from [`stream`]`(seed, i)`. So the number of threads changes no bit, and
/// a study can be split by [`range`](Self::range) over processes or machines.
///
/// With the `rayon` feature the work runs on the current rayon pool.
#[derive(Clone)]
pub struct MonteCarlo {
    range: Range<u64>,
    seed: u64,
    progress: Option<Arc<Progress>>,
}

impl MonteCarlo {
    /// Replications `0..replications` of `seed`.
    pub fn new(replications: u64, seed: u64) -> Self {
        Self::range(0..replications, seed)
    }

    /// A part of a larger study.
    pub fn range(range: Range<u64>, seed: u64) -> Self {
        Self { range, seed, progress: None }
    }

    /// Calls `report(done, total)` now and then, always on the calling thread. `Break` cancels.
    #[must_use]
    pub fn progress(
        self,
        report: impl Fn(u64, u64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Some(Arc::new(report)), ..self }
    }

    /// The number of replications.
    pub fn replications(&self) -> u64 {
        self.range.end.saturating_sub(self.range.start)
    }

    /// The number of the first replication.
    pub fn first(&self) -> u64 {
        self.range.start
    }

    /// The seed.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The number of threads that will each hold a workspace.
    #[doc(hidden)]
    pub fn threads(&self) -> usize {
        threads().min(self.replications().try_into().unwrap_or(usize::MAX))
    }

    /// Runs `work` once per replication, and returns the `width` values that each wrote, in order.
    /// `work` gets its thread's `workspace`, and the replication's number and generator.
    ///
    /// # Errors
    /// There are no replications, or too many to store; the callback cancelled; or the error of the
    /// first replication that failed.
    pub fn run<W, E: From<InputError> + From<Cancelled> + Send>(
        &self,
        width: usize,
        workspace: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, u64, &mut Pcg64, &mut [f64]) -> Result<(), E> + Sync,
    ) -> Result<Vec<f64>, E> {
        let total = usize::try_from(self.replications()).unwrap_or(usize::MAX);
        check::count("replications", total, 1..=check::MAX_VALUES)?;
        check::count("width", width, 1..=check::MAX_VALUES)?;
        let mut values = check::zeros("replications", total.saturating_mul(width))?;
        let threads = self.threads();
        let batch = (total / (100 * threads)).clamp(1, MAX_BATCH);
        let batches = Mutex::new(values.chunks_mut(batch * width).enumerate());
        let (done, stop) = (AtomicU64::new(0), AtomicBool::new(false));
        let failures = Mutex::new(Vec::new());
        let fail = |order: usize, error: E| {
            stop.store(true, Relaxed);
            failures.lock().unwrap_or_else(PoisonError::into_inner).push((order, error));
        };
        let cancels = |done: u64| {
            self.progress.as_ref().is_some_and(|report| report(done, total as u64).is_break())
        };

        // Batches go out in order and are always finished, so the first failure is always seen.
        let share = |reports: bool| {
            let mut workspace = workspace();
            while !stop.load(Relaxed) {
                let next = batches.lock().unwrap_or_else(PoisonError::into_inner).next();
                let Some((index, rows)) = next else { break };
                let first = self.range.start + (index * batch) as u64;
                let count = (rows.len() / width) as u64;
                let outcome =
                    (rows.chunks_mut(width).zip(first..self.range.end)).try_for_each(|(row, i)| {
                        match Interrupt::is_pending() {
                            true => Err(Cancelled.into()),
                            false => work(&mut workspace, i, &mut stream(self.seed, i), row),
                        }
                    });
                let done = done.fetch_add(count, Relaxed) + count;
                match outcome {
                    Err(error) => fail(index, error),
                    Ok(()) if reports && done < total as u64 && cancels(done) => {
                        fail(usize::MAX, Cancelled.into())
                    }
                    Ok(()) => {}
                }
            }
        };
        let interrupt = Interrupt::current();
        in_parallel(threads, &|reports| interrupt.within(|| share(reports)));
        let failures = failures.into_inner().unwrap_or_else(PoisonError::into_inner);
        match failures.into_iter().min_by_key(|&(order, _)| order) {
            Some((_, error)) => Err(error),
            None if cancels(total as u64) => Err(Cancelled.into()),
            None => Ok(values),
        }
    }
}

fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}

/// Runs `worker(true)` on this thread, and `worker(false)` on the others.
fn in_parallel(threads: usize, worker: &(dyn Fn(bool) + Sync)) {
    #[cfg(feature = "rayon")]
    rayon::in_place_scope(|scope| {
        (1..threads).for_each(|_| scope.spawn(|_| worker(false)));
        worker(true);
    });
    #[cfg(not(feature = "rayon"))]
    (0..threads).for_each(|_| worker(true));
}

impl std::fmt::Debug for MonteCarlo {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut fields = f.debug_struct("MonteCarlo");
        fields.field("range", &self.range).field("seed", &self.seed).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::RngExt;

    #[test]
    fn neighbouring_streams_are_uncorrelated_from_the_first_draw() {
        let first = |seed, replication| stream(seed, replication).random::<f64>() - 0.5;
        let count = 100_000;
        let pairs: [&dyn Fn(u64) -> f64; 3] =
            [&|i| first(1, i) * first(1, i + 1), &|i| first(1, i) * first(2, i), &|i| {
                first(i + 1, 0) * first(0, i + 1)
            }];
        for product in pairs {
            let z = 12.0 * (0..count).map(product).sum::<f64>() / (count as f64).sqrt();
            assert!(z.abs() < 4.0, "{z}");
        }
    }
}
