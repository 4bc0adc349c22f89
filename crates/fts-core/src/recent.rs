//! A thread's store of the tables that it made last. Internal to the fts crates.

use std::cell::RefCell;

/// The last few things that were made, each under its key.
#[derive(Debug)]
pub struct Recent<K, T>(RefCell<Vec<(K, T)>>);

impl<K: PartialEq, T: Clone> Recent<K, T> {
    const MOST: usize = 3;

    /// With nothing yet.
    #[expect(clippy::new_without_default, reason = "only a constant can start a thread's store")]
    pub const fn new() -> Self {
        Self(RefCell::new(Vec::new()))
    }

    /// What is kept under `key`.
    pub fn get(&self, key: &K) -> Option<T> {
        self.0.borrow().iter().find(|kept| kept.0 == *key).map(|kept| kept.1.clone())
    }

    /// Keeps a `thing`, in place of the oldest.
    pub fn keep(&self, key: K, thing: T) {
        let mut kept = self.0.borrow_mut();
        kept.truncate(Self::MOST - 1);
        kept.insert(0, (key, thing));
    }
}
