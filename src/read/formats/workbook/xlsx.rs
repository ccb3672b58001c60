//! Excel's workbooks.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Sheets;
use super::xml::{Element, Xml, damaged};
use crate::error::Error;
use crate::limits::{Limit, Limits};
use crate::read::Options;
use crate::read::bytes::archive::Archive;
use crate::read::formats::table::Grid;
use crate::read::matrices::builder::WORK_PER_ROW;
use crate::read::tokens::float;
use crate::read::tokens::literal;

/// What a string, a style or a relationship costs against the work limit.
const WORK_PER_ITEM: u64 = 10 * WORK_PER_ROW;

/// What cells refer to.
#[derive(Default)]
struct Shared {
    strings: Vec<String>,
    /// For each style, whether it shows a number as a date or a time.
    dates: Vec<bool>,
    /// Whether the workbook asks to be computed when it is opened. Its stored results are then placeholders.
    stale: bool,
}

/// The path of the workbook's main part, if the archive is a workbook.
pub(crate) fn main_part(archive: &mut Archive) -> Result<Option<String>, Error> {
    let mut parts = related(archive, "")?.into_iter().filter(|part| part.kind == "officeDocument");
    let path = parts.next().map_or_else(|| "xl/workbook.xml".into(), |part| part.path);
    Ok(Some(path).filter(|path| path.to_ascii_lowercase().ends_with("workbook.xml") && archive.has(path)))
}

/// A part of the archive that another one refers to.
struct Part {
    id: String,
    kind: String,
    path: String,
}

fn related(archive: &mut Archive, path: &str) -> Result<Vec<Part>, Error> {
    let (folder, name) = path.split_at(path.rfind('/').map_or(0, |slash| slash + 1));
    let (list, mut parts) = (format!("{folder}_rels/{name}.rels"), Vec::new());
    if !archive.has(&list) {
        return Ok(parts);
    }
    each_element(&archive.member(&list)?, archive.limits, |element, _| {
        let (Some(id), Some(target)) = (element.get("Id")?, element.get("Target")?) else { return Ok(()) };
        let mut steps: Vec<&str> = Vec::new();
        let start = if target.starts_with(['/', '\\']) { "" } else { folder };
        for step in start.split('/').chain(target.split(['/', '\\'])) {
            match step {
                "" | "." => {}
                ".." => drop(steps.pop()),
                _ => steps.push(step),
            }
        }
        let kind = element.get("Type")?.unwrap_or_default().rsplit('/').next().unwrap_or_default().into();
        parts.push(Part { id: id.into(), kind, path: steps.join("/") });
        Ok(())
    })?;
    Ok(parts)
}

pub(crate) fn sheets<'a>(
    mut archive: Archive,
    main_part: &str,
    options: &'a Options,
) -> Result<Sheets<'a>, Error> {
    let limits = &options.limits;
    let (mut paths, mut shared) = (FxHashMap::default(), Shared::default());
    for Part { id, kind, path } in related(&mut archive, main_part)? {
        match kind.as_str() {
            // A workbook of numbers may name the strings that it does not have.
            "sharedStrings" if archive.has(&path) => {
                shared.strings = strings(&archive.member(&path)?, limits)?
            }
            "styles" => shared.dates = date_styles(&archive.member(&path)?, limits)?,
            _ => drop(paths.insert(id, path)),
        }
    }
    let (workbook, mut sheets) = (archive.member(main_part)?, Sheets::new(options));
    each_element(&workbook, limits, |element, _| {
        shared.stale |= element.get("fullCalcOnLoad")?.is_some_and(|flag| flag == "1" || flag == "true");
        Ok(())
    })?;
    each_element(&workbook, limits, |element, _| {
        if element.name() != "sheet" {
            return Ok(());
        }
        let hidden = element.get("state")?.is_some_and(|state| state != "visible");
        if let Some(mut grid) = sheets.open(&element.get("name")?.unwrap_or_default(), hidden)? {
            let path = paths.get(element.get("id")?.unwrap_or_default().as_ref());
            shared.fill(
                &mut grid,
                &archive.member(path.ok_or_else(|| damaged("a sheet has no part"))?)?,
                limits,
            )?;
            sheets.keep(grid);
        }
        Ok(())
    })?;
    Ok(sheets)
}

fn each_element(
    bytes: &[u8],
    limits: &Limits,
    mut visit: impl FnMut(&Element, &mut Xml) -> Result<(), Error>,
) -> Result<(), Error> {
    let (mut xml, mut work) = (Xml::new(bytes, limits), 0);
    while let Some(element) = xml.element(0)? {
        work += WORK_PER_ITEM;
        limits.admit(Limit::Work, work)?;
        visit(&element, &mut xml)?;
    }
    Ok(())
}

fn strings(bytes: &[u8], limits: &Limits) -> Result<Vec<String>, Error> {
    let mut strings = Vec::new();
    each_element(bytes, limits, |element, xml| {
        if element.name() == "si" {
            strings.push(xml.text()?);
        }
        Ok(())
    })?;
    Ok(strings)
}

fn date_styles(bytes: &[u8], limits: &Limits) -> Result<Vec<bool>, Error> {
    // The built-in formats of dates and times, from ECMA-376, part 1, section 18.8.30.
    let mut formats: FxHashSet<u64> = (14..=22).chain(27..=36).chain(45..=47).chain(50..=58).collect();
    let (mut styles, mut for_cells) = (Vec::new(), false);
    each_element(bytes, limits, |element, xml| {
        match element.name() {
            "numFmt" => {
                let id = element.count("numFmtId")?.unwrap_or(0);
                let _ = if is_date(&element.get("formatCode")?.unwrap_or_default()) {
                    formats.insert(id)
                } else {
                    formats.remove(&id)
                };
            }
            "xf" if for_cells => styles.push(formats.contains(&element.count("numFmtId")?.unwrap_or(0))),
            name if xml.depth == 2 => for_cells = name == "cellXfs",
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

/// Whether a number format has a field of a date or a time, outside its quoted text and its colours.
fn is_date(format: &str) -> bool {
    let mut characters = format.chars();
    while let Some(character) = characters.next() {
        match character.to_ascii_lowercase() {
            '"' => drop(characters.find(|&c| c == '"')),
            '[' => drop(characters.find(|&c| c == ']')),
            '\\' | '_' | '*' => drop(characters.next()),
            'd' | 'm' | 'y' | 'h' | 's' => return true,
            _ => {}
        }
    }
    false
}

impl Shared {
    fn fill(&self, grid: &mut Grid, bytes: &[u8], limits: &Limits) -> Result<(), Error> {
        let (mut xml, mut line) = (Xml::new(bytes, limits), 0_u64);
        while let Some(row) = xml.element(0)? {
            if row.name() != "row" || xml.depth != 3 {
                continue;
            }
            let (before, depth, mut next) = (line, xml.depth, 0_u64);
            line = row.count("r")?.unwrap_or(line.saturating_add(1));
            while let Some(cell) = xml.element(depth)? {
                if cell.name() != "c" {
                    continue;
                }
                let column = cell.get("r")?.map_or(next, |name| column(&name));
                if column < next || line <= before {
                    return Err(damaged("its cells are out of order"));
                }
                next = column.saturating_add(1);
                let (text, typed) = self.content(&cell, &mut xml)?;
                grid.push(column, &text, typed)?;
            }
            grid.end_row(line as usize, None);
        }
        Ok(())
    }

    /// A cell's text, and whether it is a number.
    fn content(&self, cell: &Element, xml: &mut Xml) -> Result<(String, bool), Error> {
        let (depth, mut value, mut formula) = (xml.depth, None, None);
        while let Some(part) = xml.element(depth)? {
            match part.name() {
                "v" | "is" => value = Some(xml.text()?),
                "f" => formula = Some(xml.text()?),
                _ => {}
            }
        }
        let (stored, value) = (value.is_some() && !self.stale, value.unwrap_or_default());
        let dated = cell.count("s")?.and_then(|style| self.dates.get(style as usize)) == Some(&true);
        let text = match (cell.get("t")?.as_deref().unwrap_or("n"), formula) {
            (kind, Some(formula)) if !stored || (value.is_empty() && kind != "str") => format!("={formula}"),
            _ if value.is_empty() => value,
            ("s", _) => {
                let string = literal::count(&value).and_then(|index| self.strings.get(index as usize));
                string.ok_or_else(|| damaged("a cell's text is missing"))?.clone()
            }
            ("b", _) => if value == "0" { "FALSE" } else { "TRUE" }.into(),
            ("d", _) => format!("date {value}"),
            ("n", _) if dated => format!("date {value}"),
            ("n", _) => return Ok((shortest(value), true)),
            _ => value,
        };
        Ok((text, false))
    }
}

/// Excel writes its binary 0.1 as 0.10000000000000001. The cell means the shortest decimal for that float.
fn shortest(stored: String) -> String {
    let Some(number) = stored.parse::<f64>().ok().filter(|number| number.is_normal()) else { return stored };
    let mut spelled = String::new();
    float::append(number, &mut spelled);
    spelled
}

/// The column of a name such as `AB12`, from 0.
fn column(name: &str) -> u64 {
    let letters = name.bytes().take_while(u8::is_ascii_alphabetic).map(|letter| u64::from(letter & 0x1f));
    letters.fold(0_u64, |column, letter| column.saturating_mul(26).saturating_add(letter)).saturating_sub(1)
}
