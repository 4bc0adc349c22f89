/// An argument that no computation can use. Every fts crate wraps this in its own error.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum InputError {
    /// There are too few values.
    #[error("`{argument}` has {len} values, but needs at least {min}")]
    TooShort {
        /// The argument's name.
        argument: &'static str,
        /// How many values it has.
        len: usize,
        /// How many it needs.
        min: usize,
    },
    /// A length differs from the one that another argument or a plan fixes.
    #[error("`{argument}` has {len} values, but needs exactly {expected}")]
    WrongLength {
        /// The argument's name.
        argument: &'static str,
        /// How many values it has.
        len: usize,
        /// How many it should have.
        expected: usize,
    },
    /// A value is NaN or infinite.
    #[error("`{argument}` holds {value} at index {index}; every value must be finite")]
    NotFinite {
        /// The argument's name.
        argument: &'static str,
        /// The position of the first such value, from 0.
        index: usize,
        /// The value.
        value: f64,
    },
    /// A parameter is outside its range.
    #[error("`{argument}` is {}, but must be {allowed}", format!("{value:?}").trim_end_matches(".0"))]
    OutOfRange {
        /// The argument's name.
        argument: &'static str,
        /// The argument's value.
        value: f64,
        /// The range, in words.
        allowed: String,
    },
    /// A count is outside its range.
    #[error("`{argument}` is {value}, but must be from {min} to {max}")]
    CountOutOfRange {
        /// The argument's name.
        argument: &'static str,
        /// The argument's value.
        value: u64,
        /// The smallest count allowed.
        min: u64,
        /// The largest count allowed.
        max: u64,
    },
    /// A series does not vary.
    #[error(
        "`{argument}` is constant, but for any rounding; the method needs a series that varies"
    )]
    Constant {
        /// The argument's name.
        argument: &'static str,
    },
    /// The memory for a result cannot be had.
    #[error(
        "there is not enough memory: `{argument}` calls for {values} values, more than can be allocated"
    )]
    TooLarge {
        /// The argument that sets the size.
        argument: &'static str,
        /// How many values were asked for.
        values: usize,
    },
    /// A name is not one of the choices.
    #[error("`{argument}` is {value:?}, but must be one of: {allowed}")]
    UnknownChoice {
        /// The argument's name.
        argument: &'static str,
        /// What was given.
        value: String,
        /// The choices.
        allowed: String,
    },
}
