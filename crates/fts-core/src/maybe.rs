//! The one way to apply a setter whose value may be absent.

/// Lets a chain of setters skip those with no value, so that their defaults stand.
pub trait Maybe: Sized {
    /// Applies `set` if there is a `value`.
    #[must_use]
    fn maybe<T>(self, value: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => set(self, value),
            None => self,
        }
    }

    /// [`maybe`](Self::maybe) for a setter of two arguments, such as the ends of a range.
    #[must_use]
    fn maybe_pair<T, U>(self, pair: Option<(T, U)>, set: impl FnOnce(Self, T, U) -> Self) -> Self {
        self.maybe(pair, |settings, (first, second)| set(settings, first, second))
    }
}

impl<T> Maybe for T {}
