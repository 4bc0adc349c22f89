//! One sheet of an xlsx workbook, as a tab-separated line for each of its rows.

use crate::error::quoted;
use crate::{Error, MAX_WORKBOOK, Reader};
use calamine::{DataRef, Reader as _, Xlsx};
use std::fmt::Write;
use std::io::{Cursor, Read};

/// Excel's own limits.
const GRID: (u32, u32) = (1 << 20, 1 << 14);
/// A sheet with fewer numbers is a cover or notes.
const FEWEST_NUMBERS: usize = 10;

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::format(format!(
        "the file is a zip archive, but not an xlsx workbook that can be read ({cause})"
    ))
}

fn check_size(what: &str, size: u64) -> Result<(), Error> {
    let what = format!("the {what} size of the workbook in bytes");
    if size > MAX_WORKBOOK { Err(Error::TooLarge { what, limit: MAX_WORKBOOK }) } else { Ok(()) }
}

/// Refuses an archive that unpacks to too much, or to more than it declares.
fn check_archive(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    check_size("unpacked", total)?;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let declared = part.size();
        if std::io::copy(&mut part.take(declared + 1), &mut std::io::sink()).map_err(damaged)?
            > declared
        {
            return Err(damaged("a part is larger than it declares"));
        }
    }
    Ok(())
}

pub(super) fn to_text(
    input: impl Read,
    settings: &Reader,
    notes: &mut Vec<String>,
) -> Result<String, Error> {
    let mut bytes = Vec::new();
    input.take(MAX_WORKBOOK + 1).read_to_end(&mut bytes)?;
    check_size("packed", bytes.len() as u64)?;
    check_archive(&bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    let listed = names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    let candidates = match &settings.sheet {
        None => &names[..],
        Some(wanted) => {
            let by_name =
                names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
            let at = by_name
                .or_else(|| wanted.parse::<usize>().ok()?.checked_sub(1))
                .filter(|&at| at < names.len());
            let at = at.ok_or_else(|| {
                Error::setting(format!(
                    "there is no sheet {}; the sheets are {listed}",
                    quoted(wanted)
                ))
            })?;
            &names[at..=at]
        }
    };
    let mut best: Option<(usize, &String, String)> = None;
    for name in candidates {
        let (numbers, text) = sheet(&mut workbook, name)?;
        if best.as_ref().is_none_or(|best| numbers > best.0) {
            best = Some((numbers, name, text));
        }
        if numbers >= FEWEST_NUMBERS {
            break;
        }
    }
    let (_, name, text) = best.ok_or_else(|| damaged("it has no sheets"))?;
    notes.push(match candidates.len() {
        1 => format!("the sheet {} of an xlsx workbook", quoted(name)),
        _ => format!(
            "the sheet {} of an xlsx workbook that has {listed}; --sheet chooses another",
            quoted(name)
        ),
    });
    Ok(text)
}

/// The count of a sheet's numbers, and its text.
fn sheet(workbook: &mut Xlsx<Cursor<Vec<u8>>>, name: &str) -> Result<(usize, String), Error> {
    let mut cells = match workbook.worksheet_cells_reader(name) {
        Err(calamine::XlsxError::NotAWorksheet(_)) => return Ok((0, String::new())),
        cells => cells.map_err(damaged)?,
    };
    let (mut text, mut numbers, mut at) = (String::new(), 0, (0, 0));
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        if (row, column) < at || row >= GRID.0 || column >= GRID.1 {
            return Err(damaged("its cells are out of order"));
        }
        if *cell.get_value() == DataRef::Empty {
            continue;
        }
        text.extend(
            (at.0..row)
                .map(|_| '\n')
                .chain((if row > at.0 { 0 } else { at.1 }..column).map(|_| '\t')),
        );
        at = (row, column);
        numbers += usize::from(matches!(cell.get_value(), DataRef::Int(_) | DataRef::Float(_)));
        // Writing to a string cannot fail.
        _ = match cell.get_value() {
            DataRef::Int(value) => write!(text, "{value}"),
            DataRef::Float(value) => write!(text, "{value}"),
            DataRef::String(words) | DataRef::DateTimeIso(words) | DataRef::DurationIso(words) => {
                write!(text, "{}", as_field(words))
            }
            DataRef::SharedString(words) => write!(text, "{}", as_field(words)),
            DataRef::Bool(value) => write!(text, "{value}"),
            DataRef::DateTime(time)
                if time.is_duration() || !(0.0..3e6).contains(&time.as_f64()) =>
            {
                write!(text, "{}", time.as_f64())
            }
            DataRef::DateTime(time) => {
                let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
                let date = if time.as_f64() < 1.0 {
                    String::new()
                } else {
                    format!("{year:04}-{month:02}-{day:02} ")
                };
                write!(text, "{date}{hour:02}:{minute:02}:{second:02}.{milli:03}")
            }
            DataRef::Error(_) | DataRef::Empty => write!(text, "#N/A"),
        };
        check_size("unpacked", text.len() as u64)?;
    }
    Ok((numbers, text))
}

/// A cell's text, with nothing that would end or quote a field.
pub(super) fn as_field(text: &str) -> String {
    text.replace(char::is_control, " ").replace('"', "'")
}
