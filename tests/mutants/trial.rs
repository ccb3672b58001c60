//! Puts mutants to the checkers and the oracle, and counts what becomes of them.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};

use num_rational::BigRational;
use num_traits::Zero;

use crate::checkers::{Answer, Second, first};
use crate::edits::{Edit, edits};
use crate::minimum::Search;
use crate::rng::Rng;
use crate::subject::Subject;

#[derive(Default)]
pub struct Count {
    pub rejected: usize,
    pub refused: usize,
    pub accepted: usize,
}

#[derive(Default)]
pub struct Trial {
    second: Option<Second>,
    seen: HashSet<u64>,
    search: Search,
    bases: usize,
    pub mutations: BTreeMap<&'static str, Count>,
    pub fields: BTreeMap<String, Count>,
    pub codes: BTreeMap<String, usize>,
    reasons: BTreeMap<&'static str, usize>,
    pub failures: Vec<String>,
}

impl Trial {
    pub fn against(second: Second) -> Self {
        Self { second: Some(second), ..Self::default() }
    }

    pub fn mutants(&self) -> usize {
        self.mutations.values().map(|count| count.rejected + count.refused + count.accepted).sum()
    }

    /// Tries one in `sample` of the base's mutants, and none that it has tried before.
    pub fn run(&mut self, base: &impl Subject, sample: usize) {
        self.bases += 1;
        let rng = &mut Rng::new(self.bases);
        let mut mutants = edits(base.text(), rng);
        mutants.retain(|_| rng.below(sample) == 0);
        let forgeries = base.forgeries(sample, rng).into_iter();
        mutants.extend(forgeries.map(|(mutation, text)| Edit { mutation, field: None, bytes: text.into() }));
        self.seen.insert(fingerprint(base.text().as_bytes()));
        mutants.retain(|mutant| self.seen.insert(fingerprint(&mutant.bytes)));

        if let Some(second) = &self.second {
            second.ask(base.text().as_bytes(), base.tolerance());
            mutants.iter().for_each(|mutant| second.ask(&mutant.bytes, base.tolerance()));
        }
        let (answer, _) = first(base.text().as_bytes(), base.tolerance(), Some(base.input()));
        let truth =
            base.truth(base.text().as_bytes(), &mut self.search).map(|truth| Answer::Valid(truth.result));
        assert_eq!(Ok(&answer), truth.as_ref(), "{}", base.text());
        assert_eq!(self.compare(&answer), Ok(()), "{}", base.text());
        for mutant in &mutants {
            if let Err(failure) = self.judge(base, mutant) {
                let text = String::from_utf8_lossy(&mutant.bytes);
                self.failures.push(format!("{}: {failure}\n{text:?}", mutant.mutation));
            }
        }
    }

    fn compare(&mut self, answer: &Answer) -> Result<(), String> {
        match self.second.as_mut().map(Second::answer) {
            Some(other) if other != *answer => Err(format!("semidet says {answer:?}, check.py {other:?}")),
            _ => Ok(()),
        }
    }

    fn judge(&mut self, base: &impl Subject, mutant: &Edit) -> Result<(), String> {
        let (answer, code) = first(&mutant.bytes, base.tolerance(), None);
        let field = mutant.field.clone().map(|field| self.fields.entry(field).or_default());
        for count in field.into_iter().chain([self.mutations.entry(mutant.mutation).or_default()]) {
            match answer {
                Answer::Valid(_) => count.accepted += 1,
                Answer::Invalid => count.rejected += 1,
                Answer::Refused => count.refused += 1,
            }
        }
        self.compare(&answer)?;
        if let Some(code) = code {
            *self.codes.entry(code).or_default() += 1;
            // A forgery is spelled as the oracle's writer spells, so the oracle must reject it too.
            let wronged = mutant.mutation == "forge" && base.truth(&mutant.bytes, &mut self.search).is_ok();
            return if wronged { Err("rejected, but it is true".into()) } else { Ok(()) };
        }

        let truth =
            base.truth(&mutant.bytes, &mut self.search).map_err(|why| format!("accepted, but {why}"))?;
        if answer != Answer::Valid(truth.result.clone()) {
            return Err(format!("semidet says {answer:?}, the oracle {}", truth.result));
        }
        *self.reasons.entry(truth.difference).or_default() += 1;

        // Only the input can show that a name or an original is wrong, and only the user sets a tolerance.
        let (compared, _) = first(&mutant.bytes, base.tolerance(), Some(base.input()));
        if compared != if truth.same_input { answer } else { Answer::Invalid } {
            return Err(format!("against the base's input, semidet says {compared:?}"));
        }
        if truth.repaired && first(&mutant.bytes, &BigRational::zero(), None).0 != Answer::Invalid {
            return Err("a repair passes without a tolerance".into());
        }
        Ok(())
    }
}

fn fingerprint(bytes: &[u8]) -> u64 {
    let mut hasher = DefaultHasher::new();
    bytes.hash(&mut hasher);
    hasher.finish()
}

impl fmt::Display for Trial {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            f,
            "{} mutants of {} certificates, {} failures",
            self.mutants(),
            self.bases,
            self.failures.len()
        )?;
        writeln!(f, "\n invalid  refused accepted")?;
        let fields = self.fields.iter().filter(|(_, count)| count.accepted > 0);
        let fields = fields.map(|(field, count)| (format!("  the field `{field}`"), count));
        for (name, count) in
            self.mutations.iter().map(|(name, count)| (name.to_string(), count)).chain(fields)
        {
            writeln!(f, "{:8} {:8} {:8}  {name}", count.rejected, count.refused, count.accepted)?;
        }
        writeln!(f, "\nWhy the accepted ones are true")?;
        self.reasons.iter().try_for_each(|(reason, count)| writeln!(f, "{count:8}  {reason}"))?;
        writeln!(f, "\nWhy the others are not accepted")?;
        self.codes.iter().try_for_each(|(code, count)| writeln!(f, "{count:8}  {code}"))?;
        let (finished, asked) = self.search.finished();
        writeln!(f, "\n{} fields changed; {finished} of {asked} lower bounds brute-forced", self.fields.len())
    }
}
