//! Confirms that a decomposition has the input's rows and columns, by number and by name.

use std::collections::BTreeSet;

use crate::advice::{Advice, advice, setting};
use crate::check::flaw::{Result, ensure, flaw};
use crate::check::input::{confirm_shape, confirm_states};
use crate::check::shape::{Names, Size};
use crate::error::Error;
use crate::phrase::{list, quote};
use crate::read::Input;
use crate::read::claims::{Claim, Naming};
use crate::read::tokens::literal;

/// `tables` has the index of each of the input's tables that the claim is about.
pub(super) fn confirm(claim: &Claim, (input, tables): (&Input, &[usize]), notes: &mut Vec<Advice>) -> Result {
    let theirs = Names::of(input);
    let (rows, columns) = (claim.states.unwrap_or(input.states), claim.columns.unwrap_or(input.columns));
    // A header of 1 to n names nothing, unless the input uses those numbers for other rows.
    let header: Option<Vec<String>> = (claim.naming == Naming::Numbered && are_misleading(theirs.rows))
        .then(|| (1..=rows).map(|number| number.to_string()).collect());
    let row_names = claim.state_names.as_deref().or(header.as_deref());
    if !input.rectangular {
        confirm_states(rows, row_names, input)?;
    }
    // Read as a square, the input would have had its columns put in the order of its rows.
    let reordered = theirs.rows != theirs.columns && is_reordering(theirs);
    let states = row_names.filter(|&names| match theirs.rows {
        // Read as a square, its rows would have had the names of its columns.
        [] => {
            rows == columns
                && (claim.naming == Naming::States || is_reordering(Names { rows: names, ..theirs }))
        }
        _ => reordered && claim.naming == Naming::States,
    });
    let column_names = claim.column_names.as_deref().or(states);
    let narrow = |count| u32::try_from(count).unwrap_or(u32::MAX);
    let names = Names { rows: row_names.unwrap_or_default(), columns: column_names.unwrap_or_default() };
    confirm_shape(Size { rows: narrow(rows), columns: narrow(columns) }, names, input)?;
    ensure(
        claim.reach <= columns,
        flaw!(
            BAD_TARGET,
            "the target {} is no column: the input has {columns}, which the file counts from {}",
            claim.reach - 1 + claim.base.unwrap_or(0) as usize,
            claim.base.unwrap_or(0)
        ),
    )?;
    let knows_columns = column_names.is_some() || (row_names.is_some() && theirs.rows == theirs.columns);
    let unnamed = Names {
        rows: if row_names.is_some() { &[] } else { theirs.rows },
        columns: if knows_columns { &[] } else { theirs.columns },
    };
    confirm_order(unnamed, (input, tables), notes)?;
    if !knows_columns && reordered {
        notes.push(
            "the input's columns have its rows' names in another order, and are taken as they stand".into(),
        );
    } else if !knows_columns && claim.reach > 0 && are_misleading(theirs.columns) {
        notes.push(
            "the input's columns are named by numbers, but targets are read as places, not as names".into(),
        );
    }
    Ok(())
}

/// `unnamed` has the input's names for the sides that the claim does not name. Their order is then taken on trust,
/// so it must be the one that the user sees in the file, or be shown.
fn confirm_order(unnamed: Names, (input, tables): (&Input, &[usize]), notes: &mut Vec<Advice>) -> Result {
    let moved = tables.iter().map(|&index| &input.tables[index]).find(|table| table.reordered);
    let sides = match input.rectangular {
        true => vec![("rows", unnamed.rows), ("columns", unnamed.columns)],
        false => vec![("states", unnamed.rows)],
    };
    for (side, names) in sides.into_iter().filter(|(_, names)| !names.is_empty()) {
        if let Some(table) = moved.filter(|_| tables.len() < input.tables.len()) {
            let cause = advice!(
                "the decomposition of {} does not name its {}, and the input has them in two orders; \
                 list them under the key {}, or check it against that matrix alone with {}",
                quote(&table.name),
                side,
                quote(side),
                setting("select")
            );
            return Err(Error::new("ambiguous", cause).into());
        }
        if moved.is_some() || (input.tables.iter().any(|table| table.listed) && !are_sorted(names)) {
            let order = list(names.iter().map(String::as_str));
            notes.push(format!("it does not name its {side}, which are taken in the order {order}").into());
        }
    }
    Ok(())
}

/// Whether names rise as people sort them, with r2 before r10.
fn are_sorted(names: &[String]) -> bool {
    names.iter().is_sorted_by_key(|name| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        (stem, literal::count(&name[stem.len()..]))
    })
}

/// Whether some name is the number of another place. A plain count from 0 leaves no doubt about the order.
fn are_misleading(names: &[String]) -> bool {
    let numbers = || names.iter().map(|name| literal::count(name)).zip(0_u64..);
    let names_another = |(number, index): (Option<u64>, u64)| {
        number.is_some_and(|number| (1..=names.len() as u64).contains(&number) && number != index + 1)
    };
    numbers().any(names_another) && !numbers().all(|(number, index)| number == Some(index))
}

fn is_reordering(names: Names) -> bool {
    names.rows.iter().collect::<BTreeSet<_>>() == names.columns.iter().collect()
}
