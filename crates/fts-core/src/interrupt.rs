use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

thread_local!(static CURRENT: RefCell<Option<Interrupt>> = const { RefCell::new(None) });

/// Stops a long fit or simulation from another thread.
///
/// ```
/// let interrupt = fts_core::Interrupt::new();
/// assert_eq!(interrupt.run(|| 7), Some(7));
/// interrupt.clone().raise(); // from a signal handler or a timer, say
/// assert_eq!(interrupt.run(|| 7), None);
/// ```
#[derive(Debug, Clone, Default)]
pub struct Interrupt(Arc<State>);

#[derive(Debug, Default)]
struct State {
    is_raised: AtomicBool,
    fits_done: AtomicU64,
    fits: AtomicU64,
}

impl Interrupt {
    /// One that is not raised. Its clones share its state.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the work under [`run`](Self::run) to stop at its next step.
    pub fn raise(&self) {
        self.0.is_raised.store(true, Relaxed);
    }

    /// Runs `work`, whose searches and replications heed this. `None` if it was raised, since what
    /// the work returned then means nothing.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Option<T> {
        Some(self.within(work)).filter(|_| !self.0.is_raised.load(Relaxed))
    }

    /// How many fits are done of those in a table of orders, ranks or lags that is being made under
    /// [`run`](Self::run), and how many it has.
    pub fn progress(&self) -> (u64, u64) {
        (self.0.fits_done.load(Relaxed), self.0.fits.load(Relaxed))
    }

    /// Starts the count of a table of so many `fits`.
    #[doc(hidden)]
    pub fn expect_fits(fits: usize) {
        let Self(state) = Self::current();
        state.fits_done.store(0, Relaxed);
        state.fits.store(fits as u64, Relaxed);
    }

    /// Counts one of them as done.
    #[doc(hidden)]
    pub fn count_fit() {
        Self::current().0.fits_done.fetch_add(1, Relaxed);
    }

    /// The one that this thread heeds, to hand on to others.
    #[doc(hidden)]
    pub fn current() -> Self {
        CURRENT.with_borrow(Option::clone).unwrap_or_default()
    }

    /// Whether that one is raised.
    #[doc(hidden)]
    pub fn is_pending() -> bool {
        CURRENT
            .with_borrow(|current| current.as_ref().is_some_and(|it| it.0.is_raised.load(Relaxed)))
    }

    /// Makes this thread heed it for the length of `work`.
    #[doc(hidden)]
    pub fn within<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Option<Interrupt>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0.take());
            }
        }
        let _restore = Restore(CURRENT.replace(Some(self.clone())));
        work()
    }
}
