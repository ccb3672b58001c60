//! `word`: the matrix Q_u of a word u.

use std::path::PathBuf;

use clap::Args;

use super::printing::Printer;
use crate::cli::failure::Failure;
use crate::cli::flags::Flags;
use crate::cli::progress;
use crate::render::products::Products;
use crate::{Advice, Error, GeneralizedSemiautomaton, Input};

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
    pub(super) fn run(self, printer: &mut Printer<'_>) -> Result<(), Failure> {
        let (automaton, notes) = &read(&self.input, &self.reading, printer)?;
        let matrix = progress::during(|| "multiplying".into(), || automaton.word(&split(&self.word)))?;
        printer.print(Products { automaton, deviation: None, notes, json: self.json }.word(matrix, None)?)
    }
}

/// Reads matrices, and tells what was guessed about them.
pub(super) fn read(
    paths: &[PathBuf],
    flags: &Flags,
    printer: &Printer<'_>,
) -> Result<(GeneralizedSemiautomaton, Vec<Advice>), Error> {
    let options = flags.options();
    let input = progress::during(|| "reading".into(), || Input::from_paths(paths, &options))?;
    let notes: Vec<Advice> = input.notes().collect();
    printer.notes(&notes);
    Ok((GeneralizedSemiautomaton::from_input(&input, options.limits)?, notes))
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
