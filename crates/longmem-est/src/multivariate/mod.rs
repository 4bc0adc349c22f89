//! Several series at once.

mod nielsen_shimotsu;

pub use nielsen_shimotsu::{CointegrationRank, EqualD, EqualDResult, LongRun, Orders, RankFit};
