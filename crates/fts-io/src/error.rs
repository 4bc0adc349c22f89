/// Why a file could not be read.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system could not read it.
    #[error(transparent)]
    Io(#[from] std::io::Error),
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
}

impl Error {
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

/// A file's text, short and safe to print.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String =
        text.trim().chars().take(60).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.trim().chars().nth(60).is_some() { "..." } else { "" })
}

/// Such as "1 row" or "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
