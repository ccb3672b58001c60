//! The ways in which a command ends without success, and their exit codes.

use std::io;
use std::process::ExitCode;

use super::console;
use crate::Error;

pub(super) enum Failure {
    /// Checked and wrong, with the reasons that the command has not printed itself.
    Wrong(Vec<String>),
    Job(Error),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        match self {
            Self::Wrong(reasons) => {
                reasons.iter().for_each(|reason| console::say("invalid", reason));
                return 1.into();
            }
            // The reader has left, as `head` does, and wants no message.
            Self::Job(error) if error.code() == "broken_pipe" => {}
            Self::Job(error) => console::say("error", &error.to_string()),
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
        Self::Job(Error::undelivered(&error))
    }
}
