//! One damaged cell never changes the size of a matrix, or any other entry.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{matrices, read};

/// Few values, so that rows match columns and count like labels by chance.
const VALUES: [&str; 9] = ["0", "1", "2", "3", "12", "0.5", "0.25", "0.1", "1/3"];
const MARKS: &str = "OolxeE?*#%-.,;:'\"_~$!()[]{}&\\/|=< ５２\u{ad}";

/// What stands before the first row, between cells, between rows and after the last. `@` is a row's name, and `^`
/// is the names of all columns with what stands between cells.
const FORMS: [[&str; 4]; 17] = [
    ["", ",", "\n", "\n"],
    ["", ";", "\n", ""],
    ["", " ", "\n", ""],
    ["Weather by day\n", "\t", "\n", "\nSource: us"],
    [",^\n@,", ",", "\n@,", ""],
    ["^\n", ",", "\n", ""],
    ["@ ", " ", "\n@ ", ""],
    ["  ^\n@ ", " ", "\n@ ", ""],
    ["[[", ", ", "], [", "]]"],
    ["array([[", ", ", "],\n [", "]])"],
    ["P = [", " ", "; ", "];"],
    ["[", " ", "]\n[", "]"],
    ["P =\n\n ", "  ", "\n ", "\n"],
    ["{{", ", ", "}, {", "}}"],
    ["m <- rbind(c(", ", ", "),\n c(", "))"],
    ["\\begin{pmatrix}\n", " & ", " \\\\\n", "\n\\end{pmatrix}"],
    ["| ^ |\n|---|\n| ", " | ", " |\n| ", " |"],
];

fn spell(form: [&str; 4], cells: &[Vec<String>]) -> String {
    let names = ["sun", "rain", "snow", "fog"];
    let mut text = form[0].replace('^', &names[..cells[0].len()].join(form[1]));
    for (index, row) in cells.iter().enumerate() {
        text = (text + if index == 0 { "" } else { form[2] }).replace('@', names[index]) + &row.join(form[1]);
    }
    text + form[3]
}

fn entries(command: &str, text: &str) -> Option<Vec<Vec<String>>> {
    let row = |row: &str| row.split(' ').map(String::from).collect();
    Some(matrices(&read(command, text).ok()?).split("; ").map(row).collect())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_cell_is_refused_or_changes_only_itself(
        form in prop::sample::select(&FORMS[..]),
        values in prop::array::uniform16(prop::sample::select(&VALUES[..])),
        (rows, columns, rectangular, symmetric) in (2..5usize, 2..5usize, any::<bool>(), any::<bool>()),
        (row, column, at, replaces) in (0..8usize, 0..8usize, 0..12usize, any::<bool>()),
        mark in prop::sample::select(MARKS.chars().collect::<Vec<_>>()),
    ) {
        let (columns, command) = if rectangular { (columns, "a.txt --rectangular") } else { (rows, "a.txt") };
        let value = |i: usize, j: usize| values[if symmetric { 4 * i.min(j) + i.max(j) } else { 4 * i + j }].to_string();
        let mut cells: Vec<Vec<String>> = (0..rows).map(|i| (0..columns).map(|j| value(i, j)).collect()).collect();
        // The corner is where a slip passes for a label.
        let (row, column) = (if row < rows { row } else { 0 }, if column < columns { column } else { 0 });
        let Some(whole) = entries(command, &spell(form, &cells)) else { return Ok(()) };
        prop_assert_eq!((whole.len(), whole[0].len()), (rows, columns), "{}", spell(form, &cells));

        let cell = &mut cells[row][column];
        let at = at % (cell.len() + usize::from(!replaces));
        cell.replace_range(at..at + usize::from(replaces), &mark.to_string());
        prop_assume!(cell != " ", "a blank is no slip");
        let text = spell(form, &cells);
        if let Some(mut damaged) = entries(command, &text) {
            if let Some(entry) = damaged.get_mut(row).and_then(|row| row.get_mut(column)) {
                entry.clone_from(&whole[row][column]);
            }
            prop_assert_eq!(damaged, whole, "{} {:?}", command, text);
        }
    }
}
