//! What a user may say about how to read a file.

use clap::ValueEnum;
use encoding_rs::Encoding;

use crate::advice::{advice, setting};
use crate::error::Error;
use crate::limits::Limits;
use crate::phrase::quote;

/// How to read an input. By default the format is detected, and an ambiguous file is refused.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A format's name, such as `csv` or `mtx`, instead of detection.
    pub format: Option<String>,
    /// Transposes every matrix, for files whose columns are the source states.
    pub columns: bool,
    /// One entry of a collection, one sheet of a workbook, or one array of an archive.
    pub select: Option<String>,
    /// Caps on what a file may demand.
    pub limits: Limits,
    /// Divides each row by its sum, exactly, after any transposing. A zero row stays zero.
    pub normalize: bool,
    /// Takes rows and columns as different things: their numbers may differ, and their names are never matched.
    pub rectangular: bool,
    /// The number of the first target in a plain decomposition, 0 or 1, instead of a guess.
    pub base: Option<u32>,
    pub(crate) labels: Option<Labels>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) separator: Option<Separator>,
    pub(crate) encoding: Option<&'static Encoding>,
}

/// Where a table has the names of its states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Labels {
    None,
    Above,
    Beside,
    Both,
    /// Above and beside, but matched by position instead of by name
    Ordered,
}

/// A table's decimal mark. The other mark may then group thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Decimal {
    #[value(alias = ".", alias = "dot")]
    Point,
    #[value(alias = ",")]
    Comma,
}

/// What stands between the cells of a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Separator {
    #[value(alias = ",")]
    Comma,
    #[value(alias = ";")]
    Semicolon,
    #[value(alias = "\t", alias = "\\t")]
    Tab,
    #[value(alias = "|")]
    Bar,
    #[value(alias = " ")]
    Space,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Json,
    Qoblib,
    Table,
    Edges,
    Printed,
    Octave,
    Xlsx,
    Ods,
    Npy,
    Npz,
    MatrixMarket,
    Tra,
    Drn,
    Pomdp,
}

/// What `--format` takes. A format's first name is its own.
const NAMES: [(&str, Format); 19] = [
    ("json", Format::Json),
    ("qoblib", Format::Qoblib),
    ("table", Format::Table),
    ("csv", Format::Table),
    ("tsv", Format::Table),
    ("edges", Format::Edges),
    ("printed", Format::Printed),
    ("numpy", Format::Printed),
    ("sage", Format::Printed),
    ("matlab", Format::Printed),
    ("octave", Format::Octave),
    ("xlsx", Format::Xlsx),
    ("ods", Format::Ods),
    ("npy", Format::Npy),
    ("npz", Format::Npz),
    ("mtx", Format::MatrixMarket),
    ("tra", Format::Tra),
    ("drn", Format::Drn),
    ("pomdp", Format::Pomdp),
];

impl Format {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(_, format)| *format == self).map_or("", |(name, _)| name)
    }

    pub fn named(name: &str) -> Result<Self, Error> {
        NAMES
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .map(|(_, format)| *format)
            .ok_or_else(|| {
                let names = NAMES.map(|(name, _)| name).join(", ");
                Error::new(
                    "bad_option",
                    advice!("there is no format {}; {} takes {}", quote(name), setting("format"), names),
                )
            })
    }

    /// Whether `--select` applies.
    pub fn has_parts(self) -> bool {
        matches!(self, Self::Qoblib | Self::Xlsx | Self::Ods | Self::Npz | Self::Octave)
    }
}
