//! What the person who verifies asks for.

use super::flaw::{Result, Stop, code, ensure};
use super::meter::Meter;
use super::number::Number;
use super::{Class, Flaw, Kind, Outcome, SymbolVerdict, Verdict, show};
use crate::error::Error;
use crate::limits::Limits;
use crate::read::tokens::literal;

/// The choices of the person who verifies. The default accepts exact decompositions of any length and kind.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Demands {
    /// The most by which an entry may be off, in any spelling of a number, such as `1e-9`.
    pub tolerance: Option<String>,
    /// What every symbol's terms must meet, beyond being right.
    pub require: Vec<Requirement>,
    /// The limits past which a file is refused.
    pub limits: Limits,
    /// Without a tolerance, accept a repaired certificate however far it deviates.
    pub(crate) any_deviation: bool,
}

/// Something that a right decomposition may still lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Requirement {
    /// The maps are permutations, and there are at most n² − 2n + 2 of them.
    MarcusRee,
    /// The checker has established that no decomposition of the same kind is shorter.
    Optimal,
    /// The maps are permutations.
    Permutation,
    /// The maps are total.
    Deterministic,
}

impl Demands {
    pub(super) fn tolerance(&self, meter: &Meter) -> Result<Number, Error> {
        let Some(spelled) = &self.tolerance else { return Ok(Number::ZERO) };
        let literal = literal::normalise(spelled, &self.limits).map_err(|error| error.at("the tolerance"))?;
        if literal.starts_with('-') {
            return Err(Error::new("bad_option", format!("the tolerance {literal} is negative")));
        }
        meter.literal(&literal).or_else(|stop| Err(Error::new("limit", stop.settle()?.message)))
    }

    /// The verdict on a decomposition that is right to within the tolerance.
    pub(super) fn judge(
        &self,
        states: u32,
        class: Class,
        deviation: &Number,
        symbols: Vec<SymbolVerdict>,
        meter: &Meter,
    ) -> Result<Verdict> {
        let mut errors: Vec<Flaw> = Vec::new();
        for requirement in &self.require {
            if let Err(stop) = symbols.iter().try_for_each(|symbol| requirement.confirm(symbol)) {
                let flaw = stop.settle()?;
                if !errors.contains(&flaw) {
                    errors.push(flaw);
                }
            }
        }
        let outcome = match (errors.is_empty(), deviation.is_zero()) {
            (false, _) => Outcome::Invalid,
            (true, true) => Outcome::Valid,
            (true, false) => Outcome::ValidWithinTolerance,
        };
        let deviation = Some(meter.reduce(deviation)?.ratio().to_string());
        let (class, states) = (Some(class), Some(states.into()));
        Ok(Verdict {
            id: None,
            outcome,
            class,
            states,
            deviation,
            symbols,
            errors,
            notes: Vec::new(),
            advice: Vec::new(),
        })
    }
}

impl Requirement {
    fn confirm(self, symbol: &SymbolVerdict) -> Result {
        let SymbolVerdict { terms, kind, marcus_ree, lower_bound, optimal, .. } = *symbol;
        let (met, code) = match self {
            Self::Permutation => (kind == Kind::Permutation, code::UNMET_PERMUTATION),
            Self::Deterministic => (kind != Kind::Semideterministic, code::UNMET_DETERMINISTIC),
            Self::MarcusRee => (marcus_ree.is_some_and(|known| known.holds), code::UNMET_MARCUS_REE),
            Self::Optimal => (optimal, code::UNMET_OPTIMAL),
        };
        let cause = || match (self, marcus_ree, lower_bound) {
            (Self::Permutation, ..) => format!("its maps are {kind}, not all permutations"),
            (Self::Deterministic, ..) => "not all of its maps are total".into(),
            (Self::MarcusRee, Some(known), _) => {
                format!("its {terms} terms exceed the Marcus–Ree bound of {}", known.bound)
            }
            (Self::MarcusRee, None, _) => {
                format!("its maps are {kind}, and the Marcus–Ree bound is for permutations")
            }
            (Self::Optimal, _, Some(bound)) => {
                format!("its {terms} terms are not proved optimal: the lower bound is {bound}")
            }
            (Self::Optimal, _, None) => format!(
                "its {terms} terms are not proved optimal: a sum that is not exact has no lower bound"
            ),
        };
        ensure(met, || {
            Ok(Stop::flaw(code, format!("the sum is right, but {}", cause())).at(show::symbol(&symbol.name)))
        })
    }
}
