//! Checks of arguments. Each names the argument in its error, and NaN fails them all.

use crate::InputError;
use std::ops::RangeInclusive;

/// The most values that a size argument may ask for: 2^31, or 16 GiB.
///
/// An operating system that overcommits grants far larger requests, and then kills the process.
pub const MAX_VALUES: usize = 1 << 31;

/// Whether no value is NaN or infinite.
pub fn all_finite(values: &[f64]) -> bool {
    // Zero times a value is NaN unless that is finite. With no early exit the loop is vectorised.
    crate::simd::vectorize(
        #[inline(always)]
        || values.iter().fold(0, |bits, value| bits | (value.abs() * 0.0).to_bits()) == 0,
    )
}

/// Requires every value to be finite.
///
/// # Errors
/// [`InputError::NotFinite`], with the first position at fault.
pub fn finite(argument: &'static str, values: &[f64]) -> Result<(), InputError> {
    if all_finite(values) {
        return Ok(());
    }
    // Another thread of a Python caller may have mended the value since.
    let found = values.iter().copied().enumerate().find(|(_, value)| !value.is_finite());
    found.map_or(Ok(()), |(index, value)| Err(InputError::NotFinite { argument, index, value }))
}

/// Requires at least `min` values.
///
/// # Errors
/// [`InputError::TooShort`].
#[inline]
pub fn min_len(argument: &'static str, len: usize, min: usize) -> Result<(), InputError> {
    if len >= min { Ok(()) } else { Err(InputError::TooShort { argument, len, min }) }
}

/// Requires exactly `expected` values.
///
/// # Errors
/// [`InputError::WrongLength`].
#[inline]
pub fn same_len(argument: &'static str, len: usize, expected: usize) -> Result<(), InputError> {
    if len == expected { Ok(()) } else { Err(InputError::WrongLength { argument, len, expected }) }
}

/// Requires at least `min` finite values that differ by more than rounding.
///
/// # Errors
/// [`InputError::TooShort`], [`InputError::NotFinite`] or [`InputError::Constant`].
pub fn varying(argument: &'static str, values: &[f64], min: usize) -> Result<(), InputError> {
    min_len(argument, values.len(), min)?;
    finite(argument, values)?;
    let rounding = values.first().map_or(0.0, |first| 8.0 * f64::EPSILON * first.abs());
    if values.iter().all(|&value| (value - values[0]).abs() <= rounding) {
        return Err(InputError::Constant { argument });
    }
    Ok(())
}

/// Requires a finite parameter for which `holds` is true; `allowed` says that in words.
///
/// # Errors
/// [`InputError::OutOfRange`].
#[inline]
pub fn parameter(
    argument: &'static str,
    value: f64,
    holds: bool,
    allowed: impl std::fmt::Display,
) -> Result<(), InputError> {
    if holds && value.is_finite() {
        return Ok(());
    }
    Err(InputError::OutOfRange { argument, value, allowed: allowed.to_string() })
}

/// Requires a finite parameter.
///
/// # Errors
/// [`InputError::OutOfRange`].
#[inline]
pub fn real(argument: &'static str, value: f64) -> Result<(), InputError> {
    parameter(argument, value, true, "finite")
}

/// Requires a finite parameter above zero.
///
/// # Errors
/// [`InputError::OutOfRange`].
pub fn positive(argument: &'static str, value: f64) -> Result<(), InputError> {
    parameter(argument, value, value > 0.0, "positive and finite")
}

/// Requires `low < value < high`.
///
/// # Errors
/// [`InputError::OutOfRange`].
pub fn between(argument: &'static str, value: f64, low: f64, high: f64) -> Result<(), InputError> {
    let holds = low < value && value < high;
    parameter(argument, value, holds, format_args!("strictly between {low} and {high}"))
}

/// Requires a size of the data whose square neither overflows nor vanishes.
///
/// # Errors
/// [`InputError::OutOfRange`].
pub fn scale(argument: &'static str, size: f64) -> Result<(), InputError> {
    let allowed = "between 1e-100 and 1e100; rescale the data";
    parameter(argument, size, 1e-100 < size && size < 1e100, allowed)
}

/// Requires a count within `range`.
///
/// # Errors
/// [`InputError::CountOutOfRange`].
#[inline]
pub fn count(
    argument: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
) -> Result<(), InputError> {
    if range.contains(&value) {
        return Ok(());
    }
    let (min, max) = (*range.start() as u64, *range.end() as u64);
    Err(InputError::CountOutOfRange { argument, value: value as u64, min, max })
}

/// Requires that the memory for so many more `f64` values could be had now.
///
/// Rust aborts when an ordinary allocation fails. So a job that follows the size of its input asks
/// for its peak here first, and leaves a margin for its small allocations.
///
/// # Errors
/// [`InputError::TooLarge`]; `argument` names what set the size.
#[inline]
pub fn room(argument: &'static str, values: usize) -> Result<(), InputError> {
    const SMALL: usize = 1 << 17;
    const MARGIN: usize = 1 << 19;
    let is_free = |values: usize| {
        let mut trial = Vec::<f64>::new();
        let is_free = trial.try_reserve_exact(values.saturating_add(MARGIN)).is_ok();
        std::hint::black_box(&mut trial);
        is_free
    };
    if values < SMALL || is_free(values) {
        Ok(())
    } else {
        Err(InputError::TooLarge { argument, values })
    }
}

/// Allocates `len` zeros, for a size that comes from the user.
///
/// # Errors
/// [`InputError::TooLarge`] past [`MAX_VALUES`], or when the allocator refuses.
pub fn zeros<T: Clone + Default>(argument: &'static str, len: usize) -> Result<Vec<T>, InputError> {
    if len > MAX_VALUES || room(argument, len * size_of::<T>() / 8).is_err() {
        return Err(InputError::TooLarge { argument, values: len });
    }
    // The system zeroes fresh pages as they are first written, which spares a pass.
    Ok(vec![T::default(); len])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_bad_value_is_named_wherever_it_stands() {
        for index in 0..70 {
            let mut values = vec![f64::MAX; 70];
            values[69] = f64::NAN;
            values[index] = f64::NEG_INFINITY;
            let expected = InputError::NotFinite { argument: "x", index, value: f64::NEG_INFINITY };
            assert_eq!(finite("x", &values), Err(expected));
        }
    }

    #[test]
    fn nan_fails_every_range() {
        assert!(real("d", f64::NAN).is_err());
        assert!(positive("d", f64::NAN).is_err());
        let error = between("d", f64::NAN, 0.0, 1.0).unwrap_err();
        assert_eq!(error.to_string(), "`d` is NaN, but must be strictly between 0 and 1");
    }

    #[test]
    fn absurd_sizes_are_refused() {
        assert!(matches!(zeros::<f64>("n", usize::MAX), Err(InputError::TooLarge { .. })));
    }
}
