//! From which number a file counts its targets.

use rustc_hash::FxHashMap;

use super::claim::{Claim, Naming};
use crate::advice::{Advice, advice, setting};
use crate::error::Error;
use crate::read::Options;
use crate::read::tokens::literal;

/// What a form, and a file's keys, say about the base.
#[derive(Clone, Copy, Default)]
pub(super) struct Counting {
    pub habit: Habit,
    /// The value of the key `base`.
    pub declared: Option<u32>,
    /// Whether the names of the targets are JSON numbers, and not strings.
    pub names_are_numbers: bool,
    /// Whether `export` writes this form. Its targets are places from 1, whatever the names are.
    pub is_exported: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Habit {
    /// From 0 if any target is 0.
    #[default]
    Open,
    /// From 1, unless the user says otherwise.
    FromOne,
    /// The tool with this name always counts from 1.
    Fixed(&'static str),
}

pub(super) struct Base {
    pub first: u32,
    pub is_guess: bool,
}

impl Counting {
    /// The claim's targets are still as the file spells them, and `lowest` is the lowest.
    pub fn decide(
        self,
        claim: &Claim,
        lowest: u32,
        options: &Options,
        notes: &mut Vec<Advice>,
    ) -> Result<Base, Error> {
        if let Some(first) = self.given(options)? {
            return Ok(Base { first, is_guess: false });
        }
        let first = u32::from(self.habit != Habit::Open || lowest != 0);
        let base = Base { first, is_guess: self.habit == Habit::Open && first == 1 };
        let names_columns = claim.naming == Naming::States || !options.rectangular;
        match claim.column_names.as_ref().or(claim.state_names.as_ref().filter(|_| names_columns)) {
            Some(names) if !matches!(self.habit, Habit::Fixed(_)) => self.beside(names, claim, base, notes),
            _ => Ok(base),
        }
    }

    fn given(self, options: &Options) -> Result<Option<u32>, Error> {
        let cause = match (options.base, self.declared, self.habit) {
            (Some(given @ 2..), ..) => advice!("{} takes 0 or 1, not {}", setting("base"), given.to_string()),
            (Some(given), Some(declared), _) if given != declared => {
                advice!(
                    "its \"base\" is {}, which contradicts {}",
                    declared.to_string(),
                    setting("base").to(given)
                )
            }
            (Some(0), _, Habit::Fixed(tool)) => {
                advice!("{} always counts from 1, so {} does not apply", tool, setting("base").to(0))
            }
            (_, Some(0), Habit::Fixed(tool)) => {
                return Err(Error::new("misshapen", format!("its \"base\" is 0, but {tool} counts from 1")));
            }
            (given, declared, _) => return Ok(given.or(declared)),
        };
        Err(Error::new("bad_option", cause))
    }

    /// Where states are named by numbers, a target may be a state's name as well as its place.
    fn beside(
        self,
        names: &[String],
        claim: &Claim,
        base: Base,
        notes: &mut Vec<Advice>,
    ) -> Result<Base, Error> {
        let places: FxHashMap<u64, u64> =
            names.iter().zip(0..).filter_map(|(name, place)| Some((literal::count(name)?, place))).collect();
        let run_from =
            |first| (0..names.len() as u64).all(|place| places.get(&(first + place)) == Some(&place));
        let (mut all_are_names, mut all_agree) = (true, true);
        for letter in &claim.letters {
            letter.shape.each_target(|target| match places.get(&target.into()) {
                Some(place) => all_agree &= place + u64::from(base.first) == u64::from(target),
                None => all_are_names = false,
            });
        }
        let as_places = format!(
            "its states are named by numbers, but its targets are read as places from {}",
            base.first
        );
        if run_from(base.first.into()) {
            Ok(Base { is_guess: false, ..base })
        } else if !all_are_names || all_agree {
            if self.names_are_numbers {
                notes.push(as_places.into());
            }
            Ok(base)
        } else if self.names_are_numbers && run_from(0) {
            notes.push("its targets are counted from 0, as its states are".into());
            Ok(Base { first: 0, is_guess: false })
        } else if self.is_exported && !self.names_are_numbers {
            notes.push(as_places.into());
            Ok(Base { is_guess: base.first == 1 && (base.is_guess || run_from(0)), ..base })
        } else {
            let cause = advice!(
                "its states are named by numbers, so a target may be a name or a place in their list; \
                 for places, pass {} or {}",
                setting("base").to(0),
                setting("base").to(1)
            );
            Err(Error::new("ambiguous", cause))
        }
    }
}
