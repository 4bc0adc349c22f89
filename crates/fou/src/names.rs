//! The names of the choices.

use crate::{Estimator, Level, Rule, Start};
use fts_core::names;

names!(Estimator { "mle" => Mle, "mce" => Mce, "ols1" => Ols1, "ols2" => Ols2, "ols3" => Ols3 });
names!(Rule { "auto" => Auto, "kernel" => Kernel, "whitening" => Whitening });
names!(Level { "first" => First, "mean" => Mean } or "a number" by |text| text.parse().ok().map(Level::Known));
names!(Start { "level" => Level, "stationary" => Stationary } or "a number" by |text| text.parse().ok().map(Start::At));
