//! A verified decomposition for people to read: in a terminal, a paper, a diagram or a browser.

mod choice;
mod decimal;
mod dot;
mod excerpt;
mod factors;
mod latex;
mod page;
mod residual;
mod room;
mod tex;
mod text;
mod window;
mod wording;

use std::io::{self, Write};

pub(crate) use self::choice::Choice;
use self::excerpt::Excerpt;
pub(crate) use self::text::Terminal;
use crate::certificate::Decomposition;
use crate::check::Verdict;
use crate::error::Error;

#[derive(Clone, Copy)]
pub(crate) enum Form {
    Text(Terminal),
    Latex,
    Dot,
    Html,
}

/// As much of a decomposition as a form has room for.
pub(crate) struct Explanation<'a> {
    excerpt: Excerpt<'a>,
    form: Form,
}

impl<'a> Explanation<'a> {
    /// Fails if the choice names a symbol, step or state that does not exist.
    pub fn new(
        decomposition: &'a Decomposition,
        verdict: &'a Verdict,
        choice: &Choice,
        form: Form,
    ) -> Result<Self, Error> {
        let room = match form {
            Form::Text(_) => &text::ROOM,
            Form::Latex => &latex::ROOM,
            Form::Dot => &dot::ROOM,
            Form::Html => &page::ROOM,
        };
        Ok(Self { excerpt: Excerpt::new(decomposition, verdict, choice, room)?, form })
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.form {
            Form::Text(terminal) => text::write(out, &self.excerpt, terminal),
            Form::Latex => latex::write(out, &self.excerpt),
            Form::Dot => dot::write(out, &self.excerpt),
            Form::Html => page::write(out, &self.excerpt),
        }
    }
}
