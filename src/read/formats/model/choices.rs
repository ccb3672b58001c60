//! The choices of a model's states, as symbols.

use rustc_hash::FxHashMap;

use crate::error::Error;
use crate::limits::Limit;
use crate::phrase::quote;
use crate::read::matrices::builder::Builder;
use crate::read::tokens::literal;
use crate::read::tokens::place::{Place, Placing};

/// What a model's file says, in its order.
pub(crate) enum Event<'a> {
    /// The transitions that follow leave this state. In a decision process, states do not descend.
    Choice {
        state: u64,
        label: Option<&'a str>,
    },
    Transition {
        target: u64,
        value: &'a str,
        place: Place,
    },
}

pub(crate) type Listener<'a, 'b> = &'b mut dyn FnMut(Event<'a>) -> Result<(), Error>;

/// Builds the symbols. `walk` reports the whole model each time that it is called: a decision process is
/// walked twice, so that its transitions need not be kept until its labels are known.
pub(crate) fn collect<'a>(
    builder: &mut Builder,
    chain: bool,
    mut walk: impl FnMut(Listener<'a, '_>) -> Result<(), Error>,
) -> Result<(), Error> {
    let labelled = !chain && has_usable_labels(builder, &mut walk)?;
    if chain {
        builder.symbol(None, Placing::Line)?;
    } else {
        builder.note(if labelled {
            "symbols are action labels"
        } else {
            "symbols are the positions of choices"
        });
    }
    let mut by_label = FxHashMap::default();
    let (mut source, mut symbol, mut positions) = (None, 0, 0);
    walk(&mut |event| match event {
        Event::Choice { state, label } => {
            match label {
                _ if chain => {}
                Some(label) if labelled => {
                    symbol = *by_label.entry(label).or_insert(positions);
                }
                _ => symbol = if source == Some(state) { symbol + 1 } else { 0 },
            }
            if !chain && symbol == positions {
                let position = symbol.to_string();
                builder.symbol(label.filter(|_| labelled).or(Some(&position)), Placing::Line)?;
                positions += 1;
            }
            source = Some(state);
            Ok(())
        }
        Event::Transition { target, value, place } => builder
            .push(symbol, (source.unwrap_or(0), target), value, place)
            .map_err(|error| name_the_model(error, value, place)),
    })
}

/// Whether every choice has a label, and no state has one twice.
fn has_usable_labels<'a>(
    builder: &Builder,
    walk: &mut impl FnMut(Listener<'a, '_>) -> Result<(), Error>,
) -> Result<bool, Error> {
    let (mut last_state, mut usable) = (FxHashMap::default(), true);
    let walked = walk(&mut |event| {
        if let Event::Choice { state, label } = event {
            usable = label.is_some_and(|label| last_state.insert(label, state) != Some(state));
            builder.limits.admit(Limit::States, last_state.len() as u64)?;
        }
        // The error only ends the walk.
        if usable { Ok(()) } else { Err(Error::new("unlabelled", "")) }
    });
    if usable { walked.map(|()| true) } else { Ok(false) }
}

fn name_the_model(error: Error, value: &str, place: Place) -> Error {
    let named = if error.code() != "bad_number" || literal::is_false_number(value) {
        return error;
    } else if value.starts_with('[') {
        interval()
    } else if value.contains(char::is_alphabetic) {
        Error::new("unsupported", format!("{} is not a number", quote(value)))
            .advise("parametric models, and transition systems without values, cannot be read")
    } else {
        return error;
    };
    named.on_line(place.line as usize)
}

pub(crate) fn interval() -> Error {
    Error::new("unsupported", "this is an interval model; each transition needs one value")
}

pub(crate) fn parametric() -> Error {
    Error::new("unsupported", "this is a parametric model; give its parameters values and export it again")
}

pub(crate) fn markov_automaton() -> Error {
    Error::new("unsupported", "this is a Markov automaton, which mixes rates with probabilities")
}

/// Fails if a file has more or less than its header says, as one that was cut short has.
pub(crate) fn as_promised(promised: u64, found: u64, what: &str) -> Result<(), Error> {
    if promised == found {
        return Ok(());
    }
    Err(Error::new("malformed", format!("the header promises {promised} {what}, but the file has {found}")))
}

/// Fails unless a state's number is below the header's count.
pub(crate) fn within(state: u64, states: u64, line: usize) -> Result<u64, Error> {
    if state < states {
        return Ok(state);
    }
    Err(Error::new("malformed", format!("there is no state {state}: the {states} states count from 0"))
        .on_line(line))
}
