//! An output file that is replaced only by a complete one, and never if it is an input.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::cli::Failure;
use crate::error::Error;

/// Collects bytes in a file without a name, so that an interrupted run leaves nothing behind.
pub(super) struct Destination {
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

impl Destination {
    pub fn new<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<Self, Error> {
        let kind = match fs::metadata(path) {
            _ if path == Path::new("-") => Kind::Stdout,
            Ok(found) if found.is_dir() => return Err(unwritable(path, &io::ErrorKind::IsADirectory.into())),
            Ok(found) if !found.is_file() => Kind::Stream,
            Ok(_) if inputs.into_iter().any(|input| is_same(input, path)) => {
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

    pub fn is_stdout(&self) -> bool {
        matches!(self.kind, Kind::Stdout)
    }

    /// Puts all that was written in its place.
    pub fn deliver(mut self, stdout: &mut dyn Write) -> Result<(), Failure> {
        let delivered = self.spool.rewind().and_then(|()| match &self.kind {
            Kind::Stdout => io::copy(&mut self.spool, stdout).and_then(|_| stdout.flush()),
            Kind::Stream => {
                io::copy(&mut self.spool, &mut OpenOptions::new().write(true).open(&self.path)?).map(drop)
            }
            Kind::File(target) => replace(target, &mut self.spool),
        });
        delivered.map_err(
            |error| if self.is_stdout() { error.into() } else { unwritable(&self.path, &error).into() },
        )
    }

    /// Replaces a file with bytes that are all at hand.
    pub fn store<'a>(
        path: &Path,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
        bytes: &[u8],
        stdout: &mut dyn Write,
    ) -> Result<(), Failure> {
        let mut destination = Self::new(path, inputs)?;
        destination.spool.write_all(bytes).map_err(|error| unwritable(path, &error))?;
        destination.deliver(stdout)
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let named =
            |error: io::Error| io::Error::new(error.kind(), format!("{}: {error}", self.path.display()));
        self.spool.write(bytes).map_err(named)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.spool.flush()
    }
}

fn replace(target: &Path, content: &mut File) -> io::Result<()> {
    // Opened like any new file, so that the user's umask applies.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let mut copy = tempfile::Builder::new().prefix(".semidet-").make_in(folder(target), create)?;
    io::copy(content, copy.as_file_mut())?;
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
