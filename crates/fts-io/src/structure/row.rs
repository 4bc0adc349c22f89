//! A line of the start of a file, with the kind of each field.

use super::Line;
use crate::Delimiter;
use crate::cell::{self, Kind};

/// A line split into fields.
#[derive(Debug)]
pub(crate) struct Row<'a> {
    pub(crate) line: u32,
    pub(crate) fields: Vec<&'a str>,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) is_comment: bool,
}

impl<'a> Row<'a> {
    pub(crate) fn new((line, text): &'a Line, delimiter: Delimiter) -> Self {
        let comment = cell::comment(text);
        let fields = cell::fields(comment.unwrap_or(text), delimiter);
        Self {
            line: *line,
            kinds: fields.iter().map(|field| Kind::of(field)).collect(),
            fields,
            is_comment: comment.is_some(),
        }
    }

    /// The number of fields up to the last that is not empty.
    pub(crate) fn width(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }

    pub(crate) fn field(&self, column: usize) -> &'a str {
        self.fields.get(column).copied().unwrap_or("")
    }

    pub(crate) fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Missing)
    }

    pub(crate) fn has_number(&self) -> bool {
        !self.is_comment && self.kinds.contains(&Kind::Number)
    }
}
