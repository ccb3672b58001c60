//! `sample`: draws from a decomposition.

use std::io::Write;

use clap::Args;

use super::certificate_file::CertificateFile;
use super::word::split;
use crate::automaton::{GeneralizedSemiautomaton, Map};
use crate::certificate::Letters;
use crate::cli::{Failure, console};
use crate::error::Error;
use crate::lottery::Lottery;
use crate::phrase::list;
use crate::render::{json, text};

#[derive(Args)]
pub(in crate::cli) struct Sample {
    /// Draw one letter for each of these symbols [default: the only symbol]
    #[arg(long, allow_hyphen_values = true)]
    word: Option<String>,
    /// How many times to draw
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: u64,
    /// Repeats the same draws on any machine and in any release [default: a random one, which is printed]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    certificate: CertificateFile,
}

impl Sample {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let (decomposition, _) = self.certificate.open()?;
        let (automaton, letters) = (&decomposition.automaton, decomposition.letters()?);
        let seed = self.seed.map_or_else(random_seed, Ok)?;
        let mut lottery = Lottery::new(&decomposition, seed)?;
        let names = self.symbols(automaton)?;
        let word = automaton.symbols.spell(&names, "symbol")?;
        let draws = self.count.saturating_mul(word.len().max(1) as u64);
        automaton.budget().spend(draws.saturating_mul(200 + 10 * automaton.states() as u64))?;
        if !self.json {
            let pairs = self.count.saturating_mul(automaton.states() as u64);
            automaton.budget().spend(text::naming_work(automaton, pairs))?;
        }
        if self.seed.is_none() {
            console::say("note", &format!("the seed is {seed}; --seed {seed} repeats these draws"));
        }
        let mut samples = (0..self.count).map(|_| {
            let drawn: Vec<usize> = word.iter().map(|&symbol| lottery.draw(symbol)).collect();
            let identity = Map::identity(automaton.states());
            let map = drawn.iter().fold(identity, |map, &letter| map.followed_by(&letters.map(letter)));
            (drawn.into_iter().map(Letters::name).collect::<Vec<_>>(), map)
        });
        if !self.json {
            return Ok(samples.try_for_each(|(drawn, map)| {
                let drawn = if drawn.is_empty() { "ε".into() } else { drawn.join(",") };
                writeln!(out, "{drawn}: {}", text::map(&map, automaton))
            })?);
        }
        super::word::open_json(out, automaton, 0)?;
        write!(out, "\"seed\": {seed}, \"word\": {}, \"samples\": [", json::strings(&names))?;
        json::separated(out, ",", samples, |out, (drawn, map)| {
            write!(out, "\n  {{\"letters\": {}, \"map\": ", json::strings(drawn))?;
            json::map(out, &map).and_then(|()| write!(out, "}}"))
        })?;
        Ok(writeln!(out, "\n]}}")?)
    }

    fn symbols(&self, automaton: &GeneralizedSemiautomaton) -> Result<Vec<String>, Error> {
        match &self.word {
            Some(word) => Ok(split(word)),
            None if automaton.matrices.len() == 1 => Ok(vec![automaton.symbols.name(0).into()]),
            None => {
                let symbols = list(automaton.symbols.names());
                Err(Error::new(
                    "ambiguous",
                    format!("there are several symbols; choose with --word: {symbols}"),
                ))
            }
        }
    }
}

/// Below 2⁵³, so that every JSON reader keeps it exact.
fn random_seed() -> Result<u64, Error> {
    let unavailable =
        |error| Error::new("system", format!("no random seed is to be had: {error}; give --seed"));
    getrandom::u64().map(|random| random >> 11).map_err(unavailable)
}
