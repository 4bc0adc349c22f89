use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local!(static CURRENT: RefCell<Interrupt> = RefCell::default());

/// Stops a long fit or simulation from another thread.
///
/// ```
/// let interrupt = fts_core::Interrupt::new();
/// assert_eq!(interrupt.run(|| 7), Some(7));
/// interrupt.clone().raise(); // from a signal handler or a timer, say
/// assert_eq!(interrupt.run(|| 7), None);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// One that is not raised. Its clones share its state.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work under [`run`](Self::run) to stop at its next step.
    pub fn raise(&self) {
        self.0.store(true, Relaxed);
    }

    /// Runs `work`, whose searches and replications heed this. `None` if it was raised, since what
    /// the work returned then means nothing.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        Some(self.within(work)).filter(|_| !self.0.load(Relaxed))
    }

    /// The one that this thread heeds, to hand on to others.
    #[doc(hidden)]
    pub fn current() -> Self {
        CURRENT.with_borrow(Self::clone)
    }

    /// Whether that one is raised.
    #[doc(hidden)]
    pub fn is_pending() -> bool {
        CURRENT.with_borrow(|current| current.0.load(Relaxed))
    }

    /// Makes this thread heed it for the length of `work`.
    #[doc(hidden)]
    pub fn within<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Interrupt);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0.clone());
            }
        }
        let _restore = Restore(CURRENT.replace(self.clone()));
        work()
    }
}
