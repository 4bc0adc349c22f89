//! One sheet of a workbook, as a tab-separated line for each of its rows.

use super::{Archive, Format, as_field, guarded, ods};
use crate::error::{listed, quoted};
use crate::{Error, MAX_WORKBOOK, Reader, memory};
use calamine::{Data, Ods, Reader as _, SheetType, SheetVisible, Sheets, Xls, Xlsb, Xlsx};
use jiff::SignedDuration;
use jiff::civil::date;
use std::fmt::Write;
use std::io::{Cursor, Read, Seek};

/// Excel's own limits.
const GRID: (u32, u32) = (1 << 20, 1 << 14);
/// A sheet with fewer numbers is a cover or notes.
const FEWEST_NUMBERS: usize = 10;
/// An ods file is held as whole grids, of at most so many cells and about so many bytes for each.
const ODS_CELLS: (u64, u64) = (20_000_000, 200);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Xlsx,
    Xlsb,
    Ods,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::format(format!(
        "the workbook is damaged or encrypted; save it again as xlsx or CSV ({cause})"
    ))
}

fn check_size(size: u64) -> Result<(), Error> {
    let too_large = || Error::too_large("the unpacked size of the workbook in bytes", MAX_WORKBOOK);
    if size > MAX_WORKBOOK { Err(too_large()) } else { Ok(()) }
}

fn text_of(archive: &Archive, name: &str) -> Result<String, Error> {
    let mut bytes = Vec::new();
    if let Some(member) = archive.member(name) {
        archive.unpack(member)?.read_to_end(&mut bytes)?;
    }
    Ok(String::from_utf8(bytes).unwrap_or_default())
}

/// The sheet of a workbook that is a zip archive.
pub(super) fn zipped(
    archive: &Archive,
    kind: Kind,
    settings: &Reader,
    notes: &mut Vec<String>,
) -> Result<(String, Format), Error> {
    check_size(archive.members.iter().fold(0, |sum, member| member.size.saturating_add(sum)))?;
    // The library unpacks with no bound, so each part is first shown to be as small as it declares.
    let mut held = 0;
    for member in &archive.members {
        std::io::copy(&mut archive.unpack(member)?, &mut std::io::sink())?;
        let is_streamed = kind == Kind::Xlsx && member.name.contains("worksheets");
        held += if is_streamed { 0 } else { member.size * if kind == Kind::Xlsb { 12 } else { 4 } };
    }
    if kind == Kind::Ods {
        let cells = ods::cells(&text_of(archive, "content.xml")?);
        if cells > ODS_CELLS.0 {
            return Err(Error::too_large("the number of cells in the workbook", ODS_CELLS.0));
        }
        held = held / 4 + cells * ODS_CELLS.1;
    }
    memory::room(held as usize)?;
    let has_leap_day = !text_of(archive, "docProps/app.xml")?.contains("LibreOffice");
    guarded("workbook", || {
        let bytes = Cursor::new(archive.bytes.clone());
        let (name, workbook) = match kind {
            Kind::Xlsx => ("xlsx", Sheets::Xlsx(Xlsx::new(bytes).map_err(damaged)?)),
            Kind::Xlsb => ("xlsb", Sheets::Xlsb(Xlsb::new(bytes).map_err(damaged)?)),
            Kind::Ods => ("ods", Sheets::Ods(Ods::new(bytes).map_err(damaged)?)),
        };
        chosen_sheet(name, workbook, has_leap_day, settings, notes)
    })
}

pub(super) fn xls(
    bytes: Vec<u8>,
    settings: &Reader,
    notes: &mut Vec<String>,
) -> Result<(String, Format), Error> {
    // A number of six bytes becomes a cell of forty, and is held several times over.
    memory::room(30 * bytes.len())?;
    guarded("workbook", || {
        let workbook = Sheets::Xls(Xls::new(Cursor::new(bytes)).map_err(damaged)?);
        chosen_sheet("xls", workbook, true, settings, notes)
    })
}

fn chosen_sheet<R: Read + Seek>(
    kind: &str,
    mut workbook: Sheets<R>,
    has_leap_day: bool,
    settings: &Reader,
    notes: &mut Vec<String>,
) -> Result<(String, Format), Error> {
    let from_1904 = match &workbook {
        Sheets::Xls(workbook) => workbook.has_1904_epoch(),
        Sheets::Xlsx(workbook) => workbook.has_1904_epoch(),
        Sheets::Xlsb(workbook) => workbook.has_1904_epoch(),
        Sheets::Ods(_) => false,
    };
    let sheets = workbook.sheets_metadata().to_vec();
    let names = listed(sheets.iter().map(|sheet| quoted(&sheet.name)), 40);
    let candidates: Vec<_> = match &settings.sheet {
        None => sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).collect(),
        Some(wanted) => {
            let found =
                (sheets.iter().find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase()))
                    .or_else(|| sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?));
            let absent = || format!("there is no sheet {}; the sheets are {names}", quoted(wanted));
            vec![found.ok_or_else(|| Error::setting(absent()))?]
        }
    };
    let mut best: Option<(&str, Sheet)> = None;
    for candidate in candidates.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let mut sheet = Sheet { from_1904, has_leap_day, ..Sheet::default() };
        sheet.read(&mut workbook, &candidate.name)?;
        let is_enough = sheet.numbers >= FEWEST_NUMBERS;
        if best.as_ref().is_none_or(|best| sheet.numbers > best.1.numbers) {
            best = Some((&candidate.name, sheet));
        }
        if is_enough {
            break;
        }
    }
    let is_some_hidden = settings.sheet.is_none() && candidates.len() < sheets.len();
    let Some((name, sheet)) = best.filter(|(_, sheet)| sheet.numbers > 0 || !is_some_hidden) else {
        let reason = format!("no visible sheet holds numbers; --sheet chooses any of {names}");
        return Err(Error::format(reason));
    };
    let mut note = format!("the sheet {} of an {kind} workbook", quoted(name));
    if sheets.len() > 1 && settings.sheet.is_none() {
        note += &format!(" that has {names}; --sheet chooses another");
    }
    notes.push(note);
    Ok((sheet.text, Format::Sheet { from_1904 }))
}

#[derive(Default)]
struct Sheet {
    text: String,
    numbers: usize,
    at: (u32, u32),
    from_1904: bool,
    /// Whether 1900 counts as a leap year, as it does in Excel and not in LibreOffice.
    has_leap_day: bool,
    /// For each column, whether it has had a date.
    is_dated: Vec<bool>,
}

impl Sheet {
    fn read<R: Read + Seek>(&mut self, workbook: &mut Sheets<R>, name: &str) -> Result<(), Error> {
        if let Sheets::Xlsx(workbook) = workbook {
            let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                self.add(cell.get_position(), &cell.get_value().clone().into())?;
            }
            return Ok(());
        }
        let grid = workbook.worksheet_range(name).map_err(damaged)?;
        let (top, left) = grid.start().unwrap_or_default();
        grid.used_cells().try_for_each(|(row, column, value)| {
            self.add((top + row as u32, left + column as u32), value)
        })
    }

    fn add(&mut self, (row, column): (u32, u32), value: &Data) -> Result<(), Error> {
        if (row, column) < self.at || row >= GRID.0 || column >= GRID.1 {
            return Err(damaged("its cells are out of order"));
        }
        let words = match value {
            Data::Empty => return Ok(()),
            Data::String(words) | Data::DateTimeIso(words) | Data::DurationIso(words) => {
                as_field(words)
            }
            Data::DateTime(time) if !time.is_duration() => {
                self.time(time.as_f64(), column as usize).unwrap_or(time.as_f64().to_string())
            }
            Data::Error(_) => "#N/A".into(),
            _ => String::new(),
        };
        let (lines, tabs) = (row - self.at.0, column - if row > self.at.0 { 0 } else { self.at.1 });
        self.text.try_reserve((lines + tabs) as usize + words.len() + 400)?;
        self.text.extend((0..lines).map(|_| '\n').chain((0..tabs).map(|_| '\t')));
        self.at = (row, column);
        self.numbers += usize::from(matches!(value, Data::Int(_) | Data::Float(_)));
        // Writing to a string cannot fail.
        _ = if words.is_empty() {
            write!(self.text, "{value}")
        } else {
            self.text.write_str(&words)
        };
        check_size(self.text.len() as u64)
    }

    /// A count of days as a date and a time of day (ECMA-376, part 1, 18.17.4).
    fn time(&mut self, serial: f64, column: usize) -> Option<String> {
        let start = match serial {
            _ if self.from_1904 => date(1904, 1, 1),
            1.0..60.0 if self.has_leap_day => date(1899, 12, 31),
            _ => date(1899, 12, 30),
        };
        let millis = Some((serial * 86_400_000.0).round()).filter(|millis| millis.abs() < 1e15)?;
        let time =
            start.at(0, 0, 0, 0).checked_add(SignedDuration::from_millis(millis as i64)).ok()?;
        self.is_dated.resize(self.is_dated.len().max(column + 1), false);
        // Within the first day it is a time of day alone, unless dates came before it.
        self.is_dated[column] |= !(0.0..1.0).contains(&serial);
        Some(if self.is_dated[column] { time.to_string() } else { time.time().to_string() })
    }
}
