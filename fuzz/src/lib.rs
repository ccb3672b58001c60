//! What the fuzz targets share. Each calls semidet's public API only.

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use semidet::{Demands, Error, Input, Limits, Options, Requirement};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

/// Stands before each member of an archive, whose first line is its name. `seed.py` writes the same.
const MEMBER: &[u8] = b"\n--member--\n";

/// The matrix that most seeds of claims and certificates are about.
static TENTHS: LazyLock<Input> = LazyLock::new(|| {
    let table = b"0.1,0.2,0.7\n0.7,0.1,0.2\n0.2,0.7,0.1";
    Input::from_bytes("tenths.csv", table, &Options::default()).expect("a plain table")
});

/// Low enough that any slow or large run is work that no limit counts.
fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.states, limits.nonzeros, limits.unpacked, limits.work) = (5_000, 20_000, 1 << 20, 5_000_000);
    limits
}

/// Reads bytes as a format, or as whatever is detected.
pub fn read(format: Option<&str>, bytes: &[u8]) {
    let mut options = Options::default();
    (options.format, options.limits, options.columns) =
        (format.map(String::from), limits(), bytes.len() % 2 == 1);
    options.rectangular = bytes.len().is_multiple_of(3);
    if let Err(error) = Input::from_bytes("fuzz", bytes, &options) {
        check_message(&error);
    }
}

/// Verifies a file alone, and then against a matrix with a tolerance and perhaps as a lottery or a schedule.
pub fn verify(bytes: &[u8]) {
    let mut demands = Demands::default();
    demands.limits = limits();
    for (input, tolerance) in [(None, None), (Some(&*TENTHS), Some("1e-3".into()))] {
        demands.tolerance = tolerance;
        let required = [Requirement::Lottery, Requirement::Schedule].get(bytes.len() % 4);
        demands.require = required.filter(|_| input.is_some()).into_iter().copied().collect();
        match semidet::verify("fuzz", bytes, input, &demands) {
            Ok(verdicts) => assert!(!verdicts.is_empty(), "neither a verdict nor an error"),
            Err(error) => check_message(&error),
        }
    }
}

/// Zips members, so that mutations reach their content instead of failing a checksum.
pub fn archive(mut bytes: &[u8]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    while let Some(rest) = bytes.strip_prefix(MEMBER) {
        let member;
        (member, bytes) =
            rest.split_at(rest.windows(MEMBER.len()).position(|next| next == MEMBER).unwrap_or(rest.len()));
        let mut parts = member.splitn(2, |&byte| byte == b'\n');
        if zip.start_file(String::from_utf8_lossy(parts.next().unwrap_or_default()), stored).is_ok() {
            zip.write_all(parts.next().unwrap_or_default()).expect("writing to memory");
        }
    }
    zip.finish().expect("writing to memory").into_inner()
}

/// A message goes to a terminal, so a file must not be able to put control characters in it.
fn check_message(error: &Error) {
    let message = error.to_string();
    assert!(!message.is_empty() && !message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
}
