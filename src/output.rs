//! An output file that is replaced only by a complete one, and never if it is an input.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::error::Error;

/// Collects bytes in a file without a name, so that an interrupted run leaves nothing behind.
///
/// ```
/// use std::io::Write;
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("a.cert");
/// let mut file = semidet::OutputFile::new(&path, ["a.csv"])?;
/// file.write_all(b"all of it")?;
/// assert!(!path.exists());
/// file.deliver()?;
/// assert_eq!(std::fs::read(&path)?, b"all of it");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct OutputFile {
    path: PathBuf,
    kind: Kind,
    spool: File,
}

enum Kind {
    Stdout,
    /// A device or a pipe, which a rename would destroy.
    Stream,
    /// The file that any links lead to.
    File(PathBuf),
}

impl OutputFile {
    /// `-` is standard output. Fails if the path leads to one of the inputs, or cannot be written.
    pub fn new(
        path: impl AsRef<Path>,
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        let kind = match fs::metadata(path) {
            _ if path == Path::new("-") => Kind::Stdout,
            Ok(found) if found.is_dir() => return Err(unwritable(path, &io::ErrorKind::IsADirectory.into())),
            Ok(found) if !found.is_file() => Kind::Stream,
            Ok(_) if inputs.into_iter().any(|input| is_same(input.as_ref(), path)) => {
                let cause = "it is an input, which is never overwritten; choose another name";
                return Err(Error::new("bad_option", cause).at(path.display()));
            }
            _ => Kind::File(fs::canonicalize(path).unwrap_or_else(|_| path.into())),
        };
        let spool = match &kind {
            Kind::File(target) => tempfile::tempfile_in(folder(target)),
            Kind::Stdout | Kind::Stream => tempfile::tempfile(),
        };
        Ok(Self { spool: spool.map_err(|error| unwritable(path, &error))?, path: path.into(), kind })
    }

    /// Whether it leads to standard output.
    pub fn is_stdout(&self) -> bool {
        matches!(self.kind, Kind::Stdout)
    }

    /// Puts all that was written in its place.
    pub fn deliver(mut self) -> Result<(), Error> {
        let delivered = self.spool.rewind().and_then(|()| match &self.kind {
            Kind::Stdout => {
                io::copy(&mut self.spool, &mut io::stdout().lock()).and_then(|_| io::stdout().flush())
            }
            Kind::Stream => {
                io::copy(&mut self.spool, &mut OpenOptions::new().write(true).open(&self.path)?).map(drop)
            }
            Kind::File(target) => replace(target, &mut self.spool),
        });
        delivered.map_err(|error| {
            if self.is_stdout() { Error::undelivered(&error) } else { unwritable(&self.path, &error) }
        })
    }

    /// Takes bytes that are all at hand.
    pub(crate) fn filled(mut self, bytes: &[u8]) -> Result<Self, Error> {
        self.spool.write_all(bytes).map_err(|error| unwritable(&self.path, &error))?;
        Ok(self)
    }
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let named =
            |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", self.path.display()));
        self.spool.write(bytes).map_err(named)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spool.flush()
    }
}

/// Gives a file that has no name this one, which saves copying it.
#[cfg(target_os = "linux")]
fn link(content: &File, name: &Path) -> io::Result<File> {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, linkat};

    let handle = content.try_clone()?;
    linkat(CWD, format!("/proc/self/fd/{}", handle.as_raw_fd()), CWD, name, AtFlags::SYMLINK_FOLLOW)?;
    Ok(handle)
}

#[cfg(not(target_os = "linux"))]
fn link(_: &File, _: &Path) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}

fn replace(target: &Path, content: &mut File) -> io::Result<()> {
    let mut hidden = tempfile::Builder::new();
    hidden.prefix(".semidet-");
    let copy = hidden.make_in(folder(target), |name| link(content, name)).or_else(|_| {
        // Opened like any new file, so that the user's umask applies.
        let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
        let mut copy = hidden.make_in(folder(target), create)?;
        io::copy(content, copy.as_file_mut()).map(|_| copy)
    })?;
    if let Ok(old) = fs::metadata(target) {
        copy.as_file().set_permissions(old.permissions())?;
    }
    copy.as_file().sync_data()?;
    copy.persist(target).map(drop).map_err(|failed| failed.error)
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn is_same(input: &Path, output: &Path) -> bool {
    // Opening a pipe would take its place as the reader.
    let input = match fs::metadata(input) {
        _ if input == Path::new("-") => Handle::stdin(),
        Ok(found) if found.is_file() => Handle::from_path(input),
        _ => return false,
    };
    matches!((input, Handle::from_path(output)), (Ok(input), Ok(output)) if input == output)
}

fn unwritable(path: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => format!("the folder {} does not exist", folder(path).display()),
        _ => error.to_string(),
    };
    Error::new("unwritable", format!("cannot be written: {cause}")).at(path.display())
}
