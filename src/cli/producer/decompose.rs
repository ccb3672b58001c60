//! `decompose`: matrices to a verified certificate.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::destination::Destination;
use crate::automaton::{GeneralizedSemiautomaton, Rational};
use crate::check::Verdict;
use crate::cli::flags::Flags;
use crate::cli::{Failure, console, progress, report};
use crate::decompose::{Plan, Rule, Settings, Watch};
use crate::error::Error;
use crate::limits::Limits;
use crate::prove::prove;
use crate::read::Input;
use crate::{certificate, escape, render};

/// A result is printed whole up to this many terms, states and bytes of certificate.
const SMALL_TERMS: u64 = 100;
const SMALL_STATES: u64 = 32;
const SMALL_BYTES: usize = 1 << 16;

#[derive(Args)]
pub(in crate::cli) struct Decompose {
    /// Files that hold one matrix for each symbol
    #[arg(required = true)]
    input: Vec<PathBuf>,
    /// Keep the certificate in this file
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// How the terms are chosen
    #[arg(long, default_value = "auto")]
    rule: RuleName,
    /// Repair rounded sums first, moving no entry by more than this
    #[arg(long, value_name = "T", allow_negative_numbers = true)]
    tolerance: Option<String>,
    /// The work of --rule short: 0 is one greedy pass, and N is about N seconds at 16 states [default: 1]
    #[arg(long, value_name = "N")]
    effort: Option<u32>,
    /// Let --rule short search on all cores for this long; Ctrl-C keeps the best so far
    #[arg(long, value_name = "SECONDS", conflicts_with = "effort", value_parser = seconds)]
    time: Option<Duration>,
    /// Seeds the search of --rule short
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print JSON instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Flags,
}

#[derive(Clone, Copy, ValueEnum)]
enum RuleName {
    /// birkhoff when each matrix has equal row and column sums, otherwise paper
    Auto,
    /// Each row selects its smallest entry
    Paper,
    /// Each row selects its leftmost entry
    Monotone,
    /// Permutations, within the Marcus–Ree bound
    Birkhoff,
    /// A search for few terms
    Short,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}

/// Passes bytes on, and keeps them while they are few.
struct Tee<'a> {
    destination: Option<&'a mut Destination>,
    kept: Option<Vec<u8>>,
}

impl Write for Tee<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.kept = self.kept.take().filter(|kept| kept.len() + bytes.len() <= SMALL_BYTES);
        self.kept.iter_mut().for_each(|kept| kept.extend_from_slice(bytes));
        self.destination
            .iter_mut()
            .try_for_each(|destination| destination.write_all(bytes))
            .map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Decompose {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let mut destination =
            self.output.as_ref().map(|path| Destination::new(path, &self.input)).transpose()?;
        let (watch, entries) = (Arc::new(Watch::default()), AtomicU64::new(0));
        let status = || match (watch.best.load(Relaxed), entries.load(Relaxed)) {
            (0, 0) => "reading".into(),
            (0, entries) => format!("decomposing: {}%", 100 * watch.emptied.load(Relaxed) / entries),
            (best, _) => format!("searching: {best} terms so far, Ctrl-C keeps them"),
        };
        let ready = |plan: &Plan<'_>| {
            entries.store(
                plan.automaton.matrices.iter().map(|matrix| matrix.units().len() as u64).sum(),
                Relaxed,
            );
            if plan.rule() == "short" {
                stop_on_interrupt(Arc::clone(&watch));
            }
        };
        let mut tee = Tee { destination: destination.as_mut(), kept: Some(Vec::new()) };
        let mut verdict = progress::during(status, || self.prove(&watch, ready, &mut tee))?;
        if watch.stop.load(Relaxed) {
            verdict.notes.push("the search was interrupted, and this is the best that it had found".into());
        }
        let (kept, to_stdout) = (tee.kept, destination.as_ref().is_some_and(Destination::is_stdout));
        destination.map(|destination| destination.deliver(out)).transpose()?;
        let out = if to_stdout { &mut io::stderr() } else { out };

        let terms: u64 = verdict.symbols.iter().map(|symbol| symbol.terms).sum();
        match kept.filter(|_| !self.json && terms <= SMALL_TERMS && verdict.states <= Some(SMALL_STATES)) {
            Some(small) => print_whole(out, &small, &verdict, self.reading.options().limits),
            None => report::verdicts(out, &[verdict], self.json),
        }
    }

    /// Reads, decomposes and checks. `ready` is called between the first two.
    pub fn prove(
        &self,
        watch: &Watch,
        ready: impl FnOnce(&Plan<'_>),
        out: &mut dyn Write,
    ) -> Result<Verdict, Error> {
        let options = self.reading.options();
        let settings = self.settings(&options.limits)?;
        let input = Input::from_paths(&self.input, &options)?;
        let noise = settings.tolerance.as_ref().unwrap_or(&Rational::ZERO);
        let automaton = GeneralizedSemiautomaton::with_noise(&input, options.limits, noise)?;
        let plan = Plan::new(&automaton, &settings)?;
        ready(&plan);
        let mut verdict = prove(&plan, Some(&input), &settings, watch, out)?;
        if settings.rule != Rule::Short && (self.effort.is_some() || self.time.is_some()) {
            verdict.notes.push("--effort and --time only apply to --rule short".into());
        }
        Ok(verdict)
    }

    fn settings(&self, limits: &Limits) -> Result<Settings, Error> {
        let tolerance = self.tolerance.as_ref().map(|text| Rational::from_spelling(text, limits));
        let tolerance = tolerance.transpose().map_err(|error| error.at("--tolerance"))?;
        if tolerance.as_ref().is_some_and(Rational::is_negative) {
            return Err(Error::new("bad_option", "--tolerance must be 0 or more"));
        }
        let rule = match self.rule {
            RuleName::Auto => Rule::Auto,
            RuleName::Paper => Rule::Paper,
            RuleName::Monotone => Rule::Monotone,
            RuleName::Birkhoff => Rule::Birkhoff,
            RuleName::Short => Rule::Short,
        };
        let effort = self.effort.unwrap_or(Settings::default().effort);
        Ok(Settings { rule, tolerance, effort, time: self.time, seed: self.seed, threads: self.threads })
    }
}

/// The first Ctrl-C ends the search, and the second the program.
fn stop_on_interrupt(watch: Arc<Watch>) {
    let handler = move || {
        if watch.stop.swap(true, Relaxed) {
            std::process::exit(130);
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        console::say("note", &format!("Ctrl-C will not keep the best result: {error}"));
    }
}

fn print_whole(
    out: &mut dyn Write,
    verified: &[u8],
    verdict: &Verdict,
    limits: Limits,
) -> Result<(), Failure> {
    let decomposition = certificate::parse(verified, limits)?;
    if let Some(names) = &decomposition.automaton.state_names {
        let numbered: Vec<String> =
            (1..).zip(names).map(|(number, name)| format!("{number} = {name}")).collect();
        writeln!(out, "states: {}", escape::text(&numbered.join(", ")))?;
    }
    report::whole(out, verdict, |out, symbol| {
        Ok(render::text::terms(out, decomposition.terms(symbol)?, decomposition.letters()?)?)
    })?;
    Ok(report::notes(out, std::slice::from_ref(verdict))?)
}
