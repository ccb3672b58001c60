//! The decompositions in a JSON document: one, a list of them, or a QOBLIB collection.

use super::draft::{Attempt, Draft};
use super::{json_forms, qoblib_entry, unread};
use crate::error::Error;
use crate::limits::Limit;
use crate::read::Options;
use crate::read::formats::qoblib;
use crate::read::tokens::json::Value;

/// A decomposition in a list, with its verdict, takes about as much memory as this many entries.
const ENTRIES_PER_CLAIM: u64 = 100;

/// What a file holds.
pub(crate) struct Attempts {
    /// At least one.
    pub all: Vec<Attempt>,
    /// Whether the setting `select` has picked among them.
    pub selected: bool,
}

impl From<Attempt> for Attempts {
    fn from(attempt: Attempt) -> Self {
        Self { all: vec![attempt], selected: false }
    }
}

pub(super) fn read(document: &Value, file: &str, options: &Options) -> Result<Attempts, Error> {
    let is_item = |first: &Value| first.as_object().is_some() || json_forms::is_one(first);
    match document.as_array() {
        Some(items) if !json_forms::is_one(document) && items.first().is_some_and(is_item) => {
            list(items, file, options)
        }
        _ if qoblib::is_collection(document) => collection(document, file, options),
        _ => Ok(Draft::attempt(options, |draft| json_forms::read(document, &[], draft)).into()),
    }
}

fn collection(document: &Value, file: &str, options: &Options) -> Result<Attempts, Error> {
    // Every QOBLIB file has its licence under this key.
    let is_licence = |key: &str, value: &Value| key == "_license" && value.spelling().is_some();
    let members = if qoblib::is_entry(document) { &[] } else { document.as_object().unwrap_or_default() };
    let left =
        members.iter().filter(|member| !qoblib::lists_entry(member) && !is_licence(&member.0, &member.1));
    let left: Vec<_> = left.collect();
    let note = unread::account(&left)?;
    let mut spelled = 0;
    let read = |instance| qoblib_entry::attempt(instance, file, options, &mut spelled);
    let instances = qoblib::instances(document, options.select.as_deref())?;
    let mut all = instances.iter().map(read).collect::<Result<Vec<_>, _>>()?;
    all[0].notes.extend(note);
    Ok(Attempts { all, selected: true })
}

fn list(items: &[Value], file: &str, options: &Options) -> Result<Attempts, Error> {
    options.limits.admit(Limit::Nonzeros, items.len() as u64 * ENTRIES_PER_CLAIM)?;
    let (mut all, mut spelled) = (Vec::new(), 0);
    for (item, number) in items.iter().zip(1_u64..) {
        let id = item.get("id").and_then(Value::spelling);
        let mut attempt = match qoblib::is_entry(item) {
            true => qoblib_entry::attempt(&qoblib::Instance::alone(item), file, options, &mut spelled)?,
            false => Draft::attempt(options, |draft| {
                draft.claim.id = id.map(String::from);
                json_forms::read(item, id.map_or(&[], |_| &["id"]), draft)
            }),
        };
        attempt.label = Some(id.map_or_else(|| number.to_string(), String::from));
        all.push(attempt);
    }
    share_base(&mut all);
    // A name that picks none of them may be meant for the input.
    let selected = all.iter().any(|attempt| attempt.label == options.select);
    if selected {
        all.retain(|attempt| attempt.label == options.select);
        let rest = items.len() - all.len();
        all[0]
            .notes
            .extend((rest > 0).then(|| format!("the other {rest} in its list are not checked").into()));
    }
    Ok(Attempts { all, selected })
}

/// Targets count from 0 if any in the file do.
fn share_base(all: &mut [Attempt]) {
    if all.iter().flat_map(|attempt| &attempt.claim).any(|claim| claim.base == Some(0)) {
        let claims = all.iter_mut().flat_map(|attempt| &mut attempt.claim);
        claims.filter(|claim| claim.base_is_guess).for_each(|claim| claim.count_from_zero());
    }
}
