//! Lines with any line end, of bounded length. A quoted field may span a few of them.

use crate::{Error, MAX_LINE};
use encoding_rs::{Encoding, WINDOWS_1252};
use std::io::{BufRead, BufReader, Read};

/// A quote that is open for longer than this is a stray one.
const MAX_SPANNED: u32 = 100;

pub(crate) struct Lines<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    /// The encoding, if the start of the file is not UTF-8.
    legacy: Option<&'static Encoding>,
    bytes: Vec<u8>,
    after_return: bool,
    read: u32,
    /// The first line on which a quoted field spanned several.
    pub(crate) first_spanning: Option<u32>,
}

impl<'a> Lines<'a> {
    pub(super) fn new(input: Box<dyn Read + 'a>, legacy: Option<&'static Encoding>) -> Self {
        let input = BufReader::with_capacity(1 << 17, input);
        Self {
            input,
            legacy,
            bytes: Vec::new(),
            after_return: false,
            read: 0,
            first_spanning: None,
        }
    }

    /// Replaces `text` with the next line, and returns its number.
    pub(crate) fn next(&mut self, text: &mut String) -> Result<Option<u32>, Error> {
        self.bytes.clear();
        if !self.append_line()? {
            return Ok(None);
        }
        let (first, mut scanned, mut is_open) = (self.read, 0, false);
        loop {
            is_open = leaves_quote_open(&self.bytes, scanned, is_open);
            if !is_open {
                break;
            }
            self.bytes.push(b' ');
            scanned = self.bytes.len();
            if !self.append_line()? || self.read - first > MAX_SPANNED {
                return Err(Error::line(first, "a quotation mark opens here and is never closed"));
            }
            self.first_spanning.get_or_insert(first);
        }
        text.clear();
        text.try_reserve(self.bytes.len())?;
        match std::str::from_utf8(&self.bytes)
            .ok()
            .filter(|line| self.legacy.is_none() || line.is_ascii())
        {
            Some(line) => text.push_str(line),
            None => text.push_str(
                &self.legacy.unwrap_or(WINDOWS_1252).decode_without_bom_handling(&self.bytes).0,
            ),
        }
        Ok(Some(first))
    }

    /// Whether there was a line to append.
    fn append_line(&mut self) -> Result<bool, Error> {
        let before = self.bytes.len();
        loop {
            let buffer = self.input.fill_buf()?;
            let was_after_return = std::mem::take(&mut self.after_return);
            let skipped = usize::from(was_after_return && buffer.first() == Some(&b'\n'));
            if buffer.is_empty() && self.bytes.len() == before {
                return Ok(false);
            }
            // Text that was converted twice ends its lines in CR CR LF.
            if was_after_return && buffer.first() == Some(&b'\r') {
                self.input.consume(1);
                if self.input.fill_buf()?.first() == Some(&b'\n') {
                    self.input.consume(1);
                    continue;
                }
                self.after_return = true;
                return self.count_line();
            }
            let end = memchr::memchr2(b'\n', b'\r', &buffer[skipped..]).map(|end| skipped + end);
            self.bytes.try_reserve(end.unwrap_or(buffer.len()))?;
            self.bytes.extend_from_slice(&buffer[skipped..end.unwrap_or(buffer.len())]);
            if self.bytes.len() > MAX_LINE {
                return Err(Error::TooLarge {
                    what: format!("the length of line {} in bytes", self.read + 1),
                    limit: MAX_LINE as u64,
                });
            }
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let (used, is_whole) =
                (end.map_or(buffer.len(), |end| end + 1), end.is_some() || buffer.is_empty());
            self.input.consume(used);
            if is_whole {
                return self.count_line();
            }
        }
    }

    fn count_line(&mut self) -> Result<bool, Error> {
        let too_many = || Error::too_large("the number of lines", u32::MAX.into());
        self.read = self.read.checked_add(1).ok_or_else(too_many)?;
        Ok(true)
    }
}

/// A quote opens a field only at its start, so `5" disk` and comments leave none open.
fn leaves_quote_open(line: &[u8], from: usize, mut is_open: bool) -> bool {
    let mut closed_at = None;
    for at in memchr::memchr_iter(b'"', &line[from..]).map(|at| from + at) {
        let starts_field = || {
            line[..at].trim_ascii_end().last().is_none_or(|last| b",;|".contains(last))
                || line[at - 1] == b'\t'
        };
        if is_open {
            (is_open, closed_at) = (false, Some(at));
        } else if !matches!(line[0], b'#' | b'%') {
            is_open = closed_at.is_some_and(|closed| closed + 1 == at) || starts_field();
        }
    }
    is_open
}
