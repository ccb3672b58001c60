//! The files in tests/samples, which all spell one matrix.

use std::io::Write;
use std::path::Path;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::{assert_reads, read};

const MATRIX: &str = "7/10 1/5 1/10; 0 91/200 109/200; 3/10 7/10 0";
const TRANSPOSE: &str = "7/10 0 3/10; 1/5 91/200 7/10; 1/10 109/200 0";

fn samples(folder: &str) -> Vec<(String, Vec<u8>)> {
    let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples").join(folder).read_dir().unwrap();
    let load = |file: std::fs::DirEntry| {
        (file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap())
    };
    let samples: Vec<_> = files.map(|file| load(file.unwrap())).collect();
    assert!(samples.len() > 5);
    samples
}

fn assert_each_reads(samples: &[(String, Vec<u8>)], expected: &str) {
    assert_reads(&samples.iter().map(|(name, bytes)| (name.as_str(), bytes, expected)).collect::<Vec<_>>());
}

#[test]
fn the_real_programs_give_one_matrix_in_every_form() {
    assert_each_reads(&samples("written"), MATRIX);
}

#[test]
fn sheets_arrays_and_first_indices_are_symbols() {
    assert_each_reads(&samples("stacked"), &format!("{MATRIX} | {TRANSPOSE}"));
}

#[test]
fn columns_transposes_every_format() {
    let transposed = samples("typed").into_iter().map(|(name, bytes)| (name + " --columns", bytes));
    assert_each_reads(&transposed.collect::<Vec<_>>(), TRANSPOSE);
}

#[test]
fn text_reads_the_same_in_any_encoding_with_any_line_end_and_gzipped() {
    let mut variants = Vec::new();
    for (name, bytes) in samples("typed") {
        let text = String::from_utf8(bytes).unwrap();
        let utf16 = |order: fn(u16) -> [u8; 2], mark: &str| {
            [mark, &text].concat().encode_utf16().flat_map(order).collect()
        };
        let mut packed = GzEncoder::new(Vec::new(), Compression::fast());
        packed.write_all(text.as_bytes()).unwrap();
        variants.push((format!("{name}.gz"), packed.finish().unwrap()));
        let contents = [
            text.trim_end().into(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \n\n").into(),
            format!("\u{feff}{text}").into(),
            utf16(u16::to_le_bytes, "\u{feff}"),
            utf16(u16::to_be_bytes, ""),
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        ];
        variants.extend(contents.map(|content| (name.clone(), content)));
    }
    assert_each_reads(&variants, MATRIX);
}

#[test]
fn content_alone_tells_the_format() {
    let all = samples("typed").into_iter().chain(samples("written"));
    let nameless = all.map(|(_, bytes)| ("stdin".into(), bytes));
    assert_each_reads(&nameless.collect::<Vec<_>>(), MATRIX);
}

#[test]
fn labels_with_spaces_and_accents_name_the_states() {
    for (name, bytes) in samples("written") {
        let unnamed = [
            "numpy",
            "scipy",
            "pandas_numbered",
            "pandas_offset",
            "pandas_values",
            "r_plain",
            "octave",
            "sympy",
        ];
        if !unnamed.iter().any(|start| name.starts_with(start)) {
            assert_eq!(
                read(&name, bytes).unwrap().state_names.unwrap(),
                ["sun", "light rain", "Böen"],
                "{name}"
            );
        }
    }
}

#[test]
fn a_binary_file_cut_short_is_refused() {
    let binary = |name: &str| [".npy", ".npz", ".xlsx", ".ods", ".gz"].iter().any(|end| name.ends_with(end));
    for (name, bytes) in samples("written").into_iter().filter(|(name, _)| binary(name)) {
        for length in (2..bytes.len() - 1).step_by(97) {
            assert!(read(&name, &bytes[..length]).is_err(), "{name} cut at {length}");
        }
    }
}
