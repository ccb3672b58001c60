"""A verdict is about the claim and the matrix that the caller gave, and about no others."""

import itertools
import json
from fractions import Fraction

import numpy
import pandas
import pytest
import scipy.sparse
import semidet

CYCLE = numpy.array([[0, 1, 0], [0, 0, 1], [1, 0, 0]])
MIX = [[0.25, 0.75, 0], [0, 0.25, 0.75], [0.75, 0, 0.25]]
THIRDS = [["1/3", "2/3"], ["2/3", "1/3"]]


def codes(verdict):
    assert not verdict and verdict.valid is False and verdict.to_dict()["verdict"] == "invalid"
    return [flaw.code for flaw in verdict.errors]


@pytest.mark.parametrize(
    "term",
    [
        [1, 2, 0],
        numpy.array([1, 2, 0], "u1"),
        CYCLE,
        CYCLE.astype(float),
        CYCLE.astype(bool),
        CYCLE.tolist(),
        scipy.sparse.csc_array(CYCLE),
        pandas.DataFrame(CYCLE),
    ],
    ids=lambda term: type(term).__name__,
)
def test_a_term_is_a_map_from_zero_or_a_matrix(term):
    pairs = [(Fraction(1, 4), range(3)), (numpy.float32(0.75), term)]
    assert semidet.verify(iter(pairs), MIX, require=["permutation", "optimal"])
    assert codes(semidet.verify(pairs, numpy.transpose(MIX))) == ["wrong_sum"]


def test_a_map_without_a_zero_still_counts_from_zero():
    assert semidet.verify([(1, [1, -1]), (2, [None, 1])], [[0, 1], [0, 2]])
    assert codes(semidet.verify([(1, [1, 1])], [[1, 0], [1, 0]])) == ["wrong_sum"]


@pytest.mark.parametrize(
    ("pairs", "code"),
    [
        ([(1, [1, 2])], "bad_target"),
        ([(1, [-2, 1])], "bad_target"),
        ([(1, [0, 1, 2])], "states_differ"),
        ([(2, [0, 1]), (-1, [0, 1])], "negative_weight"),
        ([(float("nan"), [0, 1])], "bad_number"),
        ([(2, 0.5 * numpy.eye(2))], "not_a_map"),
        ([(1, numpy.ones((2, 2)))], "not_a_map"),
        ([(1, scipy.sparse.coo_array(([1, 1, 1], ([0, 0, 1], [0, 0, 1]))))], "not_a_map"),
        ([(1, numpy.eye(2, 3))], "wrong_length"),
        ([(0.5, numpy.eye(2)), (0.5, numpy.eye(2, 3))], "wrong_length"),
        ([], "no_terms"),
    ],
    ids=lambda case: case if isinstance(case, str) else "",
)
def test_a_false_claim_is_a_verdict(pairs, code):
    assert codes(semidet.verify(pairs, numpy.eye(2))) == [code]
    assert codes(semidet.certify(pairs, numpy.eye(2))) == [code]


@pytest.mark.parametrize("shape", [(1, 1), (1, 2), (2, 1), (2, 2)])
def test_no_small_term_passes_for_another(shape):
    # Such terms are where lists of targets and rows of a matrix look alike.
    cells = itertools.product([0, 1], repeat=shape[0] * shape[1])
    matrices = [numpy.reshape(chosen, shape) for chosen in cells]
    for term, matrix in itertools.product(matrices, repeat=2):
        same = numpy.array_equal(term, matrix)
        assert semidet.verify([(1, term)], matrix, require="lottery").valid == same
        assert semidet.verify({"x": [(1, term)]}, {"x": matrix}, require="lottery").valid == same
        if shape[0] == shape[1]:
            assert semidet.verify([(1, term)], matrix).valid == (same and term.sum(1).max() <= 1)


def test_maps_and_relations_mix_in_a_lottery():
    pairs = [(0.5, [[1, 1, 0], [0, 0, 1]]), (0.5, [0, -1])]
    assert semidet.verify(pairs, [[1, 0.5, 0], [0, 0, 0.5]], require="lottery")
    assert not semidet.verify([pairs[0], (0.5, [0, -2])], [[1, 0.5, 0], [0, 0, 0.5]], require="lottery")


def test_the_labels_of_terms_are_compared():
    frame = pandas.DataFrame(CYCLE, list("abc"), list("abc"))
    assert semidet.verify([(1, frame)], frame)
    for rows, columns in [("bac", "bac"), ("abd", "abc"), ("abc", "abd")]:
        other = pandas.DataFrame(CYCLE, list(rows), list(columns))
        assert codes(semidet.verify([(1, other)], frame)) == ["states_differ"]


def test_a_term_is_not_compared_by_position_if_its_own_labels_say_otherwise():
    # By its labels this is a swap.
    term = pandas.DataFrame(numpy.eye(2), list("ab"), list("ba"))
    with pytest.raises(semidet.Error, match="reindex"):
        semidet.verify([(1, term)], numpy.eye(2))


def test_a_certificate_is_compared_with_the_matrix():
    found = semidet.decompose(MIX)
    assert semidet.verify(found) and semidet.verify(found.certificate, MIX)
    assert codes(semidet.verify(found, CYCLE)) == ["matrix_differs"]
    assert codes(semidet.verify(found, {"other": MIX})) == ["symbols_differ"]
    assert codes(semidet.verify(found.certificate[:-10])) == ["truncated"]
    assert codes(semidet.verify(found, require="lottery", matrix=CYCLE)) == ["matrix_differs"]


@pytest.mark.parametrize("nothing", [{}, [], numpy.zeros((0, 3, 3)), numpy.zeros((0, 0))])
def test_an_empty_matrix_is_not_taken_for_none(nothing):
    with pytest.raises(semidet.Error, match="no matrix"):
        semidet.verify(semidet.decompose(MIX), nothing)


def test_only_the_verifier_grants_a_tolerance():
    found = semidet.decompose([[0.333, 0.667], [0.667, 0.334]], tolerance="1e-3")
    verdict = semidet.verify(found)
    assert codes(verdict) == ["tolerance_exceeded"] and verdict.deviation is None
    assert "tolerance=" in verdict.errors[0].message and "--" not in repr(verdict)
    assert semidet.verify(found, tolerance=Fraction(1, 1500)).deviation == Fraction(1, 1500)
    assert not semidet.verify(found, tolerance=Fraction(1, 1501))


def test_every_symbol_must_be_claimed():
    matrices = {"x": MIX, "y": CYCLE}
    found = semidet.decompose(matrices)
    assert semidet.verify({symbol: found[symbol] for symbol in "yx"}, matrices)
    assert not semidet.verify({"x": found["x"]}, matrices)
    assert not semidet.verify({"x": found["y"], "y": found["x"]}, matrices)


def test_a_list_of_decompositions_is_valid_only_if_each_is():
    claims = [
        {"id": name, "terms": [{"weight": weight, "map": [1]}]} for name, weight in [("a", 1), ("b", 2)]
    ]
    content = json.dumps(claims).encode()
    verdict = semidet.verify(content, [[1]])
    assert not verdict and [result["verdict"] for result in verdict.to_dict()] == ["valid", "invalid"]
    assert semidet.verify(content, [[1]], select="a")
    with pytest.raises(semidet.Error, match="select"):
        semidet.verify(content, [[1]], select="c")


@pytest.mark.parametrize(
    ("claim", "options", "words"),
    [
        ([(1, [0])], {"matrix": None}, "matrix=..."),
        ([(1, [0])], {"require": "shortest"}, "require"),
        ([(1, [0])], {"base": 1}, "count from 0"),
        ([(1, [0.5])], {}, "term 1: a map's targets"),
        ([(1, [0]), 1], {}, "term 2: it is no pair"),
        ([([0], 1)], {}, "term 1: its weight"),
        (None, {}, "NoneType"),
        ("semidet-certificate 1\n", {}, "encode"),
        ("\ud800", {}, "no file can have"),
    ],
)
def test_a_claim_that_cannot_be_checked_raises(claim, options, words):
    with pytest.raises(semidet.Error, match=words):
        semidet.verify(claim, **{"matrix": [[1]], **options})


def test_certify_makes_rounded_weights_exact_and_can_reduce_and_complete():
    pairs = [(0.333, [0, 1]), (0.333, [1, 0]), (0.333, [1, 0])]
    found = semidet.certify(pairs, THIRDS, 1e-2, reduce=True)
    assert found.weights == [Fraction(1, 3), Fraction(2, 3)] and semidet.verify(found.certificate, THIRDS)

    nearly = [[0.999, 0.001], [0.001, 0.999]]
    refused = semidet.certify([(1, [0, 1])], nearly, 1e-2)
    assert codes(refused) == ["no_exact_weights"] and "complete=True" in refused.errors[0].message
    assert semidet.certify([(1, [0, 1])], nearly, 1e-2, complete=True).maps.tolist() == [[0, 1], [1, 0]]
