//! OpenDocument spreadsheets, zipped or flat.

use rustc_hash::FxHashSet;

use super::Sheets;
use super::xml::{Element, Xml};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::Options;
use crate::read::bytes::text::trim_cell;
use crate::read::formats::table::Grid;
use crate::read::matrices::builder::{WORK_PER_ROW, admit_size};

pub(crate) const CONTENT: &str = "content.xml";

/// Equal cells side by side.
struct Run {
    columns: std::ops::Range<u64>,
    text: String,
    typed: bool,
}

pub(crate) fn sheets<'a>(content: &[u8], options: &'a Options) -> Result<Sheets<'a>, Error> {
    let (mut xml, mut sheets) = (Xml::new(content, &options.limits), Sheets::new(options));
    let (mut style, mut hidden_styles) = (String::new(), FxHashSet::default());
    while let Some(element) = xml.element(0)? {
        match element.name() {
            "style" => style = element.get("name")?.unwrap_or_default().into(),
            "table-properties" if element.get("display")?.is_some_and(|shown| shown == "false") => {
                hidden_styles.insert(std::mem::take(&mut style));
                admit_size(&options.limits, 0, hidden_styles.len() as u64)?;
            }
            "table" => {
                let hidden =
                    element.get("style-name")?.is_some_and(|style| hidden_styles.contains(style.as_ref()));
                match sheets.open(&element.get("name")?.unwrap_or_default(), hidden)? {
                    Some(mut grid) => {
                        fill(&mut grid, &mut xml, &options.limits)?;
                        sheets.keep(grid);
                    }
                    None => xml.skip()?,
                }
            }
            _ => {}
        }
    }
    Ok(sheets)
}

fn fill(grid: &mut Grid, xml: &mut Xml, limits: &Limits) -> Result<(), Error> {
    let (depth, mut line) = (xml.depth, 0_u64);
    while let Some(row) = xml.element(depth)? {
        match row.name() {
            "table-row" => {}
            "shapes" => {
                xml.skip()?;
                continue;
            }
            _ => continue,
        }
        let (repeats, runs) = (row.count("number-rows-repeated")?.unwrap_or(1), runs(xml, limits)?);
        // Blank rows and cells repeat up to the sheet's edge, and cost nothing.
        let cells =
            runs.iter().fold(0_u64, |cells, run| cells.saturating_add(run.columns.end - run.columns.start));
        limits.admit(Limit::Work, cells.saturating_mul(repeats).saturating_mul(WORK_PER_ROW))?;
        for repeat in (1..=repeats).take_while(|_| cells > 0) {
            for run in &runs {
                run.columns.clone().try_for_each(|column| grid.push(column, &run.text, run.typed))?;
            }
            grid.end_row(line.saturating_add(repeat) as usize, None);
        }
        line = line.saturating_add(repeats);
    }
    Ok(())
}

/// The filled cells of the open row.
fn runs(xml: &mut Xml, limits: &Limits) -> Result<Vec<Run>, Error> {
    let (depth, mut runs, mut column) = (xml.depth, Vec::new(), 0_u64);
    while let Some(cell) = xml.element(depth)? {
        let start = column;
        column = column.saturating_add(cell.count("number-columns-repeated")?.unwrap_or(1));
        let (text, typed) = content(&cell, &xml.text()?)?;
        if !text.is_empty() && cell.name() == "table-cell" && column > start {
            limits.admit(Limit::States, column)?;
            runs.push(Run { columns: start..column, text, typed });
        }
    }
    Ok(runs)
}

/// A cell's stored value rather than the rounded one that it shows, and whether it is a number.
fn content(cell: &Element, shown: &str) -> Result<(String, bool), Error> {
    let text = match (cell.get("value-type")?.as_deref(), cell.get("value")?, cell.get("formula")?) {
        // A formula that failed is stored as 0.
        (_, _, Some(_))
            if shown.starts_with("Err:") || (shown.starts_with('#') && !shown.starts_with("##")) =>
        {
            shown.into()
        }
        (Some("float" | "percentage" | "currency"), Some(value), _) => {
            return Ok((trim_cell(value.strip_suffix(".0").unwrap_or(&value)).into(), true));
        }
        (Some("date" | "time"), ..) => format!("date {shown}"),
        (None, _, Some(formula)) if shown.is_empty() => {
            format!("={}", formula.trim_start_matches("of:").trim_start_matches('='))
        }
        _ if shown.is_empty() => trim_cell(&cell.get("string-value")?.unwrap_or_default()).into(),
        _ => shown.into(),
    };
    Ok((text, false))
}
