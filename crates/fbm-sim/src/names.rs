//! The names of the choices.

use crate::{Method, ProcessType};
use fts_core::names;

names!(ProcessType { "1" => I, "2" => II, "i" => I, "ii" => II });

names!(Method {
    "auto" => Auto,
    "innovations" => Innovations,
    "moving-average" => MovingAverage,
    "presample-factor" => PresampleFactor,
    "interpolated-factor" => InterpolatedFactor,
    "cholesky" => Cholesky,
    "circulant" => Circulant,
    "wavelet" => Wavelet,
} or "presample-lags:M, harmonic:M, aggregation:M" by |text| {
    let (name, count) = text.split_once(':')?;
    let sized = match name {
        "presample-lags" => Method::PresampleLags,
        "harmonic" => Method::Harmonic,
        "aggregation" => Method::Aggregation,
        _ => return None,
    };
    count.parse().ok().map(sized)
});
