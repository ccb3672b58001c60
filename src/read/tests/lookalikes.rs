//! Tables in which labels, totals or pairs look like the values of a matrix, and the reverse.

use super::{assert_reads, assert_refuses, read};

const SQUARE: &str = "a.csv";
const ANY: &str = "a.csv --rectangular";
const BOTH: &str = "a.csv --rectangular --labels both";
const COUNTS: &str = "2 1 0; 1 0 1; 0 1 1";
const JOBS: &str = "3 4 0; 2 0 5; 0 1 0";
const REVIEWS: &str = "1/2 1/4 0; 0 1 3/4";

#[track_caller]
fn assert_notes(command: &str, text: &str, part: &str) {
    let reading = &read(command, text).unwrap().readings[0];
    let details = reading.details.join(", ");
    assert!(reading.guessed && details.contains(part), "{details}");
}

#[test]
fn rows_from_0_and_columns_from_1_are_one_list_only_if_a_program_numbered_them() {
    let four = "label_mismatch: the row \"0\" is not among the columns";
    assert_refuses(&[
        (SQUARE, "from,1,2,3\n0,2,1,0\n1,1,0,1\n2,0,1,1", four),
        (SQUARE, "\"\",\"1\",\"2\",\"3\"\n\"0\",2,1,0\n\"1\",1,0,1\n\"2\",0,1,1", four),
        (SQUARE, "   b\na   1 2 3\n  0 2 1 0\n  1 1 0 1\n  2 0 1 1", four),
        (SQUARE, "to    1  2  3\nfrom         \n0     2  1  0\n1     1  0  1\n2     0  1  1", four),
        (SQUARE, ",a,b,c\nb,1,0,0\nc,0,1,0\nd,0,0,1", "label_mismatch: give each state a row and a column"),
    ]);
    let pandas = ",1,2,3\n0,2,1,0\n1,1,0,1\n2,0,1,1";
    assert_reads(&[
        (SQUARE, pandas, COUNTS),
        ("a.csv --labels ordered", "from,1,2,3\n0,2,1,0\n1,1,0,1\n2,0,1,1", COUNTS),
    ]);
    assert_notes(SQUARE, pandas, "by position");
}

#[test]
fn a_header_of_numbers_is_no_row_of_values() {
    let doubt = "ambiguous: --labels both";
    let years = "site,2010,2015,2020\nnorth,3000,4000,5000\nsouth,1000,0,2000";
    assert_refuses(&[
        (SQUARE, "from,1,2,3\n1,.5,.5,0\n2,0,.5,.5", "not_square: the column \"3\" has no row"),
        (SQUARE, years, "not_square: 2 rows and 3 columns"),
        (ANY, years, doubt),
        (ANY, "from,1,2,3\na,.5,.5,0\nb,0,.5,.5", doubt),
        (ANY, "nurse,1/12,2/12,3/12\nAnn,.5,.5,0\nBob,.5,.5,1", doubt),
        (ANY, "Gast,12,7,31\nAnn,.5,.5,0\nBob,.5,.5,1", doubt),
        (ANY, "origin,1,2,3\n1,0,5,3\n2,4,0,1", doubt),
        (ANY, "   b\na   1 2 3\n  0 2 1 0\n  1 1 0 1\n  2 0 1 1", doubt),
    ]);
    assert_reads(&[
        (BOTH, years, "3000 4000 5000; 1000 0 2000"),
        (BOTH, "origin,1,2,3\n1,0,5,3\n2,4,0,1", "0 5 3; 4 0 1"),
        (BOTH, "   b\na   1 2 3\n  0 2 1 0\n  1 1 0 1\n  2 0 1 1", COUNTS),
        (SQUARE, "a,1,2,3\nb,4,5,6\nc,7,8,9", "1 2 3; 4 5 6; 7 8 9"),
        (SQUARE, "big,100,200,300\nmid,4,5,6\nlow,7,8,9", "100 200 300; 4 5 6; 7 8 9"),
        (ANY, "who,9:00,10:00,11:00\nAnn,.5,.25,0\nBob,0,1,.75", REVIEWS),
        (ANY, "nurse,2024-01-05,2024-01-06,2024-01-07\nAnn,.5,.25,0\nBob,0,1,.75", REVIEWS),
    ]);
}

#[test]
fn pivot_tables_of_r_and_pandas_are_read() {
    for command in [SQUARE, ANY, BOTH] {
        assert_reads(&[
            (command, "job,1,2,3\n1,3.0,4.0,0.0\n2,2.0,0.0,5.0\n3,0.0,1.0,0.0", JOBS),
            (command, "   machine\njob 1 2 3\n  1 3 4 0\n  2 2 0 5\n  3 0 1 0", JOBS),
            (
                command,
                "machine  1  2  3\njob    \n1        3  4  0\n2        2  0  5\n3        0  1  0",
                JOBS,
            ),
        ]);
    }
}

#[test]
fn a_list_of_pairs_is_no_matrix_of_three_columns() {
    let doubt = "ambiguous: --format edges";
    assert_reads(&[
        (ANY, "job,machine,time\n1,1,3\n1,2,4\n2,1,2\n2,3,5\n3,2,1", JOBS),
        (ANY, ";paper;reviewer;probability\n0;a;x;0,5\n1;a;y;0,25\n2;b;y;1,0\n3;b;z;0,75", REVIEWS),
        (ANY, "a;x;0,5\na;y;0,25\nb;y;1,0\nb;z;0,75", REVIEWS),
        (ANY, "a\tx\t0,5\na\ty\t0,25\nb\ty\t1,0\nb\tz\t0,75", REVIEWS),
        (ANY, "sender,receiver,packets\n1,2,30\n1,3,4\n2,1,7", "0 30 4; 7 0 0"),
        (ANY, ",job,machine,time\n0,1,1,3\n1,1,2,4\n2,2,1,2\n3,2,3,5\n4,3,2,1", JOBS),
        (ANY, "job machine time\n1 1 1 3\n2 1 2 4\n3 2 1 2\n4 2 3 5\n5 3 2 1", JOBS),
        (ANY, ",paper,reviewer,probability\n0,a,x,.5\n1,a,y,.25\n2,b,y,1\n3,b,z,.75", REVIEWS),
        (ANY, "  paper reviewer probability\n1 a x 0.50\n2 a y 0.25\n3 b y 1.00\n4 b z 0.75", REVIEWS),
        ("a.csv --rectangular --format edges", "1,1,3\n1,2,4\n2,1,2\n2,3,5\n3,2,1", JOBS),
    ]);
    assert_refuses(&[
        (ANY, "1,1,3\n1,2,4\n2,1,2\n2,3,5\n3,2,1", doubt),
        (ANY, ",job,machine,time\n1.0,1,1,3\n2.0,1,2,4\n3.0,2,1,2", doubt),
        (ANY, "time,machine,job,\n3,1,1,1\n4,2,1,2\n2,1,2,3", doubt),
        (ANY, "Auftrag;Maschine;Dauer\n1;1;3\n1;2;4\n2;1;2\n2;2;6", doubt),
        (SQUARE, "job,machine,time\n1,1,3\n1,2,4\n2,1,2", doubt),
    ]);
}

#[test]
fn a_column_may_be_called_data_or_no() {
    assert_reads(&[
        (SQUARE, "voice,video,data\n1,2,3\n4,0,6\n2,2,1", "1 2 3; 4 0 6; 2 2 1"),
        (ANY, "voice,video,data\n.5,.25,0\n0,1,.75", REVIEWS),
        (ANY, ",voice,video,data\na,.5,.25,0\nb,0,1,.75", REVIEWS),
        (ANY, "no,yes\n5,3\n1,7", "5 3; 1 7"),
    ]);
}

#[test]
fn a_column_of_ids_is_no_column_of_values() {
    let doubt = "ambiguous: the first column may";
    assert_refuses(&[
        (ANY, "emp,mon,tue\n101,3,4\n102,5,0\n103,1,1", doubt),
        (ANY, "101,3,4,1\n102,5,0,2\n103,1,1,3", doubt),
        (ANY, "b,a,id\n4,3,0\n0,5,1\n1,1,2", "ambiguous: \"id\" may hold labels"),
        (ANY, "101,.5,.5\n102,1,0", doubt),
        (ANY, "0,5,7,0\n1,0,9,4\n2,3,3,8", doubt),
        (ANY, "0,1,2\n5,7,0\n0,9,4\n3,3,8", "ambiguous: the first row may"),
        (SQUARE, "id,a,b\n0,3,4\n1,5,0\n2,1,1", doubt),
    ]);
    assert_reads(&[(ANY, "id,a,b\n0,3,4\n1,5,0\n2,1,1", "3 4; 5 0; 1 1")]);
    assert_notes(ANY, "0,.5,.5\n1,1,0\n2,0,1", "the first column read as values");
    assert_notes(ANY, "101,3,4,1\n205,5,0,2\n317,1,1,3", "the first column read as values");
    assert!(!read(ANY, "0,1,2\n1,0,2\n1,2,0").unwrap().readings[0].guessed);
}

#[test]
fn totals_are_no_line_of_the_matrix() {
    let sums = "ambiguous: the sum of the others";
    for name in ["Total Result", "Gesamt", "Row total", "Total (%)", "rowSums", "Yhteensä"] {
        assert_refuses(&[
            (ANY, format!(",x,y,{name}\na,1,2,3\nb,4,5,9\nc,2,6,8"), sums),
            (SQUARE, format!(",{name},a,b\n{name},12,5,7\na,3,1,2\nb,9,4,5"), sums),
        ]);
    }
    assert_refuses(&[(ANY, ",x,y,z,\na,1,3,5,9\nb,2,4,7,13", "label_mismatch: 3 labels for 4 columns")]);
    assert_reads(&[
        (SQUARE, ",fine,Total loss\nfine,.9,.1\nTotal loss,0,1", "9/10 1/10; 0 1"),
        (SQUARE, ",All,Some\nAll,.9,.1\nSome,0,1", "9/10 1/10; 0 1"),
        (BOTH, ",x,Total\na,1,1\nb,2,2", "1 1; 2 2"),
    ]);
}

#[test]
fn a_row_of_blanks_is_not_lost() {
    let blank = "ambiguous: cells are all blank";
    assert_refuses(&[
        (ANY, ",x,y\na,.5,.5\nb,.5,.5\nc,,", blank),
        (ANY, ",x,y\nc,,\na,.5,.5\nb,.5,.5", blank),
        (ANY, "a,.5,.5\nb,.5,.5\nc,,", blank),
        (ANY, ",x,y\nAnn,.5,.5\nBob,.5,.5\nMary Jo,,", blank),
    ]);
    assert_reads(&[(ANY, ",x,y\na,1,0\nb,0,1\nSource: our survey,,", "1 0; 0 1")]);
}

#[test]
fn ids_years_and_repeated_headers_weigh_nothing() {
    assert_reads(&[
        (SQUARE, "id,from,to\n7,a,b\n8,b,a\n9,a,b", "0 2; 1 0"),
        (SQUARE, "tripId,from,to\n7,a,b\n8,b,a", "0 1; 1 0"),
        (SQUARE, "from,to,year\na,b,2020\nb,a,2021", "0 1; 1 0"),
        (SQUARE, "Source,Target,Type,Id\na,b,Directed,0\nb,a,Directed,1", "0 1; 1 0"),
        (SQUARE, "from,to\na,b\nfrom,to\nb,a", "0 1; 1 0"),
        (SQUARE, "from,to,weight\na,b,1\nfrom,to,weight\nb,a,2", "0 1; 2 0"),
        (SQUARE, "source,target\nsource,target\ntarget,a", "0 1 0; 0 0 1; 0 0 0"),
    ]);
    assert_refuses(&[
        (SQUARE, "from,to,year\na,b,2020\nb,a,2021\na,b,2022", "ambiguous: some edges are repeated"),
        (SQUARE, "from,to\na,b\nto,from\nb,a", "ambiguous: the header in another order"),
    ]);
    assert_notes(SQUARE, "from,to,trips\na,b,20\nb,a,21", "\"trips\" taken as the weight");
}

#[test]
fn a_title_is_no_code_and_an_echo_is_no_second_matrix() {
    let (chain, typed) = ("1/2 1/2; 0 1", ">>> P = np.array([[0.5, 0.5], [0, 1]])");
    let shown = "array([[0.5, 0.5],\n       [0. , 1. ]])";
    assert_reads(&[
        (SQUARE, "matrix (rows = from)\n,a,b\na,.5,.5\nb,0,1", chain),
        (SQUARE, "matrix (rows = from),a,b\na,.5,.5\nb,0,1", chain),
        ("a.txt", "matrix (rows = from)\n.5 .5\n0 1", chain),
        ("a.txt", &format!("{typed}\n>>> P\n{shown}"), chain),
        ("a.txt", &format!("In [1]: np.array([[0.5, 0.5], [0, 1]])\nOut[1]:\n{shown}"), chain),
    ]);
    assert_refuses(&[("a.txt", format!("{typed}\n>>> P @ P\n{shown}"), "ambiguous: keep only one")]);
}

#[test]
fn what_r_and_sympy_write_for_tables_and_small_numbers_is_read() {
    let counts = "structure(c(1L, 1L, 2L, 1L), dim = c(2L, 2L), dimnames = list(\n    \
                  f = c(\"a\", \"b\"), t = c(\"a\", \"b\")), class = ";
    assert_reads(&[
        ("a.R --rectangular", "structure(c(0.5, 0, 0.25, 1, 0, 0.75), dim = 2:3)", REVIEWS),
        ("a.R", &format!("{counts}\"table\")"), "1 2; 1 1"),
        ("a.R", &format!("{counts}c(\"xtabs\", \"table\"\n), call = xtabs(formula = ~f + t))"), "1 2; 1 1"),
        ("a.txt", "[1/4  3/4]\n[        ]\n[ 1    0 ]", "1/4 3/4; 1 0"),
        ("a.txt", "[      11]\n[1/12  --]\n[      12]\n[        ]\n[ 1    0 ]", "1/12 11/12; 1 0"),
        (
            "a.tex",
            r"\left[\begin{matrix}1.0 \cdot 10^{-5} & 0.99999\\1 & 0\end{matrix}\right]",
            "1/100000 99999/100000; 1 0",
        ),
        (
            "a.tex",
            r"\begin{equation}\label{eq:2} P = \begin{pmatrix} 1 & 2 \\ 0 & 1 \end{pmatrix} \end{equation}",
            "1 2; 0 1",
        ),
    ]);
}
