//! How much memory? The estimators of `d`, which `methods` lists.

mod bandwidth;
pub(crate) mod elw;
mod estimator;
mod fgn;
pub(crate) mod fit;
mod gph;
mod line;
pub(crate) mod local_whittle;
mod methods;
mod periodogram;
mod rolling;
pub(crate) mod scaling;
mod settings;
mod taper;

pub use bandwidth::Bandwidth;
pub use elw::{ExactLocalWhittle, Mean, Selection, TwoStepElw};
pub use estimator::{Estimator, SeriesKind};
pub use fgn::{FgnExact, FgnWhittle};
pub use fit::MemoryFit;
pub use gph::Gph;
pub use local_whittle::LocalWhittle;
pub use methods::MemoryMethod;
pub use periodogram::periodogram;
pub use rolling::{Rolling, Window};
pub use scaling::{Dfa, RescaledRange, Scaling};
pub use settings::{Memory, Setting};
pub use taper::Taper;
