//! A program written against the first release. It names every public item of that release, and must compile and
//! pass as it stands: add to it, and change no line.

use std::num::NonZeroUsize;
use std::time::Duration;

use semidet::{
    Class, Decomposition, Demands, Error, Flaw, GeneralizedSemiautomaton, Input, Kind, Limits, Map,
    MarcusRee, Matrix, Monoid, Options, Outcome, Rational, Requirement, Rule, Semiautomaton, Settings,
    Source, SymbolVerdict, Verdict, decompose, verify,
};

fn number(text: &str) -> Rational {
    text.parse().unwrap()
}

fn matrix(rows: [[&str; 2]; 2]) -> Matrix {
    Matrix::new(rows.iter().map(|row| row.map(number).to_vec()).collect()).unwrap()
}

#[test]
fn it_reads_decomposes_and_verifies() -> Result<(), Error> {
    let mut limits = Limits::default();
    for limit in [
        &mut limits.states,
        &mut limits.nonzeros,
        &mut limits.digits,
        &mut limits.exponent,
        &mut limits.nesting,
        &mut limits.unpacked,
        &mut limits.work,
    ] {
        *limit /= 2;
    }
    let mut options = Options::default();
    (options.format, options.columns, options.select, options.limits) =
        (Some("json".into()), true, None, limits);
    let input = Input::from_bytes("mix.json", b"[[0.25, 0.75], [0.75, 0.25]]", &options)?;
    let automaton = GeneralizedSemiautomaton::from_input(&input, limits)?;
    assert!(automaton.is_stochastic()? && automaton.is_doubly_stochastic()?);

    let mut demands = Demands::default();
    (demands.tolerance, demands.require, demands.limits) = (None, vec![Requirement::Optimal], limits);
    for rule in [Rule::Auto, Rule::Paper, Rule::Monotone, Rule::Birkhoff, Rule::Short] {
        let mut settings = Settings::default();
        (settings.rule, settings.tolerance, settings.effort) = (rule, None::<Rational>, 1u32);
        (settings.time, settings.seed, settings.threads) = (None::<Duration>, 5u64, NonZeroUsize::new(1));
        let mut certificate = Vec::new();
        let made: Verdict = decompose(&automaton, &settings, &mut certificate)?;
        assert!(made.is_valid() && made.outcome == Outcome::Valid && made.errors.is_empty());
        if rule != Rule::Birkhoff {
            continue;
        }
        let verdicts: Vec<Verdict> = verify("mix.cert", &certificate[..], Some(&input), &demands)?;
        let Verdict { id, class, states, deviation, symbols, notes, .. } = &verdicts[0];
        assert_eq!((id, *class, *states), (&None::<String>, Some(Class::DoublyStochastic), Some(2u64)));
        assert_eq!((deviation.as_deref(), notes), (Some("0"), &Vec::<String>::new()));
        let SymbolVerdict { name, terms, kind, marcus_ree, lower_bound, optimal, .. } = &symbols[0];
        assert_eq!(
            (name.as_str(), *terms, *kind, *lower_bound, *optimal),
            ("mix", 2, Kind::Permutation, Some(2), true)
        );
        assert!(matches!(marcus_ree, Some(MarcusRee { bound: 2, holds: true, .. })));
        assert_eq!(kind.as_str(), "permutation");

        let opened = Decomposition::from_certificate(&certificate, &demands)?;
        let product = opened.source()?.product(&opened.semiautomaton()?.embedding())?;
        assert!(product.matrices().eq(opened.automaton().matrices()));
    }
    Ok(())
}

#[test]
fn it_tells_a_false_claim_from_an_unreadable_file() {
    let input = Input::from_bytes("a.json", b"[[1, 0], [0, 1]]", &Options::default()).unwrap();
    let claim = br#"{"terms": [{"weight": 1, "map": [2, 1]}]}"#;
    let verdict = verify("claim.json", &claim[..], Some(&input), &Demands::default()).unwrap().remove(0);
    let Flaw { code, message, .. } = &verdict.errors[0];
    assert_eq!((verdict.outcome, *code), (Outcome::Invalid, "wrong_sum"), "{message}");

    let error = Input::from_paths(&["no such file.csv"], &Options::default()).unwrap_err();
    assert_eq!(error.clone(), error);
    assert_eq!(error.code(), "unreadable");
    let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
    assert!(boxed.to_string().contains("no such file.csv"));
}

#[test]
fn it_computes_with_the_papers_objects() -> Result<(), Error> {
    let swap = Map::new([Some(1), Some(0)])?;
    assert_eq!((swap.states(), swap.then(&swap)?.targets().collect::<Vec<_>>()), (2, vec![Some(0), Some(1)]));
    let maps = Semiautomaton::new([("z", swap.clone())])?;
    assert_eq!((maps.maps().len(), maps.word(&["z"])?), (1, swap.clone()));
    let monoid: Monoid<Map> = maps.monoid(10)?;
    assert_eq!((monoid.size(), monoid.is_complete(), monoid.elements().len()), (2, true, 2));

    let source = Source::new([("x", vec![("z", number("1/2"))])])?;
    assert_eq!(source.gamma(&["z", "z"], &["x", "x"])?, number("1/4"));
    assert_eq!((source.is_dependent_source()?, source.weights().len()), (false, 1));

    let halves = GeneralizedSemiautomaton::new([("x", matrix([["0", "0.5"], ["1/2", "0"]]))])?;
    assert_eq!((halves.states(), halves.semiautomaton().is_none()), (2, true));
    assert_eq!(halves.word(&["x", "x"])?, matrix([["1/4", "0"], ["0", "1/4"]]));
    assert!(!halves.monoid(3)?.is_complete());
    assert!(swap.matrix().entries().all(|(row, column, value)| row != column && !value.is_zero()));
    assert_eq!(swap.matrix().states(), 2);
    Ok(())
}
