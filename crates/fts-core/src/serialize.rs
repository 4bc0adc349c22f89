//! Results as maps. The keys are those of the `fts` program's JSON and the attributes in Python, so
//! they are written out and never derived from private fields.

use crate::{Chosen, Interval, Warning};
pub use serde::ser::{Serialize, SerializeMap, Serializer};

/// Implements `Serialize` as a map of these keys and values.
#[doc(hidden)]
#[macro_export]
macro_rules! keys {
    ($type:ty, |$it:ident| { $($key:literal: $value:expr),* $(,)? }) => {
        impl $crate::serialize::Serialize for $type {
            fn serialize<S: $crate::serialize::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                use $crate::serialize::SerializeMap;
                let ($it, mut map) = (self, serializer.serialize_map(Some([$($key),*].len()))?);
                $(map.serialize_entry($key, &$value)?;)*
                map.end()
            }
        }
    };
}

/// Collects what `part` gives for each item.
pub fn each<T, U>(items: impl IntoIterator<Item = T>, part: impl Fn(T) -> U) -> Vec<U> {
    items.into_iter().map(part).collect()
}

/// The value of `warning_codes`.
pub fn codes<'a>(warnings: impl IntoIterator<Item = &'a Warning>) -> Vec<&'static str> {
    each(warnings, Warning::code)
}

/// A matrix as a list of its rows.
#[cfg(feature = "linalg")]
pub fn rows<T: Clone>(matrix: ndarray::ArrayView2<'_, T>) -> Vec<Vec<T>> {
    each(matrix.outer_iter(), |row| row.to_vec())
}

impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.lower(), self.upper()].serialize(serializer)
    }
}

impl Serialize for Chosen {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(3))?;
        map.serialize_entry("option", self.option)?;
        match self.value.parse::<u64>() {
            Ok(count) => map.serialize_entry("value", &count)?,
            Err(_) => map.serialize_entry("value", &self.value)?,
        }
        map.serialize_entry("reason", &self.reason)?;
        map.end()
    }
}

impl Serialize for Warning {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(feature = "optim")]
keys!(crate::optim::Minimum, |it| { "at": it.at, "objective": it.objective, "on_boundary": it.on_boundary });

#[cfg(feature = "stats")]
keys!(crate::Forecast, |it| {
    "mean": it.mean(),
    "se": it.se(),
    "lower": each(it.intervals(0.95).unwrap_or_default(), |interval| interval.lower()),
    "upper": each(it.intervals(0.95).unwrap_or_default(), |interval| interval.upper()),
});

#[cfg(all(feature = "linalg", feature = "stats"))]
keys!(crate::BacktestResult, |it| { "origins": it.origins(), "refit": it.refit(), "models": it.models() });

#[cfg(all(feature = "linalg", feature = "stats"))]
keys!(crate::BacktestModel, |it| {
    "name": it.name(),
    "count": it.count(),
    "rmse": it.rmse(),
    "mae": it.mae(),
    "coverage": Some(it.coverage()).filter(|values| !values.is_empty()),
    "dm": Some(it.dm()).filter(|values| !values.is_empty()),
    "p_value": Some(it.p_value()).filter(|values| !values.is_empty()),
    "forecasts": it.forecasts(),
});
