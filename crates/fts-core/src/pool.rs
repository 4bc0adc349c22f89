//! Thread pools for the program and for Python, which must start under any limit of the system.

use rayon::{ThreadPool, ThreadPoolBuilder};

/// The allocator sets 64 MB of addresses aside for each thread, and each has its own buffers. So a
/// cap on addresses allows one thread for so many bytes.
const BYTES_FOR_A_THREAD: u64 = 768 << 20;

/// So many threads as are `wanted`, or else as `RAYON_NUM_THREADS` or the cores say, or as a cap on
/// memory allows.
pub fn threads(wanted: Option<usize>) -> usize {
    let asked = || std::env::var("RAYON_NUM_THREADS").ok()?.parse().ok().filter(|&count| count > 0);
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    #[cfg(unix)]
    let cap = rustix::process::getrlimit(rustix::process::Resource::As).current;
    #[cfg(not(unix))]
    let cap = None::<u64>;
    let affordable = cap.map_or(usize::MAX, |cap| (cap / BYTES_FOR_A_THREAD).max(1) as usize);
    wanted.or_else(asked).unwrap_or_else(cores).min(affordable)
}

/// A pool of so many `threads`, or of fewer if the system refuses them. `None` if it refuses one.
pub fn start(threads: usize) -> Option<ThreadPool> {
    let mut counts =
        std::iter::successors(Some(threads), |&count| (count > 1).then_some(count / 2));
    counts.find_map(|count| {
        ThreadPoolBuilder::new().num_threads(count).stack_size(8 << 20).build().ok()
    })
}

/// Runs `work` on so many `threads`. With one, that is the caller's, which then stays in its pool.
pub fn run<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let alone = || ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().ok();
    match (threads > 1).then(|| start(threads)).flatten().or_else(alone) {
        Some(pool) => pool.install(work),
        None => work(),
    }
}
