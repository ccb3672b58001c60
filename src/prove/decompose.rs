//! Matrices to a verified certificate.

use std::io::Write;

use super::pipe::prove;
use crate::advice::{advice, setting};
use crate::automaton::{Budget, GeneralizedSemiautomaton, Rational};
use crate::certificate::Decomposition;
use crate::check::{Demands, Verdict};
use crate::decompose::{Plan, Rule, Settings};
use crate::error::Error;
use crate::limits::Limits;
use crate::read::Input;

/// Decomposes each matrix, writes the certificate, and returns the checker's verdict on those bytes.
///
/// The checker also confirms that the certificate is about these matrices.
///
/// ```
/// use semidet::{GeneralizedSemiautomaton, Input, Limits, Options, Settings, decompose};
///
/// let input = Input::from_bytes("a.csv", b"0.1,0.9\n0.9,0.1\n", &Options::default())?;
/// let automaton = GeneralizedSemiautomaton::from_input(&input, Limits::default())?;
/// let mut certificate = Vec::new();
/// let verdict = decompose(&automaton, &Settings::default(), &mut certificate)?;
/// assert_eq!((verdict.is_valid(), verdict.symbols[0].terms), (true, 2));
/// # Ok::<(), semidet::Error>(())
/// ```
///
/// # Errors
/// If the rule does not apply, a limit is passed or the writer fails. What was written by then is no certificate.
pub fn decompose(
    automaton: &GeneralizedSemiautomaton,
    settings: &Settings,
    mut certificate: impl Write,
) -> Result<Verdict, Error> {
    let budget = Budget::watched(automaton.limits, settings.progress.clone());
    run(&automaton.to_input()?, Some(automaton), settings, &budget, &mut certificate)
}

/// As [`decompose()`], straight from what was read. The checker compares the certificate with the input's own
/// literals, a tolerance also removes negative noise, and the verdict notes how the files were read.
///
/// ```
/// use semidet::{Input, Limits, Options, Rule, Settings, decompose_input};
///
/// let (mut options, mut settings) = (Options::default(), Settings::default());
/// settings.rule = Rule::Schedule;
/// options.rectangular = settings.rule.is_rectangular();
/// let input = Input::from_bytes("traffic.csv", b"0,1,2\n3,0,1\n", &options)?;
/// let verdict = decompose_input(&input, Limits::default(), &settings, std::io::sink())?;
/// assert!(verdict.symbols[0].schedule);
/// # Ok::<(), semidet::Error>(())
/// ```
pub fn decompose_input(
    input: &Input,
    limits: Limits,
    settings: &Settings,
    mut certificate: impl Write,
) -> Result<Verdict, Error> {
    run(input, None, settings, &Budget::watched(limits, settings.progress.clone()), &mut certificate)
}

impl Decomposition {
    /// As [`decompose_input`], but keeps the certificate in memory, so that its terms can be used at once.
    ///
    /// ```
    /// use semidet::{Decomposition, Input, Limits, Options, Settings};
    ///
    /// let input = Input::from_bytes("a.csv", b"0.1,0.9\n0.9,0.1\n", &Options::default())?;
    /// let found = Decomposition::new(&input, Limits::default(), &Settings::default())?;
    /// let swap = found.terms("a")?.find(|term| term.selection.entries().eq([(0, 1), (1, 0)]));
    /// assert_eq!(swap.unwrap().weight.to_string(), "9/10");
    /// assert!(found.verdict().symbols[0].optimal && found.certificate().starts_with(b"semidet-certificate"));
    /// # Ok::<(), semidet::Error>(())
    /// ```
    pub fn new(input: &Input, limits: Limits, settings: &Settings) -> Result<Self, Error> {
        let (budget, mut certificate) = (Budget::watched(limits, settings.progress.clone()), Vec::new());
        let verdict = run(input, None, settings, &budget, &mut certificate)?;
        Self::of_verified(certificate, verdict, &budget)
    }
}

/// `automaton` has the input's values, if they are known already.
fn run(
    input: &Input,
    automaton: Option<&GeneralizedSemiautomaton>,
    settings: &Settings,
    budget: &Budget,
    out: &mut dyn Write,
) -> Result<Verdict, Error> {
    let noise = settings.tolerance.as_ref().unwrap_or(&Rational::ZERO);
    if noise.is_negative() {
        return Err(Error::new("bad_option", advice!("{} must be 0 or more", setting("tolerance"))));
    }
    let converted;
    let automaton = match automaton {
        Some(automaton) => automaton,
        None => {
            converted = GeneralizedSemiautomaton::with_noise(input, noise, budget)?;
            &converted
        }
    };
    if settings.rule == Rule::Lottery {
        automaton.refuse_above_one(input, noise)?;
    }
    let mut plan = Plan::new(automaton, settings, input.transposed, budget)?;
    plan.notes.splice(..0, input.notes());
    if settings.search && !settings.searches() {
        let [short, schedule] = ["short", "schedule"].map(|rule| setting("rule").to(rule));
        plan.notes.push(advice!(
            "{} and {} only apply to {} and {}",
            setting("effort"),
            setting("time"),
            short,
            schedule
        ));
    }
    let tolerance = settings.tolerance.as_ref().map(ToString::to_string);
    let demands = Demands { tolerance, limits: budget.limits, ..Demands::default() };
    prove(&plan, input, settings, &demands, budget, out)
}
