//! What can be found wrong with a decomposition without any input, before it is multiplied out.

use super::gap::{Gap, beyond};
use super::keys::{Keys, note_on_deviation};
use super::sum::Adder;
use super::terms;
use crate::advice::Advice;
use crate::check::flaw::{Result, Stop, code};
use crate::check::input::values;
use crate::check::matrix::Matrix;
use crate::check::meter::Meter;
use crate::check::shape::Size;
use crate::check::{Demands, show};
use crate::read::claims::{Claim, Shape};

/// Letters may be any matrices here, unless the form calls them permutations.
pub(super) fn screen(claim: &Claim, demands: &Demands, notes: &mut Vec<Advice>) -> Result {
    let meter = &Meter::new(demands.limits);
    let tolerance = &demands.tolerance(meter)?;
    notes.extend(note_on_deviation(claim).into_iter().chain(claim.note_on_base(claim.columns.unwrap_or(0))));
    for (index, letter) in claim.letters.iter().enumerate() {
        if let Shape::Relation(..) = letter.shape {
            let cause = "it is no map: a row has several targets; to multiply it out, write it as a matrix";
            return Err(Stop::flaw(code::NOT_A_MAP, cause).at(letter.place(index)));
        }
    }
    for symbol in &claim.symbols {
        let placed = |stop: Stop| symbol.name.iter().fold(stop, |stop, name| stop.at(show::symbol(name)));
        for (number, term) in (1..).zip(&symbol.terms) {
            terms::weight(term, number, meter).map_err(placed)?;
        }
    }
    let mut keys = Keys { tolerance, meter, notes };
    keys.confirm_scale(claim)?;
    let has_matrix = claim.carried.is_some() || claim.symbols.iter().any(|symbol| symbol.stated.is_some());
    let Some((rows, columns)) = claim.states.zip(claim.columns) else { return Ok(()) };
    let [rows, columns] = [rows, columns].map(|count| u32::try_from(count).unwrap_or(u32::MAX));
    let size = Size { rows, columns };
    let letters = match terms::letters(claim, size, true, meter) {
        Err(stop) if claim.says_permutations => return Err(stop),
        _ if !has_matrix => return Ok(()),
        Ok(letters) => letters,
        Err(_) => {
            keys.notes
                .push("the matrix beside the terms is not checked, because its letters are not 0/1".into());
            return Ok(());
        }
    };
    let mut adder = Adder::new(size);
    for symbol in &claim.symbols {
        let name = symbol.name.as_ref().or(claim.id.as_ref()).map_or("1", String::as_str);
        let sum = adder.sum(&terms::positive(&symbol.terms, &letters, size, meter)?, meter)?;
        if let Some(rows) = &symbol.stated {
            keys.confirm_stated((name, rows), ("they add up to", &sum), false)?;
        }
        // Multiplying out is how one sees what a false QOBLIB entry adds up to, so this is only a note.
        if let Some(carried) = &claim.carried {
            let wanted = Matrix::collect(size, values(carried, &carried.tables[0], meter))?;
            if let Some(gap) = beyond(Gap::between(&sum, &wanted, meter)?, tolerance, meter)? {
                keys.notes.push(
                    gap.describe(name, ["the terms add up to", "the entry's matrix has"], meter)?.into(),
                );
            }
        }
    }
    Ok(())
}
