//! Several tables in one file. A new header starts one, and so does a change of frequency.

use crate::cell::date::{self, Resolution};
use crate::cell::{self, Kind, number};
use crate::format::Format;
use crate::structure::time_names::{MONTHS, is_among};
use crate::structure::{Line, Structure, delimiter_of};
use crate::{Delimiter, Reader};
use std::ops::Range;

/// The time is looked for in so many fields of a line.
const FIELDS: usize = 5;
const MOST_TABLES: usize = 1000;

/// A field of each row, and whether it is headed as a month's number.
#[derive(Debug, Clone, Copy, PartialEq)]
struct TimeField(usize, bool);

impl TimeField {
    /// How often a time written so comes. Month 13 and quarter 5 are the totals of a year.
    fn frequency(self, text: &str) -> Option<Frequency> {
        let of_month = |month: &str| match month.parse::<u8>() {
            Ok(1..=12) => Some(Frequency::Of(Resolution::Month)),
            Ok(13) => Some(Frequency::Totals),
            _ => None,
        };
        let is_year =
            |text: &str| text.parse::<u16>().is_ok_and(|year| (1000..2300).contains(&year));
        let is_word =
            ["annual", "year", "total"].iter().any(|word| word.eq_ignore_ascii_case(text));
        match text.as_bytes() {
            [_] | [_, _] if self.1 => of_month(text),
            _ if self.1 && is_word => Some(Frequency::Totals),
            _ if self.1 && date::month_named(text).is_some() => {
                Some(Frequency::Of(Resolution::Month))
            }
            [b'M', _, _] => of_month(&text[1..]),
            [b'Q', b'0', b'1'..=b'4'] => Some(Frequency::Of(Resolution::Quarter)),
            b"Q05" | b"A01" => Some(Frequency::Totals),
            [_, _, _, _] if is_year(text) => Some(Frequency::Of(Resolution::Year)),
            [_, _, _, _, b'0' | b'1', _] | [_, _, _, _, b'M' | b'-', b'1', b'3']
                if text.is_ascii() && is_year(&text[..4]) =>
            {
                of_month(&text[text.len() - 2..])
            }
            _ => Some(Frequency::Of(date::parse(text, None)?.resolution)),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Frequency {
    Of(Resolution),
    Totals,
}

impl Frequency {
    fn word(self) -> &'static str {
        match self {
            Self::Of(Resolution::Year) | Self::Totals => "annual",
            Self::Of(Resolution::Quarter) => "quarterly",
            Self::Of(Resolution::Month) => "monthly",
            Self::Of(_) => "daily",
        }
    }
}

/// The frequency that a table keeps, of several in its lines.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Only(TimeField, Frequency);

impl Only {
    /// A line with no time is kept, so that it is reported as in any table.
    pub(crate) fn keeps(self, text: &str, delimiter: Delimiter) -> bool {
        let fields = cell::fields(text, delimiter);
        fields
            .get(self.0.0)
            .and_then(|field| self.0.frequency(field))
            .is_none_or(|own| own == self.1)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Found {
    /// Its titles and its frequency, for `--table NAME`.
    pub(crate) title: String,
    pub(crate) lines: Range<usize>,
    pub(crate) only: Option<Only>,
    pub(crate) rows: usize,
    pub(crate) first_line: u32,
}

impl Found {
    pub(crate) fn own_lines(
        &self,
        lines: impl Iterator<Item = Line>,
        delimiter: Delimiter,
    ) -> Vec<Line> {
        let lines = lines.take(self.lines.end).skip(self.lines.start);
        let is_own = |(line, text): &Line| {
            self.only.is_none_or(|only| {
                only.keeps(text, delimiter)
                    && (*line >= self.first_line || !has_number(text, delimiter))
            })
        };
        lines.filter(is_own).collect()
    }
}

fn has_number(text: &str, delimiter: Delimiter) -> bool {
    let mut fields = cell::fields(text, delimiter).into_iter();
    fields.any(|field| number::plain(field).is_some() || Kind::of(field) == Kind::Number)
}

/// The lines under one header.
#[derive(Default)]
struct Part {
    start: usize,
    header: Option<usize>,
    /// The positions of its lines that have numbers.
    rows: Vec<usize>,
}

fn parts(lines: &[Line], delimiter: Delimiter, header: Option<u32>) -> Vec<Part> {
    let (mut parts, mut names, mut has_title) = (vec![Part::default()], None::<usize>, false);
    for (at, (line, text)) in lines.iter().enumerate() {
        if Some(*line) < header || cell::comment(text).is_some() {
            continue;
        }
        if Some(*line) == header || !has_number(text, delimiter) {
            let fields = cell::fields(text, delimiter);
            let words = fields.iter().skip(1).filter(|field| Kind::of(field) == Kind::Text).count();
            let is_dated = fields.iter().any(|field| Kind::of(field) == Kind::Date);
            match () {
                () if is_dated => {}
                () if words > 0 => has_title |= names.replace(at).is_some(),
                () => has_title |= fields.iter().any(|field| Kind::of(field) == Kind::Text),
            }
            continue;
        }
        let is_full = parts.len() == MOST_TABLES;
        let last = parts.last_mut().expect("there is a part from the start");
        let text_of = |at: Option<usize>| at.map(|at| lines[at].1.trim_start_matches('\u{feff}'));
        // Files that were joined end to end repeat their header alone.
        let is_new = names.is_some() && (has_title || text_of(names) != text_of(last.header));
        match last.rows.last() {
            Some(&end) if is_new && !is_full => {
                parts.push(Part { start: end + 1, header: names, rows: vec![at] })
            }
            Some(_) => last.rows.push(at),
            None => *last = Part { start: 0, header: names, rows: vec![at] },
        }
        (names, has_title) = (None, false);
    }
    parts
}

impl Part {
    /// A table for each frequency, in the order of their first rows.
    fn tables(&self, lines: &[Line], end: usize, delimiter: Delimiter) -> Vec<Found> {
        let Some(&first) = self.rows.first() else { return Vec::new() };
        let field =
            |at: usize, column: usize| cell::fields(&lines[at].1, delimiter).get(column).copied();
        let is_title = |at: &usize| Some(*at) != self.header && lines[*at].1.len() < 1000;
        let titles = (self.start..first)
            .filter(is_title)
            .take(20)
            .map(|at| lines[at].1.trim_matches([' ', ',', ';', '\t']));
        let whole = Found {
            title: Vec::from_iter(titles).join(" "),
            lines: self.start..end,
            only: None,
            rows: self.rows.len(),
            first_line: lines[first].0,
        };
        for column in 0..FIELDS {
            let heading = self.header.and_then(|header| field(header, column));
            let time = TimeField(column, heading.is_some_and(|name| is_among(name, &MONTHS)));
            let frequency = |at: &usize| time.frequency(field(*at, column)?);
            let sample = || self.rows.iter().step_by(1 + self.rows.len() / 50);
            if field(first, 1).is_none()
                || 2 * sample().filter_map(frequency).count() <= sample().count()
            {
                continue;
            }
            let mut tables: Vec<Found> = Vec::new();
            for (at, own) in self.rows.iter().filter_map(|at| Some((*at, frequency(at)?))) {
                match tables.iter_mut().find(|table| table.only.is_some_and(|only| only.1 == own)) {
                    Some(table) => table.rows += 1,
                    None => tables.push(Found {
                        title: format!("{} {}", own.word(), whole.title),
                        only: Some(Only(time, own)),
                        rows: 1,
                        first_line: lines[at].0,
                        ..whole.clone()
                    }),
                }
            }
            let is_year = |table: &Found| {
                table.only.is_some_and(|only| only.1 == Frequency::Of(Resolution::Year))
            };
            let timed: usize = tables.iter().map(|table| table.rows).sum();
            match &tables[..] {
                // The year may have its month in a later field.
                [only] if is_year(only) => {}
                [_, _, ..] if timed + 12 >= self.rows.len() => return tables,
                _ => break,
            }
        }
        vec![whole]
    }
}

/// The tables of numbers among `lines`. Unless there are several, the one table is all of the lines.
pub(crate) fn find(
    settings: &Reader,
    (format, delimiter): (Format, Delimiter),
    lines: &[Line],
) -> Vec<Found> {
    let parts = parts(lines, delimiter, settings.header);
    let ends = parts.iter().skip(1).map(|part| part.start).chain([lines.len()]);
    let groups: Vec<Vec<Found>> =
        parts.iter().zip(ends).map(|(part, end)| part.tables(lines, end, delimiter)).collect();
    let longest = groups.iter().flatten().map(|table| table.rows).max().unwrap_or(0);

    // Whether a part is a table in time, or one with no time, or else details of the export.
    let is_in_time = |(part, tables): (&Part, &Vec<Found>)| {
        let table = tables.iter().max_by_key(|table| table.rows).filter(|_| part.rows.len() > 1)?;
        let start = Found { lines: 0..table.lines.len().min(200), ..table.clone() };
        let own = start.own_lines(lines[table.lines.clone()].iter().cloned(), delimiter);
        let plain =
            Reader { delimiter: settings.delimiter, decimal: settings.decimal, ..Reader::new() };
        let structure =
            Structure::new(&plain, (format, delimiter_of(&plain, format, &own).ok()?), &own)
                .ok()?;
        let dates = structure.kinds.iter().filter(|&&kind| kind == Kind::Date).count();
        let is_set_apart = part.start == 0 || lines[part.start].0 > lines[part.start - 1].0 + 1;
        let is_undated_table = is_set_apart && part.header.is_some() && table.rows > 2;
        let is_details = dates > 1 && 20 * table.rows < longest || structure.numeric().is_empty();
        (!is_details && (structure.time.is_some() || is_undated_table))
            .then_some(structure.time.is_some())
    };
    let verdicts: Vec<Option<bool>> = match parts.len() {
        1 => vec![Some(true)],
        _ => parts.iter().zip(&groups).map(is_in_time).collect(),
    };
    let best = verdicts.iter().copied().max().flatten();
    // A part that is no table must not be the longest, or it would be lost.
    let is_table = |at: usize| {
        best.is_some() && verdicts[at] == best
            || groups[at].iter().any(|it| it.rows == longest && longest > 2)
    };
    let mut kept: Vec<Vec<Found>> =
        (0..groups.len()).filter(|&at| is_table(at)).map(|at| groups[at].clone()).collect();
    // The lines between two tables are the footer of the first, and those above all the first's titles.
    let starts: Vec<usize> =
        kept.iter().skip(1).map(|tables| tables[0].lines.start).chain([lines.len()]).collect();
    for (at, (tables, end)) in kept.iter_mut().zip(starts).enumerate() {
        for table in tables {
            table.lines = if at == 0 { 0 } else { table.lines.start }..end;
        }
    }
    let whole = || Found {
        title: String::new(),
        lines: 0..lines.len(),
        only: None,
        rows: longest,
        first_line: 0,
    };
    Some(kept.concat()).filter(|tables| !tables.is_empty()).unwrap_or_else(|| vec![whole()])
}
