//! What the person who verifies asks for.

use super::flaw::{Flaw, Result, Stop, code, ensure};
use super::kinds::{Class, Kind, Outcome};
use super::meter::Meter;
use super::number::Number;
use super::shape::Size;
use super::show;
use super::verdict::{SymbolVerdict, Verdict};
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
    /// The weights add up to 1, and in every term each row and each column has the floor or the ceiling of
    /// its sum.
    Lottery,
    /// No term uses a row or a column twice, and the weights add up to the largest line sum.
    Schedule,
}

impl Demands {
    /// Whether a lottery or a schedule is required, so that the terms must be tallied.
    pub(crate) fn need_tally(&self) -> bool {
        self.require.iter().any(|required| matches!(required, Requirement::Lottery | Requirement::Schedule))
    }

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
        size: impl Into<Size>,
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
        let size = size.into();
        Ok(Verdict {
            id: None,
            outcome,
            class: Some(class),
            states: Some(size.rows.into()),
            columns: Some(size.columns.into()),
            deviation,
            symbols,
            errors,
            notes: Vec::new(),
            advice: Vec::new(),
            rectangular: self.need_tally(),
        })
    }
}

impl Requirement {
    fn confirm(self, symbol: &SymbolVerdict) -> Result {
        let SymbolVerdict { terms, kind, marcus_ree, lower_bound, optimal, .. } = *symbol;
        let (met, code) = match self {
            Self::Permutation => (kind == Kind::Permutation, code::UNMET_PERMUTATION),
            Self::Deterministic => {
                (matches!(kind, Kind::Permutation | Kind::Deterministic), code::UNMET_DETERMINISTIC)
            }
            Self::MarcusRee => (marcus_ree.is_some_and(|known| known.holds), code::UNMET_MARCUS_REE),
            Self::Optimal => (optimal, code::UNMET_OPTIMAL),
            Self::Lottery => (symbol.lottery, code::UNMET_LOTTERY),
            Self::Schedule => (symbol.schedule, code::UNMET_SCHEDULE),
        };
        let why = |known: &Option<String>| known.clone().unwrap_or_else(|| "it was not established".into());
        let cause = || match (self, marcus_ree, lower_bound) {
            (Self::Lottery, ..) => format!("it is no lottery: {}", why(&symbol.why_no_lottery)),
            (Self::Schedule, ..) => format!("it is no schedule: {}", why(&symbol.why_no_schedule)),
            _ if kind == Kind::Relation => "its terms are not all maps: one has two entries in a row".into(),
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
