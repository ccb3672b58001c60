//! The fraction that a rounded number most likely stands for.

use crate::automaton::{Budget, Rational};
use crate::error::Error;

/// The nonnegative fraction with the smallest denominator within `radius` of a positive value.
pub(super) fn simplest(value: &Rational, radius: &Rational, budget: &Budget) -> Result<Rational, Error> {
    let (mut low, mut high) = ((value - radius).max(Rational::ZERO), value + radius);
    if low <= Rational::ONE && Rational::ONE <= high && value + value >= Rational::ONE {
        return Ok(Rational::ONE);
    }
    // The last two convergents of the continued fraction that both ends share.
    let (mut top, mut bottom) = ([Rational::ZERO, Rational::ONE], [Rational::ONE, Rational::ZERO]);
    loop {
        let last = low.ceiling() <= high;
        let digit = if last { low.ceiling() } else { low.floor() };
        top = [top[1].clone(), &(&digit * &top[1]) + &top[0]];
        bottom = [bottom[1].clone(), &(&digit * &bottom[1]) + &bottom[0]];
        if last {
            return Ok(top[1].over(&bottom[1]));
        }
        (low, high) = (Rational::ONE.over(&(&high - &digit)), Rational::ONE.over(&(&low - &digit)));
        budget.admit(&low)?;
    }
}

/// The simplest fractions near a line's values, if they sum to 1.
pub(super) fn snapped(
    line: &[Rational],
    radius: &Rational,
    budget: &Budget,
) -> Result<Option<Vec<Rational>>, Error> {
    let (mut fractions, mut sum) = (Vec::new(), Rational::ZERO);
    for value in line {
        fractions.push(simplest(value, radius, budget)?);
        sum += &fractions[fractions.len() - 1];
        // Unrelated denominators: these are not the fractions that were meant.
        if sum.denominator().bits() > 64 + radius.bits() {
            return Ok(None);
        }
    }
    Ok((sum == Rational::ONE).then_some(fractions))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trying_each_denominator_in_turn() {
        for (value, radius) in (1..400).flat_map(|value| [1, 7, 40].map(|radius| (value, radius))) {
            let (value, radius) = (Rational::ratio(value, 400), Rational::ratio(radius, 4000));
            let fits = |bottom: &i64| {
                (0..=*bottom).any(|top| (&Rational::ratio(top, *bottom) - &value).abs() <= radius)
            };
            let found = simplest(&value, &radius, &Budget::default()).unwrap();
            assert!((&found - &value).abs() <= radius);
            assert_eq!(Some(found.denominator()), (1..=400).find(fits).map(Rational::from));
        }
    }
}
