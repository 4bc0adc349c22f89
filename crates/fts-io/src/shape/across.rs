//! A row for each series, with the times in the header. It is turned into lines of the usual shape.

use super::Conditions;
use crate::cell::{self, Kind, date};
use crate::error::{counted, listed, quoted};
use crate::format::as_field;
use crate::structure::{Line, Names, Row, cleaned, preview};
use crate::{Delimiter, Error, Layout, MAX_COLUMNS, Reader, memory};

#[derive(Debug)]
pub(crate) struct Header {
    line: u32,
    /// The names of the labels, and the count of fields that they stand in.
    labels: (Vec<String>, usize),
    /// Whether the first field holds several labels between commas, as Eurostat's does.
    is_packed: bool,
    times: Vec<(usize, String)>,
    /// The names of the columns after the times.
    others: Vec<String>,
    are_years: bool,
}

/// A heading as a time: its text, and a number that sorts as it does in one order of day and month.
fn time(heading: &str) -> Option<(&str, [i64; 2])> {
    // The World Bank adds a code in brackets, and R and the FAO put a letter in front.
    let text = heading.split(" [").next()?.trim_start_matches(['X', 'Y']);
    if let Ok(year @ 1000..2300) = text.parse::<i64>() {
        return Some((text, [year * 1024; 2]));
    }
    let it = date::parse(text, None)?;
    Some((text, [(it.month, it.day), (it.day, it.month)].map(|(a, b)| (it.year * 32 + a) * 32 + b)))
}

impl Header {
    fn of(row: &Row<'_>, is_asked: bool) -> Option<Self> {
        let is_time = |at: &usize| {
            time(row.field(*at)).is_some() || is_asked && row.kind(*at) == Kind::Number
        };
        let first = (0..row.fields.len()).find(is_time)?;
        let last = (first..row.fields.len())
            .take_while(|at| is_time(at) || row.field(*at).is_empty())
            .last()?;
        let columns: Vec<usize> = (first..=last).filter(is_time).collect();
        let keys: Vec<[i64; 2]> =
            columns.iter().filter_map(|&at| Some(time(row.field(at))?.1)).collect();
        let runs_one_way = |order: usize| {
            keys.is_sorted_by(|a, b| a[order] < b[order])
                || keys.is_sorted_by(|a, b| a[order] > b[order])
        };
        let are_years =
            columns.iter().all(|&at| time(row.field(at)).is_some_and(|it| it.0.len() == 4));
        // Other numbers near 2000 do not keep to steps of one, five or ten.
        let are_close = keys
            .windows(2)
            .all(|pair| [1, 2, 5, 10].contains(&(pair[0][0].abs_diff(pair[1][0]) / 1024)));
        let is_plain = columns.len() >= 3
            && first > 0
            && (runs_one_way(0) || runs_one_way(1))
            && (are_close || !are_years)
            && (0..row.fields.len())
                .all(|at| (first..=last).contains(&at) || row.kind(at) != Kind::Number);
        if !(is_plain || is_asked && columns.len() > 1) {
            return None;
        }
        let is_packed = first == 1 && row.field(0).contains('\\');
        let mut labels = labels(&row.fields[..first], is_packed);
        labels.iter_mut().for_each(|name| name.truncate(name.find('\\').unwrap_or(name.len())));
        let written = |at: usize| time(row.field(at)).map_or(row.field(at), |it| it.0).to_owned();
        Some(Self {
            line: row.line,
            labels: (labels, first),
            is_packed,
            times: columns.into_iter().map(|at| (at, written(at))).collect(),
            others: row.fields[last + 1..]
                .iter()
                .filter(|name| !name.is_empty())
                .map(|name| quoted(name))
                .collect(),
            are_years,
        })
    }

    /// The header, if the table has this layout.
    pub(crate) fn find(
        settings: &Reader,
        delimiter: Delimiter,
        lines: &[Line],
    ) -> Result<Option<Self>, Error> {
        let is_asked = settings.layout == Some(Layout::Across);
        if !is_asked
            && (settings.layout.is_some() || settings.time.is_some() || settings.header == Some(0))
        {
            return Ok(None);
        }
        let is_named = |line: u32| settings.header.is_none_or(|header| header == line);
        let rows = || {
            let rows = preview(lines).iter().filter(|line| is_named(line.0)).take(100);
            rows.map(|line| Row::new(line, delimiter)).filter(|row| !row.is_comment)
        };
        // Under a row of names that is as wide, times are data.
        let (mut widest, mut numeric) = (0, 0);
        for row in rows() {
            let filled = row.fields.iter().filter(|field| !field.is_empty()).count();
            if let Some(header) = Self::of(&row, false).filter(|_| widest < filled || is_asked) {
                return Ok(Some(header));
            }
            numeric += usize::from(row.has_number());
            if numeric > 10 {
                break;
            }
            widest = widest.max(filled);
        }
        let absent = || {
            Error::setting("--layout across needs a header of times; name its line with --header")
        };
        is_asked.then(|| rows().find_map(|row| Self::of(&row, true)).ok_or_else(absent)).transpose()
    }
}

fn labels(fields: &[&str], is_packed: bool) -> Vec<String> {
    let parts = if is_packed { fields[0].split(',').collect() } else { fields.to_vec() };
    parts.into_iter().map(|label| cleaned(label, Delimiter::None)).collect()
}

/// A table that has been turned.
pub(crate) struct Turned {
    /// Its lines, separated by tabs. Those of the data have the number after the header's.
    pub(crate) lines: Vec<Line>,
    /// For each series, all its labels.
    pub(crate) labels: Vec<Vec<String>>,
    pub(crate) changes: Vec<String>,
}

/// Turns the rows that `next` gives, from the top of the file.
pub(crate) fn turn(
    header: &Header,
    settings: &Reader,
    delimiter: Delimiter,
    mut next: impl FnMut() -> Result<Option<Line>, Error>,
) -> Result<Turned, Error> {
    if settings.by.is_some() {
        return Err(Error::setting(
            "with the times across, each row is a series already; leave out --by",
        ));
    }
    let label_names = Names::new(header.labels.0.iter().map(|name| vec![name.clone()]).collect());
    let mut conditions = Conditions::new(settings, &label_names)?;
    let mut lines: Vec<String> = header.times.iter().map(|(_, time)| as_field(time)).collect();
    let (mut series, mut empty, mut budget) =
        (Vec::<Vec<String>>::new(), Vec::new(), memory::Budget::default());
    let (mut first, mut varies, mut changes) = (None, vec![false; label_names.len()], Vec::new());
    while let Some(line) = next()? {
        let mut fields = cell::fields(&line.1, delimiter);
        if line.0 <= header.line || cell::comment(&line.1).is_some() {
            continue;
        }
        fields.resize(fields.len().max(header.times[header.times.len() - 1].0 + 1), "");
        let values = || header.times.iter().map(|(at, _)| fields[*at]);
        if values().eq(header.times.iter().map(|(_, time)| time)) {
            changes.push(format!(
                "another table begins in line {0}, and was not read; --header {0} reads it",
                line.0
            ));
            break;
        }
        let mut labels = labels(&fields[..header.labels.1], header.is_packed);
        labels.resize(label_names.len(), String::new());
        let has_value = values().any(|value| Kind::of(value) == Kind::Number);
        if has_value {
            let first = first.get_or_insert_with(|| labels.clone());
            (0..labels.len()).for_each(|at| varies[at] |= labels[at] != first[at]);
        }
        if !conditions.keep(|at| &labels[at]) {
            continue;
        }
        budget.spend(4 * line.1.len() + 500)?;
        if !has_value {
            memory::push(&mut empty, (line.0, labels))?;
        } else if series.len() == MAX_COLUMNS - 1 {
            return Err(Error::too_large(
                "the number of series, which --where would lower,",
                MAX_COLUMNS as u64,
            ));
        } else {
            for (line, value) in lines.iter_mut().zip(values()) {
                line.try_reserve(value.len() + 1)?;
                line.extend(["\t", &as_field(value)]);
            }
            memory::push(&mut series, labels)?;
        }
    }
    if series.is_empty() {
        return Err(if empty.is_empty() {
            conditions.leave_nothing()
        } else {
            Error::format("no row that was chosen has a value")
        });
    }

    let differs = |at: usize| series.iter().any(|labels| labels[at] != series[0][at]);
    let mut naming: Vec<usize> = (0..varies.len()).filter(|&at| differs(at)).collect();
    if naming.is_empty() {
        naming
            .extend(varies.iter().position(|&varies| varies).or((!varies.is_empty()).then_some(0)));
    }
    let name = |labels: &[String], count: usize| {
        Vec::from_iter(naming.iter().take(count).map(|&at| &*labels[at])).join(" ")
    };
    // The first label that differs is the name, with as many more as it takes to tell the rows apart.
    let are_distinct = |&count: &usize| {
        let mut names = std::collections::HashSet::new();
        series.iter().all(|labels| names.insert(name(labels, count)))
    };
    let count = (1..naming.len()).find(are_distinct).unwrap_or(naming.len());
    let names = series.iter().map(|labels| as_field(&name(labels, count)));
    let time = if header.are_years { "year" } else { "time" };
    let top = (header.line, Vec::from_iter([time.into()].into_iter().chain(names)).join("\t"));

    changes.insert(0, format!("the times are across line {}, so each row became a column; --layout columns reads it as it stands", header.line));
    if !header.others.is_empty() {
        changes.push(format!(
            "of the columns, {} was left out, since it is no time",
            listed(header.others.iter().cloned(), 5)
        ));
    }
    if !empty.is_empty() {
        let shown = empty
            .iter()
            .map(|(line, labels)| format!("line {line} ({})", quoted(&name(labels, count))));
        changes.push(format!(
            "left out {} with no values: {}",
            counted(empty.len(), "row"),
            listed(shown, 3)
        ));
    }
    let lines =
        [top].into_iter().chain(lines.into_iter().map(|text| (header.line + 1, text))).collect();
    Ok(Turned { lines, labels: series, changes })
}
