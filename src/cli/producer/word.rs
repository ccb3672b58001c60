//! `word`: the matrix Q_u of a word u.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use crate::automaton::{GeneralizedSemiautomaton, Matrix};
use crate::cli::flags::Flags;
use crate::cli::{Failure, progress};
use crate::error::Error;
use crate::read::Input;
use crate::render;

#[derive(Args)]
pub(in crate::cli) struct Word {
    /// Files that hold one matrix for each symbol
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// Symbols with commas between them; '' is the empty word, and \, a comma in a name
    #[arg(long, allow_hyphen_values = true)]
    word: String,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Flags,
}

impl Word {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let options = self.reading.options();
        let multiply = || {
            let input = Input::from_paths(&self.input, &options)?;
            let automaton = GeneralizedSemiautomaton::from_input(&input, options.limits)?;
            Ok::<_, Error>((automaton.word(&split(&self.word))?, automaton))
        };
        let (matrix, automaton) = progress::during(|| "multiplying".into(), multiply)?;
        if !self.json {
            automaton.budget().spend(render::text::naming_work(&automaton, matrix.units().len() as u64))?;
            return Ok(render::text::matrix(out, &matrix, &automaton)?);
        }
        open_json(out, &automaton, 1)?;
        matrix_member(out, &matrix)?;
        Ok(writeln!(out, "}}")?)
    }
}

/// The names in a word as the command line spells it.
pub(super) fn split(word: &str) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let mut continues = false;
    for part in word.split(',').filter(|_| !word.is_empty()) {
        match names.last_mut().filter(|_| continues) {
            Some(name) => name.replace_range(name.len() - 1.., &format!(",{part}")),
            None => names.push(part.into()),
        }
        continues = part.ends_with('\\');
    }
    names
}

/// Fails if so many matrices, with all their zeros, are past the limit.
pub(super) fn admit_json_matrices(
    automaton: &GeneralizedSemiautomaton,
    matrices: usize,
) -> Result<(), Error> {
    let cells = (automaton.states() as u64).saturating_pow(2).saturating_mul(matrices as u64);
    let spent = automaton.budget().spend(cells.saturating_mul(40));
    spent.map_err(|error| error.at("JSON spells out every zero, which text does not"))
}

/// Starts a JSON object that will hold so many matrices.
pub(super) fn open_json(
    out: &mut dyn Write,
    automaton: &GeneralizedSemiautomaton,
    matrices: usize,
) -> Result<(), Failure> {
    admit_json_matrices(automaton, matrices)?;
    write!(out, "{{")?;
    if let Some(names) = &automaton.state_names {
        write!(out, "\"states\": {}, ", render::json::strings(names))?;
    }
    Ok(())
}

pub(super) fn matrix_member(out: &mut dyn Write, matrix: &Matrix) -> std::io::Result<()> {
    write!(out, "\"matrix\": ")?;
    render::json::matrix(out, matrix)
}
