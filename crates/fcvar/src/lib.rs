#![doc = include_str!("../README.md")]

mod auto;
mod bootstrap;
mod dynamics;
mod error;
mod estimate;
mod fit;
mod forecast;
mod johansen;
mod lags;
mod likelihood;
mod likelihood_ratio;
mod model;
mod names;
mod rank;
mod roots;
#[cfg(feature = "serde")]
mod serialize;
mod settings;
#[cfg(feature = "serde")]
mod stored;
mod summary;
mod white_noise;

pub use bootstrap::Bootstrap;
pub use error::Error;
pub use fit::{FcvarFit, Peak, StandardErrors};
pub use forecast::Forecast;
pub use fts_core::fft::Complex64;
pub use fts_core::{
    Chosen, InputError, Interrupt, Interval, MonteCarlo, Named, Pcg64, Warning, stream,
};
pub use johansen::{Johansen, JohansenSettings, JohansenTerms, JohansenTest};
pub use lags::{LagRow, LagTable};
pub use likelihood_ratio::LikelihoodRatio;
pub use model::Model;
pub use ndarray;
pub use rand;
pub use rank::{
    PSource, RankDistribution, RankRow, RankStatistic, RankTable, RankTerms, simulate_rank_table,
};
pub use roots::Roots;
pub use settings::{BetaUncertainty, Deterministic, Fcvar, Selection};
#[cfg(feature = "serde")]
#[doc(hidden)]
pub use stored::StoredFcvar;
pub use white_noise::{ChiSquared, Divisor, WhiteNoise};
