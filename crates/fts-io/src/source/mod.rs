//! From bytes in any format to lines of text. Workbooks and Stata files become tab-separated lines.

mod lines;
mod stata;
mod workbook;

pub(crate) use lines::Lines;

use crate::{Error, Reader};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{Cursor, Read};

const SNIFFED: u64 = 1 << 16;
const OTHER_FORMATS: [(&[u8], &str); 7] = [
    (b"\xD0\xCF\x11\xE0", "an old or encrypted Excel workbook; save it as xlsx or CSV"),
    (b"\x1F\x8B", "compressed by gzip; unpack it, or pipe it in with `gzip -dc FILE | fts ... -`"),
    (b"%PDF-", "a PDF document; export its table as CSV"),
    (b"PAR1", "a Parquet file; export it as CSV"),
    (b"\x93NUMPY", "a NumPy array; save it with numpy.savetxt"),
    (b"MATLAB ", "a MATLAB file; export it as CSV"),
    (b"\xFF\xFE\0\0", "in UTF-32; save it as UTF-8"),
];

/// Where the lines come from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Text,
    /// Cells have types, and rows end at their last value.
    Cells,
}

pub(crate) fn open<'a>(
    settings: &Reader,
    mut input: Box<dyn Read + 'a>,
    notes: &mut Vec<String>,
) -> Result<(Lines<'a>, Format), Error> {
    let mut start = Vec::new();
    input.by_ref().take(SNIFFED).read_to_end(&mut start)?;
    if let Some((_, what)) = OTHER_FORMATS
        .iter()
        .find(|(magic, _)| start.starts_with(magic))
        .filter(|_| !start.starts_with(b"MATLAB ") || start.contains(&0))
    {
        return Err(Error::format(format!("the file is {what}")));
    }
    let is_workbook = start.starts_with(b"PK\x03\x04");
    let is_stata =
        start.starts_with(b"<stata_dta>") || matches!(start[..], [104..=115, 1 | 2, 1, ..]);
    if settings.sheet.is_some() && !is_workbook {
        return Err(Error::setting("--sheet is for xlsx workbooks, and this file is not one"));
    }
    if (is_workbook || is_stata) && (settings.delimiter.is_some() || settings.encoding.is_some()) {
        return Err(Error::setting(
            "--delimiter and --encoding are for text files, and this file is not one",
        ));
    }
    let whole = Cursor::new(start.clone()).chain(input);
    if is_workbook {
        return Ok((
            Lines::new(Box::new(Cursor::new(workbook::to_text(whole, settings, notes)?)), None),
            Format::Cells,
        ));
    }
    if is_stata {
        notes.push("a Stata file".into());
        return Ok((Lines::new(Box::new(stata::Text::new(whole)?), None), Format::Cells));
    }

    let named = settings.encoding.as_ref().map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Error::setting(format!(
                "--encoding {label} is not known; try windows-1252, shift_jis or utf-16"
            ))
        })
    });
    let marked = Encoding::for_bom(&start).map(|(encoding, _)| encoding).or(named.transpose()?);
    let encoding = marked.or_else(|| unmarked_utf16(&start));
    if start.contains(&0) && encoding.is_none_or(|encoding| encoding.is_ascii_compatible()) {
        return Err(Error::format("the file is neither text, an xlsx workbook nor a Stata file"));
    }
    let legacy = std::str::from_utf8(&start)
        .is_err_and(|error| error.error_len().is_some())
        .then(|| guess(&start));
    notes.push(match (encoding, legacy) {
        (None, Some(guessed)) => {
            format!("text, taken as {}; if names look wrong, set --encoding", guessed.name())
        }
        _ => format!("text in {}", encoding.unwrap_or(UTF_8).name()),
    });
    let lines = match encoding {
        Some(_) => Lines::new(
            Box::new(
                encoding_rs_io::DecodeReaderBytesBuilder::new()
                    .encoding(encoding)
                    .strip_bom(true)
                    .build(whole),
            ),
            None,
        ),
        None => Lines::new(Box::new(whole), legacy),
    };
    Ok((lines, Format::Text))
}

/// Digits and delimiters in UTF-16 leave every other byte zero.
fn unmarked_utf16(start: &[u8]) -> Option<&'static Encoding> {
    let zeros =
        |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let is_mostly =
        |first: usize| zeros(first) * 3 > start.len() && zeros(1 - first) * 20 < start.len();
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(first, _)| is_mostly(first))
        .map(|(_, encoding)| encoding)
}

fn guess(start: &[u8]) -> &'static Encoding {
    // Currency signs and no-break spaces alone say nothing of the language.
    if start.iter().all(|byte| byte.is_ascii() || b"\x80\xA0\xA3\xA5\xB0\x96\x97".contains(byte)) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(start, false);
    detector.guess(None, Utf8Detection::Deny)
}
