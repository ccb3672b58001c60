//! The explanation as one HTML file. Its script gets the data as JSON, and replays the steps in exact fractions.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::capacity::{Allowance, Capacity};
use super::decimal;
use super::excerpt::Excerpt;
use super::section::Section;
use super::wording::screen_width;
use crate::automaton::{NOWHERE, Rational};
use crate::check::{Outcome, SymbolVerdict};

pub(super) const CAPACITY: Capacity = Capacity {
    symbols: Allowance { usual: 40, most: 100 },
    states: Allowance { usual: 256, most: 500 },
    steps: Allowance { usual: 50_000, most: 50_000 },
    cells: Allowance::ANY,
    marks: None,
    name: 60,
    width: screen_width,
};

const VIEWS: &str = include_str!("views.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("fraction.js"),
    include_str!("replay.js"),
    include_str!("elements.js"),
    include_str!("heatmap.js"),
    include_str!("chart.js"),
    include_str!("diagram.js"),
    include_str!("tables.js"),
    include_str!("main.js"),
);

/// States, steps and letters count from 0. Numbers are strings, so that none passes through a float.
#[derive(Serialize)]
struct Data {
    headline: &'static str,
    repaired: bool,
    decimal: bool,
    size: String,
    findings: Vec<String>,
    rows: Vec<u32>,
    columns: Vec<u32>,
    /// Empty where the states have none.
    names: BTreeMap<u32, String>,
    symbols: Vec<Symbol>,
    letters: Vec<Letter>,
    omissions: Vec<String>,
}

#[derive(Serialize)]
struct Symbol {
    /// With the name as it is shown.
    #[serde(flatten)]
    verdict: SymbolVerdict,
    count: String,
    bounds: String,
    scale: String,
    /// Whether the cells show units, with the scale beside them.
    factored: bool,
    /// The nonzero cells before the first shown step, by their place in the window, in units of the scale.
    residual: BTreeMap<usize, String>,
    /// Those before a repair, unscaled.
    original: Option<BTreeMap<usize, String>>,
    /// The targets before the first shown step.
    targets: Vec<i64>,
    first: usize,
    /// The coefficient in units, the letter, and each changed row of the window followed by its target.
    steps: Vec<(String, usize, Vec<i64>)>,
}

#[derive(Serialize)]
struct Letter {
    index: usize,
    targets: Vec<i64>,
    weights: Vec<String>,
}

pub(super) fn write(out: &mut dyn Write, excerpt: &Excerpt<'_>) -> io::Result<()> {
    Parts { whole: "decomposition", views: VIEWS, style: STYLE, script: SCRIPT }.write(out, &data(excerpt))
}

/// What sets one kind of page apart from another.
pub(super) struct Parts {
    /// What the title calls the certificate.
    pub whole: &'static str,
    pub views: &'static str,
    pub style: &'static str,
    pub script: &'static str,
}

impl Parts {
    pub fn write(&self, out: &mut dyn Write, data: &impl Serialize) -> io::Result<()> {
        // With no `<` in it, the data cannot end its element.
        let data = serde_json::to_string(data)?.replace('<', r"\u003c");
        // The data goes in last, so that no name is taken for a slot.
        let page = include_str!("page.html")
            .replace("/*whole*/", self.whole)
            .replace("/*views*/", self.views)
            .replace("/*controls*/", include_str!("controls.html").trim_end())
            .replace("/*style*/", self.style)
            .replace("/*script*/", self.script)
            .replace("/*data*/", &data);
        out.write_all(page.as_bytes())
    }
}

fn data(excerpt: &Excerpt<'_>) -> Data {
    let mut named = excerpt.window.states();
    named.extend(excerpt.letters.iter().flat_map(|letter| &letter.targets));
    named.retain(|&state| state != NOWHERE && excerpt.has_state_names());
    let letters = excerpt.letters.iter().map(|letter| Letter {
        index: letter.index,
        targets: letter.targets.iter().copied().map(target).collect(),
        weights: letter.weights.iter().map(|weight| excerpt.number(weight)).collect(),
    });
    Data {
        headline: excerpt.headline(),
        repaired: excerpt.verdict.outcome != Outcome::Valid,
        decimal: excerpt.decimal,
        size: excerpt.size(),
        findings: excerpt.findings(),
        rows: excerpt.window.rows.clone().collect(),
        columns: excerpt.window.columns.clone(),
        names: named.into_iter().map(|state| (state, excerpt.state(state))).collect(),
        symbols: excerpt.sections.iter().map(|section| symbol(excerpt, section)).collect(),
        letters: letters.collect(),
        omissions: excerpt.omissions("step"),
    }
}

fn symbol(excerpt: &Excerpt<'_>, section: &Section<'_>) -> Symbol {
    let window = &excerpt.window;
    let change = |&(row, to): &(u32, u32)| [i64::from(row - window.rows.start), target(to)];
    let steps = section.shown_steps().zip(&section.letters[section.steps.clone()]).map(|(step, &letter)| {
        (step.coefficient.to_string(), letter, window.within(step.changes).iter().flat_map(change).collect())
    });
    Symbol {
        verdict: SymbolVerdict { name: excerpt.symbol(section), ..section.verdict.clone() },
        count: section.terms(),
        bounds: section.bounds(),
        scale: section.matrix.scale().to_string(),
        factored: section.denominator().is_some(),
        residual: nonzero(&section.start.units, Rational::to_string),
        original: section.original.map(|original| nonzero(&window.cut(original), decimal::or_fraction)),
        targets: section.start.targets.iter().copied().map(target).collect(),
        first: section.steps.start,
        steps: steps.collect(),
    }
}

pub(super) fn nonzero(cells: &[Rational], spell: fn(&Rational) -> String) -> BTreeMap<usize, String> {
    let cells = cells.iter().enumerate().filter(|(_, value)| !value.is_zero());
    cells.map(|(place, value)| (place, spell(value))).collect()
}

fn target(state: u32) -> i64 {
    if state == NOWHERE { -1 } else { state.into() }
}
