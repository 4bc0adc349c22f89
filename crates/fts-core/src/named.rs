use crate::InputError;

/// A choice with one name for each value, which the `fts` program and Python share.
pub trait Named: Sized + Copy + PartialEq + 'static {
    /// The names, in lower case with hyphens.
    const NAMES: &'static [(&'static str, Self)];
    /// What else is allowed, such as "a number"; empty if nothing is.
    const OTHERS: &'static str = "";

    /// The value that is written in that other way.
    fn from_other(_text: &str) -> Option<Self> {
        None
    }

    /// The value of this name. Letter case is ignored, and an underscore stands for a hyphen.
    ///
    /// # Errors
    /// There is none; the error names `argument` and lists the choices.
    fn named(argument: &'static str, text: &str) -> Result<Self, InputError> {
        let folded = text.trim().to_ascii_lowercase().replace('_', "-");
        let known = Self::NAMES.iter().find(|(name, _)| *name == folded).map(|&(_, value)| value);
        known.or_else(|| Self::from_other(&folded)).ok_or_else(|| {
            let names = Self::NAMES
                .iter()
                .map(|(name, _)| *name)
                .chain(Some(Self::OTHERS).filter(|others| !others.is_empty()));
            InputError::UnknownChoice {
                argument,
                value: text.into(),
                allowed: names.collect::<Vec<_>>().join(", "),
            }
        })
    }

    /// The value's name; `None` for one of the [other](Self::OTHERS) values.
    fn name(self) -> Option<&'static str> {
        Self::NAMES.iter().find(|(_, value)| *value == self).map(|(name, _)| *name)
    }
}

/// Implements [`Named`] from a list of names, and optionally a parser of other values.
#[doc(hidden)]
#[macro_export]
macro_rules! names {
    ($type:ty { $($name:literal => $variant:ident),* $(,)? } $(or $others:literal by $parse:expr)?) => {
        impl $crate::Named for $type {
            const NAMES: &'static [(&'static str, Self)] = &[$(($name, Self::$variant)),*];
            $(
                const OTHERS: &'static str = $others;

                fn from_other(text: &str) -> Option<Self> {
                    let parse: fn(&str) -> Option<Self> = $parse;
                    parse(text)
                }
            )?
        }
    };
}
