use crate::Error;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Writes `contents` to `path` whole or not at all, through a temporary file beside it.
///
/// # Errors
/// The folder is missing, read-only or full.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<(), Error> {
    write_whole_with(path, &mut |file| file.write_all(contents))
}

/// The file that writing to `path` would make or replace, after any links. It need not exist.
pub fn destination(path: &Path) -> PathBuf {
    let mut path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    // The system follows no more links than this.
    for _ in 0..40 {
        let folder = path.parent().and_then(|folder| folder.canonicalize().ok());
        let Some((folder, name)) = folder.zip(path.file_name()) else { break };
        match fs::read_link(folder.join(name)) {
            Ok(target) => path = folder.join(target),
            Err(_) => return folder.join(name),
        }
    }
    path
}

/// Whether `path` names a stream that is open already, such as `/dev/stdout`.
fn is_open_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"]
        .iter()
        .any(|name| path.starts_with(name))
}

/// A file that has no name until it is whole, so that no signal can leave a part of it.
#[cfg(target_os = "linux")]
fn unnamed_in(folder: &Path) -> Option<(File, PathBuf)> {
    use rustix::fs::{Mode, OFlags};
    use std::os::fd::AsRawFd;
    let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
    let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
    let handle = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
    handle.exists().then_some((file, handle))
}

/// Fills a new file in the folder of `target`, and then gives it that name.
fn replace(target: &Path, fill: &mut dyn FnMut(&File) -> io::Result<()>) -> io::Result<()> {
    let (folder, names) = (target.parent().unwrap_or(Path::new(".")), tempfile::Builder::new());
    #[cfg(target_os = "linux")]
    if let Some((file, handle)) = unnamed_in(folder) {
        use rustix::fs::{AtFlags, CWD, linkat};
        fill(&file)?;
        let link = |name: &Path| Ok(linkat(CWD, &handle, CWD, name, AtFlags::SYMLINK_FOLLOW)?);
        return names.make_in(folder, link)?.persist(target).map_err(|failure| failure.error);
    }
    // Opened as any new file is, since a temporary file would be private to its owner.
    let file = names.make_in(folder, |name| File::create_new(name))?;
    fill(file.as_file())?;
    file.persist(target).map(drop).map_err(|failure| failure.error)
}

/// [`write_whole`] for contents that `fill` writes in pieces. A link is followed, a file that is
/// replaced keeps its permissions, and a device, a pipe or an open stream is written directly.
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
        if let Some(existing) = &existing {
            // Opening it also refuses a folder, and a file that is read-only.
            let opened = File::options().append(true).open(path)?;
            if !existing.is_file() || is_open_stream(path) {
                return fill(&opened);
            }
        }
        replace(&destination(path), &mut |file| {
            existing
                .iter()
                .try_for_each(|existing| file.set_permissions(existing.permissions()))?;
            fill(file).and_then(|()| file.sync_all())
        })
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
