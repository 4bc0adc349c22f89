//! ARFIMA. A series flows one way through these modules, and each knows only those before it.
//!
//! 1. `model`: the settings, the parameters and the data.
//! 2. `likelihood`: exact, conditional and Whittle's, at given parameters.
//! 3. `search`: the maxima of a likelihood, and how often to difference.
//! 4. `fit`: the result, with its warnings and summary, and the table of orders.
//! 5. `forecast`: forecasts from a model or a fit.

mod fit;
mod forecast;
mod likelihood;
mod model;
mod search;

pub use fit::{ArfimaFit, Criterion, OrderRow, OrderTable, Parameter};
pub use forecast::Forecast;
pub use model::ArfimaModel;
pub use model::settings::{Arfima, Likelihood, Presample};
pub use search::ArfimaPeak;
