use crate::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

/// Writes `contents` to `path` whole or not at all, through a temporary file beside it.
///
/// # Errors
/// The folder is missing, read-only or full.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<(), Error> {
    write_whole_with(path, &mut |file| file.write_all(contents))
}

/// [`write_whole`] for contents that `fill` writes in pieces. A link is followed, a file that is
/// replaced keeps its permissions, and a device or a pipe is written directly.
///
/// # Errors
/// As for [`write_whole`], or `fill` fails.
pub fn write_whole_with(
    path: &Path,
    fill: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let mut fill = |file: &File| {
        let mut buffered = BufWriter::with_capacity(1 << 16, file);
        fill(&mut buffered).and_then(|()| buffered.flush())
    };
    let mut write = || {
        let existing = fs::metadata(path).ok();
        // Opening it also refuses a folder, and a file that is read-only.
        let opened =
            existing.as_ref().map(|_| File::options().write(true).open(path)).transpose()?;
        if let Some(device) =
            opened.filter(|_| existing.as_ref().is_some_and(|existing| !existing.is_file()))
        {
            return fill(&device);
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
        // Opened as any new file is, since a temporary file would be private to its owner.
        let file = tempfile::Builder::new()
            .make_in(folder.unwrap_or(Path::new(".")), |name| File::create_new(name))?;
        existing
            .map_or(Ok(()), |existing| file.as_file().set_permissions(existing.permissions()))?;
        fill(file.as_file())?;
        file.as_file().sync_all()?;
        file.persist(target).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|cause| Error::Write { path: path.to_owned(), cause })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_and_a_failure_leaves_nothing_behind() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("page.html");
        write_whole(&path, b"old and long").unwrap();
        write_whole(&path, b"new").unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), b"new");

        let failing =
            &mut |file: &mut dyn Write| file.write_all(b"half").and(Err(io::Error::other("full")));
        assert!(write_whole_with(&path, failing).is_err());
        assert_eq!(std::fs::read(&path).unwrap(), b"new");

        std::fs::create_dir(folder.path().join("taken")).unwrap();
        assert!(write_whole(&folder.path().join("taken"), b"x").is_err());
        assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
