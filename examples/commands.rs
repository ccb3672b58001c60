//! Does the job of each command through the library alone.
//!
//! `cargo run --example commands`, in the project's root.

use std::error::Error;
use std::io::{self, Write};

use semidet::{
    Certifying, ClaimFile, Corpus, Decomposition, Demands, Explaining, Export, GeneralizedSemiautomaton,
    Input, Inspection, Limits, Options, Running, Settings,
};

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut io::stdout())
}

/// Writes each result after the name of its command.
pub fn run(out: &mut dyn Write) -> Result<(), Box<dyn Error>> {
    let (options, limits, mut demands) = (Options::default(), Limits::default(), Demands::default());
    let weather = [Input::from_paths(&["examples/weather.csv"], &options)?];
    write!(out, "inspect: {}", Inspection::of(&weather[0], limits)?)?;

    let found = Decomposition::new(&weather[0], limits, &Settings::default())?;
    writeln!(out, "decompose: {}, {} terms", found.verdict().outcome, found.terms("weather")?.len())?;
    let verdicts =
        ClaimFile::new("weather.cert", found.certificate())?.verify(&weather, &options, &demands)?;
    writeln!(out, "verify: {}", verdicts[0].outcome)?;

    writeln!(out, "export:")?;
    found.export(Export::Csv)?.write(&mut *out)?;
    write!(out, "explain: ")?;
    found.explain(&Explaining::default())?.write(&mut *out)?;
    for draw in found.draws(None, 2, Some(7))? {
        writeln!(out, "sample: {} {:?}", draw.letters[0], draw.selection.entries().collect::<Vec<_>>())?;
    }

    let two_days = found.automaton().word(&["weather", "weather"])?;
    let entries: Vec<String> = two_days.entries().map(|(_, _, value)| value.to_string()).collect();
    writeln!(out, "word: {}", entries[1..].join(" "))?;
    let maps = GeneralizedSemiautomaton::from_input(
        &Input::from_paths(&["examples/example1.json"], &options)?,
        limits,
    )?;
    writeln!(out, "monoid: {} elements", maps.monoid_within_limits()?.size())?;
    let product = found.source()?.product(&found.semiautomaton()?.embedding())?;
    writeln!(out, "product: {}", product.matrices().eq(found.automaton().matrices()))?;

    demands.tolerance = Some("1e-9".into());
    let floats = ClaimFile::open("examples/tenths_floats.json")?;
    let tenths = floats.read_inputs(&["examples/tenths.csv"], &options, &demands)?;
    let verdict = floats.certify(&tenths, &options, &demands, &Certifying::default(), io::sink())?;
    writeln!(out, "certify: {}, deviation {}", verdict.outcome, verdict.deviation.unwrap_or_default())?;

    Ok(write!(out, "corpus:\n{}", Corpus::read("corpus/paper")?.run(&Running::default()))?)
}
