//! The steps of version 1, replayed at a cost that follows their changes and not the number of states.
//!
//! Invariant: nothing is subtracted from a selected entry. Its row notes the running total at which the entry
//! runs out, and is settled when the entry is listed as emptied, when the row leaves it, or at the end of the
//! block.

use std::cmp::Ordering;
use std::hint::black_box;

use super::class::has_equal_row_sums;
use super::header::Rule;
use super::matrix::Matrix;
use super::records::Records;
use super::steps::{self, Batch, Part, Terms};
use super::tally::Tally;
use crate::check::fault::{Fault, Place, Result, Stop, require};
use crate::check::kinds::Kind;
use crate::check::meter::Meter;
use crate::check::number::Number;
use crate::check::shape::Position;

/// So many rows stay in the processor's cache.
const CACHED_ROWS: usize = 2000;

/// Confirms that a block's steps add up to its matrix and follow the rule.
pub fn check(
    records: &mut Records,
    matrix: &Matrix,
    scale: &Number,
    rule: Rule,
    tally: bool,
    meter: &Meter,
) -> Result<Terms> {
    let mut replay = Replay::start(matrix, scale, rule, tally, meter)?;
    let (before, mut batch, mut more) = (records.number - 1, Batch::default(), true);
    while more {
        let read = batch.read(records, matrix.states, replay.terms);
        replay.prefetch(&batch.parts);
        if let Err(stop) = replay.apply(&batch) {
            records.number = before + replay.terms;
            return Err(stop.at(Place::Step(replay.terms)));
        }
        more = read?;
    }
    steps::confirm_no_damaged_step(records, &["bound", "done"])?;
    replay.confirm_sum().map_err(|stop| stop.at(Place::AfterStep(replay.terms)))?;
    let properties = replay.tally.map(|tally| tally.finish(&Number::ZERO)).transpose()?;
    Ok(Terms {
        count: replay.terms,
        total: meter.divide(&replay.total, scale)?,
        kind: replay.kind,
        properties,
    })
}

/// All that a step needs of a row is in one cache line, since steps visit rows at random.
#[repr(align(64))]
#[derive(Default)]
struct Row {
    /// The column that it selects. The next four fields are about that entry, or else about the last one.
    selected: Option<u32>,
    entry: usize,
    /// The entry's residual when it was selected.
    had: Number,
    /// The running total at which the entry is empty.
    runs_out: Number,
    /// Whether a step has listed it as emptied.
    listed: bool,
    /// How many of the row's entries are not yet listed.
    remaining: usize,
}

struct Replay<'a> {
    matrix: &'a Matrix,
    scale: &'a Number,
    rule: Rule,
    meter: &'a Meter,
    /// Each entry's residual. That of a selected entry is zero here, and is given back when its row leaves
    /// it.
    residuals: Vec<Number>,
    /// One for each of the matrix's slots.
    rows: Vec<Row>,
    /// How many rows select each column. Empty once permutations are ruled out.
    selectors: Vec<u32>,
    selected_columns: usize,
    selecting_rows: usize,
    /// Rows that still select an entry which was listed as emptied.
    stale_rows: usize,
    nonzero_rows: usize,
    must_be_total: bool,
    tally: Option<Tally<'a>>,
    total: Number,
    terms: u64,
    kind: Kind,
}

impl<'a> Replay<'a> {
    fn start(
        matrix: &'a Matrix,
        scale: &'a Number,
        rule: Rule,
        tally: bool,
        meter: &'a Meter,
    ) -> Result<Self> {
        Ok(Self {
            matrix,
            scale,
            rule,
            meter,
            residuals: matrix.values.clone(),
            rows: matrix.spans().map(|span| Row { remaining: span.len(), ..Row::default() }).collect(),
            selectors: vec![0; if matrix.has_zero_row() { 0 } else { matrix.states as usize }],
            selected_columns: 0,
            selecting_rows: 0,
            stale_rows: 0,
            nonzero_rows: matrix.rows.len(),
            must_be_total: rule == Rule::Short && has_equal_row_sums(matrix, meter)?,
            tally: tally.then(|| Tally::start(matrix, scale, meter)).transpose()?,
            total: Number::ZERO,
            terms: 0,
            kind: Kind::Permutation,
        })
    }

    fn apply(&mut self, batch: &Batch) -> Result {
        for &part in &batch.parts {
            match part {
                Part::Begin => self.terms += 1,
                Part::Select { row, column } => self.select(row, column)?,
                Part::Subtract { coefficient, empties } => {
                    self.confirm_map()?;
                    self.follow_rule(empties)?;
                    self.subtract(&batch.coefficients[coefficient])?;
                }
                Part::Emptied(position) => self.confirm_emptied(position)?,
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn select(&mut self, row: u32, column: Option<u32>) -> Result {
        let slot = self.matrix.slot(row);
        let last = slot.and_then(|slot| self.rows[slot].selected);
        require(last != column, || Fault::RepeatedSelection { row })?;
        if let Some((slot, last)) = slot.zip(last) {
            self.leave(slot, (row, last))?;
            require(!self.is_ordered() || self.rows[slot].listed, || Fault::LeftTooEarly { row })?;
        }
        let Some(column) = column else { return Ok(()) };
        let found = slot.zip(self.matrix.find((row, column)));
        let Some((slot, entry)) = found.filter(|&(_, entry)| !self.residuals[entry].is_zero()) else {
            return Err(Fault::EmptySelected.at(Place::Entry((row, column))));
        };
        if self.is_ordered()
            && let Some(last) = last
        {
            self.confirm_order(((row, last), &self.rows[slot].had), ((row, column), &self.residuals[entry]))?;
        }
        let state = &mut self.rows[slot];
        (state.selected, state.entry, state.listed) = (Some(column), entry, false);
        self.meter.set_sum(&mut state.runs_out, &self.total, &self.residuals[entry])?;
        state.had = std::mem::take(&mut self.residuals[entry]);
        self.selecting_rows += 1;
        if let Some(selectors) = self.selectors.get_mut(column as usize) {
            self.selected_columns += usize::from(*selectors == 0);
            *selectors += 1;
        }
        self.tally.iter_mut().for_each(|tally| tally.add((row, column)));
        Ok(())
    }

    /// Makes a row select nothing in place of this entry.
    #[inline(always)]
    fn leave(&mut self, slot: usize, position: Position) -> Result {
        let state = &mut self.rows[slot];
        state.selected = None;
        self.selecting_rows -= 1;
        if let Some(selectors) = self.selectors.get_mut(position.1 as usize) {
            *selectors -= 1;
            self.selected_columns -= usize::from(*selectors == 0);
        }
        self.tally.iter_mut().for_each(|tally| tally.remove(position));
        if state.listed {
            self.stale_rows -= 1;
            return Ok(());
        }
        let residual = &mut self.residuals[state.entry];
        self.meter.set_difference(residual, &state.runs_out, &self.total)?;
        require(residual.is_positive(), || self.misjudged(slot, position))
    }

    #[inline(always)]
    fn subtract(&mut self, coefficient: &Number) -> Result {
        self.meter.increase(&mut self.total, coefficient)?;
        self.tally.iter_mut().try_for_each(|tally| tally.term(self.terms, coefficient))
    }

    /// After a step's changes some row selects an entry, and none selects one that was emptied.
    #[inline(always)]
    fn confirm_map(&mut self) -> Result {
        require(self.selecting_rows != 0, || Fault::NothingSelected)?;
        if self.stale_rows != 0 {
            for (&row, state) in self.matrix.rows.iter().zip(&self.rows) {
                let Some(column) = state.selected else { continue };
                require(!state.listed, || Fault::EmptyStaysSelected.at(Place::Entry((row, column))))?;
            }
        }
        self.kind =
            self.kind.with_map(self.selecting_rows, self.selected_columns, self.matrix.states as usize);
        if self.kind != Kind::Permutation {
            self.selectors.clear();
        }
        Ok(())
    }

    /// Whether the rule fixes the order in which a row takes its entries.
    fn is_ordered(&self) -> bool {
        matches!(self.rule, Rule::Paper | Rule::Monotone)
    }

    /// Under an ordered rule a row empties each entry before the next, and in the end all of them. So it has
    /// followed the rule exactly if each entry comes after the last in the rule's order.
    #[inline(always)]
    fn confirm_order(&self, last: (Position, &Number), next: (Position, &Number)) -> Result {
        let by_value = self.rule == Rule::Paper;
        let order = if by_value { self.meter.compare(last.1, next.1)? } else { Ordering::Equal };
        require(order.then(last.0.cmp(&next.0)).is_lt(), move || {
            let [last, next] = [last, next].map(|(position, had)| (position, had.clone()));
            Fault::OutOfOrder { by_value, last, next, scale: self.scale.clone() }
        })
    }

    #[inline(always)]
    fn follow_rule(&self, empties: bool) -> Result {
        if self.is_ordered() && self.selecting_rows < self.nonzero_rows {
            for (&row, state) in self.matrix.rows.iter().zip(&self.rows) {
                require(state.selected.is_some() || state.remaining == 0, || Fault::IdleRow { row })?;
            }
        }
        if self.rule == Rule::Birkhoff {
            require(self.kind == Kind::Permutation, || Fault::NoPermutation)?;
        }
        if self.rule == Rule::Short {
            let nonzeros = self.residuals.len();
            require(self.terms <= nonzeros as u64, || Fault::TooManySteps { nonzeros })?;
            require(!self.must_be_total || self.kind != Kind::Semideterministic, || Fault::NotTotal)?;
        }
        require(empties || matches!(self.rule, Rule::Short | Rule::Given), || Fault::NothingEmptied)
    }

    #[inline(always)]
    fn confirm_emptied(&mut self, position @ (row, column): Position) -> Result {
        let Some(slot) = self.matrix.slot(row).filter(|&slot| self.rows[slot].selected == Some(column))
        else {
            return Err(Fault::ListedUnselected.at(Place::Entry(position)));
        };
        require(self.meter.equal(&self.rows[slot].runs_out, &self.total)?, || {
            self.misjudged(slot, position)
        })?;
        let state = &mut self.rows[slot];
        state.listed = true;
        state.remaining -= 1;
        self.stale_rows += 1;
        self.nonzero_rows -= usize::from(state.remaining == 0);
        Ok(())
    }

    /// After the last step the residual is zero.
    fn confirm_sum(&mut self) -> Result {
        for (slot, &row) in self.matrix.rows.iter().enumerate() {
            self.rows[slot].selected.map_or(Ok(()), |column| self.leave(slot, (row, column)))?;
        }
        for ((position, _), residual) in self.matrix.entries().zip(&self.residuals) {
            require(residual.is_zero(), || {
                Fault::ResidualLeft { residual: residual.clone(), scale: self.scale.clone() }
                    .at(Place::Entry(position))
            })?;
        }
        Ok(())
    }

    #[cold]
    fn misjudged(&self, slot: usize, position: Position) -> Stop {
        let Row { had, runs_out, .. } = &self.rows[slot];
        let [had, runs_out, total, scale] = [had, runs_out, &self.total, self.scale].map(Number::clone);
        Fault::Misjudged { had, runs_out, total, scale }.at(Place::Entry(position))
    }

    /// Only for speed: touches the memory that the parts will need, in loops whose loads do not wait for each
    /// other.
    fn prefetch(&self, parts: &[Part]) {
        let (matrix, mut wanted) = (self.matrix, Vec::with_capacity(parts.len()));
        for part in parts {
            if let Part::Select { row, column: Some(column) } = *part {
                wanted.extend(matrix.slot(row).map(|slot| (slot, column)));
            }
        }
        if self.rows.len() > CACHED_ROWS {
            for &(slot, _) in &wanted {
                black_box(self.rows[slot].remaining ^ matrix.span(slot).end);
            }
            for span in wanted.iter().map(|&(slot, _)| matrix.span(slot)) {
                black_box(matrix.columns[span.start] ^ matrix.columns[span.end - 1]);
            }
        }
        let entries: Vec<_> =
            wanted.into_iter().filter_map(|(slot, column)| matrix.entry(matrix.span(slot), column)).collect();
        for entry in entries {
            black_box(matches!(self.residuals[entry], Number::Big(_)));
        }
    }
}
