//! Matrices whose rows and columns are different things.

use super::{assert_reads, assert_refuses, read};

const M: &str = "1/2 1/4 0; 0 1 3/4";

fn rectangles<'a>(cases: &[(&str, &'a str, &'a str)]) -> Vec<(String, &'a str, &'a str)> {
    cases
        .iter()
        .map(|&(command, text, expected)| (format!("{command} --rectangular"), text, expected))
        .collect()
}

fn borrowed<'a>(cases: &'a [(String, &'a str, &'a str)]) -> Vec<(&'a str, &'a str, &'a str)> {
    cases.iter().map(|(command, text, expected)| (command.as_str(), *text, *expected)).collect()
}

#[test]
fn every_format_that_can_hold_a_rectangle_gives_it() {
    assert_reads(&borrowed(&rectangles(&[
        ("a.csv", ".5,.25,0\n0,1,.75", M),
        ("a.csv", "Rooms\n,x,y,z\nAnn,.5,.25,\nBob,,1,.75\nSource: us", M),
        ("a.csv", "who,x,y,z\np1,.5,.25,0\np2,0,1,.75", M),
        ("a.csv", ",0,1,2\n0,.5,.25,0\n1,0,1,.75", M),
        ("a.csv", ",101,7,9\n12,.5,.25,0\n3,0,1,.75", M),
        ("a.csv", "x;y;z\n0,5;0,25;0\n0;1;0,75", M),
        ("a.csv", "p1,.5,.25,0\np2,0,1,.75", M),
        ("a.txt", "     [,1] [,2] [,3]\n[1,]  0.5 0.25 0.00\n[2,]  0.0 1.00 0.75", M),
        ("a.txt", "     0     1     2\n0  0.5  0.25  0.00\n1  0.0  1.00  0.75", M),
        ("a.csv", "a,x,.5\na,y,.25\nb,y,1\nb,z,.75", M),
        ("a.txt", "a x .5\na y .25\nb y 1\nb z .75", M),
        ("a.csv", "paper,reviewer,probability\n1,1,.5\n1,2,.25\n2,2,1\n2,3,.75", M),
        ("a.csv", "student,school,chance\na,x,.5\na,y,.25\nb,y,1\nb,z,.75", M),
        ("a.csv", "to,from,weight\na,b,.5\nb,b,.25\nb,a,1\nc,a,.75", M),
        ("a.csv --columns", ".5,0\n.25,1\n0,.75", M),
        ("a.json", r#"{"rows": ["a", "b"], "columns": 3, "matrix": [[0.5, 0.25, 0], [0, 1, 0.75]]}"#, M),
        ("a.txt", "[.5 .25 0; 0 1 .75]", M),
        ("a.R", "matrix(c(.5, 0, .25, 1, 0, .75), 2)", M),
        ("a.mtx", "%%MatrixMarket matrix array real general\n2 3\n.5\n0\n.25\n1\n0\n.75", M),
        ("a.txt", "# name: P\n# type: matrix\n# rows: 2\n# columns: 3\n.5 .25 0\n0 1 .75", M),
        ("a.csv", "0,1,2\n1,0,2\n1,2,0", "0 1 2; 1 0 2; 1 2 0"),
        ("a.csv", ",attic\nAnn,.3", "3/10"),
        ("a.csv", ".3\n.2", "3/10; 1/5"),
    ])));
}

#[test]
fn rows_and_columns_keep_their_own_names_and_order() {
    let input = read("a.csv --rectangular", ",a,b\nb,1,2\na,3,4").unwrap();
    assert_eq!(super::matrices(&input), "1 2; 3 4");
    assert_eq!(input.column_names().unwrap(), ["a", "b"]);
    assert_eq!(input.state_names.unwrap(), ["b", "a"]);
}

#[test]
fn without_a_square_to_prove_it_no_number_is_taken_for_a_label_and_no_row_is_lost() {
    assert_refuses(&borrowed(&rectangles(&[
        ("a.csv", "0,1,2\n.5,.25,0\n0,1,.75", "ambiguous: --labels"),
        ("a.csv", "Gast,a,b\n1,.7,.3\n2,.5,.5\n3,.1,.9", "ambiguous: --labels both or --labels above"),
        ("a.csv", "who,1,2,3\nAnn,.5,.25,0\nBob,0,1,.75", "ambiguous: --labels both or --labels beside"),
        ("a.csv", "0,0,.5\n0,1,.5\n1,0,.5\n1,1,.5", "ambiguous: --format edges"),
        ("a.csv", ",x,y\n#1,.5,.5\n#2,1,0\nb,0,1", "ambiguous: line 2"),
        ("a.csv", ",x,y\na,.5,.5\nb,1", "ambiguous: line 3"),
        ("a.csv", ",x,y\na,,1\nb,,", "ambiguous: cells are all blank"),
        ("a.csv", "O.5,.5,.5\n.5,.5,0", "bad_number: line 1, column 1"),
        ("a.csv", ",x,y\na,1,0\nb,0,1\nTotal,1,1", "ambiguous: the sum of the others"),
    ])));
}
