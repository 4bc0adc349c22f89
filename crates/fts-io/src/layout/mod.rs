//! Finds the table in the first lines of a file: its delimiter, first row, names and time column.

mod delimiter;
mod header;
pub(crate) mod time_columns;

use crate::cell::{self, Kind, number};
use crate::error::{counted, quoted};
use crate::source::Format;
use crate::{Decimal, Delimiter, Error, MAX_COLUMNS, Reader};
pub(crate) use header::Names;
use time_columns::TimeColumns;

/// A numbered line.
pub(crate) type Line = (u32, String);

/// A line split into fields.
#[derive(Debug)]
struct Row<'a> {
    line: u32,
    fields: Vec<&'a str>,
    kinds: Vec<Kind>,
    is_comment: bool,
}

impl<'a> Row<'a> {
    fn new((line, text): &'a Line, delimiter: Delimiter) -> Self {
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
    fn width(&self) -> usize {
        self.fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1)
    }

    fn field(&self, column: usize) -> &'a str {
        self.fields.get(column).copied().unwrap_or("")
    }

    fn kind(&self, column: usize) -> Kind {
        self.kinds.get(column).copied().unwrap_or(Kind::Missing)
    }

    fn has_number(&self) -> bool {
        !self.is_comment && self.kinds.contains(&Kind::Number)
    }
}

/// The commonest value, and the largest of those that tie.
fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map(|run| run[0])
}

#[derive(Debug)]
pub(crate) struct Layout {
    pub(crate) delimiter: Delimiter,
    pub(crate) first_line: u32,
    /// The line of names as it stands, which files joined end to end repeat.
    pub(crate) header_text: Option<String>,
    pub(crate) names: Names,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) time: Option<TimeColumns>,
    /// The decimal mark that the first rows prove, if they agree.
    pub(crate) decimal: Option<Decimal>,
    /// How many fields a row usually has, with empty ones.
    pub(crate) usual_len: usize,
}

impl Layout {
    pub(crate) fn new(
        settings: &Reader,
        format: Format,
        lines: &[Line],
        notes: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let Some((_, opening)) = lines.first() else {
            return Err(Error::format("the file is empty"));
        };
        let below_header =
            &lines[lines.partition_point(|(line, _)| *line < settings.header.unwrap_or(0))..];
        let delimiter = match (format, settings.delimiter) {
            (Format::Cells, _) => Delimiter::Character(b'\t'),
            (_, Some(Delimiter::Character(byte))) if !byte.is_ascii() || byte == b'"' => {
                return Err(Error::setting(
                    "--delimiter must be an ASCII character, and not a quote",
                ));
            }
            (_, Some(given)) => given,
            _ => delimiter::detect(below_header, settings.decimal)?,
        };
        let rows: Vec<Row<'_>> = lines
            .iter()
            .map(|line| Row::new(line, delimiter))
            .filter(|row| row.width() > 0)
            .collect();
        if let Some(row) = rows.iter().find(|row| row.fields.len() > MAX_COLUMNS) {
            return Err(Error::TooLarge {
                what: format!("the number of fields in line {}", row.line),
                limit: MAX_COLUMNS as u64,
            });
        }
        let body: Vec<&Row<'_>> = rows
            .iter()
            .filter(|row| row.has_number() && row.line > settings.header.unwrap_or(0))
            .collect();
        let no_table = || match opening.trim_start().chars().next() {
            Some('{' | '[' | '<') => Error::format(
                "the file looks like JSON, HTML or XML, not a table; if it is a download, it may be an error page",
            ),
            _ => Error::format(format!(
                "no rows of numbers were found in {}; the first is {}",
                counted(lines.len(), "line"),
                quoted(opening)
            )),
        };
        let width = commonest(body.iter().map(|row| row.width()))
            .filter(|_| !opening.starts_with(['{', '[']) || body.len() * 2 > rows.len())
            .ok_or_else(no_table)?;
        let usual_len = commonest(body.iter().map(|row| row.fields.len())).unwrap_or(width);
        let kind_of = |rows: &[&Row<'_>], column: usize| {
            let count = |kind: &Kind| rows.iter().filter(|row| row.kind(column) == *kind).count();
            [Kind::Text, Kind::Clock, Kind::Date, Kind::Number]
                .into_iter()
                .filter(|kind| count(kind) > 0)
                .max_by_key(count)
                .unwrap_or(Kind::Missing)
        };
        let mut kinds: Vec<Kind> = (0..width).map(|column| kind_of(&body, column)).collect();

        let is_first = |row: &Row<'_>| {
            row.line > settings.header.unwrap_or(0) && begins_the_table(row, &kinds, width, format)
        };
        let mut first = rows.iter().position(is_first).ok_or_else(no_table)?;
        first += usize::from(settings.header.is_none() && is_numbered_header(&rows[first..]));
        if first > 1
            && rows[first - 1].line > settings.header.unwrap_or(0)
            && is_damaged_data(&rows[first - 2], &rows[first - 1], &kinds)
        {
            first -= 1;
        }
        let (above, data) = rows.split_at(first);
        let data: Vec<&Row<'_>> = data.iter().filter(|row| row.has_number()).collect();
        let shape = header::Shape {
            kinds: &kinds,
            usual_len,
            delimiter,
            format,
            first_line: rows[first].line,
        };
        let (names, header_line) = header::names(above, &shape, settings.header)?;
        kinds = (0..names.len()).map(|column| kind_of(&data, column)).collect();

        let separated = match delimiter {
            Delimiter::Character(b'\t') => "fields separated by tabs".into(),
            Delimiter::Character(byte) => format!("fields separated by `{}`", char::from(byte)),
            Delimiter::Whitespace => "fields separated by spaces".into(),
            Delimiter::None => "one column".into(),
        };
        notes.extend((format == Format::Text).then_some(separated));
        let named = header_line.map_or("no names".into(), |line| format!("names in line {line}"));
        notes.push(format!("{named}, data from line {}", rows[first].line));

        let numbers = data
            .iter()
            .flat_map(|row| row.fields.iter().zip(&kinds))
            .filter(|(_, kind)| **kind == Kind::Number);
        let mut marks = numbers.filter_map(|(field, _)| number::parse(field)?.evidence());
        let decimal = marks.next().filter(|&first| marks.all(|mark| mark == first));
        Ok(Self {
            time: time_columns::find(settings, &names, &kinds, &data)?,
            header_text: lines
                .iter()
                .find(|(line, _)| Some(*line) == header_line)
                .map(|(_, text)| text.clone()),
            first_line: rows[first].line,
            delimiter,
            names,
            kinds,
            decimal,
            usual_len,
        })
    }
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
        format == Format::Cells || numeric().next().is_some_and(|first| first < row.fields.len());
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

/// pandas names unnamed columns 0, 1, 2, after an empty field if it writes the index.
fn is_numbered_header(rows: &[Row<'_>]) -> bool {
    let [first, _, ..] = rows else { return false };
    let has_index = first.fields[0].is_empty();
    let names = &first.fields[usize::from(has_index)..];
    (has_index || names.len() > 2)
        && names.iter().enumerate().all(|(position, name)| *name == position.to_string())
}
