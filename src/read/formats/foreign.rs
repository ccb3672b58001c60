//! Forms that people may try and that are not read, each with its name and the way out.

use crate::error::Error;
use crate::read::bytes::text::lines;

/// Files that people may try, by their first bytes, and what to do instead.
const BINARY: [(&[u8], &str); 9] = [
    (b"semidet-certificate ", "a certificate, where matrices are expected; `verify` checks it"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook; save it as xlsx without a password"),
    (b"MATLAB 5.0 MAT", "a MAT-file; save the matrix with writematrix"),
    (b"MATLAB 7.3 MAT", "a MAT-file; save the matrix with writematrix"),
    (b"\x89HDF", "an HDF5 file; save the matrix as npy or CSV"),
    (b"PAR1\x15", "a Parquet file; save the matrix as CSV"),
    (b"BZh9", "packed with bzip2; unpack it, or use gzip"),
    (b"\xfd7zXZ", "packed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "packed with zstd; unpack it, or use gzip"),
];

/// Whether a line has the mark of a form.
type Sign = fn(&str) -> bool;

/// Texts, by a line that only they have.
const TEXTS: [(Sign, &str); 11] = [
    (
        |line| line.starts_with("STATES "),
        "MRMC's form of transitions; export them from PRISM in its plain form",
    ),
    (
        |line| line.contains("= sparse("),
        "MATLAB code for a sparse matrix; export PRISM's plain form, or show full(P)",
    ),
    (
        |line| line.starts_with("---") && line.contains("-+-"),
        "a table from Stata; use `tabulate, matcell(P)`, and export P as CSV",
    ),
    (|line| line.contains("sparse Matrix of class"), "R's printout of a sparse matrix; save it with writeMM"),
    (|line| line.starts_with(", , "), "R's printout of an array; save each matrix with write.csv"),
    (
        |line| {
            line.starts_with("[[1]]")
                || (line.starts_with('$')
                    && line[1..].starts_with(char::is_alphabetic)
                    && !line.contains(['\\', ' ']))
        },
        "R's printout of a list; save each matrix with write.csv",
    ),
    (
        |line| line.contains(r"\begin{tabular") || line.contains(r"\bordermatrix"),
        "a LaTeX table with labels; paste its numbers in a pmatrix",
    ),
    (|line| line.contains("DataFrame("), "pandas code; run it, and save the table with to_csv"),
    (
        |line| line.starts_with("<Compressed Sparse") || line.starts_with("<COOrdinate"),
        "SciPy's printout of a sparse matrix; save it with save_npz",
    ),
    (|line| line.starts_with("SparseArray["), "a sparse array from Mathematica; paste Normal[m]"),
    (|line| line.contains("SparseMatrixCSC"), "Julia's printout of a sparse matrix; save it with writedlm"),
];

pub(super) fn refuse_binary(bytes: &[u8]) -> Result<(), Error> {
    match BINARY.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        Some((_, what)) => Err(Error::new("unsupported", format!("this is {what}"))),
        None => Ok(()),
    }
}

/// Adds the name of its form to the refusal of a text, if one of its first lines shows it.
pub(super) fn name_text(error: Error, text: &str, telling_lines: usize) -> Error {
    let form = |(_, line): (usize, &str)| TEXTS.iter().find(|(sign, _)| sign(line.trim()));
    match lines(text).take(telling_lines).find_map(form) {
        Some((_, what)) if error.code() != "limit" => error.advise(format!("this looks like {what}")),
        _ => error,
    }
}
