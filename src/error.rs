//! Why a job could not be done.

use std::fmt::{self, Display};
use std::io;

use crate::advice::{Advice, advice, setting};

/// A job that could not be done: unreadable input, an impossible request, or a limit. It is never a verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Cause>);

/// Boxed, because the readers return a `Result` for every number.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Cause {
    code: &'static str,
    message: Advice,
    has_way_out: bool,
}

impl Error {
    #[cold]
    pub(crate) fn new(code: &'static str, message: impl Into<Advice>) -> Self {
        Self(Box::new(Cause { code, message: message.into(), has_way_out: false }))
    }

    #[cold]
    pub(crate) fn unreadable(cause: impl Display) -> Self {
        Self::new("unreadable", format!("cannot be read: {cause}"))
    }

    /// Standard output did not take a result. The code is `broken_pipe` if its reader has left, as `head` does.
    pub(crate) fn undelivered(cause: &io::Error) -> Self {
        let code = if cause.kind() == io::ErrorKind::BrokenPipe { "broken_pipe" } else { "unwritable" };
        Self::new(code, format!("cannot write the result: {cause}"))
    }

    /// The same message under another code.
    pub(crate) fn with_code(self, code: &'static str) -> Self {
        Self(Box::new(Cause { code, ..*self.0 }))
    }

    /// Puts a file's name, or a place in it, before the message.
    #[cold]
    pub(crate) fn at(self, place: impl Display) -> Self {
        self.after(format!("{place}: "))
    }

    /// Puts a file's name before the message, which may begin with a place in that file.
    pub(crate) fn in_file(self, file: &str) -> Self {
        const PLACES: [&str; 7] = ["line ", "row ", "symbol ", "sheet ", "array ", "index [", "entry "];
        let message = self.to_string();
        let placed = PLACES.iter().any(|place| message.starts_with(place));
        self.after(format!("{file}{} ", if placed { ',' } else { ':' }))
    }

    /// Puts a line's number before the message.
    pub(crate) fn on_line(self, line: usize) -> Self {
        self.at(format_args!("line {line}"))
    }

    /// Puts the setting that is at fault before the message.
    #[cfg(feature = "producer")]
    pub(crate) fn of_setting(self, name: &'static str) -> Self {
        self.after(advice!("{}: ", setting(name)))
    }

    /// Puts any text before the message.
    pub(crate) fn after(self, start: impl Into<Advice>) -> Self {
        Self(Box::new(Cause { message: start.into().and(self.0.message), ..*self.0 }))
    }

    /// Adds the way out after the cause.
    pub(crate) fn advise(self, way_out: impl Into<Advice>) -> Self {
        let message = advice!("{}; {}", self.0.message, way_out.into());
        Self(Box::new(Cause { code: self.0.code, message, has_way_out: true }))
    }

    /// Adds the way out for a matrix that is not square, unless it has one. `name` is the setting that takes the
    /// values `lottery` and `schedule`.
    pub(crate) fn or_as_rectangle(self, name: &'static str) -> Self {
        if self.code() != "not_square" || self.0.has_way_out {
            return self;
        }
        let [lottery, schedule] = ["lottery", "schedule"].map(|value| setting(name).to(value));
        self.advise(advice!("if its rows and columns are different things, use {} or {}", lottery, schedule))
    }

    /// A stable name for the cause, such as `not_square` or `limit`. Later releases may add names.
    pub fn code(&self) -> &str {
        self.0.code
    }

    /// The place, the cause and the way out, with the settings that would help as values.
    pub fn advice(&self) -> &Advice {
        &self.0.message
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.message.fmt(formatter)
    }
}

impl std::error::Error for Error {}
