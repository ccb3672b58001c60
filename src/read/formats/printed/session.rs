//! Which printouts in a transcript only echo a matrix that was typed in it.

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::phrase::quote;

#[derive(Default)]
pub(super) struct Session<'a> {
    /// Each variable that was given a matrix, and whether no command can have changed it since.
    typed: FxHashMap<&'a str, bool>,
    /// What the next printout shows.
    next: Printout<'a>,
}

#[derive(Default)]
enum Printout<'a> {
    #[default]
    New,
    Echo,
    /// The result of this command on a matrix that was typed.
    Result(&'a str),
}

impl<'a> Session<'a> {
    /// Takes in a matrix that was typed at a prompt.
    pub fn matrix(&mut self, name: Option<&'a str>) {
        self.typed.extend(name.map(|name| (name, true)));
        self.next = Printout::Echo;
    }

    /// Takes in any other line that was typed at a prompt.
    pub fn command(&mut self, line: &'a str) {
        let line = line.split('#').next().unwrap_or(line).trim();
        if line.is_empty() {
            return;
        }
        let shown = line.strip_prefix("print(").and_then(|rest| rest.strip_suffix(')')).unwrap_or(line);
        if self.typed.get(shown) == Some(&true) {
            self.next = Printout::Echo;
            return;
        }
        self.next = Printout::New;
        for word in line.split(|c: char| !c.is_alphanumeric() && c != '_') {
            if let Some(unchanged) = self.typed.get_mut(word) {
                (*unchanged, self.next) = (false, Printout::Result(line));
            }
        }
    }

    /// Takes in a printout. It fails if that may be meant in place of a typed matrix.
    pub fn is_echo(&mut self) -> Result<bool, Error> {
        match std::mem::take(&mut self.next) {
            Printout::Result(command) => {
                let cause =
                    format!("the result of {} may be meant, or the matrix that was typed", quote(command));
                Err(Error::new("ambiguous", cause).advise("keep only one of them"))
            }
            printout => Ok(matches!(printout, Printout::Echo)),
        }
    }
}
