//! gzip and zip, unpacked as they are read, and within limits.

use super::workbook::Kind;
use super::{Bytes, Opened, Stream};
use crate::error::quoted;
use crate::{Error, MAX_EXPANSION, Reader, memory};
use flate2::Crc;
use flate2::read::{DeflateDecoder, MultiGzDecoder};
use std::cell::Cell;
use std::io::{self, Cursor, Read};
use std::rc::Rc;
use zip::CompressionMethod;

/// So much may be unpacked from a file of any size.
const FREE_EXPANSION: u64 = 64 << 20;
const MAX_MEMBERS: usize = 1000;

fn damaged(kind: &str, cause: impl std::fmt::Display) -> Error {
    Error::format(format!("the {kind} is damaged or cut short ({cause})"))
}

/// How many bytes have been read of the file as it was given, however often it is packed.
pub(super) type Packed = Rc<Cell<u64>>;

pub(super) struct Counted<R>(pub(super) R, pub(super) Packed);

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.0.read(out).inspect(|&count| self.1.set(self.1.get() + count as u64))
    }
}

struct Unpacked<'a> {
    kind: &'static str,
    input: Bytes<'a>,
    packed: Packed,
    unpacked: u64,
    /// The checksum so far, and the checksum and size that an archive declares.
    check: Option<(Crc, u32, u64)>,
}

impl Unpacked<'_> {
    fn checked(&mut self, out: &mut [u8]) -> Result<usize, Error> {
        let count = self.input.read(out).map_err(|error| match Error::from(error) {
            Error::Io(cause) => damaged(self.kind, cause),
            ours => ours,
        })?;
        self.unpacked += count as u64;
        if self.unpacked > FREE_EXPANSION + MAX_EXPANSION * self.packed.get() {
            let what = format!("the ratio of the {}'s unpacked size to its own", self.kind);
            return Err(Error::too_large(what, MAX_EXPANSION));
        }
        if let Some((crc, sum, size)) = &mut self.check {
            crc.update(&out[..count]);
            if self.unpacked > *size || count == 0 && !out.is_empty() && crc.sum() != *sum {
                return Err(damaged(self.kind, "a part is not as it declares"));
            }
        }
        Ok(count)
    }
}

impl Read for Unpacked<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.checked(out).map_err(io::Error::other)
    }
}

pub(super) fn gunzip(input: Bytes<'_>, packed: Packed) -> Bytes<'_> {
    let input = Box::new(MultiGzDecoder::new(input));
    Box::new(Unpacked { kind: "gzip file", input, packed, unpacked: 0, check: None })
}

/// A file's bytes, shared by the readers of its parts.
#[derive(Clone)]
pub(super) struct Shared(Rc<Vec<u8>>);

impl AsRef<[u8]> for Shared {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

pub(crate) struct Member {
    pub(crate) name: String,
    pub(crate) size: u64,
    start: u64,
    packed: u64,
    crc: u32,
    /// `None` if it is encrypted.
    method: Option<CompressionMethod>,
}

pub(crate) struct Archive {
    pub(super) bytes: Shared,
    /// Its files, without folders and the hidden files that macOS adds.
    pub(crate) members: Vec<Member>,
    packed: Packed,
    notes: Vec<String>,
}

impl Archive {
    const KIND: &str = "zip archive";

    pub(super) fn new(bytes: Vec<u8>, packed: Packed, notes: Vec<String>) -> Result<Self, Error> {
        let failed = |cause| damaged(Self::KIND, cause);
        // The directory takes a few hundred bytes for each entry.
        memory::room(500 * memchr::memmem::find_iter(&bytes, b"PK\x01\x02").count())?;
        let (bytes, mut members) = (Shared(Rc::new(bytes)), Vec::new());
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes.clone())).map_err(failed)?;
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).map_err(failed)?;
            let name = part.name().map_err(failed)?.into_owned();
            if !part.is_dir() && !name.starts_with("__MACOSX/") && !name.ends_with(".DS_Store") {
                members.push(Member {
                    name,
                    size: part.size(),
                    start: part.data_start().unwrap_or_default(),
                    packed: part.compressed_size(),
                    crc: part.crc32(),
                    method: (!part.encrypted()).then(|| part.compression()),
                });
            }
        }
        Ok(Self { bytes, members, packed, notes })
    }

    pub(super) fn member(&self, name: &str) -> Option<&Member> {
        self.members.iter().find(|member| member.name.replace('\\', "/").eq_ignore_ascii_case(name))
    }

    pub(super) fn workbook_kind(&self) -> Option<Kind> {
        let has = |name| self.member(name).is_some();
        match () {
            () if has("xl/workbook.bin") => Some(Kind::Xlsb),
            () if has("xl/workbook.xml") || has("[Content_Types].xml") => Some(Kind::Xlsx),
            () => (has("mimetype") && has("content.xml")).then_some(Kind::Ods),
        }
    }

    pub(super) fn unpack(&self, member: &Member) -> Result<Bytes<'static>, Error> {
        let (mut bytes, packed) = (Cursor::new(self.bytes.clone()), Rc::clone(&self.packed));
        bytes.set_position(member.start);
        let bytes = bytes.take(member.packed);
        let input: Bytes<'static> = match member.method {
            Some(CompressionMethod::STORE) => Box::new(bytes),
            Some(CompressionMethod::DEFLATE) => Box::new(DeflateDecoder::new(bytes)),
            _ => {
                return Err(Error::format(format!(
                    "{} in the zip archive is encrypted, or packed by a rare method; unpack it yourself",
                    quoted(&member.name)
                )));
            }
        };
        let check = Some((Crc::new(), member.crc, member.size));
        Ok(Box::new(Unpacked { kind: Self::KIND, input, packed, unpacked: 0, check }))
    }

    /// The lines of one of its files.
    pub(crate) fn open(
        &self,
        member: &Member,
        settings: &Reader,
    ) -> Result<Stream<'static>, Error> {
        let mut notes = self.notes.clone();
        notes.push(format!("the file {} of a zip archive", quoted(&member.name)));
        match super::unpacked(settings, self.unpack(member)?, Rc::clone(&self.packed), notes)? {
            Opened::Stream(stream) => Ok(*stream),
            Opened::Archive(_) => {
                Err(Error::format("it is a zip archive itself; unpack the outer one"))
            }
        }
    }

    pub(crate) fn check_count(&self) -> Result<(), Error> {
        match self.members.len() {
            0 => Err(Error::format("the zip archive is empty")),
            1..=MAX_MEMBERS => Ok(()),
            _ => {
                Err(Error::too_large("the number of files in the zip archive", MAX_MEMBERS as u64))
            }
        }
    }
}
