//! How much memory? The estimators of `d`, which `methods` lists.

mod bandwidth;
pub(crate) mod diagnostics;
pub(crate) mod elw;
mod estimator;
mod fgn;
pub(crate) mod fit;
mod gph;
mod interval;
mod line;
pub(crate) mod local_whittle;
mod methods;
mod mixture;
mod periodogram;
pub(crate) mod polynomial;
mod rolling;
pub(crate) mod scaling;
mod settings;
mod taper;
pub(crate) mod whittle_regression;

pub use bandwidth::Bandwidth;
pub use elw::{ExactLocalWhittle, Mean, Selection, TwoStepElw};
pub use estimator::{Estimator, SeriesKind};
pub use fgn::{FgnExact, FgnWhittle};
pub use fit::MemoryFit;
pub use gph::Gph;
pub use interval::IntervalMethod;
pub use local_whittle::LocalWhittle;
pub use methods::MemoryMethod;
pub use mixture::{Contamination, MixtureWhittle};
pub use periodogram::periodogram;
pub use polynomial::LocalPolynomialWhittle;
pub use rolling::{Rolling, Window};
pub use scaling::{
    Dfa, Multifractal, MultifractalFit, RescaledRange, Scaling, simulate_scaling_table,
};
pub use settings::{Memory, Setting};
pub use taper::Taper;
