//! The explanation as a LaTeX document. Its body defines no macro, so that it can be pasted elsewhere.

use std::io::{self, Write};

use super::capacity::{Allowance, Capacity};
use super::excerpt::Excerpt;
use super::residual::Residual;
use super::section::Section;
use super::tex;
use super::wording::{ESTABLISHED, LEFT_OUT, bands, runs};
use crate::automaton::{NOWHERE, Rational};

pub(super) const CAPACITY: Capacity = Capacity {
    symbols: Allowance { usual: 12, most: 36 },
    states: Allowance { usual: 16, most: 36 },
    steps: Allowance { usual: 40, most: 200 },
    cells: Allowance { usual: 1200, most: 60_000 },
    marks: None,
    name: 48,
    width: tex::width,
};

/// The digits that fit a line of the article class, whose lines are shorter than this document's.
const LINE: usize = 64;
/// The digits that the space between two columns is worth.
const GUTTER: usize = 2;
/// Up to this many states, the letters are written out as matrices.
const SMALL: usize = 6;

pub(super) const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=25mm]{geometry}
% The body needs only these two packages.
\usepackage{amsmath}
\usepackage{graphicx}
\begin{document}
\begingroup
\raggedright
\renewcommand{\arraystretch}{1.2}";

/// Math, and about how many digits wide it is set.
pub(super) type Cell = (String, usize);

pub(super) struct Document<'a> {
    pub out: &'a mut dyn Write,
    pub excerpt: &'a Excerpt<'a>,
}

pub(super) fn write(out: &mut dyn Write, excerpt: &Excerpt<'_>) -> io::Result<()> {
    writeln!(out, "{PREAMBLE}")?;
    let columns = excerpt.window.columns.len();
    if columns > 10 {
        writeln!(
            out,
            r"\ifnum\value{{MaxMatrixCols}}<{columns} \setcounter{{MaxMatrixCols}}{{{columns}}}\fi"
        )?;
    }
    let mut document = Document { out, excerpt };
    document.opening()?;
    excerpt.sections.iter().try_for_each(|section| document.section(section))?;
    document.factors()?;

    let mut findings: Vec<String> = excerpt.findings().iter().map(|it| tex::sentence(it)).collect();
    findings.extend(excerpt.sections.iter().map(|section| {
        format!("${}$: {}. {}", document.symbol(section).0, section.terms(), tex::sentence(&section.bounds()))
    }));
    document.close(&findings, &excerpt.omissions("step"))
}

impl Document<'_> {
    fn opening(&mut self) -> io::Result<()> {
        let (excerpt, window) = (self.excerpt, &self.excerpt.window);
        writeln!(self.out, "\n\\section*{{A verified decomposition}}")?;
        writeln!(self.out, "{}: {}.", excerpt.headline(), excerpt.size())?;
        writeln!(self.out, "Each step subtracts its coefficient from the underlined entries.")?;
        writeln!(self.out, "The matrix $D_z$ of its letter $z$ has a 1 in those places.")?;
        if window.cells() > SMALL * SMALL {
            writeln!(self.out, "A dot stands for 0.")?;
        }
        if !excerpt.shows_whole_matrices() {
            let rows = runs("", window.rows.clone().map(|row| row as usize)).join(", ");
            let columns = runs("", window.columns.iter().map(|&column| column as usize)).join(", ");
            writeln!(
                self.out,
                "{}",
                tex::sentence(&format!("Only rows {rows} and columns {columns} are shown."))
            )?;
        }
        if excerpt.has_state_names() {
            let states: Vec<String> =
                window.states().iter().map(|&it| format!("${}$", self.state(it).0)).collect();
            writeln!(self.out, "The states, in order, are\n{}.", states.join(",\n"))?;
        }
        Ok(())
    }

    /// The findings are TeX already, and the omissions are plain sentences.
    pub fn close(&mut self, findings: &[String], omissions: &[String]) -> io::Result<()> {
        self.list(ESTABLISHED, findings)?;
        let omissions: Vec<String> = omissions.iter().map(|it| tex::sentence(it)).collect();
        self.list(LEFT_OUT, &omissions)?;
        writeln!(self.out, "\\endgroup\n\\end{{document}}")
    }

    fn section(&mut self, section: &Section<'_>) -> io::Result<()> {
        let (excerpt, window) = (self.excerpt, &self.excerpt.window);
        let symbol = self.symbol(section).0;
        writeln!(
            self.out,
            "\n\\subsection*{{Symbol ${symbol}$: {}}}",
            tex::sentence(&section.extent("step"))
        )?;
        if let Some(original) = section.original {
            writeln!(self.out, "Before the repair, the matrix was")?;
            let matrix = pmatrix(&Residual::new(original, window), |value| excerpt.original(value));
            self.flow(&[matrix])?;
        }
        if section.steps.is_empty() {
            return Ok(());
        }

        let small = excerpt.states() <= SMALL && excerpt.shows_whole_matrices();
        let (mut residuals, mut spelled, mut named) = (Vec::new(), Vec::new(), Vec::new());
        for frame in section.frames(window) {
            let (coefficient, width) = self.number(&frame.coefficient);
            let term = format!(r"{coefficient}\,D_{{{}}}", letter(frame.letter));
            let (matrix, matrix_width) = self.residual(section, &frame.residual);
            let arrow = format!(r"\xrightarrow[\text{{step {}}}]{{\textstyle -{term}}}", frame.number);
            residuals.push((format!("{matrix} {arrow}"), matrix_width + width + 10));
            named.push((term, width + 4));
            if small {
                spelled.push((coefficient + &map(&frame.residual.targets), width + 4 * SMALL));
            }
        }
        residuals.push(match section.has_later_steps() {
            true => {
                let (matrix, width) = self.residual(section, &section.remainder(window));
                (matrix + r" \longrightarrow \cdots", width + 8)
            }
            false => ("0".into(), 1),
        });
        self.flow(&residuals)?;
        writeln!(self.out, "Adding up what was subtracted,")?;
        for terms in [spelled, named].into_iter().filter(|terms| !terms.is_empty()) {
            let dots = |wanted: bool| wanted.then(|| (r"\cdots".to_owned(), 2));
            let terms =
                dots(section.steps.start > 0).into_iter().chain(terms).chain(dots(section.has_later_steps()));
            let signed = |(index, (term, width)): (usize, Cell)| match index {
                0 => (format!("Q_{{{symbol}}} = {term}"), width),
                _ => (format!(r"{{+}}\:{term}"), width),
            };
            self.flow(&terms.enumerate().map(signed).collect::<Vec<_>>())?;
        }
        Ok(())
    }

    fn factors(&mut self) -> io::Result<()> {
        let (excerpt, letters) = (self.excerpt, &self.excerpt.letters);
        if letters.is_empty() {
            return Ok(());
        }
        let head = |name: String| {
            let width = name.len() - "_{}".len();
            (name, width)
        };
        let heads: Vec<Cell> = letters.iter().map(|it| head(letter(it.index))).collect();
        writeln!(self.out, "\n\\subsection*{{Letters: where each sends each state}}")?;
        let target = |target: u32| if target == NOWHERE { ("-".into(), 1) } else { self.state(target) };
        let rows = excerpt.window.rows.clone().enumerate().map(|(row, state)| {
            (self.state(state), letters.iter().map(|letter| target(letter.targets[row])).collect())
        });
        self.table(r"\delta", &heads, &rows.collect::<Vec<_>>())?;

        writeln!(self.out, "\n\\subsection*{{Source: the weight of each letter for each symbol}}")?;
        let rows = excerpt.sections.iter().enumerate().map(|(row, section)| {
            (self.symbol(section), letters.iter().map(|letter| self.number(&letter.weights[row])).collect())
        });
        self.table(r"\gamma", &heads, &rows.collect::<Vec<_>>())
    }

    /// A column for each head, in as many arrays as it takes.
    pub fn table(&mut self, corner: &str, heads: &[Cell], rows: &[(Cell, Vec<Cell>)]) -> io::Result<()> {
        let stub = GUTTER + rows.iter().map(|(label, _)| label.1).max().unwrap_or(0);
        let widest = |(column, head): (usize, &Cell)| {
            GUTTER + rows.iter().map(|(_, cells)| cells[column].1).fold(head.1, usize::max)
        };
        let widths: Vec<usize> = heads.iter().enumerate().map(widest).collect();
        for band in bands(widths.iter().copied(), LINE.saturating_sub(stub)) {
            let mut array = format!("\\begin{{array}}{{c|{}}}\n", "c".repeat(band.len()));
            let joined = |cells: &[Cell]| {
                cells[band.clone()].iter().map(|(math, _)| math.as_str()).collect::<Vec<_>>().join(" & ")
            };
            array += &format!("  {corner} & {} \\\\ \\hline\n", joined(heads));
            for ((label, _), cells) in rows {
                array += &format!("  {label} & {} \\\\\n", joined(cells));
            }
            self.flow(&[(array + r"\end{array}", stub + widths[band].iter().sum::<usize>())])?;
        }
        Ok(())
    }

    /// Formulas that fill lines as words do. One that is wider than a line is shrunk.
    fn flow(&mut self, formulas: &[Cell]) -> io::Result<()> {
        writeln!(self.out, r"\begin{{center}}\lineskip=2ex \lineskiplimit=1ex \spaceskip=0.25em")?;
        let mut pending = 0;
        for (math, width) in formulas {
            if *width > LINE {
                let fitted = r"\ifdim\width>\linewidth\linewidth\else\width\fi";
                writeln!(self.out, "\\resizebox{{{fitted}}}{{!}}{{${math}$}}")?;
            } else {
                writeln!(self.out, "${{{math}}}$")?;
            }
            // TeX holds a whole paragraph in its memory, which is fixed.
            pending += math.len();
            if pending > 20_000 {
                writeln!(self.out)?;
                pending = 0;
            }
        }
        writeln!(self.out, r"\end{{center}}")
    }

    fn list(&mut self, heading: &str, items: &[String]) -> io::Result<()> {
        if items.is_empty() {
            return Ok(());
        }
        writeln!(
            self.out,
            "\n\\subsection*{{{heading}}}\n\\begin{{itemize}}\\setlength{{\\itemsep}}{{0pt}}"
        )?;
        items.iter().try_for_each(|item| writeln!(self.out, r"\item[$\bullet$] {item}"))?;
        writeln!(self.out, r"\end{{itemize}}")
    }

    fn residual(&self, section: &Section<'_>, residual: &Residual) -> Cell {
        let (matrix, width) = pmatrix(residual, |units| self.excerpt.entry(section, units));
        let factor = section
            .denominator()
            .map(|denominator| number(&format!("1/{}", self.excerpt.number(denominator))));
        let (factor, factor_width) = factor.unwrap_or_default();
        (factor + &matrix, factor_width + width)
    }

    fn state(&self, state: u32) -> Cell {
        let name = self.excerpt.state(state);
        named(&if self.excerpt.has_state_names() { name } else { format!("s{name}") })
    }

    pub fn symbol(&self, section: &Section<'_>) -> Cell {
        named(&self.excerpt.symbol(section))
    }

    fn number(&self, value: &Rational) -> Cell {
        number(&self.excerpt.number(value))
    }
}

pub(super) fn named(name: &str) -> Cell {
    (tex::name(name), name.chars().map(tex::width).sum())
}

pub(super) fn number(spelled: &str) -> Cell {
    (tex::number(spelled), tex::number_width(spelled))
}

fn letter(index: usize) -> String {
    format!("z_{{{}}}", index + 1)
}

fn pmatrix(residual: &Residual, spell: impl Fn(&Rational) -> String) -> Cell {
    let is_large = residual.units.len() > SMALL * SMALL;
    let mut widths = vec![1 + GUTTER; residual.units.len() / residual.targets.len()];
    let mut cell = |(column, (units, selected)): (usize, (&Rational, bool))| {
        let number = spell(units);
        if is_large && units.is_zero() {
            return r"\cdot".into();
        }

        widths[column] = widths[column].max(tex::number_width(&number) + GUTTER);
        if selected { format!(r"\underline{{{}}}", tex::number(&number)) } else { tex::number(&number) }
    };
    let rows = residual.rows().map(|row| row.enumerate().map(&mut cell).collect()).collect();
    (enclosed(rows), GUTTER + widths.iter().sum::<usize>())
}

/// The matrix of a map.
fn map(targets: &[u32]) -> String {
    let entry = |target: u32, column: usize| u8::from(target as usize == column).to_string();
    enclosed(targets.iter().map(|&to| (0..targets.len()).map(|column| entry(to, column)).collect()).collect())
}

fn enclosed(rows: Vec<Vec<String>>) -> String {
    let space = if rows.len() > 4 { "\n  " } else { " " };
    let rows: Vec<String> = rows.into_iter().map(|row| row.join(" & ")).collect();
    format!(r"\begin{{pmatrix}}{space}{} \end{{pmatrix}}", rows.join(&format!(r" \\{space}")))
}
