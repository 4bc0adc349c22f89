//! Runs the libraries with the GIL released.

use crate::error::{Failure, OrRaise};
use fts_core::{Interrupt, pool};
use pyo3::exceptions::{PyKeyboardInterrupt, PyMemoryError};
use pyo3::prelude::*;
use rayon::ThreadPool;
use std::marker::PhantomData;
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

const SIGNAL_CHECK: Duration = Duration::from_millis(50);
/// So many calls at once have a thread for each core, and any more have one thread each.
const WIDE_POOLS: usize = 3;

/// For work that is brief and uses one thread.
pub(crate) fn quick<T: Send, E: Failure>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    py.detach(work).or_raise()
}

/// For work that is parallel if it `is_large`.
pub(crate) fn sized<T: Send, E: Failure>(
    py: Python<'_>,
    is_large: bool,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    if is_large { long(py, work) } else { quick(py, work) }
}

/// The pools that no call is using. Each call has its own, so that none waits for another.
struct Pools {
    /// A pool's threads do not survive a fork, so a child makes its own, and never drops its parent's.
    process: u32,
    made: usize,
    idle: Vec<&'static ThreadPool>,
}

static POOLS: Mutex<Pools> = Mutex::new(Pools { process: 0, made: 0, idle: Vec::new() });

/// A pool on loan. The GIL is held whenever the pools are locked, so no fork finds them so.
struct Lent<'py>(&'static ThreadPool, PhantomData<Python<'py>>);

impl<'py> Lent<'py> {
    fn new(_holding_the_gil: Python<'py>) -> PyResult<Self> {
        let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
        if pools.process != std::process::id() {
            *pools = Pools { process: std::process::id(), made: 0, idle: Vec::new() };
        }
        pools.idle.sort_by_key(|pool| pool.current_num_threads());
        if let Some(widest) = pools.idle.pop() {
            return Ok(Self(widest, PhantomData));
        }
        let threads = if pools.made < WIDE_POOLS { pool::threads(None) } else { 1 };
        let pool = pool::start(threads)
            .ok_or_else(|| PyMemoryError::new_err("there is no memory to start a thread"))?;
        pools.made += 1;
        Ok(Self(Box::leak(Box::new(pool)), PhantomData))
    }
}

impl Drop for Lent<'_> {
    fn drop(&mut self) {
        POOLS.lock().unwrap_or_else(PoisonError::into_inner).idle.push(self.0);
    }
}

/// For work that may be long or parallel. The caller's thread watches for Ctrl-C meanwhile.
pub(crate) fn long<T: Send, E: Failure>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    let lent = Lent::new(py)?;
    let (pool, interrupt) = (lent.0, &Interrupt::new());
    let outcome = py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(interrupt.run(work)));
            loop {
                match receiver.recv_timeout(SIGNAL_CHECK) {
                    Err(mpsc::RecvTimeoutError::Timeout) if Interrupt::is_pending() => {
                        interrupt.raise();
                    }
                    Err(mpsc::RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())
                        .inspect_err(|_| interrupt.raise())?,
                    finished => {
                        return finished
                            .ok()
                            .flatten()
                            .ok_or_else(|| PyKeyboardInterrupt::new_err(()));
                    }
                }
            }
        })
    });
    outcome?.or_raise()
}

/// Stops the calls of a helper thread, which never sees Ctrl-C itself.
#[pyclass(frozen, module = "fracts._native")]
pub(crate) struct Stop(Interrupt);

#[pymethods]
impl Stop {
    #[new]
    fn new() -> Self {
        Self(Interrupt::new())
    }

    /// Calls `work`. Once this is raised, whatever the libraries give it means nothing.
    fn heeding<'py>(&self, work: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.0.within(|| work.call0())
    }

    fn request(&self) {
        self.0.raise();
    }
}

/// How many threads a call may use.
#[pyfunction]
pub(crate) fn threads() -> usize {
    pool::threads(None)
}
