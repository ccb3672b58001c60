//! Mutations that cover their tracks: the terms change, and the `empties` and the summaries follow.

use num_rational::BigRational;
use num_traits::Zero;

use crate::model::{Block, Certificate, Line, RULES, whole, zero_matrix};
use crate::oracle::{restate, sum_of};
use crate::rng::Rng;

/// One random forgery. It may well be a true certificate.
pub fn forgery(base: &Certificate, rng: &mut Rng) -> Certificate {
    let mut forged = base.clone();
    let chosen = rng.below(forged.blocks.len());
    let block = &mut forged.blocks[chosen];
    match rng.below(8) {
        0 => change_shape(&mut forged, chosen, rng),
        1 => change_repair(block, rng),
        2 => block.scale *= whole(2 + rng.below(2)) * whole(1 << 16).pow(rng.pick(&[0, 2, 4])),
        _ if block.steps.is_empty() => {}
        _ => {
            change_terms(block, rng);
            if rng.below(3) == 0 {
                block.matrix = sum_of(&block.steps, base.states);
            }
        }
    }
    // Another rule, or no bound, leaves fewer checks to catch the forgery.
    if rng.below(2) == 0 {
        forged.rule = rng.pick(&RULES).into();
        forged.blocks.iter_mut().for_each(|block| block.bound = None);
    }
    restate(&mut forged);
    forged
}

/// The certificate with a random `bound` record, of a plausible value.
pub fn with_bound(base: &Certificate, rng: &mut Rng) -> Certificate {
    let mut forged = base.clone();
    let block = &mut forged.blocks[rng.below(base.blocks.len())];
    let lines = [(); 2].map(|()| rng.pick(&Line::all(base.states)));
    let [p, q] = lines.map(|line| line.nonzeros(&block.matrix).len());
    block.bound = Some((p.max(q) + rng.below(p.min(q) + 1), lines));
    forged
}

fn change_terms(block: &mut Block, rng: &mut Rng) {
    let n = block.matrix.len();
    let steps = &mut block.steps;
    let (a, b, row) = (rng.below(steps.len()), rng.below(steps.len()), rng.below(n));
    let amount = whole(1 << 16).pow(rng.pick(&[0, 0, 2, 4])) / &block.scale;
    match rng.below(10) {
        0 => steps.swap(a, b),
        1 => drop(steps.remove(a)),
        2 => steps[a].coefficient += amount,
        3 => steps[a].map[row] = Some(rng.below(n + 1)).filter(|&target| target < n),
        4 => {
            steps[a].coefficient += &amount;
            steps[b].coefficient -= &amount;
        }
        5 => (steps[a].map[row], steps[b].map[row]) = (steps[b].map[row], steps[a].map[row]),
        // One term becomes two: in halves, with a part too large or of 0, or with a row on its own.
        6 => {
            steps[a].coefficient /= whole(2);
            steps.insert(b, steps[a].clone());
        }
        7 => {
            let mut part = steps[a].clone();
            part.coefficient = rng.pick(&[amount, BigRational::zero()]);
            steps[a].coefficient -= &part.coefficient;
            steps.insert(b, part);
        }
        8 => {
            let mut part = steps[a].clone();
            part.map.fill(None);
            part.map[row] = steps[a].map[row].take();
            steps.insert(b, part);
        }
        _ => rng.shuffle(steps),
    }
}

fn change_repair(block: &mut Block, rng: &mut Rng) {
    let n = block.matrix.len();
    let mut original = rng.pick(&[block.input(), &block.matrix]).clone();
    let entry = &mut original[rng.below(n)][rng.below(n)];
    match rng.below(4) {
        0 => *entry = BigRational::zero(),
        1 => *entry = -&*entry,
        // To either side of the tolerance of the noisy inputs, and exactly onto it.
        _ => *entry += (whole(rng.below(5)) - whole(2)) / whole(rng.pick(&[1999, 2000])),
    }
    block.original = Some(original);
}

fn change_shape(forged: &mut Certificate, chosen: usize, rng: &mut Rng) {
    match rng.below(5) {
        0 => drop(forged.blocks.remove(chosen)),
        1 => forged.blocks.reverse(),
        2 => forged.names.clear(),
        3 => {
            let name = rng.pick(&["x0", "extra"]).into();
            forged.blocks.push(Block { name, ..forged.blocks[chosen].clone() });
        }
        _ => {
            forged.states += 1;
            for block in &mut forged.blocks {
                block.steps.iter_mut().for_each(|step| step.map.push(None));
                for matrix in block.original.iter_mut().chain([&mut block.matrix]) {
                    matrix.iter_mut().for_each(|row| row.push(BigRational::zero()));
                    matrix.extend(zero_matrix(forged.states).pop());
                }
            }
        }
    }
}
