//! A module for each command: its flags, and the library calls that they lead to.

pub(crate) mod acf;
pub(crate) mod arfima;
pub(crate) mod critical_values;
pub(crate) mod describe;
pub(crate) mod diff;
pub(crate) mod fcvar;
pub(crate) mod fluctuations;
pub(crate) mod fou;
pub(crate) mod mean;
pub(crate) mod memory;
pub(crate) mod range;
pub(crate) mod report;
pub(crate) mod simulate;
pub(crate) mod test;
