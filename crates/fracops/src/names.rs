//! The names of the choices.

fts_core::names!(crate::Method { "auto" => Auto, "direct" => Direct, "fft" => Fft, "exponentials" => Exponentials });
