//! Tables and edge lists.

use super::{assert_reads, assert_refuses, read, symbols};

const M: &str = "1/4 3/4; 1 0";

#[test]
fn what_surrounds_a_table_changes_nothing() {
    assert_reads(&[
        ("a.csv", "0.25,0.75,\n1,0,\n,,\n", M),
        ("a.csv", "sep=;\n0,25;0,75\n1;0", M),
        ("a.csv", "Weather, by day\nSource: us\n\n,a,b\na,.25,.75\nb,1,0\nRounded to 2 places", M),
        ("a.csv", "Table 1\n0.25,0.75\n1,0", M),
        ("a.txt", "Table 1\n  a b\na 0.25 0.75\nb 1 0", M),
        ("a.txt", "Transitions of the weather in 2024\n0.25 0.75\n1 0", M),
        ("a.txt", "# a \"comment\n0.25 0.75\n% another\n1 0", M),
        ("a.csv", "#,b,a\na,1,0\nb,.25,.75", M),
        ("a.csv", ",,\n,0.25,0.75\n,1,0", M),
        ("a.csv", "\"two\nlines\", \"b, c\"\n\"0.25\", \"0.75\"\n1, 0", M),
        ("a.txt", "25 % 75 %\n100 % 0 %", M),
        ("a.txt", "0,25 0,75\n1 0", M),
        ("a.txt", "0.25\t0.75\n1    0", M),
        ("a.txt", "   a    b\n----------\na  ¼  ¾\nb  1  0\n\n[2 rows x 2 columns]", M),
        ("a.tsv", "\tColumn 1\tColumn 2\nColumn 1\t.25\t.75\nColumn 2\t1\t0", M),
        ("a.txt", "         State 1  State 2\nState 1     0.25     0.75\nState 2     1.00     0.00", M),
        ("a.csv", "1e0;0,75\n1e0;0,0", "1 3/4; 1 0"),
        ("a.txt", "0 0,5\n1 0,5", "0 1/2; 1 1/2"),
        ("a.txt", "State 0  0.25  0.75\nState 1  1.00  0.00", M),
        ("a.txt", "Table 1\n0.25 0.75\n1 0", M),
        ("a.csv", ",State 0\nState 0,7", "7"),
        ("a.csv", "7", "7"),
        ("a.csv", ",a\na,1", "1"),
    ]);
}

#[test]
fn a_blank_cell_is_zero() {
    assert_reads(&[
        ("a.csv", ",1\n1,", "0 1; 1 0"),
        ("a.csv", ",0.5,0.5\n0.5,,0.5\n0.5,0.5,", "0 1/2 1/2; 1/2 0 1/2; 1/2 1/2 0"),
        ("a.csv", ",1,\n,,1\n,,1", "0 1 0; 0 0 1; 0 0 1"),
        ("a.csv", ",a,b,c\na,,,\nb,1,,\nc,,,", "0 0 0; 1 0 0; 0 0 0"),
        ("a.csv", "a,b\n1,\n1,", "1 0; 1 0"),
        ("a.csv", "a,b\n,1\n,1", "0 1; 0 1"),
        ("a.tsv", "\t1\n1\t", "0 1; 1 0"),
    ]);
}

#[test]
fn rows_are_matched_to_columns_by_name() {
    assert_reads(&[
        ("a.csv", ",a,b\nb,1,0\na,.25,.75", M),
        ("a.csv", ",Sun,Light rain\nlight rain,1,0\nSUN,.25,.75", M),
        ("a.csv", ",a,o\u{308}\nö,1,0\na,.25,.75", M),
        ("a.csv", ",10,20\n20,1,0\n10,.25,.75", M),
        ("a.csv", "state,1,2\n2,1,0\n1,.25,.75", M),
        ("a.csv", ",X1,X2\n2,1,0\n1,.25,.75", M),
        ("a.csv", ",1,2+\n2+,1,0\n1,.25,.75", M),
        ("a.csv", "n,0,1,more\nmore,0,0,1\n0,1,2,3\n1,4,5,6", "1 2 3; 4 5 6; 0 0 1"),
        ("a.csv", ",NA,EU\nEU,1,0\nNA,.25,.75", M),
        ("a.csv", ",start,end\nend,1,0\nstart,.25,.75", M),
        ("a.csv", ",\"[0, 5)\",\"[5, 9]\"\n\"[0, 5)\",.25,.75\n\"[5, 9]\",1,0", M),
        ("a.csv --labels ordered", ",to a,to b\nfrom a,.25,.75\nfrom b,1,0", M),
    ]);
}

#[test]
fn the_values_show_their_decimal_mark() {
    assert_reads(&[
        ("a.csv", "1,234;0,5\n1.000,5;0", "617/500 1/2; 2001/2 0"),
        ("a.csv", "\"1,234\",0.5\n0,\"1,000,000\"", "1234 1/2; 0 1000000"),
        ("a.csv", "1\u{a0}234;1'000\n0;1", "1234 1000; 0 1"),
        ("a.csv", "1.250,0\n0,1", "5/4 0; 0 1"),
        ("a.csv --decimal comma", "1,234;0\n0;1.000", "617/500 0; 0 1000"),
        ("a.csv --decimal point", "1,234;0\n0;1.000", "1234 0; 0 1"),
    ]);
}

#[test]
fn an_ambiguous_table_names_the_flag_that_settles_it() {
    assert_refuses(&[
        (
            "a.csv",
            "1,234;0\n0;1",
            "ambiguous: line 1, column 1: \"1,234\" may have a decimal mark or a mark for thousands; pass --decimal",
        ),
        ("a.csv", "1.234;0\n0;1", "ambiguous: --decimal"),
        ("a.csv", "1,2,3\n,,\n,.5,1\n,.5,.3", "ambiguous: --labels"),
        ("a.csv", "0,2,,\n1,3,,\n2,1,3,", "ambiguous: --labels"),
        ("a.csv", "0,5;0.5\n0;1", "ambiguous: use one mark"),
        ("a.csv", ",1,2\n1,,3\n2,3,", "ambiguous: --labels both or --labels none"),
        ("a.csv", "0,1,2\n1,.25,.75\n2,1,0", "ambiguous: --labels both or --labels none"),
        ("a.csv", "10,20\n.25,.75\n1,0", "not_square: if the first row holds labels, pass --labels above"),
        ("a.csv", "10,.25,.75\n20,1,0", "not_square: pass --labels beside"),
        ("a.csv", ",a,Total\na,1,1\nTotal,1,1", "ambiguous: \"Total\" may be a state or the sum"),
        (
            "a.csv",
            ",a,b\na,1,0\nc,0,1",
            "label_mismatch: the row \"c\" is not among the columns \"a\", \"b\"",
        ),
        ("a.txt", "0 1 .5\n0 2 .5\n1 1 1\n2 0 1\n2 1 1", "not_square: --format edges"),
    ]);
    assert_reads(&[
        ("a.csv --labels none", ",1,2\n1,,3\n2,3,", "0 1 2; 1 0 3; 2 3 0"),
        ("a.csv --labels both", "0,1,2\n1,.25,.75\n2,1,0", M),
        ("a.csv --labels above", "10,20\n.25,.75\n1,0", M),
        ("a.csv --labels beside", "10,.25,.75\n20,1,0", M),
        ("a.csv --labels both", ",a,Total\na,1,2\nTotal,3,4", "1 2; 3 4"),
    ]);
}

#[test]
fn a_slip_is_never_taken_for_a_label_or_a_title() {
    assert_refuses(&[
        ("a.csv", "0.5,O.5,0\n1,0,0\n0,0,1", "bad_number: line 1, column 2: \"O.5\""),
        ("a.csv", "O.5,0.5,0\n1,0,0\n0,0,1", "bad_number: line 1, column 1"),
        ("a.csv", "about 0.1,0.2,0.7\n0.7,0.1,0.2\n0.2,0.7,0.1", "bad_number: line 1, column 1"),
        ("a.csv", "missing,0.2,0.7\n0.2,0.1,0.7\n0.7,0.7,0.1", "bad_number: line 1, column 1"),
        ("a.csv", "about 5,3,4\n3,8,1\n4,1,7", "bad_number: line 1, column 1"),
        ("a.csv", ",0,1,\n0,0.7,0.2,\n1,0.0,0.4,\n2,0.3,0.7,", "ambiguous: may be labels or values"),
        ("a.csv", "1,0,0\n0,1,0\n0,x,1", "bad_number: line 3, column 2"),
        ("a.csv", ",V1,V2\n1,.7,.2\n2,0,1\n3,1,0", "not_square: 3 rows and 2 columns"),
        ("a.csv", ",V1,V2\n1,about 0.7,.2\n2,0,1", "bad_number: line 2, column 2"),
        ("a.csv", "id,a,b\n1,.7,.3\n2,.5,.5\n3,.1,.9", "ambiguous: may number the rows"),
        ("a.csv", "1,x\n0,1", "bad_number: line 1, column 2"),
        ("a.csv", "1,0\n0,x", "bad_number: line 2, column 2"),
        ("a.csv", "NaN,1\n0,1", "bad_number: missing value"),
        ("a.csv", "1,0\n0,1+2j", "bad_number: complex"),
        ("a.csv", "1,0,0\n0,1\n0,0,1", "ragged: line 2: this row has 2 values, but line 1 has 3"),
        ("a.csv", "1,0\n0,0,1\n0,0,1", "ragged: line 1"),
        ("a.csv", "1,2\n3,4\n5,6", "not_square: 3 rows and 2 columns"),
        ("a.csv", "1,2,3\n4,5,6\n7,8,9\n1,1,1", "not_square: 4 rows and 3 columns"),
        ("a.csv", "a,b,c\n0,1,0\n1,0,0", "not_square: 2 rows and 3 columns"),
        ("a.csv", "0.5,0.5,\n1,0,\n0,1,", "not_square: 3 rows and 2 columns"),
        ("a.csv", "1,0,0\n,,\n0,0,1", "not_square: write a 0"),
        ("a.csv", ",a,a\na,1,0\na,0,1", "repeated_key: named \"a\""),
        ("a.csv", ",b,,a\na,1,0,0\nb,0,1,0\nc,0,0,1", "label_mismatch: 2 labels for 3 columns"),
        ("a.csv", "1,\"0\n0,1\n", "malformed: line 1: a quote is not closed"),
        ("a.txt", "   0  1 ... 99\n0  1  0 ...  0", "elided: left entries out"),
        ("a.csv", "\n# nothing\n", "empty: no matrix"),
    ]);
}

#[test]
fn a_header_of_sources_and_targets_makes_an_edge_list() {
    assert_reads(&[
        ("a.csv", "Flows from town to town\nFrom;To;Probability\na;a;0,25\na;b;0,75\nb;a;1", M),
        ("a.csv", "p,next_state,state\n1,2,10\n.75,10,2\n.25,2,2", M),
        ("a.txt", "source target trips\na b 2\nb a 3\na b 4", "0 6; 3 0"),
        ("a.csv", "from,to\na,b\nb,b\nSource: us", "0 1; 0 1"),
        ("a.csv --format edges", "from,to\na,A", "0 1; 0 0"),
        ("a.txt", "\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2\n\"2\" \"b\" \"a\" 3", "0 2; 3 0"),
        ("a.txt --format edges", "0 0 .25\n0 1 .75\n1 0 1", M),
    ]);
    let input = read("a.csv", "from,action,to,weight\na,go,b,1\na,stay,a,1\nb,go,a,1").unwrap();
    assert_eq!(
        (symbols(&input), super::matrices(&input).as_str()),
        (vec!["go", "stay"], "0 1; 1 0 | 1 0; 0 0")
    );
    assert_refuses(&[
        ("a.csv", "from,to,count,probability\na,a,3,1", "ambiguous: may be the weight"),
        (
            "a.csv",
            "from,to,weight,season\na,a,1,spring\na,a,1,winter",
            "ambiguous: \"season\" may tell their symbols apart",
        ),
        (
            "a.csv",
            "from,to\nsun,rain\nrain,Sun\nsun,sun",
            "ambiguous: \"Sun\" and \"sun\" may be one state or two",
        ),
        ("a.csv", "from,to,weight\na,,1", "malformed: line 2: this edge has no target"),
        ("a.csv", "from,to,weight\na,a,0,5", "ragged: line 2"),
        ("a.csv", "from,to,weight\na,a", "ragged: line 2"),
    ]);
}
