//! Changes to the terms, the rule or the shape, after which every summary is rewritten to match.

use num_traits::{One, Zero};

use super::model::{Block, Certificate, RULES, Term};
use super::oracle::{restate, sum_of};
use crate::model::whole;
use crate::rng::Rng;

pub fn forgery(base: &Certificate, rng: &mut Rng) -> Certificate {
    let mut forged = base.clone();
    let side = rng.below(2);
    match rng.below(12) {
        0 => forged.rule = rng.pick(&RULES).into(),
        1 => {
            (forged.size[side], forged.names[side]) = (forged.size[side] + 1, Vec::new());
            for block in &mut forged.blocks {
                (block.matrix, block.original) = (sum_of(&block.terms, forged.size), None);
            }
        }
        _ => {}
    }
    let (size, index) = (forged.size, rng.below(forged.blocks.len()));
    let block = &mut forged.blocks[index];
    (0..rng.below(3)).for_each(|_| change_terms(&mut block.terms, size, rng));
    // Mostly the matrix follows its terms, so that only the rule can fail.
    if rng.below(4) != 0 {
        block.matrix = sum_of(&block.terms, size);
        block.original.take_if(|_| rng.below(2) == 0);
    }
    if rng.below(8) == 0 {
        change_original(block, size, rng);
    }
    restate(&mut forged);
    forged
}

fn change_terms(terms: &mut Vec<Term>, [rows, columns]: [usize; 2], rng: &mut Rng) {
    let entry = (rng.below(rows), rng.below(columns));
    if terms.is_empty() {
        return terms.push(Term {
            coefficient: One::one(),
            entries: [entry].into_iter().take(rng.below(2)).collect(),
        });
    }
    let (first, second) = (rng.below(terms.len()), rng.below(terms.len()));
    let part = &terms[first].coefficient / whole(rng.pick(&[2, 3, usize::MAX]));
    match rng.below(8) {
        0 => drop(terms.remove(first)),
        1 => terms.swap(first, second),
        2 => terms[first].coefficient += part,
        3 => terms.push(Term { coefficient: part, entries: [].into() }),
        4 => {
            terms[first].coefficient -= &part;
            terms[second].coefficient += part;
        }
        // The sum stays the same, but an entry moves from a part of one term to a part of another.
        5 if first != second => {
            let part = part.min(&terms[second].coefficient / whole(2));
            for index in [first, second] {
                terms[index].coefficient -= &part;
                terms.push(Term { coefficient: part.clone(), entries: terms[index].entries.clone() });
                terms.last_mut().unwrap().toggle(entry);
            }
        }
        _ => terms[first].toggle(entry),
    }
}

fn change_original(block: &mut Block, [rows, columns]: [usize; 2], rng: &mut Rng) {
    let mut original = block.input().clone();
    original[rng.below(rows)][rng.below(columns)] +=
        (whole(rng.below(5)) - whole(2)) / whole(rng.pick(&[1, 1000]));
    // A zero original has no records.
    block.original = original.iter().flatten().any(|entry| !entry.is_zero()).then_some(original);
}
