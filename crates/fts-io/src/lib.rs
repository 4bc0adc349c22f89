#![doc = include_str!("../README.md")]

mod cell;
mod error;
mod layout;
mod numbers;
mod order;
mod reader;
mod rows;
mod source;
mod table;
mod time;
mod times;
mod warnings;

pub use error::Error;
pub use reader::{DateOrder, Decimal, Delimiter, Reader};
pub use rows::Source;
pub use table::{Column, Missing, Table};
pub use time::Time;

/// The longest line, in bytes.
pub const MAX_LINE: usize = 16 << 20;
/// The most columns.
pub const MAX_COLUMNS: usize = 100_000;
/// The most values in the chosen columns together.
pub const MAX_VALUES: usize = 500_000_000;
/// The largest workbook, in bytes, both packed and unpacked.
pub const MAX_WORKBOOK: u64 = 1 << 30;
