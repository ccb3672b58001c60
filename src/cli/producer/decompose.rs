//! `decompose`: matrices to a verified certificate.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, ValueEnum};

use super::printing::Kept;
use crate::cli::failure::Failure;
use crate::cli::flags::Flags;
use crate::cli::{console, progress, report};
use crate::{
    Decomposition, Demands, Error, Input, Options, Progress, Rational, Rule, Settings, Verdict,
    decompose_input, render,
};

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
    /// The work of a search, with --rule short or schedule: 0 is one greedy pass, and N is about N seconds at 16 states [default: 1]
    #[arg(long, value_name = "N")]
    effort: Option<u32>,
    /// Search on all cores for this long; Ctrl-C keeps the best so far
    #[arg(long, value_name = "SECONDS", conflicts_with = "effort", value_parser = seconds)]
    pub(super) time: Option<Duration>,
    /// Seeds the search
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
pub(super) enum RuleName {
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
    /// Assignments that give each row and column the floor or the ceiling of its sum; takes a rectangle
    Lottery,
    /// Matchings that take as long as the largest line sum; takes a rectangle
    Schedule,
}

impl From<RuleName> for Rule {
    fn from(name: RuleName) -> Self {
        match name {
            RuleName::Auto => Self::Auto,
            RuleName::Paper => Self::Paper,
            RuleName::Monotone => Self::Monotone,
            RuleName::Birkhoff => Self::Birkhoff,
            RuleName::Short => Self::Short,
            RuleName::Lottery => Self::Lottery,
            RuleName::Schedule => Self::Schedule,
        }
    }
}

/// Reads the input as the rule takes it.
pub(super) fn read(paths: &[PathBuf], flags: &Flags, rule: Rule) -> Result<Input, Error> {
    let options = Options { rectangular: rule.is_rectangular(), ..flags.options() };
    Input::from_paths(paths, &options).map_err(|error| error.or_as_rectangle("rule"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}

/// Passes bytes on, and keeps a copy while they are few.
struct Tee {
    kept: Kept,
    copy: Option<Vec<u8>>,
}

impl Write for Tee {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.copy = self.copy.take().filter(|copy| copy.len() + bytes.len() <= SMALL_BYTES);
        self.copy.iter_mut().for_each(|copy| copy.extend_from_slice(bytes));
        self.kept.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Decompose {
    pub fn run(self, out: &mut dyn Write) -> Result<(), Failure> {
        let mut tee =
            Tee { kept: Kept::new(self.output.as_ref(), &self.input)?, copy: (!self.json).then(Vec::new) };
        let progress = Progress::default();
        let status = || match (progress.best(), progress.percent()) {
            (Some(best), _) => format!("searching: {best} terms so far, Ctrl-C keeps them"),
            (None, Some(percent)) => format!("decomposing: {percent}%"),
            (None, None) => "reading".into(),
        };
        let verdict = progress::during(status, || self.prove(progress.clone(), stop_on_interrupt, &mut tee))?;
        let terms: u64 = verdict.symbols.iter().map(|symbol| symbol.terms).sum();
        let small = tee
            .copy
            .filter(|_| terms <= SMALL_TERMS && verdict.states.max(verdict.columns) <= Some(SMALL_STATES));
        tee.kept.finish(true, out, |out| match small {
            Some(certificate) => self.print_whole(out, &certificate, verdict),
            None => report::verdicts(out, &[verdict], self.json),
        })
    }

    /// Reads, decomposes and checks. `before_search` is called once the input is read, if the rule searches.
    pub fn prove(
        &self,
        progress: Progress,
        before_search: fn(Progress),
        out: &mut dyn Write,
    ) -> Result<Verdict, Error> {
        let (limits, search) = (self.reading.options().limits, self.effort.is_some() || self.time.is_some());
        let tolerance = self.tolerance.as_ref().map(|text| Rational::from_spelling(text, &limits));
        let tolerance = tolerance.transpose().map_err(|error| error.of_setting("tolerance"))?;
        let (rule, effort) = (self.rule.into(), self.effort.unwrap_or(Settings::default().effort));
        let settings = Settings {
            rule,
            tolerance,
            effort,
            time: self.time,
            seed: self.seed,
            threads: self.threads,
            search,
            progress,
        };
        let input = read(&self.input, &self.reading, rule)?;
        if settings.searches() {
            before_search(settings.progress.clone());
        }
        decompose_input(&input, limits, &settings, out)
    }

    fn print_whole(&self, out: &mut dyn Write, certificate: &[u8], verdict: Verdict) -> Result<(), Failure> {
        let demands = Demands {
            tolerance: verdict.deviation.clone(),
            limits: self.reading.options().limits,
            ..Demands::default()
        };
        let found = Decomposition::from_certificate(certificate, &demands)?;
        render::text::legend(out, found.axes())?;
        report::whole(out, &verdict, |out, symbol| {
            Ok(render::text::terms(out, found.terms(&verdict.symbols[symbol].name)?)?)
        })?;
        Ok(report::notes(out, &[verdict])?)
    }
}

/// The first Ctrl-C ends the search, and the second the program.
fn stop_on_interrupt(progress: Progress) {
    let handler = move || {
        if progress.stop_search() {
            std::process::exit(130);
        }
    };
    if let Err(error) = ctrlc::set_handler(handler) {
        console::say("note", &format!("Ctrl-C will not keep the best result: {error}"));
    }
}
