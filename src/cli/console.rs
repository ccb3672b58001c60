//! Standard output and error, without the panics of `println!`.

use std::io::{self, BufWriter, Stdout, Write};

use serde::Serialize;

use crate::{Advice, escape};

pub(super) fn stdout() -> BufWriter<Stdout> {
    BufWriter::with_capacity(1 << 16, io::stdout())
}

/// `label: message`, with later lines indented under the first.
pub(super) fn labelled(label: &'static str, message: &str) -> String {
    let indent = format!("\n{}", " ".repeat(label.len() + 2));
    let lines: Vec<String> = message.split('\n').map(escape::text).collect();
    format!("{label}: {}", lines.join(&indent))
}

/// A note or an error. If standard error is gone there is nobody left to tell.
pub(super) fn say(label: &'static str, message: &str) {
    let _ = writeln!(io::stderr(), "{}", labelled(label, message));
}

pub(super) fn note(advice: &Advice) {
    say(if advice.is_warning() { "warning" } else { "note" }, &advice.to_string());
}

pub(super) fn json(out: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    writeln!(out, "{}", escape::json(&serde_json::to_string_pretty(value)?))
}
