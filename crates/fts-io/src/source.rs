//! An opened file: which of its tables is read, and the columns that it offers.

use crate::cell::Kind;
use crate::error::{counted, listed, quoted};
use crate::format::{self, Bytes, Format, Lines, Opened, Stream};
use crate::rows::Rows;
use crate::shape::{Grid, across, label_of_stack};
use crate::structure::{Line, Structure, delimiter_of};
use crate::tables::{self, Found, Only};
use crate::warnings::Warnings;
use crate::{Delimiter, Error, Reader, Table, codes, memory};

/// So many lines that are not blank, or bytes, are held to look for several tables.
const HELD: (usize, usize) = (100_000, 16 << 20);
const GRID_ADVICE: &str = "--layout year-month, or --layout columns for twelve series";

/// The start of a file, and the tables in it.
struct Start<'a> {
    stream: Stream<'a>,
    held: Vec<Line>,
    is_whole: bool,
    delimiter: Delimiter,
    tables: Vec<Found>,
}

fn next_line(
    lines: &mut Lines<'_>,
    settings: &Reader,
    text: &mut String,
) -> Result<Option<u32>, Error> {
    Ok(lines.next(text)?.filter(|&line| settings.last_line.is_none_or(|last| line <= last)))
}

impl<'a> Start<'a> {
    fn new(settings: &Reader, mut stream: Stream<'a>) -> Result<Self, Error> {
        let (mut held, mut text, mut bytes, mut budget) =
            (Vec::new(), String::new(), 0, memory::Budget::default());
        let mut is_whole = false;
        while !is_whole && (held.len() < HELD.0 && bytes < HELD.1 || held.len() < 6) {
            match next_line(&mut stream.lines, settings, &mut text)? {
                Some(line) if !text.trim().is_empty() => {
                    bytes += text.len();
                    budget.spend(text.len() + 32)?;
                    memory::push(&mut held, (line, text.clone()))?;
                }
                line => is_whole = line.is_none(),
            }
        }
        let delimiter = delimiter_of(settings, stream.format, &held)?;
        let tables = tables::find(settings, (stream.format, delimiter), &held);
        Ok(Self { stream, held, is_whole, delimiter, tables })
    }

    /// What is known of each table. One that runs past the lines held has as many rows as it has `size`.
    fn offers(&self, file: Option<(&str, u64)>) -> Vec<Offer> {
        let offer = |table: &Found| {
            let is_open = !self.is_whole && table.lines.end == self.held.len();
            let rows =
                format!("{}{}", if is_open { "over " } else { "" }, counted(table.rows, "row"));
            let place = file.map_or(String::new(), |(name, _)| format!(" of {}", quoted(name)));
            Offer {
                title: format!("{} {}", file.unwrap_or_default().0, table.title),
                shown: format!("{rows} from line {}{place}", table.first_line),
                length: (if is_open { 1 + file.unwrap_or_default().1 } else { 0 }, table.rows),
            }
        };
        self.tables.iter().map(offer).collect()
    }
}

struct Offer {
    title: String,
    shown: String,
    length: (u64, usize),
}

/// The table that was asked for, or else the longest with a warning of any others.
fn choose(settings: &Reader, offers: &[Offer], warnings: &mut Warnings) -> Result<usize, Error> {
    let list = |but: Option<usize>| {
        let others = (0..offers.len()).filter(|&at| Some(at) != but).map(|at| {
            let title = Some(offers[at].title.trim()).filter(|title| !title.is_empty());
            format!(
                "{} ({}{})",
                at + 1,
                offers[at].shown,
                title.map_or(String::new(), |it| format!(": {}", quoted(it)))
            )
        });
        listed(others.collect::<Vec<_>>().into_iter(), 10)
    };
    let Some(wanted) = &settings.table else {
        let at = (0..offers.len()).rev().max_by_key(|&at| offers[at].length).unwrap_or(0);
        if offers.len() > 1 {
            warnings.warn("several-tables", format!(
                "the file has {} tables, and the longest, number {}, was read; --table chooses another: {}",
                offers.len(),
                at + 1,
                list(Some(at))
            ));
        }
        return Ok(at);
    };
    let is_titled = |at: &usize| offers[*at].title.to_lowercase().contains(&wanted.to_lowercase());
    let by_place = wanted.parse::<usize>().ok().and_then(|place| place.checked_sub(1));
    let found = match by_place.filter(|&at| at < 1000) {
        Some(at) => Vec::from_iter((at < offers.len()).then_some(at)),
        None => (0..offers.len()).filter(is_titled).collect(),
    };
    match found[..] {
        [at] => Ok(at),
        _ => Err(Error::setting(format!(
            "--table {} fits {} tables; they are {}",
            quoted(wanted),
            if found.is_empty() { "none of the" } else { "several" },
            list(None)
        ))),
    }
}

/// The start of the file that has the chosen table, and which of its tables that is.
fn open_table<'a>(
    settings: &Reader,
    input: Bytes<'a>,
    warnings: &mut Warnings,
) -> Result<(Start<'a>, usize), Error> {
    let archive = match format::open(settings, input)? {
        Opened::Archive(archive) => archive,
        Opened::Stream(stream) => {
            let start = Start::new(settings, *stream)?;
            let at = choose(settings, &start.offers(None), warnings)?;
            return Ok((start, at));
        }
    };
    archive.check_count()?;
    let start_of = |member| Start::new(settings, archive.open(member, settings)?);
    let (mut offers, mut places, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    for member in &archive.members {
        let is_table = |start: Start<'a>| {
            // A file of notes has no table, whatever flags were meant for the others.
            if archive.members.len() > 1
                && start.tables.len() == 1
                && across::Header::find(settings, start.delimiter, &start.held)?.is_none()
            {
                let own = start.tables[0]
                    .own_lines(start.held.iter().take(2000).cloned(), start.delimiter);
                Structure::new(&Reader::new(), (start.stream.format, start.delimiter), &own)?;
            }
            Ok(start)
        };
        match start_of(member).and_then(is_table) {
            Ok(start) => {
                places.extend((0..start.tables.len()).map(|at| (member, at)));
                offers.extend(start.offers(Some((&member.name, member.size))));
            }
            Err(error @ (Error::TooLarge { .. } | Error::Memory)) => return Err(error),
            Err(error) => failures.push((member, error)),
        }
    }
    if offers.is_empty() {
        let (member, error) = failures.swap_remove(0);
        return Err(Error::format(format!("{} in the zip archive: {error}", quoted(&member.name))));
    }
    let (member, at) = places[choose(settings, &offers, warnings)?];
    let mut start = start_of(member)?;
    if !failures.is_empty() {
        let names = listed(failures.iter().map(|(member, _)| quoted(&member.name)), 5);
        start.stream.notes.push(format!("no table was found in {names}"));
    }
    Ok((start, at))
}

/// A file whose columns are known, and whose rows are still to be read.
pub struct Source<'a> {
    settings: Reader,
    held: Vec<Line>,
    lines: Lines<'a>,
    /// Whether the table goes on past the lines held, and in which frequency if it has several.
    rest: Option<Option<Only>>,
    structure: Structure,
    /// The position of the column that a grid's months become.
    unfolded: Option<usize>,
    warnings: Warnings,
}

impl std::fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Source").field("names", &self.names()).finish_non_exhaustive()
    }
}

impl<'a> Source<'a> {
    pub(crate) fn new(mut settings: Reader, input: Bytes<'a>) -> Result<Self, Error> {
        let mut warnings = Warnings::default();
        let (start, at) = open_table(&settings, input, &mut warnings)?;
        let Start { stream: Stream { mut lines, mut format, notes }, held, mut delimiter, .. } =
            start;
        let table = &start.tables[at];
        let mut rest = (!start.is_whole && table.lines.end == held.len()).then_some(table.only);
        let mut held = table.own_lines(held.into_iter(), delimiter);
        if table.lines.start > 0 {
            settings.header = None;
            delimiter = delimiter_of(&settings, format, &held)?;
        }

        let mut structure = match across::Header::find(&settings, delimiter, &held)? {
            None => Structure::new(&settings, (format, delimiter), &held)?,
            Some(header) => {
                let (mut first, goes_on) = (held.into_iter(), rest.take().is_some());
                let turned = across::turn(&header, &settings, delimiter, || match first.next() {
                    None if goes_on => {
                        let mut text = String::new();
                        Ok(next_line(&mut lines, &settings, &mut text)?.map(|line| (line, text)))
                    }
                    line => Ok(line),
                })?;
                held = turned.lines;
                format = if format == Format::Text { format } else { Format::Records };
                let upright = Reader {
                    header: Some(held[0].0),
                    time: settings.time.clone().or(Some("1".into())),
                    delimiter: Some(Delimiter::Character(b'\t')),
                    conditions: Vec::new(),
                    layout: Some(crate::Layout::Columns),
                    ..settings.clone()
                };
                let mut structure = Structure::new(
                    &upright,
                    (format, delimiter_of(&upright, format, &held)?),
                    &held,
                )?;
                structure
                    .names
                    .written
                    .iter_mut()
                    .skip(1)
                    .zip(turned.labels)
                    .for_each(|(own, more)| own.extend(more));
                structure.kinds[1..].fill(Kind::Number);
                (structure.notes, structure.changes) = (Vec::new(), turned.changes);
                structure
            }
        };
        structure.notes.splice(..0, notes);
        let unfolded = structure.grid.year().map(|_| {
            structure.names.written.push(vec![Grid::NAME.into()]);
            structure.names =
                crate::structure::Names::new(std::mem::take(&mut structure.names.written));
            structure.kinds.len()
        });
        Ok(Self { settings, held, lines, rest, structure, unfolded, warnings })
    }

    /// The names of all the columns. One without a name is called `column1` and so on, and repeated
    /// names are told apart as `price`, `price_2`. A grid of years and months ends in `value`.
    pub fn names(&self) -> &[String] {
        &self.structure.names.shown
    }

    /// The position, from 0, of the column of exactly this name; or else of the only one that has it
    /// in any letter case, or of this number from 1.
    ///
    /// # Errors
    /// There is none. The error lists those that there are.
    pub fn find(&self, name: &str) -> Result<usize, Error> {
        self.structure.names.find(name)
    }

    /// The positions of the columns that hold numbers in the first rows, and are not the time or a label.
    pub fn numeric_columns(&self) -> Vec<usize> {
        self.unfolded.map_or_else(|| self.structure.numeric(), |column| vec![column])
    }

    /// The columns of these names, or with none the [numeric](Self::numeric_columns) ones.
    ///
    /// # Errors
    /// A name is unknown, or no column holds a series.
    pub fn named_or_numeric(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>, Error> {
        if !names.is_empty() {
            return names.iter().map(|name| self.find(name.as_ref())).collect();
        }
        if self.structure.grid == Grid::Perhaps {
            let reason = "the years have twelve columns with no names, which may be months".into();
            return Err(Error::Ambiguous { reason, setting: GRID_ADVICE });
        }
        Some(self.numeric_columns()).filter(|columns| !columns.is_empty()).ok_or_else(|| {
            let empty = self.structure.kinds.iter().position(|&kind| kind == Kind::Missing);
            Error::format(format!(
                "{}no column but the time holds numbers; the columns are {}",
                empty.map_or(String::new(), |at| format!(
                    "the column {} has no values, and ",
                    quoted(&self.names()[at])
                )),
                self.structure.names.list(0..self.names().len())
            ))
        })
    }

    /// The names of `columns` with their numbers from 1, for a message.
    #[doc(hidden)]
    pub fn list(&self, columns: &[usize]) -> String {
        let known = Vec::from_iter(columns.iter().copied().filter(|&at| at < self.names().len()));
        self.structure.names.list(known.into_iter())
    }

    /// The columns of the file behind those chosen, after any doubt about them is raised.
    fn checked(&mut self, columns: &[usize]) -> Result<Vec<usize>, Error> {
        if let Some(column) = columns.iter().find(|&&column| column >= self.names().len()) {
            return Err(Error::UnknownColumn {
                name: format!("{} (index {column})", column.saturating_add(1)),
                available: self.structure.names.list(0..self.names().len()),
            });
        }
        if let Some(doubt) = self.structure.doubt.take() {
            let setting = "--row-order oldest-first or newest-first, or name the time with --time";
            if !columns.contains(&doubt.column) {
                return Err(Error::Ambiguous { reason: doubt.reason, setting });
            }
            self.warnings
                .warn("doubtful-order", format!("{}; say which with {setting}", doubt.reason));
        }
        let Structure { grid, kinds, names, set_aside, .. } = &self.structure;
        let is_other = |at: &usize| !set_aside.contains(at) && !columns.contains(at);
        match *grid {
            Grid::Of { months, .. } if columns.iter().any(|&at| Some(at) == self.unfolded) => {
                if columns.len() > 1 {
                    return Err(Error::setting(
                        "the months of a grid cannot be read beside its yearly columns",
                    ));
                }
                let others = Vec::from_iter(
                    (0..kinds.len()).filter(|at| is_other(at) && !months.contains(at)),
                );
                let left_out = match others.len() {
                    0 => String::new(),
                    _ => format!(
                        ", and {} left out",
                        listed(others.iter().map(|&at| quoted(&names.shown[at])), 10)
                    ),
                };
                self.structure.changes.push(format!("the columns of the months were joined into one series{left_out}; --layout columns keeps them apart"));
                return Ok(months.into());
            }
            Grid::Perhaps => {
                let message = format!(
                    "the columns have no names, and may be the months of each year; say which with {GRID_ADVICE}"
                );
                self.warnings.warn("doubtful-layout", message);
            }
            _ => {}
        }
        let is_unread = |at: &usize| kinds[*at] != Kind::Number && is_other(at);
        let unread = Vec::from_iter((0..kinds.len()).filter(is_unread));
        if !unread.is_empty() {
            let note = format!("not read as numbers: {}", names.list(unread.into_iter()));
            self.structure.notes.push(note);
        }
        Ok(columns.into())
    }

    /// Reads the columns at these positions, in time order.
    ///
    /// # Errors
    /// A row has text in one of them, too many fields or no time; numbers, dates or the order of the
    /// rows are ambiguous; or the file is past a limit.
    pub fn read(mut self, columns: &[usize]) -> Result<Table, Error> {
        let is_unfolded = columns.iter().any(|&at| Some(at) == self.unfolded);
        let columns = self.checked(columns)?;
        let (settings, structure) = (&self.settings, &self.structure);
        let mut rows = Rows::new(settings, structure, &columns)?;
        for (line, text) in self.held.iter().filter(|(line, _)| *line >= structure.first_line) {
            rows.add(*line, text)?;
        }
        let mut text = String::new();
        while let Some(only) = self.rest
            && let Some(line) = next_line(&mut self.lines, settings, &mut text)?
        {
            if only.is_none_or(|only| only.keeps(&text, structure.delimiter)) {
                rows.add(line, &text)?;
            }
        }
        if let Some(line) = self.lines.first_spanning {
            let message = format!(
                "a quoted field in line {line} spans several lines; check that its quotes are right"
            );
            self.warnings.warn("multi-line-field", message);
        }

        let (mut table, labels) = rows.finish(self.warnings)?;
        if is_unfolded {
            Grid::unfold(&mut table)?;
        }
        for column in table.columns.iter_mut().filter(|_| !settings.keep_codes) {
            codes::take_as_missing(column, &mut table.warnings);
        }
        if let Some(labels) = labels {
            labels.spread(&mut table)?;
        }
        let given = settings.row_order.filter(|_| settings.by.is_none());
        table.put_in_time_order(given, &|| label_of_stack(structure, &self.held))?;
        Ok(table)
    }
}
