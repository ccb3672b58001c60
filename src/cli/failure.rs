//! The ways in which a command ends without success, and their exit codes.

use std::io::{self, ErrorKind};
use std::process::ExitCode;

use super::console;
use crate::error::Error;

pub(super) enum Failure {
    /// Checked and wrong. The command has said why.
    Wrong,
    Job(Error),
    Output(io::Error),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match self {
            Self::Wrong => return 1.into(),
            Self::Job(error) => console::say("error", &error.to_string()),
            // The reader has left, as `head` does, and wants no message.
            Self::Output(error) if error.kind() == ErrorKind::BrokenPipe => {}
            Self::Output(error) => console::say("error", &format!("cannot write the result: {error}")),
        }
        2.into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Job(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}
