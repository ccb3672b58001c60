//! The `step` records of version 1 as a list of their parts, and what the steps of either version come to.

use super::fields::{Fields, ascending};
use super::records::Records;
use crate::check::fault::{Place, Result};
use crate::check::kinds::Kind;
use crate::check::number::Number;
use crate::check::shape::Position;
use crate::check::verdict::Properties;

/// So many parts are read ahead, so that the memory of their rows can be fetched side by side.
const BATCH: usize = 512;

/// The terms of a block, which add up to its matrix.
pub struct Terms {
    pub count: u64,
    /// In real units.
    pub total: Number,
    pub kind: Kind,
    /// Present if the terms were tallied.
    pub properties: Option<Properties>,
}

/// A step is `Begin`, any `Select`s, `Subtract` and any `Emptied`s.
#[derive(Clone, Copy)]
pub enum Part {
    Begin,
    Select {
        row: u32,
        column: Option<u32>,
    },
    /// With the index of its coefficient in the batch.
    Subtract {
        coefficient: usize,
        empties: bool,
    },
    Emptied(Position),
}

/// Some steps in a row.
#[derive(Default)]
pub struct Batch {
    pub parts: Vec<Part>,
    pub coefficients: Vec<Number>,
}

impl Batch {
    /// Becomes the steps after the first `count`, and says whether more may follow. After a fault it has the
    /// parts that came before.
    pub fn read(&mut self, records: &mut Records, states: u32, mut count: u64) -> Result<bool> {
        self.parts.clear();
        self.coefficients.clear();
        while self.parts.len() < BATCH {
            if !records.next_is("step")? {
                return Ok(false);
            }
            count += 1;
            self.read_step(records.take("step")?, states).map_err(|stop| stop.at(Place::Step(count)))?;
        }
        Ok(true)
    }

    #[inline(always)]
    fn read_step(&mut self, fields: &mut Fields, states: u32) -> Result {
        let (parts, coefficient) = (&mut self.parts, self.coefficients.len());
        parts.push(Part::Begin);
        fields.positive_into(self.coefficients.push_mut(Number::ZERO))?;
        let (mut last, mut empties) = (None, fields.skip("empties"));
        while !empties && fields.has_more() {
            let row = ascending(fields.key(states)?, &mut last)?;
            parts.push(Part::Select {
                row,
                column: if fields.skip("-") { None } else { Some(fields.index(states)?) },
            });
            empties = fields.skip("empties");
        }
        parts.push(Part::Subtract { coefficient, empties });
        let mut last = None;
        while empties && (last.is_none() || fields.has_more()) {
            parts.push(Part::Emptied((ascending(fields.key(states)?, &mut last)?, fields.index(states)?)));
        }
        Ok(())
    }
}

/// A damaged step is the cause of the residual that it leaves, so it is reported first.
pub fn confirm_no_damaged_step(records: &mut Records, followers: &[&str]) -> Result {
    for keyword in followers {
        if records.next_is(keyword)? {
            return Ok(());
        }
    }
    records.take("step").map(|_| ())
}
