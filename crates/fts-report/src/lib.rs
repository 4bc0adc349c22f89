#![doc = include_str!("../README.md")]

mod axis;
mod file;
mod page;
mod plot;
mod svg;
mod table;

pub use file::{destination, write_whole, write_whole_with};
pub use page::Page;
pub use plot::{Plot, Series};
pub use table::{Cell, Table, Tone};

/// Why a report could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A plot has no points, or one that its axes cannot show.
    #[error("the plot `{title}` cannot be drawn: {reason}")]
    #[non_exhaustive]
    Plot {
        /// The plot's title.
        title: String,
        /// What is wrong.
        reason: String,
    },
    /// A file could not be written. Any earlier version of it is untouched.
    #[error("cannot write {}: {cause}", path.display())]
    #[non_exhaustive]
    Write {
        /// The file.
        path: std::path::PathBuf,
        /// What the system said.
        cause: std::io::Error,
    },
}
