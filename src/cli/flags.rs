//! The command-line flags that several commands share.

use clap::{Args, ValueEnum};

use crate::{Decimal, Demands, Error, Labels, Limits, Options, Requirement, Separator};

const INPUT: &str = "Input";
const LIMITS: &str = "Limits";

// A doc comment here would become the description of each command that flattens these flags.
#[derive(Args, Clone, Debug)]
pub(crate) struct Flags {
    /// Read as this format instead of detecting it: json, qoblib, table (or csv, tsv), edges, printed, octave,
    /// xlsx, ods, npy, npz, mtx, tra, drn or pomdp
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    format: Option<String>,
    /// Transpose, for matrices whose columns are the source states
    #[arg(long, help_heading = INPUT)]
    columns: bool,
    /// Divide each row by its sum, for counts and percents
    #[arg(long, help_heading = INPUT)]
    normalize: bool,
    /// Pick one entry of a collection, one sheet of a workbook or one array of an archive
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    select: Option<String>,
    /// Where a table has the names of its states
    #[arg(long, value_name = "WHERE", help_heading = INPUT)]
    labels: Option<Labels>,
    /// A table's decimal mark; the other mark may group thousands
    #[arg(long, value_name = "MARK", help_heading = INPUT)]
    decimal: Option<Decimal>,
    /// What stands between a table's cells
    #[arg(long, value_name = "NAME", help_heading = INPUT)]
    separator: Option<Separator>,
    /// The encoding of text without a byte-order mark, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoded, help_heading = INPUT)]
    encoding: Option<Options>,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args, Clone, Debug)]
pub(super) struct LimitFlags {
    /// Most states
    #[arg(long, value_name = "N", default_value_t = Limits::default().states, help_heading = LIMITS)]
    max_states: u64,
    /// Most nonzero entries, over all symbols
    #[arg(long, value_name = "N", default_value_t = Limits::default().nonzeros, help_heading = LIMITS)]
    max_nonzeros: u64,
    /// Most digits in a numerator or denominator
    #[arg(long, value_name = "N", default_value_t = Limits::default().digits, help_heading = LIMITS)]
    max_digits: u64,
    /// Largest exponent in a number such as 1e-300
    #[arg(long, value_name = "N", default_value_t = Limits::default().exponent, help_heading = LIMITS)]
    max_exponent: u64,
    /// Most levels of brackets, up to 500
    #[arg(long, value_name = "N", default_value_t = Limits::default().nesting, help_heading = LIMITS)]
    max_nesting: u64,
    /// Most bytes of an input after unpacking, and of one line of a certificate
    #[arg(long, value_name = "BYTES", default_value_t = Limits::default().unpacked, help_heading = LIMITS)]
    max_unpacked: u64,
    /// Most work that a file or a word may demand, in operations on machine words
    #[arg(long, value_name = "N", default_value_t = Limits::default().work, help_heading = LIMITS)]
    max_work: u64,
}

// The flag of the commands that read a plain decomposition.
#[derive(Args, Clone, Debug)]
pub(super) struct Base {
    /// The number from which a plain decomposition counts its targets
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(u32).range(0..=1), help_heading = INPUT)]
    pub base: Option<u32>,
}

// What the commands that judge a claim ask of it.
#[derive(Args, Clone, Debug)]
pub(super) struct Requirements {
    /// Exit 1 unless every symbol's terms meet this too; may be repeated
    #[arg(long, value_name = "WHAT", value_delimiter = ',')]
    require: Vec<Required>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Required {
    /// At most n² − 2n + 2 permutations
    MarcusRee,
    /// As few terms as the checker's own lower bound
    Optimal,
    /// Only permutations
    Permutation,
    /// Only total maps
    Deterministic,
    /// Weights that add up to 1, and every line of every term at the floor or the ceiling of its sum
    Lottery,
    /// No line used twice in a term, and weights that add up to the largest line sum
    Schedule,
}

impl Requirements {
    pub fn demands(&self, tolerance: Option<String>, limits: Limits) -> Demands {
        let require = self.require.iter().map(|required| match required {
            Required::MarcusRee => Requirement::MarcusRee,
            Required::Optimal => Requirement::Optimal,
            Required::Permutation => Requirement::Permutation,
            Required::Deterministic => Requirement::Deterministic,
            Required::Lottery => Requirement::Lottery,
            Required::Schedule => Requirement::Schedule,
        });
        Demands { tolerance, require: require.collect(), limits, ..Demands::default() }
    }
}

/// The default options, with an encoding.
fn encoded(name: &str) -> Result<Options, Error> {
    let mut options = Options::default();
    options.set_encoding(name).map(|()| options)
}

impl Flags {
    pub fn options(&self) -> Options {
        Options {
            format: self.format.clone(),
            columns: self.columns,
            normalize: self.normalize,

            select: self.select.clone(),
            labels: self.labels,
            decimal: self.decimal,
            separator: self.separator,
            limits: self.limits.limits(),
            ..self.encoding.clone().unwrap_or_default()
        }
    }
}

impl LimitFlags {
    pub fn limits(&self) -> Limits {
        Limits {
            states: self.max_states,
            nonzeros: self.max_nonzeros,
            digits: self.max_digits,
            exponent: self.max_exponent,
            nesting: self.max_nesting,
            unpacked: self.max_unpacked,
            work: self.max_work,
        }
    }
}
