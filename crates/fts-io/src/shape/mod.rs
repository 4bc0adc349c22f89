//! Tables that do not have a column for each series and a row for each time.

pub(crate) mod across;
mod grid;
mod stacked;

pub(crate) use grid::Grid;
pub(crate) use stacked::{Conditions, Labels, label_of_stack};
