//! Keyword arguments to the library's options, settings and demands.

use std::num::NonZeroUsize;
use std::time::Duration;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict};
use semidet::{Decimal, Demands, Labels, Limits, Options, Requirement, Rule, Separator, Settings};

use crate::refusal::Refusal;

const RULES: &[(&str, Rule)] = &[
    ("auto", Rule::Auto),
    ("paper", Rule::Paper),
    ("monotone", Rule::Monotone),
    ("birkhoff", Rule::Birkhoff),
    ("short", Rule::Short),
    ("lottery", Rule::Lottery),
    ("schedule", Rule::Schedule),
];
const REQUIREMENTS: &[(&str, Requirement)] = &[
    ("marcus-ree", Requirement::MarcusRee),
    ("optimal", Requirement::Optimal),
    ("permutation", Requirement::Permutation),
    ("deterministic", Requirement::Deterministic),
    ("lottery", Requirement::Lottery),
    ("schedule", Requirement::Schedule),
];
const LABELS: &[(&str, Labels)] = &[
    ("none", Labels::None),
    ("above", Labels::Above),
    ("beside", Labels::Beside),
    ("both", Labels::Both),
    ("ordered", Labels::Ordered),
];
const DECIMALS: &[(&str, Decimal)] = &[("point", Decimal::Point), ("comma", Decimal::Comma)];
const SEPARATORS: &[(&str, Separator)] = &[
    ("comma", Separator::Comma),
    ("semicolon", Separator::Semicolon),
    ("tab", Separator::Tab),
    ("bar", Separator::Bar),
    ("space", Separator::Space),
];

/// One keyword argument.
pub struct Keyword<'a, 'py>(pub &'a str, pub &'a Bound<'py, PyAny>);

impl<'py> Keyword<'_, 'py> {
    fn refused(&self, expected: &str) -> PyErr {
        Refusal::new("bad_option", format!("{} takes {expected}, not {:?}", self.0, self.1)).into()
    }

    fn value<T: FromPyObjectOwned<'py>>(&self, expected: &str) -> PyResult<T> {
        self.1.extract().map_err(|_| self.refused(expected))
    }

    pub fn flag(&self) -> PyResult<bool> {
        self.value("True or False")
    }

    pub fn number<T: FromPyObjectOwned<'py>>(&self, expected: &str) -> PyResult<T> {
        if self.1.is_instance_of::<PyBool>() { Err(self.refused(expected)) } else { self.value(expected) }
    }

    pub fn count(&self) -> PyResult<u64> {
        self.number("a whole number from 0 to 2**64 - 1")
    }

    pub fn positive(&self) -> PyResult<NonZeroUsize> {
        self.number("a whole number of 1 or more")
    }

    pub fn choice<T: Copy>(&self, choices: &[(&str, T)]) -> PyResult<T> {
        let given = self.1.extract::<String>().unwrap_or_default();
        choices.iter().find(|(name, _)| *name == given).map(|&(_, choice)| choice).ok_or_else(|| {
            let names: Vec<_> = choices.iter().map(|(name, _)| format!("{name:?}")).collect();
            self.refused(&format!("one of {}", names.join(", ")))
        })
    }
}

/// Visits the keywords that are not `None`.
fn each(keywords: &Bound<'_, PyDict>, mut set: impl FnMut(Keyword) -> PyResult<()>) -> PyResult<()> {
    // An argument's own methods run meanwhile, and could change the dict.
    for item in keywords.items() {
        let (name, value): (String, Bound<'_, PyAny>) = item.extract()?;
        if !value.is_none() {
            set(Keyword(&name, &value))?;
        }
    }
    Ok(())
}

fn unexpected(keyword: &Keyword) -> PyErr {
    PyTypeError::new_err(format!("unexpected keyword argument '{}'", keyword.0))
}

pub fn options(keywords: &Bound<'_, PyDict>) -> PyResult<Options> {
    let mut options = Options::default();
    each(keywords, |keyword| {
        match keyword.0 {
            "normalize" => options.normalize = keyword.flag()?,
            "columns" => options.columns = keyword.flag()?,
            "format" => options.format = Some(keyword.value("a string")?),
            "select" => options.select = Some(keyword.value("a string")?),
            "base" => options.base = Some(keyword.number("0 or 1")?),
            "labels" => options.labels = Some(keyword.choice(LABELS)?),
            "decimal" => options.decimal = Some(keyword.choice(DECIMALS)?),
            "separator" => options.separator = Some(keyword.choice(SEPARATORS)?),
            "encoding" => {
                let name: String = keyword.value("a string")?;
                options.set_encoding(&name).map_err(|error| Refusal::from(error).at("encoding: "))?;
            }
            _ => set_limit(&mut options.limits, &keyword)?,
        }
        Ok(())
    })?;
    Ok(options)
}

pub fn limits(keywords: &Bound<'_, PyDict>) -> PyResult<Limits> {
    let mut limits = Limits::default();
    each(keywords, |keyword| set_limit(&mut limits, &keyword))?;
    Ok(limits)
}

fn set_limit(limits: &mut Limits, keyword: &Keyword) -> PyResult<()> {
    let limit = match keyword.0 {
        "max_states" => &mut limits.states,
        "max_nonzeros" => &mut limits.nonzeros,
        "max_digits" => &mut limits.digits,
        "max_exponent" => &mut limits.exponent,
        "max_nesting" => &mut limits.nesting,
        "max_unpacked" => &mut limits.unpacked,
        "max_work" => &mut limits.work,
        _ => return Err(unexpected(keyword)),
    };
    *limit = keyword.count()?;
    Ok(())
}

pub fn settings(keywords: &Bound<'_, PyDict>) -> PyResult<Settings> {
    const SECONDS: &str = "a number of seconds, such as 10 or 0.5";
    let mut settings = Settings::default();
    each(keywords, |keyword| {
        let bounds_search = matches!(keyword.0, "effort" | "time");
        if bounds_search && settings.search {
            return Err(Refusal::new("bad_option", "give effort or time, but not both").into());
        }
        settings.search |= bounds_search;
        match keyword.0 {
            "rule" => settings.rule = keyword.choice(RULES)?,
            "tolerance" => {
                let parsed = keyword.value::<String>("a number")?.parse();
                settings.tolerance = Some(parsed.map_err(|error| Refusal::from(error).at("tolerance: "))?);
            }
            "effort" => settings.effort = keyword.number("a whole number from 0 to 2**32 - 1")?,
            "time" => {
                let time = Duration::try_from_secs_f64(keyword.number(SECONDS)?);
                settings.time = Some(time.map_err(|_| keyword.refused(SECONDS))?);
            }
            "seed" => settings.seed = keyword.count()?,
            "threads" => settings.threads = Some(keyword.positive()?),
            _ => return Err(unexpected(&keyword)),
        }
        Ok(())
    })?;
    Ok(settings)
}

pub fn demands(tolerance: Option<String>, require: &[Bound<'_, PyAny>], limits: Limits) -> PyResult<Demands> {
    let require = require.iter().map(|name| Keyword("require", name).choice(REQUIREMENTS));
    let mut demands = Demands::default();
    (demands.tolerance, demands.require, demands.limits) =
        (tolerance, require.collect::<PyResult<_>>()?, limits);
    Ok(demands)
}
