//! One line's fields, and what each holds.

pub(crate) mod date;
pub(crate) mod number;

use crate::Delimiter;
use std::ops::Range;

const MISSING: [&str; 36] = [
    "", ".", "..", "...", "-", "--", "---", "\u{2013}", "\u{2014}", "?", ":", "*", "***", "****",
    "na", "n/a", "n.a.", "n.a", "n/d", "nd", "nan", "-nan", "nat", "<na>", "null", "none", "nil",
    "missing", "\\n", "#n/a", "#na", "#n/a n/a", "#div/0!", "#value!", "#num!", "#ref!",
];

pub(crate) fn is_missing(text: &str) -> bool {
    let is_listed = |text: &str| MISSING.iter().any(|spelling| spelling.eq_ignore_ascii_case(text));
    is_listed(text) || text.starts_with(':') && unmarked(text).is_some_and(is_listed)
}

/// A value without the mark that calls it estimated, provisional and so on, if it has one.
pub(crate) fn unmarked(text: &str) -> Option<&str> {
    // Eurostat's flags. Attached, only the commonest letters are marks, since others may be slips.
    let is_flags = |word: &str| {
        (1..=3).contains(&word.len()) && word.bytes().all(|c| b"bcdefinprsuvzEPR".contains(&c))
    };
    let bracketed = || {
        let (value, mark) = text.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
        is_flags(mark).then_some(value)
    };
    let value = Some(text.trim_end_matches(['*', '#', '†', '‡']))
        .filter(|value| value.len() < text.len())
        .or_else(|| text.rsplit_once(' ').filter(|(_, mark)| is_flags(mark)).map(|it| it.0))
        .or_else(|| text.strip_suffix(['e', 'p', 'r', 'E', 'P', 'R']))
        .or_else(bracketed)?;
    Some(value.trim_end()).filter(|value| !value.is_empty())
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Missing,
    Number,
    Date,
    /// A time of day.
    Clock,
    Text,
}

impl Kind {
    pub(crate) fn of(text: &str) -> Self {
        match text {
            _ if is_missing(text) => Self::Missing,
            _ if number::parse(text).is_some() => Self::Number,
            _ if date::parse(text, None).is_some() => Self::Date,
            _ if date::clock(text).is_some() => Self::Clock,
            _ => Self::Text,
        }
    }
}

/// The text of a comment. The fence around a pasted block and Excel's `sep=` line have none.
pub(crate) fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start_matches(' ');
    let text = ["#", "%", "//", "```", "sep="].iter().find_map(|mark| line.strip_prefix(mark))?;
    let first_field = line.split([',', ';', '\t', ' ', '|']).next().unwrap_or(line);
    (!is_missing(first_field)).then(|| {
        if line.starts_with(['`', 's']) { "" } else { text.trim_start_matches(['#', '%']) }
    })
}

/// Finds the fields of a line, without their quotes and the spaces around them.
pub(crate) fn split(line: &str, delimiter: Delimiter, fields: &mut Vec<Range<usize>>) {
    fields.clear();
    let (bytes, mut at) = (line.as_bytes(), 0);
    let is_delimiter = |byte: u8| match delimiter {
        Delimiter::Character(character) => byte == character,
        Delimiter::Whitespace => byte == b' ' || byte == b'\t',
        Delimiter::None => false,
    };
    let is_padding = |byte: u8| {
        (byte == b' ' || byte == b'\t')
            && (delimiter == Delimiter::Whitespace || !is_delimiter(byte))
    };
    while fields.len() <= crate::MAX_COLUMNS {
        at += bytes[at..].iter().take_while(|&&byte| is_padding(byte)).count();
        if at == bytes.len() && delimiter == Delimiter::Whitespace {
            return;
        }
        let closing = (bytes.get(at) == Some(&b'"')).then(|| closing_quote(bytes, at)).flatten();
        let from = closing.unwrap_or(at);
        let end = from
            + bytes[from..]
                .iter()
                .position(|&byte| is_delimiter(byte))
                .unwrap_or(bytes.len() - from);
        // Text after the closing quote makes the quotes part of the field.
        let field = closing
            .filter(|&closing| bytes[closing + 1..end].iter().all(u8::is_ascii_whitespace))
            .map_or(at..end, |closing| at + 1..closing);
        let text = &line[field.clone()];
        let start = field.end - text.trim_start().len();
        fields.push(start..start + text.trim().len());
        if end == bytes.len() {
            return;
        }
        at = end + 1;
    }
}

fn closing_quote(bytes: &[u8], opening: usize) -> Option<usize> {
    let mut at = opening + 1;
    loop {
        at += memchr::memchr(b'"', &bytes[at..])?;
        if bytes.get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        at += 2;
    }
}

/// The fields themselves.
pub(crate) fn fields(line: &str, delimiter: Delimiter) -> Vec<&str> {
    let mut ranges = Vec::new();
    split(line, delimiter, &mut ranges);
    ranges.into_iter().map(|range| &line[range]).collect()
}
