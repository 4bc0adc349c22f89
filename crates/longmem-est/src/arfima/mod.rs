//! ARFIMA. A series flows one way through these modules, and each knows only those before it.
//!
//! 1. `model`: the settings, the parameters and the data.
//! 2. `likelihood`: exact, conditional and Whittle's, at given parameters.
//! 3. `search`: the maxima of a likelihood, and how often to difference.
//! 4. `fit`: the result, with its warnings and summary, and the table of orders.
//! 5. `forecast`: forecasts from a model or a fit.
//! 6. `backtest`: those forecasts, scored on the end of the series.

mod backtest;
mod fit;
mod forecast;
mod likelihood;
mod model;
mod search;

#[cfg(feature = "serde")]
pub use fit::StoredArfima;
pub use fit::{ArfimaFit, OrderRow, OrderTable, Parameter};
pub use model::ArfimaModel;
pub use model::choices::{ArfimaInterval, Criterion, Likelihood, Missing, Presample};
pub use model::settings::Arfima;
pub use search::{ArfimaPeak, Restricted};
