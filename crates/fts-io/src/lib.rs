#![doc = include_str!("../README.md")]

mod cell;
mod codes;
mod error;
mod format;
mod memory;
mod numbers;
mod order;
mod reader;
mod rows;
mod shape;
mod source;
mod structure;
mod table;
mod tables;
mod time;
mod times;
mod warnings;

pub use error::Error;
#[doc(hidden)]
pub use error::printable;
pub use reader::{DateOrder, Decimal, Delimiter, Layout, Reader, RowOrder};
pub use source::Source;
pub use table::{Column, Missing, Table};
pub use time::Time;

/// The longest line, in bytes.
pub const MAX_LINE: usize = 16 << 20;
/// The most columns.
pub const MAX_COLUMNS: usize = 100_000;
/// The most values in the chosen columns together.
pub const MAX_VALUES: usize = 500_000_000;
/// The largest workbook, zip archive or Parquet file, in bytes. A workbook may unpack to no more.
pub const MAX_WORKBOOK: u64 = 1 << 30;
/// Beyond its first 64 MiB, a compressed file may unpack to at most so many times its size.
pub const MAX_EXPANSION: u64 = 200;
