//! Runs the libraries with the GIL released.

use crate::error::{Failure, OrRaise};
use fts_core::Interrupt;
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;
use rayon::ThreadPool;
use std::sync::{Mutex, PoisonError, mpsc};
use std::time::Duration;

const SIGNAL_CHECK: Duration = Duration::from_millis(50);

/// For work that is brief and uses one thread.
pub(crate) fn quick<T: Send, E: Failure>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    py.detach(work).or_raise()
}

/// A pool's threads do not survive a fork, so each process makes its own, and never drops its parent's.
fn pool(_holding_the_gil: Python<'_>) -> PyResult<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &'static ThreadPool)>> = Mutex::new(None);
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = slot.filter(|(process, _)| *process == std::process::id()) {
        return Ok(pool);
    }
    let pool = rayon::ThreadPoolBuilder::new()
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
    Ok(slot.insert((std::process::id(), Box::leak(Box::new(pool)))).1)
}

/// For work that may be long or parallel. The caller's thread watches for Ctrl-C meanwhile.
pub(crate) fn long<T: Send, E: Failure>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, E> + Send,
) -> PyResult<T> {
    let (pool, interrupt) = (pool(py)?, &Interrupt::new());
    let outcome = py.detach(|| {
        let (sender, receiver) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = sender.send(interrupt.run(work)));
            loop {
                match receiver.recv_timeout(SIGNAL_CHECK) {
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
