//! Is it so? Tests of one series, and the autocorrelations behind some of them.

mod adf;
mod autocorrelations;
mod kpss;
mod lo;
mod mean;
mod order;
mod persistence;
mod qu;
mod smallest_d;
pub(crate) mod test_result;

pub use adf::{Adf, LagChoice, LagSample};
pub use autocorrelations::Autocorrelations;
pub use kpss::Kpss;
pub use lo::ModifiedRescaledRange;
pub use mean::{MeanResult, MeanTest};
pub use order::{Alternative, OrderResult, OrderTest};
pub use persistence::{Persistence, PersistenceResult, simulate_persistence_table};
pub use qu::Qu;
pub use smallest_d::{SmallestD, SmallestDFit};
pub use test_result::{Deterministic, PValues, Test, TestResult};
