//! The explanation for a terminal.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

use super::capacity::{Allowance, Capacity};
use super::excerpt::Excerpt;
use super::residual::Residual;
use super::section::Section;
use super::wording::{ESTABLISHED, LEFT_OUT, bands, screen_width, words, wrap};
use crate::automaton::{Matrix, NOWHERE, Rational};
use crate::certificate::Letters;

pub(super) const CAPACITY: Capacity = Capacity {
    symbols: Allowance { usual: 12, most: 100 },
    states: Allowance { usual: 16, most: 200 },
    steps: Allowance { usual: 40, most: 1000 },
    cells: Allowance { usual: 1200, most: 1_000_000 },
    marks: None,
    name: 24,
    width: screen_width,
};

const INDENT: &str = "  ";
/// Between matrices that stand side by side.
const GAP: &str = "    ";

#[derive(Clone, Copy)]
pub(super) struct Terminal {
    pub width: usize,
    pub colour: bool,
}

/// A cell's text, and whether it is a selected entry.
type Cell = (String, bool);

/// Lines that are all padded to one width.
struct Panel {
    lines: Vec<String>,
    width: usize,
}

pub(super) struct Screen<'a> {
    out: &'a mut dyn Write,
    excerpt: &'a Excerpt<'a>,
    /// What the indent leaves.
    width: usize,
    colour: bool,
}

pub(super) fn write(out: &mut dyn Write, excerpt: &Excerpt<'_>, terminal: Terminal) -> io::Result<()> {
    let mut screen = Screen::new(out, excerpt, terminal);
    writeln!(screen.out, "{}", screen.paint("1", &format!("{}: {}", excerpt.headline(), excerpt.size())))?;
    screen.prose(
        "Each step subtracts its coefficient from the [selected] entries, which make up its letter.",
    )?;
    excerpt.sections.iter().try_for_each(|section| screen.section(section))?;
    screen.factors()?;

    let mut findings = excerpt.findings();
    for section in &excerpt.sections {
        findings.push(format!("{}: {}. {}", excerpt.symbol(section), section.terms(), section.bounds()));
    }
    screen.list(ESTABLISHED, &findings)?;
    screen.list(LEFT_OUT, &excerpt.omissions("step"))
}

impl<'a> Screen<'a> {
    pub fn new(out: &'a mut dyn Write, excerpt: &'a Excerpt<'a>, terminal: Terminal) -> Self {
        Self { out, excerpt, width: terminal.width.saturating_sub(INDENT.len()), colour: terminal.colour }
    }

    fn section(&mut self, section: &Section<'_>) -> io::Result<()> {
        let (excerpt, window) = (self.excerpt, &self.excerpt.window);
        let symbol = excerpt.symbol(section);
        self.heading(&format!("Symbol {symbol}: {}", section.extent("step")))?;
        if let Some(original) = section.original {
            self.plain_matrix("before the repair", original, |value| excerpt.original(value))?;
        }
        if section.steps.is_empty() {
            return Ok(());
        }
        if let Some(denominator) = section.denominator() {
            self.prose(&format!(
                "The residuals' entries are in units of 1/{}.",
                excerpt.number(denominator)
            ))?;
        }

        let (mut panels, mut sum) = (Vec::new(), vec![format!("Q({symbol})")]);
        if section.steps.start > 0 {
            sum.push("= …".into());
        }
        for frame in section.frames(window) {
            let term = format!("{}·{}", excerpt.number(&frame.coefficient), Letters::name(frame.letter));
            panels.extend(self.residual(&format!("step {}: {term}", frame.number), section, &frame.residual));
            sum.push(format!("{} {term}", if sum.len() == 1 { '=' } else { '+' }));
        }
        if section.has_later_steps() {
            let title = format!("after step {}", section.steps.end);
            panels.extend(self.residual(&title, section, &section.remainder(window)));
            sum.push("+ …".into());
        }
        self.flow(&panels)?;
        writeln!(self.out)?;
        self.hanging(&sum)
    }

    /// A matrix in which nothing is selected. `spell` gets each entry in the matrix's units.
    pub fn plain_matrix(
        &mut self,
        title: &str,
        matrix: &Matrix,
        spell: impl Fn(&Rational) -> String,
    ) -> io::Result<()> {
        let shown = Residual::new(matrix, &self.excerpt.window);
        let cells = shown.rows().map(|row| row.map(|(units, _)| (spell(units), false)).collect());
        self.flow(&self.matrix(title, cells.collect()))
    }

    fn factors(&mut self) -> io::Result<()> {
        let (excerpt, letters) = (self.excerpt, &self.excerpt.letters);
        if letters.is_empty() {
            return Ok(());
        }
        let names: Vec<String> = letters.iter().map(|letter| Letters::name(letter.index)).collect();

        self.heading("Letters: where each sends each state")?;
        let target = |target: u32| if target == NOWHERE { "-".into() } else { excerpt.state(target) };
        let rows = excerpt.window.rows.clone().enumerate().map(|(row, state)| {
            (
                excerpt.state(state),
                letters.iter().map(|letter| (target(letter.targets[row]), false)).collect(),
            )
        });
        self.flow(&self.table("δ", &names, &rows.collect::<Vec<_>>()))?;

        self.heading("Source: the weight of each letter for each symbol")?;
        let rows = excerpt.sections.iter().enumerate().map(|(row, section)| {
            let weights = letters.iter().map(|letter| (excerpt.number(&letter.weights[row]), false));
            (excerpt.symbol(section), weights.collect())
        });
        self.flow(&self.table("γ", &names, &rows.collect::<Vec<_>>()))
    }

    fn residual(&self, title: &str, section: &Section<'_>, residual: &Residual) -> Vec<Panel> {
        let cell = |(units, selected)| (self.excerpt.entry(section, units), selected);
        self.matrix(title, residual.rows().map(|row| row.map(cell).collect()).collect())
    }

    fn matrix(&self, title: &str, mut cells: Vec<Vec<Cell>>) -> Vec<Panel> {
        let (excerpt, window) = (self.excerpt, &self.excerpt.window);
        if excerpt.states() > 6 {
            cells.iter_mut().flatten().filter(|cell| cell.0 == "0").for_each(|cell| cell.0 = "·".into());
        }
        let heads: Vec<String> = window.columns.iter().map(|&column| excerpt.column(column)).collect();
        let rows: Vec<_> = window.rows.clone().map(|row| excerpt.state(row)).zip(cells).collect();
        let mut panels = self.table("", &heads, &rows);
        for (index, panel) in panels.iter_mut().enumerate() {
            let title = if index == 0 { title.into() } else { format!("{title}, continued") };
            let extra = " ".repeat(title.width().saturating_sub(panel.width));
            panel.lines.iter_mut().for_each(|line| *line += &extra);
            panel.width += extra.len();
            panel.lines.insert(0, format!("{title}{}", " ".repeat(panel.width - title.width())));
        }
        panels
    }

    /// One panel for each group of columns that fits.
    fn table(&self, corner: &str, heads: &[String], rows: &[(String, Vec<Cell>)]) -> Vec<Panel> {
        let header = (corner.to_owned(), heads.iter().map(|head| (head.clone(), false)).collect::<Vec<_>>());
        let lines = || [&header].into_iter().chain(rows);
        let stub = lines().map(|(label, _)| label.width()).max().unwrap_or(0);
        let widest = |column: usize| lines().map(|(_, cells)| cells[column].0.width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..heads.len()).map(widest).collect();
        // A row has one selected entry, so one space between columns is enough for its brackets.
        let available = self.width.saturating_sub(stub + 3);
        let split = |space: usize| bands(widths.iter().map(|width| width + space), available);
        let space = if split(1).len() == 1 && split(2).len() > 1 { 1 } else { 2 };
        let panel = |band: std::ops::Range<usize>| {
            let line = |(label, cells): &(String, Vec<Cell>)| {
                let mut line = format!("{label}{} │", " ".repeat(stub - label.width()));
                let mut overhang = 0;
                for ((text, selected), width) in cells[band.clone()].iter().zip(&widths[band.clone()]) {
                    line += &" ".repeat(space + width - text.width() - overhang - usize::from(*selected));
                    line += &if *selected { self.paint("1;33", &format!("[{text}]")) } else { text.clone() };
                    overhang = usize::from(*selected);
                }
                line + &" ".repeat(1 - overhang)
            };
            let body = 1 + widths[band.clone()].iter().map(|width| width + space).sum::<usize>();
            let mut lines: Vec<String> = lines().map(line).collect();
            lines.insert(1, format!("{}┼{}", "─".repeat(stub + 1), "─".repeat(body)));
            Panel { lines, width: stub + 2 + body }
        };
        split(space).into_iter().map(panel).collect()
    }

    /// Panels of equal height, side by side as far as they fit.
    fn flow(&mut self, panels: &[Panel]) -> io::Result<()> {
        for band in bands(panels.iter().map(|panel| panel.width + GAP.len()), self.width + GAP.len()) {
            writeln!(self.out)?;
            for line in 0..panels[band.start].lines.len() {
                let parts: Vec<&str> = panels[band.clone()].iter().map(|panel| &*panel.lines[line]).collect();
                writeln!(self.out, "{INDENT}{}", parts.join(GAP).trim_end())?;
            }
        }
        Ok(())
    }

    pub fn blank_line(&mut self) -> io::Result<()> {
        writeln!(self.out)
    }

    pub fn heading(&mut self, heading: &str) -> io::Result<()> {
        self.blank_line()?;
        self.title(heading)
    }

    pub fn title(&mut self, heading: &str) -> io::Result<()> {
        for line in wrap(&words(heading), self.width) {
            writeln!(self.out, "{}", self.paint("1", &line))?;
        }
        Ok(())
    }

    pub fn prose(&mut self, text: &str) -> io::Result<()> {
        wrap(&words(text), self.width).iter().try_for_each(|line| writeln!(self.out, "{INDENT}{line}"))
    }

    pub fn list(&mut self, heading: &str, items: &[String]) -> io::Result<()> {
        if !items.is_empty() {
            self.heading(heading)?;
        }
        items.iter().try_for_each(|item| self.hanging(&words(&format!("- {item}"))))
    }

    fn hanging(&mut self, pieces: &[impl AsRef<str>]) -> io::Result<()> {
        self.hanging_within("", pieces)
    }

    /// One level deeper than prose.
    pub fn indented(&mut self, pieces: &[impl AsRef<str>]) -> io::Result<()> {
        self.hanging_within(INDENT, pieces)
    }

    fn hanging_within(&mut self, margin: &str, pieces: &[impl AsRef<str>]) -> io::Result<()> {
        let lines = wrap(pieces, self.width.saturating_sub(margin.len() + INDENT.len()));
        writeln!(self.out, "{INDENT}{margin}{}", lines.join(&format!("\n{INDENT}{margin}{INDENT}")))
    }

    fn paint(&self, style: &str, text: &str) -> String {
        if self.colour { format!("\x1b[{style}m{text}\x1b[0m") } else { text.into() }
    }
}
