//! State diagrams of the input and of the semideterministic factor, for Graphviz.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

use super::capacity::{Allowance, Capacity};
use super::excerpt::Excerpt;
use super::wording::{runs, screen_width, wrap};
use crate::automaton::NOWHERE;
use crate::certificate::Letters;

pub(super) const CAPACITY: Capacity = Capacity {
    symbols: Allowance { usual: 8, most: 40 },
    states: Allowance { usual: 64, most: 500 },
    steps: Allowance { usual: 24, most: 1000 },
    cells: Allowance::ANY,
    marks: Some(84),
    name: 24,
    width: screen_width,
};

pub(super) const STYLE: &str = r##"  graph [rankdir=LR, fontname="Helvetica", fontcolor="#1c2330", pad=0.25, nodesep=0.35, ranksep=0.5];
  node [shape=circle, style=filled, fillcolor="#ffffff", color="#1c2330", fontname="Helvetica", fontsize=13];
  edge [fontname="Helvetica", fontsize=11, arrowsize=0.7];"##;

/// The lines of each arrow's label.
type Arrows = BTreeMap<(u32, u32), Vec<String>>;

struct Diagram {
    id: &'static str,
    title: &'static str,
    ink: &'static str,
    paper: &'static str,
    arrows: Arrows,
}

pub(super) fn write(out: &mut dyn Write, excerpt: &Excerpt<'_>) -> io::Result<()> {
    writeln!(out, "digraph decomposition {{\n{STYLE}")?;
    let title = "Input: symbols and their weights";
    let input = Diagram { id: "input", title, ink: "#1f5fae", paper: "#f1f6fd", arrows: input(excerpt) };
    let title = "Semideterministic factor: letters";
    let factor = Diagram { id: "factor", title, ink: "#a8480a", paper: "#fdf6ee", arrows: factor(excerpt) };
    // Graphviz stacks clusters from the bottom up.
    factor.write(out, excerpt)?;
    input.write(out, excerpt)?;
    writeln!(out, "  fontsize=11;\n  labeljust=l;\n  label={};\n}}", quoted(&caption(excerpt), r"\l"))
}

fn input(excerpt: &Excerpt<'_>) -> Arrows {
    let (window, mut arrows) = (&excerpt.window, Arrows::new());
    let alone = excerpt.verdict.symbols.len() == 1;
    for section in &excerpt.sections {
        let symbol = if alone { String::new() } else { format!("{}: ", excerpt.symbol(section)) };

        for (place, units) in
            window.places().zip(window.cut(section.matrix)).filter(|(_, units)| !units.is_zero())
        {
            let weight = excerpt.number(&units.over(section.matrix.scale()));
            arrows.entry(place).or_default().push(format!("{symbol}{weight}"));
        }
    }
    arrows
}

fn factor(excerpt: &Excerpt<'_>) -> Arrows {
    let mut letters: BTreeMap<(u32, u32), Vec<usize>> = BTreeMap::new();
    for letter in &excerpt.letters {
        for place in excerpt.window.rows.clone().zip(letter.targets.iter().copied()) {
            if place.1 != NOWHERE {
                letters.entry(place).or_default().push(letter.index);
            }
        }
    }
    let label = |indices| wrap(&runs("z", indices).join(", ").split(' ').collect::<Vec<_>>(), 14);
    letters.into_iter().map(|(place, indices)| (place, label(indices))).collect()
}

/// The verdict, the source, and what was left out.
fn caption(excerpt: &Excerpt<'_>) -> Vec<String> {
    let most_terms = (24 / excerpt.sections.len()).max(5);
    let mut lines = vec![String::new(), format!("{}: {}.", excerpt.headline(), excerpt.size())];
    for (place, section) in excerpt.sections.iter().enumerate() {
        let used = excerpt.letters.iter().filter(|letter| !letter.weights[place].is_zero()).take(most_terms);
        let mut terms: Vec<String> = used
            .map(|it| format!("{}·{}", excerpt.number(&it.weights[place]), Letters::name(it.index)))
            .collect();
        if terms.len() < BTreeSet::from_iter(section.letters).len() {
            terms.push("…".into());
        }
        let sum = if terms.is_empty() { "0".into() } else { terms.join(" + ") };
        let equation = format!("Q({}) = {sum}", excerpt.symbol(section));
        lines.extend(wrap(&equation.split(' ').collect::<Vec<_>>(), 90));
    }
    if excerpt.window.rows.len() < excerpt.states() {
        lines.push("The arrows that leave a dashed state are not drawn.".into());
    }
    lines.extend(excerpt.omissions("step").iter().map(|omission| format!("Left out: {omission}")));
    lines.push(String::new());
    lines
}

impl Diagram {
    fn write(&self, out: &mut dyn Write, excerpt: &Excerpt<'_>) -> io::Result<()> {
        let Self { id, title, ink, paper, arrows } = self;
        writeln!(out, "  subgraph cluster_{id} {{")?;
        writeln!(out, r#"    graph [label="{title}", style="rounded,filled", color="{paper}", margin=24];"#)?;
        writeln!(out, r#"    edge [color="{ink}a0", fontcolor="{ink}"];"#)?;
        let rows = &excerpt.window.rows;
        let states: BTreeSet<u32> = rows.clone().chain(arrows.keys().map(|&(_, to)| to)).collect();
        for state in states {
            let name = excerpt.state(state);
            let shape = if name.chars().count() > 3 { ", shape=ellipse" } else { "" };
            let style = if rows.contains(&state) { "" } else { r#", style="filled,dashed""# };
            writeln!(out, "    {id}{} [label={}{shape}{style}];", state + 1, quoted(&[name], ""))?;
        }
        for ((from, to), lines) in arrows {
            // A blank line keeps a label away from the reverse arrow, which runs just above it.
            let gap = (from != to && arrows.contains_key(&(*to, *from))).then(|| " ".to_owned());
            let lines: &[String] = &gap.into_iter().chain(lines.iter().cloned()).collect::<Vec<_>>();
            writeln!(out, "    {id}{} -> {id}{} [label={}];", from + 1, to + 1, quoted(lines, r"\n"))?;
        }
        writeln!(out, "  }}")
    }
}

/// Graphviz limits the length of each piece of a string.
pub(super) fn quoted(lines: &[String], line_end: &str) -> String {
    let joint = if lines.len() > 4 { format!("{line_end}\" +\n      \"") } else { line_end.into() };
    format!("\"{}\"", lines.iter().map(|line| escaped(line)).collect::<Vec<_>>().join(&joint))
}

/// Graphviz expands backslashes and HTML entities even in a plain string.
pub(super) fn escaped(text: &str) -> String {
    text.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;")
}
