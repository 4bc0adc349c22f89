#![doc = include_str!("../README.md")]

pub mod check;
mod error;
pub mod fft;
pub mod moments;
#[doc(hidden)]
pub mod simd;
#[doc(hidden)]
pub mod tail_rule;

pub use error::InputError;
