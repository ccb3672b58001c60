//! Lotteries and schedules as people hold them, through every command.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const TWO_PLACES: &str = "0.5,0.5\n0.5,0.5\n0.5,0.5\n0.5,0.5\n";

/// The weight and the selected rows and columns, from 1, of each term of an export's only symbol.
pub fn terms(export: &Value) -> Vec<(String, Vec<(usize, usize)>)> {
    let pairs = |(row, targets): (usize, &Value)| {
        let targets = targets.as_array().cloned().unwrap_or(vec![targets.clone()]);
        targets.into_iter().filter_map(move |target| Some((row, target.as_u64()? as usize)))
    };
    let weights = export["source"].as_object().unwrap().values().next().unwrap().as_object().unwrap();
    let term = |(letter, weight): (&String, &Value)| {
        (
            weight.as_str().unwrap().into(),
            (1..).zip(export["letters"][letter].as_array().unwrap()).flat_map(pairs).collect(),
        )
    };
    weights.iter().map(term).collect()
}

fn decomposed(table: &str, flags: &str) -> Vec<(String, Vec<(usize, usize)>)> {
    let sandbox = Sandbox::new();
    sandbox.pipe(table, &format!("decompose - -o a.cert {flags}")).exits(0);
    terms(&sandbox.ok("export a.cert").json())
}

/// How many entries each row has, and how many each column.
fn loads(pairs: &[(usize, usize)], [rows, columns]: [usize; 2]) -> [Vec<usize>; 2] {
    [
        (1..=rows).map(|row| pairs.iter().filter(|pair| pair.0 == row).count()).collect(),
        (1..=columns).map(|column| pairs.iter().filter(|pair| pair.1 == column).count()).collect(),
    ]
}

#[test]
fn every_draw_puts_two_of_four_people_in_each_place() {
    let terms = decomposed(TWO_PLACES, "--rule lottery");
    assert!(
        terms.len() == 2 && terms.iter().all(|(_, pairs)| loads(pairs, [4, 2]) == [vec![1; 4], vec![2; 2]])
    );
}

#[test]
fn a_right_sum_that_overfills_a_place_is_no_lottery() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", TWO_PLACES);
    let claim = |first: [u8; 4]| {
        json!({"terms": [{"weight": "1/2", "map": first}, {"weight": "1/2", "map": first.map(|place| 3 - place)}]}).to_string()
    };
    for command in ["verify", "certify -o a.cert"] {
        let command = format!("{command} - --input a.csv --require lottery");
        sandbox
            .pipe(&claim([1, 1, 1, 1]), &command)
            .exits(1)
            .says("[unmet_lottery]")
            .says("term 1")
            .says("column 1");
        assert!(!sandbox.path("a.cert").exists());
        sandbox.pipe(&claim([1, 1, 2, 2]), &command).exits(0).says("a lottery of 2 assignments");
    }
    let verdict = sandbox.json("verify a.cert --input a.csv");
    assert_eq!(
        [&verdict["states"], &verdict["columns"], &verdict["symbols"][0]["lottery"]],
        [&json!(4), &json!(2), &json!(true)]
    );
}

#[test]
fn a_draw_gives_each_person_a_room_by_name() {
    let sandbox = Sandbox::new();
    sandbox.ok("decompose rooms.csv --rule lottery -o a.cert");
    assert_eq!(sandbox.ok("sample a.cert --seed 1").out, "z2: Ada -> loft, Ben -> attic, Cat -> shed\n");
    assert_eq!(
        sandbox.ok("sample a.cert --seed 1 --csv").out,
        "draw,row,column\n1,Ada,loft\n1,Ben,attic\n1,Cat,shed\n"
    );
    for result in
        [sandbox.json("sample a.cert"), sandbox.ok("export a.cert").json(), sandbox.json("product a.cert")]
    {
        assert_eq!(
            [&result["rows"], &result["columns"]],
            [&json!(["Ada", "Ben", "Cat"]), &json!(["attic", "loft", "shed"])]
        );
    }
    sandbox.run("sample a.cert --word rooms,rooms").refuses(&["no meaning for a lottery"]);
    sandbox.run("product a.cert --word rooms").refuses(&["no meaning for a lottery"]);
    sandbox.ok("inspect rooms.csv --rule lottery").says("columns: 3, named \"attic\"");
}

#[test]
fn a_solvers_noise_is_noted_and_a_tolerance_makes_every_load_whole() {
    let sandbox = Sandbox::new();
    sandbox.ok("decompose reviews.csv --rule lottery").says("one more or one fewer").says("--tolerance 1e-9");
    for (_, pairs) in decomposed(&sandbox.read("reviews.csv"), "--rule lottery --tolerance 1e-9") {
        let [papers, reviewers] = loads(&pairs, [3, 4]);
        assert!(papers == [2; 3] && reviewers.iter().all(|load| (1..=2).contains(load)));
        assert!(![(1, 4), (2, 3), (3, 1)].iter().any(|conflict| pairs.contains(conflict)));
    }
}

#[test]
fn lines_below_one_may_go_empty_but_are_never_used_twice() {
    for (_, pairs) in decomposed("0.3,0.3,0\n0.3,0.2,0.5\n0,0.5,0.5\n", "--rule lottery") {
        let [rows, columns] = loads(&pairs, [3, 3]);
        assert!(rows[1..] == [1, 1] && columns.iter().all(|&load| load <= 1));
    }
    let mut terms = decomposed("0.3\n", "--rule lottery");
    terms.sort();
    assert_eq!(terms, [("3/10".into(), vec![(1, 1)]), ("7/10".into(), vec![])]);
}

#[test]
fn an_entry_above_one_is_refused_with_its_place() {
    Sandbox::new()
        .pipe("0.5,0.5\n0,1.5\n", "decompose - --rule lottery")
        .refuses(&["line 2, column 2", "1.5"]);
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "1.001,0\n0,1\n");
    let certify = "certify - --input a.csv --require lottery --tolerance 0.01 --complete";
    sandbox.pipe("[[1, [1, 2]]]", certify).refuses(&["1.001 is above 1"]);
}

#[test]
fn a_schedule_takes_as_long_as_the_busiest_line_and_is_not_drawn() {
    let sandbox = Sandbox::new();
    sandbox.ok("decompose traffic.csv --rule schedule -o a.cert");
    let terms = terms(&sandbox.ok("export a.cert").json());
    assert_eq!(terms.iter().map(|(weight, _)| weight.parse::<u32>().unwrap()).sum::<u32>(), 4);
    assert!(terms.iter().all(|(_, pairs)| loads(pairs, [3, 3]).concat().iter().all(|&load| load <= 1)));
    sandbox.run("sample a.cert").refuses(&["A schedule is run and not drawn"]);
    let claim = |last: &str| format!("[[1, [2, 3, 1]], [1, [3, 1, 2]], [1, [null, 3, null]], {last}]");
    let verify = "verify - --input traffic.csv --require schedule";
    sandbox.pipe(&claim("[1, [3, null, 2]]"), verify).exits(0);
    sandbox
        .pipe(&claim("[1, [3, null, null]], [1, [null, null, 2]]"), verify)
        .exits(1)
        .says("[unmet_schedule]");
}

#[test]
fn every_export_verifies_against_the_input_and_can_be_certified_again() {
    let sandbox = Sandbox::new();
    for (input, rule) in [("reviews.csv", "lottery"), ("rooms.csv", "lottery"), ("traffic.csv", "schedule")] {
        sandbox.ok(&format!("decompose {input} --rule {rule} -o a.cert"));
        for form in ["json", "csv"] {
            sandbox.write(format!("terms.{form}"), sandbox.ok(&format!("export a.cert --to {form}")).out);
            sandbox.ok(&format!("certify terms.{form} --input {input} --require {rule} --reduce -o b.cert"));
            sandbox.ok(&format!("verify b.cert --input {input} --require {rule}"));
        }
    }
}
