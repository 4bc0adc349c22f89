//! The exact local Whittle estimators.

mod exact;
mod mean;
mod objective;
mod quadrature;
mod transform;
mod two_step;

pub use exact::ExactLocalWhittle;
pub use mean::Mean;
pub(crate) use mean::{blend_weight, blended_difference};
pub use two_step::{Selection, TwoStepElw};

const DEFAULT_RANGE: (f64, f64) = (-1.0, 2.2);
