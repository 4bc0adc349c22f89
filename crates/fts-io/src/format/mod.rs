//! From bytes in any format to lines of text. Formats with typed cells become tab-separated lines.

mod archive;
mod lines;
mod ods;
#[cfg(feature = "parquet")]
mod parquet;
mod stata;
mod workbook;

pub(crate) use archive::Archive;
pub(crate) use lines::Lines;

use crate::{Error, MAX_WORKBOOK, Reader};
use archive::{Counted, Packed};
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

const SNIFFED: u64 = 1 << 16;
/// A file may be packed so many times over.
const MAX_DEPTH: usize = 3;
const OF_R: &str =
    "data saved by R; load it there with readRDS or load, and export it with write.csv";
const OTHER_FORMATS: [(&[u8], &str); 19] = [
    (b"X\n\0\0\0", OF_R),
    (b"RDX2\n", OF_R),
    (b"RDX3\n", OF_R),
    (b"%PDF-", "a PDF document; export its table as CSV"),
    (b"\x93NUMPY", "a NumPy array; save it with numpy.savetxt"),
    (b"MATLAB ", "a MATLAB file; export it with writetable"),
    (b"\xFF\xFE\0\0", "in UTF-32; save it as UTF-8"),
    (
        b"BZh91AY&SY",
        "compressed by bzip2; unpack it with `bzip2 -d`, or if R saved it, use write.csv",
    ),
    (b"\xFD7zXZ\0", "compressed by xz; unpack it with `xz -d`, or if R saved it, use write.csv"),
    (b"\x28\xB5\x2F\xFD", "compressed by zstd; unpack it with `zstd -d`"),
    (b"7z\xBC\xAF", "a 7-Zip archive; unpack it"),
    (b"ARROW1", "a Feather file; open it with pandas.read_feather, and export it with to_csv"),
    (b"\x89HDF", "in HDF5 or NetCDF; open it with xarray or pandas, and export it with to_csv"),
    (b"CDF\x01", "in NetCDF; open it with xarray, and export it with to_dataframe().to_csv"),
    (b"CDF\x02", "in NetCDF; open it with xarray, and export it with to_dataframe().to_csv"),
    (b"$FL2", "an SPSS file; save it there as CSV"),
    (b"\0\0\0\0\0\0\0\0\0\0\0\0\xC2\xEA\x81\x60", "a SAS data set; export it with PROC EXPORT"),
    (b"SQLite format", "a database; export its table with `sqlite3 -header -csv`"),
    (b"\x80\x05\x95", "a Python pickle; load it there, and export it with to_csv"),
];

pub(crate) type Bytes<'a> = Box<dyn Read + 'a>;

/// Where the lines come from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Text,
    /// Cells have types, and rows end at their last value. Some workbooks count days from 1904.
    Sheet {
        from_1904: bool,
    },
    /// As a sheet, but the first line is known to hold the names.
    Records,
}

/// The lines of one file, and what was learnt on the way to them.
pub(crate) struct Stream<'a> {
    pub(crate) lines: Lines<'a>,
    pub(crate) format: Format,
    pub(crate) notes: Vec<String>,
}

pub(crate) enum Opened<'a> {
    Stream(Box<Stream<'a>>),
    Archive(Archive),
}

/// All of a file whose format cannot be read in one pass.
fn whole(input: impl Read, what: &str) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    input.take(MAX_WORKBOOK + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_WORKBOOK {
        return Err(Error::too_large(format!("the size of the {what} in bytes"), MAX_WORKBOOK));
    }
    bytes.shrink_to_fit();
    Ok(bytes)
}

/// The libraries of the binary formats panic on some damaged files.
fn guarded<T>(what: &str, read: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Error::format(format!("the {what} is damaged"))))
}

/// A cell's text, with nothing that would end or quote a field.
pub(crate) fn as_field(text: &str) -> String {
    text.replace(char::is_control, " ").replace('"', "'")
}

/// Opens a file of any format.
pub(crate) fn open<'a>(settings: &Reader, input: Bytes<'a>) -> Result<Opened<'a>, Error> {
    let packed = Packed::default();
    unpacked(settings, Box::new(Counted(input, packed.clone())), packed, Vec::new())
}

/// [`open`], with one of the `notes` for each time that the file has been unpacked already.
fn unpacked<'a>(
    settings: &Reader,
    mut input: Bytes<'a>,
    packed: Packed,
    mut notes: Vec<String>,
) -> Result<Opened<'a>, Error> {
    let mut start = Vec::new();
    input.by_ref().take(SNIFFED).read_to_end(&mut start)?;
    let is = |magic: &[u8]| start.starts_with(magic);
    if let Some((_, what)) = OTHER_FORMATS
        .iter()
        .find(|(magic, _)| is(magic))
        .filter(|_| !is(b"MATLAB ") || start.contains(&0))
    {
        return Err(Error::format(format!("the file is {what}")));
    }
    if notes.len() > MAX_DEPTH {
        return Err(Error::too_large(
            "the number of times that the file is packed",
            MAX_DEPTH as u64,
        ));
    }
    let mut input: Bytes<'a> = Box::new(Cursor::new(start.clone()).chain(input));
    if is(b"\x1F\x8B") {
        notes.push("packed by gzip".into());
        return unpacked(settings, archive::gunzip(input, packed.clone()), packed, notes);
    }
    if start.get(257..263) == Some(b"ustar\0") || start.get(257..264) == Some(b"ustar  ") {
        return Err(Error::format("the file is a tar archive; unpack it with `tar -xf`"));
    }
    let mut sheet = None;
    if is(b"PK\x03\x04") {
        let archive = Archive::new(whole(&mut input, "zip archive")?, packed, notes.clone())?;
        match archive.workbook_kind() {
            Some(kind) => sheet = Some(workbook::zipped(&archive, kind, settings, &mut notes)?),
            None => return Ok(Opened::Archive(archive)),
        }
    } else if is(b"\xD0\xCF\x11\xE0") {
        sheet = Some(workbook::xls(whole(&mut input, "workbook")?, settings, &mut notes)?);
    } else if settings.sheet.is_some() {
        return Err(Error::setting("--sheet is for workbooks, and this file is not one"));
    }

    let (cells, format): (Bytes<'a>, _) = match sheet {
        Some((text, format)) => (Box::new(Cursor::new(text)), format),
        None if is(b"<stata_dta>") || matches!(start[..], [104..=115, 1 | 2, 1, ..]) => {
            notes.push("a Stata file".into());
            (Box::new(stata::text(input)?), Format::Records)
        }
        None if is(b"PAR1") && start.contains(&0) => {
            notes.push("a Parquet file".into());
            (parquet_text(input)?, Format::Records)
        }
        None => {
            let lines = decoded(settings, &start, input, &mut notes)?;
            return Ok(Opened::Stream(Box::new(Stream { lines, format: Format::Text, notes })));
        }
    };
    if settings.delimiter.is_some() || settings.encoding.is_some() {
        return Err(Error::setting(
            "--delimiter and --encoding are for text files, and this file is not one",
        ));
    }
    Ok(Opened::Stream(Box::new(Stream { lines: Lines::new(cells, None), format, notes })))
}

#[cfg(feature = "parquet")]
fn parquet_text(input: Bytes<'_>) -> Result<Bytes<'static>, Error> {
    Ok(Box::new(parquet::text(whole(input, "Parquet file")?)?))
}

#[cfg(not(feature = "parquet"))]
fn parquet_text(_: Bytes<'_>) -> Result<Bytes<'static>, Error> {
    Err(Error::format("the file is a Parquet file; build fts-io with its feature `parquet`"))
}

/// Text that is made a line at a time. `fill` writes the next, or nothing at the end.
struct ByLine<F> {
    line: Cursor<Vec<u8>>,
    fill: F,
}

impl<F: FnMut(&mut Vec<u8>) -> Result<(), Error>> ByLine<F> {
    fn under(names: impl Iterator<Item = String>, fill: F) -> Self {
        let header = names.collect::<Vec<_>>().join("\t") + "\n";
        Self { line: Cursor::new(header.into_bytes()), fill }
    }
}

impl<F: FnMut(&mut Vec<u8>) -> Result<(), Error>> Read for ByLine<F> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        if self.line.position() == self.line.get_ref().len() as u64 {
            self.line.set_position(0);
            self.line.get_mut().clear();
            (self.fill)(self.line.get_mut()).map_err(std::io::Error::other)?;
            // Each field was followed by a tab.
            self.line.get_mut().last_mut().into_iter().for_each(|last| *last = b'\n');
        }
        self.line.read(out)
    }
}

/// The lines of a text file that begins with `start`.
fn decoded<'a>(
    settings: &Reader,
    start: &[u8],
    whole: Bytes<'a>,
    notes: &mut Vec<String>,
) -> Result<Lines<'a>, Error> {
    let named = settings.encoding.as_ref().map(|label| {
        Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
            Error::setting(format!(
                "--encoding {label} is not known; try windows-1252, shift_jis or utf-16"
            ))
        })
    });
    let marked = Encoding::for_bom(start).map(|(encoding, _)| encoding).or(named.transpose()?);
    let encoding = marked.or_else(|| unmarked_utf16(start));
    if start.contains(&0) && encoding.is_none_or(|encoding| encoding.is_ascii_compatible()) {
        return Err(Error::format(
            "the file holds NUL bytes, and is in no binary format that is read; if it is text, remove them or set --encoding, and otherwise export it as CSV",
        ));
    }
    let legacy = std::str::from_utf8(start)
        .is_err_and(|error| error.error_len().is_some())
        .then(|| guess(start));
    notes.push(match (encoding, legacy) {
        (None, Some(guessed)) => {
            format!("text, taken as {}; if names look wrong, set --encoding", guessed.name())
        }
        _ => format!("text in {}", encoding.unwrap_or(UTF_8).name()),
    });
    Ok(match encoding {
        Some(_) => Lines::new(
            Box::new(
                encoding_rs_io::DecodeReaderBytesBuilder::new()
                    .encoding(encoding)
                    .strip_bom(true)
                    .build(whole),
            ),
            None,
        ),
        None => Lines::new(whole, legacy),
    })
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
