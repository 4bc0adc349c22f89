//! Finds the table in the first lines of a file: its delimiter, first row, names and time column.

mod delimiter;
mod first_row;
mod header;
mod row;
pub(crate) mod time_columns;
pub(crate) mod time_names;

use crate::cell::{self, Kind, number};
use crate::error::{counted, listed, quoted};
use crate::format::Format;
use crate::shape::{Conditions, Grid};
use crate::{Decimal, Delimiter, Error, MAX_COLUMNS, Reader, memory};
pub(crate) use first_row::looks_numeric;
pub(crate) use header::{Names, cleaned, find_name};
pub(crate) use row::Row;
use time_columns::{Doubt, TimeColumns};

/// The table must begin within so many lines that are not blank, and is recognised from them.
const PREVIEW_LINES: usize = 2000;
const PREVIEW_BYTES: usize = 1 << 20;

/// A numbered line.
pub(crate) type Line = (u32, String);

pub(crate) fn preview(lines: &[Line]) -> &[Line] {
    let mut bytes = 0;
    let fits = |(at, (_, text)): &(usize, &Line)| {
        bytes += text.len();
        bytes - text.len() < PREVIEW_BYTES || *at < 6
    };
    &lines[..lines.iter().enumerate().take(PREVIEW_LINES).take_while(fits).count()]
}

/// The commonest value, and the largest of those that tie.
fn commonest(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map(|run| run[0])
}

fn kind_of(rows: &[&Row<'_>], column: usize) -> Kind {
    let count = |kind: &Kind| rows.iter().filter(|row| row.kind(column) == *kind).count();
    [Kind::Text, Kind::Clock, Kind::Date, Kind::Number]
        .into_iter()
        .filter(|kind| count(kind) > 0)
        .max_by_key(count)
        .unwrap_or(Kind::Missing)
}

/// The delimiter that was set, or else that of the first `lines`.
pub(crate) fn delimiter_of(
    settings: &Reader,
    format: Format,
    lines: &[Line],
) -> Result<Delimiter, Error> {
    let below_header = lines.partition_point(|(line, _)| *line < settings.header.unwrap_or(0));
    let lines = preview(&lines[below_header..]);
    // Split into fields, with names for them, the lines take many times their size.
    let fields = |(_, text): &Line| (text.len() / 2).min(MAX_COLUMNS);
    memory::room(
        lines.iter().map(fields).sum::<usize>() * 40
            + lines.iter().map(fields).max().unwrap_or(0) * 400,
    )?;
    match settings.delimiter {
        _ if format != Format::Text => Ok(Delimiter::Character(b'\t')),
        Some(Delimiter::Character(byte)) if !byte.is_ascii() || byte == b'"' => {
            Err(Error::setting("--delimiter must be an ASCII character, and not a quote"))
        }
        Some(given) => Ok(given),
        None => delimiter::detect(lines, settings.decimal),
    }
}

#[derive(Debug)]
pub(crate) struct Structure {
    pub(crate) format: Format,
    pub(crate) delimiter: Delimiter,
    pub(crate) first_line: u32,
    /// The line of names as it stands, which files joined end to end repeat.
    pub(crate) header_text: Option<String>,
    pub(crate) names: Names,
    pub(crate) kinds: Vec<Kind>,
    pub(crate) time: Option<TimeColumns>,
    /// A column that seems to be a time, and does not show the rows to be oldest first.
    pub(crate) doubt: Option<Doubt>,
    pub(crate) grid: Grid,
    pub(crate) conditions: Conditions,
    pub(crate) by: Option<usize>,
    /// The columns that give the time or choose the rows, and so are no series.
    pub(crate) set_aside: Vec<usize>,
    /// The decimal mark that the first rows prove, if they agree.
    pub(crate) decimal: Option<Decimal>,
    /// How many fields a row usually has, with empty ones.
    pub(crate) usual_len: usize,
    pub(crate) notes: Vec<String>,
    /// The notes that every command prints.
    pub(crate) changes: Vec<String>,
}

fn no_table(lines: &[Line]) -> Error {
    match lines[0].1.trim_start().chars().next() {
        Some('{' | '[' | '<') => Error::format(
            "the file looks like JSON, HTML or XML, not a table; if it is a download, it may be an error page",
        ),
        _ => Error::format(format!(
            "no rows of numbers were found in {}; the first is {}",
            counted(lines.len(), "line"),
            quoted(&lines[0].1)
        )),
    }
}

impl Structure {
    pub(crate) fn new(
        settings: &Reader,
        (format, delimiter): (Format, Delimiter),
        all: &[Line],
    ) -> Result<Self, Error> {
        let lines = preview(all);
        let Some((_, opening)) = lines.first() else {
            return Err(Error::format("the file is empty"));
        };
        let header = settings.header.or((format == Format::Records).then_some(1));
        let rows = lines.iter().map(|line| Row::new(line, delimiter));
        let rows: Vec<Row<'_>> = rows.filter(|row| row.width() > 0).collect();
        if let Some(row) = rows.iter().find(|row| row.fields.len() > MAX_COLUMNS) {
            let what = format!("the number of fields in line {}", row.line);
            return Err(Error::too_large(what, MAX_COLUMNS as u64));
        }
        let is_below = |row: &&Row<'_>| !row.is_comment && row.line > header.unwrap_or(0);
        let mut body: Vec<&Row<'_>> =
            rows.iter().filter(is_below).filter(|row| row.has_number()).collect();
        let dated = || rows.iter().filter(is_below).filter(|row| row.kinds.contains(&Kind::Date));
        if body.is_empty() && all.len() > lines.len() {
            // The values begin later than the times.
            body.extend(dated());
        }
        let width = commonest(body.iter().map(|row| row.width()))
            .filter(|_| !opening.starts_with(['{', '[']) || body.len() * 2 > rows.len())
            .ok_or_else(|| no_table(lines))?;
        let usual_len = commonest(body.iter().map(|row| row.fields.len())).unwrap_or(width);
        let kinds: Vec<Kind> = (0..width).map(|column| kind_of(&body, column)).collect();
        let first = first_row::find(&rows, &kinds, (format, delimiter), header)
            .ok_or_else(|| no_table(lines))?;

        let (above, first_line) = (&rows[..first], rows[first].line);
        body.retain(|row| row.line >= first_line);
        let (mut data, mut changes) = (body, Vec::new());
        let shape =
            header::Shape { kinds: &kinds, data: &data, usual_len, delimiter, format, first_line };
        let (names, header_line) = header::names(above, &shape, header, &mut changes)?;
        let mut kinds: Vec<Kind> = (0..names.len()).map(|column| kind_of(&data, column)).collect();
        add_late_columns(&mut kinds, &all[lines.len()..], delimiter);

        let conditions = Conditions::new(settings, &names)?;
        let by = settings.by.as_deref().map(|name| names.find(name)).transpose()?;
        let sample = conditions.one_series(&data, by);
        let grid = Grid::new(settings, &names, &kinds, &sample)?;
        let found = time_columns::find(settings, format, &names, &kinds, &sample, grid.year())?;

        let has_codes = |row: &Row<'_>| {
            let time = found.columns.as_ref().map(|time| time.main);
            header_line.is_some() && time.is_some_and(|time| first_row::holds_codes(row, time))
        };
        let codes = rows[first..rows.len() - 1].iter().take_while(|row| has_codes(row)).count();
        let first_line = rows[first + codes].line;
        data.retain(|row| row.line >= first_line);
        let skipped = rows[..first + codes]
            .iter()
            .filter(|row| Some(row.line) > header_line && !row.is_comment);
        let skipped: Vec<&Row<'_>> = skipped.collect();
        if !skipped.is_empty()
            && skipped.iter().all(|row| row.has_number())
            && (header_line.is_some() || first == 1)
        {
            let shown =
                skipped.iter().map(|row| format!("line {} ({})", row.line, quoted(row.field(0))));
            changes.push(format!("above the first row of data, {} was left out", listed(shown, 5)));
        }

        let separated = match delimiter {
            Delimiter::Character(b'\t') => "fields separated by tabs".into(),
            Delimiter::Character(byte) => format!("fields separated by `{}`", char::from(byte)),
            Delimiter::Whitespace => "fields separated by spaces".into(),
            Delimiter::None => "one column".into(),
        };
        let mut notes = Vec::from_iter((format == Format::Text).then_some(separated));
        let named = header_line.map_or("no names".into(), |line| format!("names in line {line}"));
        notes.push(format!("{named}, data from line {first_line}"));

        let numbers = data.iter().flat_map(|row| row.fields.iter().zip(&kinds));
        let mut marks = numbers
            .filter(|(_, kind)| **kind == Kind::Number)
            .filter_map(|(field, _)| number::parse(field)?.evidence());
        let decimal = marks.next().filter(|&first| marks.all(|mark| mark == first));
        let header_text = lines.iter().find(|(line, _)| Some(*line) == header_line);
        let of_time =
            found.columns.iter().filter(|_| !found.is_declined).flat_map(TimeColumns::columns);
        // R and pandas number the rows, in a column with no name.
        let counts = data.iter().map(|row| row.field(0).parse::<u64>().ok());
        let is_index = header_line.is_some()
            && names.written[0][0].is_empty()
            && found.is_used
            && counts.is_sorted_by(|a, b| a.is_some() && a < b);
        let of_time = of_time.chain(is_index.then_some(0));
        let set_aside = of_time.chain(conditions.columns()).chain(by).collect();
        Ok(Self {
            time: found.columns.filter(|_| found.is_used),
            header_text: header_text.map(|(_, text)| text.clone()),
            doubt: found.doubt,
            format,
            delimiter,
            first_line,
            names,
            kinds,
            grid,
            conditions,
            by,
            set_aside,
            decimal,
            usual_len,
            notes,
            changes,
        })
    }

    /// The columns that hold numbers, and are series.
    pub(crate) fn numeric(&self) -> Vec<usize> {
        let is_series =
            |at: &usize| self.kinds[*at] == Kind::Number && !self.set_aside.contains(at);
        (0..self.kinds.len()).filter(is_series).collect()
    }
}

/// Takes as numeric the empty columns that have a number in the `later` lines.
fn add_late_columns(kinds: &mut [Kind], later: &[Line], delimiter: Delimiter) {
    let mut empty = Vec::from_iter((0..kinds.len()).filter(|&at| kinds[at] == Kind::Missing));
    let mut fields = Vec::new();
    for (_, text) in later {
        if empty.is_empty() {
            return;
        }
        cell::split(text, delimiter, &mut fields);
        empty.retain(|&at| {
            let field = fields.get(at).filter(|range| !range.is_empty());
            kinds[at] = field.map_or(Kind::Missing, |range| Kind::of(&text[range.clone()]));
            kinds[at] == Kind::Missing
        });
    }
}
