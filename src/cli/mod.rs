//! The command line: flags, files, exit codes and progress. It is no part of the library's interface.

mod completions;
mod console;
mod failure;
pub(crate) mod flags;
#[cfg(feature = "producer")]
mod producer;
mod progress;
mod report;
mod verify;

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::failure::Failure;
use crate::escape;

/// Exact decomposition of nonnegative matrices into maps and permutations, with checked certificates
#[derive(Parser)]
#[command(name = "semidet", version, max_term_width = 110, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const EXIT_CODES: &str = "Exit codes: 0 done or valid; 1 checked and wrong; 2 the job could not be done.\n\
                          The file name - means standard input or output.";

#[derive(Subcommand)]
enum Command {
    #[cfg(feature = "producer")]
    #[command(flatten)]
    Producer(Box<producer::Command>),
    /// Check a certificate, or another tool's decomposition
    #[command(display_order = 1)]
    Verify(Box<verify::Verify>),
    /// Print a completion script for a shell
    #[command(display_order = 20)]
    Completions(completions::Completions),
    /// Print the manual page, in roff
    #[command(display_order = 21)]
    Man,
}

/// Prints help, the version or a mistake in the arguments.
fn report_usage(usage: clap::Error, arguments: &[OsString]) -> ExitCode {
    // The message quotes the arguments, which may be the names of files from anywhere.
    let shown = arguments.iter().map(|argument| escape::text(&argument.to_string_lossy()));
    let usage = Cli::try_parse_from(shown).err().filter(|same| same.kind() == usage.kind()).unwrap_or(usage);
    if usage.print().is_ok() && !usage.use_stderr() { 0 } else { 2 }.into()
}

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    run(&std::env::args_os().collect::<Vec<_>>())
}

/// Runs the command in these arguments, of which the first is the program's name.
pub fn run(arguments: &[OsString]) -> ExitCode {
    let command = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli.command,
        Err(usage) => return report_usage(usage, arguments),
    };
    let mut out = console::stdout();
    let outcome = match command {
        #[cfg(feature = "producer")]
        Command::Producer(command) => command.run(&mut out),
        Command::Verify(verify) => verify.run(&mut out),
        Command::Completions(completions) => completions.run(Cli::command(), &mut out),
        Command::Man => completions::man(Cli::command(), &mut out),
    };
    // A result that could not be delivered is no result, whatever it was.
    let outcome = out.flush().map_err(Failure::from).and(outcome);
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
