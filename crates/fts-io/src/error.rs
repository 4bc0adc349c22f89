/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system could not read it.
    #[error(transparent)]
    Io(std::io::Error),
    /// The input is not a table in a format that is understood.
    #[error("{reason}")]
    #[non_exhaustive]
    Format {
        /// What it seems to be, and what to do.
        reason: String,
    },
    /// One line is at fault.
    #[error("line {line}: {reason}")]
    #[non_exhaustive]
    Line {
        /// The line, or the row of a sheet, from 1.
        line: u32,
        /// What is wrong, and what to do.
        reason: String,
    },
    /// The input can be read in more than one way.
    #[error("{reason}; say which with {setting}")]
    #[non_exhaustive]
    Ambiguous {
        /// The two readings.
        reason: String,
        /// The setting that chooses.
        setting: &'static str,
    },
    /// No column has that name or position.
    #[error("there is no column `{name}`; the columns are {available}")]
    #[non_exhaustive]
    UnknownColumn {
        /// What was asked for.
        name: String,
        /// The columns, with their positions.
        available: String,
    },
    /// A setting does not fit the file, or leaves no rows.
    #[error("{reason}")]
    #[non_exhaustive]
    Setting {
        /// Which, and why.
        reason: String,
    },
    /// The input is past a limit.
    #[error("{what} is over the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// What is too large.
        what: String,
        /// The limit.
        limit: u64,
    },
    /// The system has no more memory to give.
    #[error("there is not enough memory to read the file; choose fewer columns or rows")]
    Memory,
}

impl From<std::io::Error> for Error {
    /// An unpacker can report one of ours only within an error of the system.
    fn from(error: std::io::Error) -> Self {
        match error.kind() {
            std::io::ErrorKind::OutOfMemory => Self::Memory,
            _ => error.downcast().unwrap_or_else(Self::Io),
        }
    }
}

impl From<std::collections::TryReserveError> for Error {
    fn from(_: std::collections::TryReserveError) -> Self {
        Self::Memory
    }
}

impl Error {
    pub(crate) fn too_large(what: impl Into<String>, limit: u64) -> Self {
        Self::TooLarge { what: what.into(), limit }
    }

    pub(crate) fn format(reason: impl Into<String>) -> Self {
        Self::Format { reason: reason.into() }
    }

    pub(crate) fn line(line: u32, reason: impl Into<String>) -> Self {
        Self::Line { line, reason: reason.into() }
    }

    pub(crate) fn setting(reason: impl Into<String>) -> Self {
        Self::Setting { reason: reason.into() }
    }
}

/// Whether a character would act on a terminal, turn the text around, or be no valid XML.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
}

/// The text with a space for each character that is not safe to print.
pub fn printable(text: &str) -> String {
    text.replace(is_unprintable, " ")
}

/// Some of the `items`, and the count of the rest.
pub(crate) fn listed(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = items.len().saturating_sub(most);
    let shown: Vec<String> = items.take(most).collect();
    shown.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
}

/// A file's text, short and safe to print.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String =
        text.trim().chars().take(60).map(|c| if is_unprintable(c) { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.trim().chars().nth(60).is_some() { "..." } else { "" })
}

/// Such as "1 row" or "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
