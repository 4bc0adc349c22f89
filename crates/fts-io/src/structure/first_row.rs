//! Where the data begin, below any titles, names and details of the export.

use super::Row;
use crate::Delimiter;
use crate::cell::{Kind, number};
use crate::format::Format;

/// The position of the first row of data among `rows`, which lie below any `header` that was set.
pub(super) fn find(
    rows: &[Row<'_>],
    kinds: &[Kind],
    (format, delimiter): (Format, Delimiter),
    header: Option<u32>,
) -> Option<usize> {
    let (width, below) = (kinds.len(), header.unwrap_or(0));
    // Between spaces no field can be empty, so a row of far fewer is a line about the table.
    let is_stub = |row: &Row<'_>| delimiter == Delimiter::Whitespace && 3 * row.width() < width;
    let from = |start: usize| {
        let is_first = |row: &Row<'_>| {
            row.line > below && !is_stub(row) && begins_the_table(row, kinds, width, format)
        };
        rows[start..].iter().position(is_first).map(|at| start + at)
    };
    let mut first = from(0)?;
    // Rows that have words among their numbers, and a row of names below them, are titles.
    let words = |row: &Row<'_>| {
        (0..width).filter(|&at| kinds[at] == Kind::Number && row.kind(at) == Kind::Text).count()
    };
    let numeric = kinds.iter().filter(|&&kind| kind == Kind::Number).count();
    let mut wordy = (first..rows.len()).take(10).take_while(|&at| words(&rows[at]) > 0);
    if let Some(names) = wordy.find(|&at| words(&rows[at]) == numeric && at > first && numeric > 1)
    {
        first = from(names + 1)?;
    }
    first += usize::from(header.is_none() && is_numbered_header(&rows[first..]));
    let is_damaged = first > 1
        && rows[first - 1].line > below
        && is_damaged_data(&rows[first - 2], &rows[first - 1], kinds);
    Some(first - usize::from(is_damaged))
}

/// Whether a row holds a code for each column, such as how to transform it, and a word for its time.
pub(super) fn holds_codes(row: &Row<'_>, time: usize) -> bool {
    let is_code =
        |field: &&str| field.is_empty() || field.parse::<u8>().is_ok_and(|code| code < 100);
    let mut others = row.fields.iter().enumerate().filter(|&(at, _)| at != time).map(|it| it.1);
    row.kind(time) == Kind::Text
        && !row.field(time).contains(char::is_numeric)
        && others.all(is_code)
}

/// Whether a row is one of data, and not a title, a name or a detail of the export.
fn begins_the_table(row: &Row<'_>, kinds: &[Kind], width: usize, format: Format) -> bool {
    let numeric = || (0..kinds.len()).filter(|&column| kinds[column] == Kind::Number);
    let count = |kind: Kind| numeric().filter(|&column| row.kind(column) == kind).count();
    let is_mistyped =
        |column: usize| row.kind(column) == Kind::Text && looks_numeric(row.field(column));
    let words = count(Kind::Text) + count(Kind::Date)
        - numeric().filter(|&column| is_mistyped(column)).count();
    let reaches_numbers =
        format != Format::Text || numeric().next().is_some_and(|first| first < row.fields.len());
    !row.is_comment
        && match kinds.iter().position(|&kind| kind == Kind::Date) {
            // A date that is wrong, or absent beside a row of numbers, must be reported and not skipped.
            Some(date) if row.kind(date) == Kind::Date => reaches_numbers,
            Some(date) => {
                (is_mistyped(date) || row.field(date).is_empty())
                    && words == 0
                    && count(Kind::Number) > 0
                    && row.width() == width
            }
            None => {
                let is_spelled_missing = numeric().all(|column| {
                    row.kind(column) == Kind::Missing && !row.field(column).is_empty()
                });
                let has_value =
                    count(Kind::Number) > 0 || is_spelled_missing || numeric().all(is_mistyped);
                has_value
                    && 2 * words < numeric().count()
                    && (row.fields.len() >= width || words == 0 && row.width() > 1)
            }
        }
}

/// Whether the row just above the data belongs to them, though it has text where none should be. It
/// does if it lies under a row of names, and is mostly numbers or ends in one with decimals.
fn is_damaged_data(above: &Row<'_>, row: &Row<'_>, kinds: &[Kind]) -> bool {
    let numeric = || (0..kinds.len()).filter(|&column| kinds[column] == Kind::Number);
    let ends_in_number = |field: &str| {
        field
            .rsplit_once(' ')
            .is_some_and(|(_, last)| last.contains(['.', ',']) && number::parse(last).is_some())
    };
    let numbers = numeric()
        .filter(|&column| row.kind(column) == Kind::Number || ends_in_number(row.field(column)))
        .count();
    let is_under_names =
        above.width() >= kinds.len() && numeric().all(|column| above.kind(column) == Kind::Text);
    is_under_names
        && !row.is_comment
        && row.width() == kinds.len()
        && 2 * numbers >= numeric().count().max(1)
}

/// Whether text begins as a number does and is mostly digits, so that it is a slip and not a name.
pub(crate) fn looks_numeric(text: &str) -> bool {
    let text = text.trim_start_matches(['-', '+', '.']);
    let digits = text.chars().filter(|c| c.is_numeric()).count();
    text.starts_with(char::is_numeric)
        && digits > text.chars().filter(|c| c.is_alphabetic()).count()
        || text.eq_ignore_ascii_case("inf")
        || text.eq_ignore_ascii_case("infinity")
}

/// pandas names unnamed columns 0, 1, 2, after an empty field if it writes the index. A grid may
/// number its months.
fn is_numbered_header(rows: &[Row<'_>]) -> bool {
    let [first, _, ..] = rows else { return false };
    let counts_from = |names: &[&str], start: usize| {
        names.iter().zip(start..).all(|(name, count)| name.parse() == Ok(count))
    };
    let has_index = first.fields[0].is_empty();
    let names = &first.fields[usize::from(has_index)..];
    (has_index || names.len() > 2) && counts_from(names, 0)
        || first.kind(0) != Kind::Number
            && rows[1].kind(0) == Kind::Number
            && first.fields.get(1..13).is_some_and(|months| counts_from(months, 1))
}
