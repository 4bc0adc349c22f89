//! The one pass over a file's rows.

use crate::cell::{self, Kind};
use crate::error::{counted, quoted};
use crate::format::Format;
use crate::numbers::Numbers;
use crate::shape::{Conditions, Grid, Labels};
use crate::structure::{Line, Structure, looks_numeric};
use crate::times::Times;
use crate::warnings::Warnings;
use crate::{Column, Decimal, Delimiter, Error, MAX_VALUES, Reader, Table, memory};

/// So many lines of text may follow the table.
const MAX_FOOTER: usize = 1000;
const TOTALS: [&str; 8] =
    ["total", "totals", "grand total", "sum", "summe", "average", "mean", "gesamt"];

/// Lines that are not data. They are a footer if no data follow.
struct Footer {
    first: Line,
    count: usize,
    /// The error if data do follow.
    fault: String,
}

/// The first line of some kind, and the count of them.
#[derive(Default)]
struct Tally(Option<(u32, usize)>);

impl Tally {
    fn add(&mut self, line: u32) {
        self.0.get_or_insert((line, 0)).1 += 1;
    }

    fn shown(&self, noun: &str) -> Option<String> {
        self.0.map(|(line, count)| format!("{}, from line {line},", counted(count, noun)))
    }
}

pub(crate) struct Rows<'a> {
    structure: &'a Structure,
    conditions: Conditions,
    numbers: Vec<(usize, Numbers)>,
    times: Option<Times>,
    labels: Option<Labels>,
    numeric: Vec<usize>,
    lines: Vec<u32>,
    fields: Vec<std::ops::Range<usize>>,
    footer: Option<Footer>,
    short: Tally,
    remarks: Tally,
    comments: Tally,
    unwanted: Tally,
    /// The memory of many short columns, which is too little to check as each grows.
    budget: memory::Budget,
}

impl<'a> Rows<'a> {
    pub(crate) fn new(
        settings: &Reader,
        structure: &'a Structure,
        columns: &[usize],
    ) -> Result<Self, Error> {
        let decimal = settings.decimal.or(structure.decimal).unwrap_or(Decimal::Point);
        memory::room(columns.len() * (600 + 100 * settings.na.len()))?;
        Ok(Self {
            structure,
            conditions: structure.conditions.clone(),
            numbers: columns.iter().map(|&column| (column, Numbers::new(settings))).collect(),
            times: structure
                .time
                .clone()
                .map(|time| Times::new(time, settings.date_order, decimal)),
            labels: structure.by.map(|_| Labels::default()),
            numeric: structure.numeric(),
            lines: Vec::new(),
            fields: Vec::new(),
            footer: None,
            short: Tally::default(),
            remarks: Tally::default(),
            comments: Tally::default(),
            unwanted: Tally::default(),
            budget: memory::Budget::default(),
        })
    }

    pub(crate) fn add(&mut self, line: u32, text: &str) -> Result<(), Error> {
        let Structure { delimiter, names, kinds, header_text, usual_len, format, grid, .. } =
            self.structure;
        cell::split(text, *delimiter, &mut self.fields);
        let fields = &self.fields;
        let field = |column: usize| fields.get(column).map_or("", |range| &text[range.clone()]);
        let is_blank = fields.iter().all(|range| range.is_empty()) && text.trim() != "\"\""
            || text == "\u{1a}";
        if is_blank {
            return Ok(());
        }
        if !text.starts_with(|c: char| c.is_ascii_digit()) {
            if header_text.as_deref() == Some(text.trim_start_matches('\u{feff}')) {
                return Ok(());
            }
            if cell::comment(text).is_some() {
                self.comments.add(line);
                return Ok(());
            }
        }
        if !self.conditions.is_empty() && !self.conditions.keep(field) {
            self.unwanted.add(line);
            return Ok(());
        }

        let is_words = |text: &str| {
            cell::number::plain(text).is_none()
                && matches!(Kind::of(text), Kind::Text | Kind::Date)
                && !looks_numeric(text)
        };
        let has_number = || {
            self.numeric.iter().any(|&column| {
                cell::number::plain(field(column)).is_some()
                    || Kind::of(field(column)) == Kind::Number
            })
        };
        let (is_text_file, is_spaced) =
            (*format == Format::Text, *delimiter == Delimiter::Whitespace);
        let is_short = fields.len() < kinds.len().min(*usual_len) && is_text_file;
        // The last year of a grid may stop early, and a line below it may give the missing-value code.
        let is_part_of_a_year = is_short && grid.year().is_some_and(|year| field(year).len() == 4);
        let is_below_grid = is_short
            && is_spaced
            && *grid != Grid::No
            && 3 * fields.len() < kinds.len()
            && field(0).len() != 4;
        let reading = self.times.as_ref().map(|times| (times.stamp(field), times.main_column()));
        let fault = match reading {
            _ if is_below_grid => Some(format!("{} is not a row of the grid", quoted(text))),
            Some((Ok(_), _)) => None,
            Some((Err(column), main)) => {
                let fault = format!(
                    "{} in the column {} is not a time that is understood; mend it or, if every row is data, give --time none with --row-order oldest-first or newest-first",
                    quoted(field(column)),
                    quoted(&names.shown[column])
                );
                if column != main || looks_numeric(field(main)) && has_number() {
                    return Err(Error::line(line, fault));
                }
                Some(fault)
            }
            None => {
                let is_total = TOTALS
                    .iter()
                    .any(|word| word.eq_ignore_ascii_case(field(0).trim_end_matches(':')));
                let is_text = (0..fields.len()).any(|column| is_words(field(column)))
                    && (!has_number()
                        || (fields.len() < *usual_len || field(0).contains(':'))
                            && is_words(field(0))
                            && self.numeric.contains(&0));
                let is_labelled_gap = || {
                    fields.len() >= *usual_len
                        && self.numeric.iter().all(|&column| !is_words(field(column)))
                        && is_text_file
                        && self.numeric.iter().any(|&column| !field(column).is_empty())
                };
                let is_na =
                    || self.numbers.iter().all(|(column, numbers)| numbers.is_na(field(*column)));
                (is_total || is_text && !is_labelled_gap() && !is_na()).then(|| format!("{} is not a row of numbers; if it means a missing value, name it with --na", quoted(text)))
            }
        };
        match (fault, &mut self.footer) {
            (None, None) => {}
            (Some(fault), None) => {
                self.footer = Some(Footer { first: (line, text.into()), count: 1, fault });
                return Ok(());
            }
            (Some(_), Some(footer)) if footer.count < MAX_FOOTER => {
                footer.count += 1;
                return Ok(());
            }
            (_, Some(Footer { first, fault, .. })) => {
                return Err(Error::line(
                    first.0,
                    format!("{fault}. If the table ends above, add --last-line {}", first.0 - 1),
                ));
            }
        }

        let width = fields.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1);
        let known = kinds.len().max(*usual_len);
        let is_word =
            |column: usize| Kind::of(field(column)) == Kind::Text && !looks_numeric(field(column));
        // Between spaces, words after the last number are a remark. After a word they may have moved the rest.
        let ends_in_number =
            || Kind::of(field(known - 1)) != Kind::Text || kinds.last() == Some(&Kind::Text);
        let has_remark =
            width > known && (!is_text_file || is_spaced && is_word(known) && ends_in_number());
        let lacks_only_text = || kinds[fields.len()..].iter().all(|&kind| kind == Kind::Text);
        if has_remark {
            self.remarks.add(line);
        } else if width > known || is_short && is_spaced && !is_part_of_a_year && !lacks_only_text()
        {
            return Err(Error::line(
                line,
                format!(
                    "there are {}, but the table has {}",
                    counted(fields.len(), "field"),
                    counted(kinds.len(), "column")
                ),
            ));
        }
        if is_short && !is_part_of_a_year && !lacks_only_text() {
            self.short.add(line);
        }
        if (self.lines.len() + 1) * self.numbers.len().max(1) > MAX_VALUES {
            return Err(Error::too_large(
                "the number of values in the chosen columns",
                MAX_VALUES as u64,
            ));
        }
        memory::push(&mut self.lines, line)?;
        if let (Some(times), Some((Ok(reading), main))) = (&mut self.times, reading) {
            times.push(reading, field(main))?;
        }
        if let (Some(labels), Some(by)) = (&mut self.labels, self.structure.by) {
            labels.push(field(by))?;
        }
        if self.numbers.len() > 16 {
            self.budget.spend(8 * self.numbers.len())?;
        }
        self.numbers.iter_mut().try_for_each(|(column, numbers)| {
            numbers.push(field(*column), line, &names.shown[*column], reading.is_some())
        })
    }

    /// The table in the file's order, and the label of each row if it is to be spread.
    pub(crate) fn finish(self, mut warnings: Warnings) -> Result<(Table, Option<Labels>), Error> {
        let Self { structure, numbers, mut lines, .. } = self;
        let (mut notes, mut changes) = (structure.notes.clone(), structure.changes.clone());
        lines.shrink_to_fit();
        match self.footer {
            Some(Footer { first, fault, .. }) if lines.is_empty() => {
                return Err(Error::line(first.0, fault));
            }
            Some(Footer { first, count, .. }) => warnings.warn(
                "lines-below-table",
                format!(
                    "{} below the table, from line {}, {}, {} not read as data",
                    counted(count, "line"),
                    first.0,
                    quoted(&first.1),
                    if count == 1 { "was" } else { "were" }
                ),
            ),
            None if lines.is_empty() => return Err(self.conditions.leave_nothing()),
            None => {}
        }
        if let Some(rows) = self.short.shown("row") {
            warnings.warn(
                "short-rows",
                format!("{rows} had too few fields; the last ones were taken as missing"),
            );
        }
        changes.extend(
            self.remarks
                .shown("row")
                .map(|rows| format!("{rows} had more after the last column, which was left out")),
        );
        notes.extend(
            self.comments.shown("comment").map(|lines| format!("{lines} stood among the rows")),
        );
        notes.extend(self.unwanted.shown("row").map(|rows| format!("{rows} did not pass --where")));
        let time = self.times.map(|times| {
            let written = &structure.names.written[times.main_column()];
            let named = written
                .iter()
                .find(|name| name.eq_ignore_ascii_case("date"))
                .unwrap_or(&written[0]);
            let name = if named.is_empty() { "time" } else { named };
            notes.push(format!("the time is in the column {}", quoted(name)));
            times.finish(name, &lines, &mut notes)
        });
        let time = time.transpose()?;

        let typed = (structure.format != Format::Text).then_some(Decimal::Point);
        let elsewhere = structure
            .decimal
            .or_else(|| numbers.iter().find_map(|(_, numbers)| numbers.decimal()))
            .or(typed);
        notes.extend((elsewhere == Some(Decimal::Comma)).then(|| "decimal commas".into()));
        let mut columns = Vec::new();
        for (column, numbers) in numbers {
            let name = structure.names.shown[column].clone();
            notes.extend(numbers.has_percent().then(|| {
                format!("the percentages of {} are read as written, so 5% is 5", quoted(&name))
            }));
            columns.push(Column {
                values: numbers.finish(&name, elsewhere, structure.delimiter, &mut warnings)?,
                name,
            });
        }
        let table = Table {
            columns,
            time,
            lines,
            notes,
            changes,
            warnings,
            repeated: None,
            positions: None,
        };
        Ok((table, self.labels))
    }
}
