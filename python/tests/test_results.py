"""What a result offers: terms, files, pickles, pictures, words and the monoid."""

import pickle
from fractions import Fraction
from html.parser import HTMLParser

import numpy
import pandas
import pytest
import scipy.sparse
import semidet

ROUNDED = [[0.333, 0.667], [0.667, 0.334]]


@pytest.mark.parametrize("rule", ["auto", "paper", "monotone", "short", "schedule"])
def test_weights_maps_and_terms_agree_and_add_up(rule, rng):
    for states in range(1, 7):
        matrix = rng.integers(0, 5, (states, states))
        found = semidet.decompose(matrix, rule)
        assert len(found) == len(found.weights) == found.verdict.to_dict()["symbols"][0]["terms"]
        assert numpy.all(sum(weight * term for weight, term in found) == matrix)
        for index, (weight, term) in enumerate(found):
            targets = numpy.where(term.any(1), term.argmax(1), -1).tolist()
            assert targets == found.maps[index].tolist() == found.map(index - len(found)).tolist()
            assert weight == found.weights[index] == found[index][0]


def test_terms_are_whole_across_batches(rng):
    matrix = scipy.sparse.diags_array(rng.integers(1, 30, 10_000), dtype=int)
    found = semidet.decompose(matrix)
    assert len(found) > 20
    assert (sum(int(weight) * term for weight, term in found) != matrix).nnz == 0
    assert (numpy.array(found.weights, int) @ (found.maps >= 0) == matrix.diagonal()).all()


def test_a_zero_matrix_has_no_terms_but_is_a_result():
    found = semidet.decompose(numpy.zeros((2, 2)))
    assert found and (list(found), found.maps.shape) == ([], (0, 2))
    assert "0 " in found._repr_html_()


def test_terms_are_indexed_like_a_list():
    found = semidet.decompose(ROUNDED, tolerance=1e-3)
    assert [weight for weight, _ in found[::-1]] == found.weights[::-1] != found.weights
    with pytest.raises(IndexError):
        found[2]
    with pytest.raises(semidet.Error, match="no symbol"):
        found["other"]


def test_what_has_no_one_answer_is_refused():
    with pytest.raises(semidet.Error, match=r"found\['x'\]"):
        list(semidet.decompose({"x": [[1]], "y": [[1]]}))
    with pytest.raises(semidet.Error, match="two entries"):
        semidet.decompose([[1, 1]], "lottery").map(0)
    with pytest.raises(semidet.Error, match="draw fewer"):
        semidet.decompose([[1]]).sample(10**12)


def test_a_saved_result_loads_only_within_the_loaders_tolerance(tmp_path):
    found = semidet.decompose(ROUNDED, tolerance=1e-3)
    found.save(tmp_path / "a.cert")
    assert semidet.load(tmp_path / "a.cert", 1e-3).weights == found.weights
    with pytest.raises(semidet.Error, match="tolerance=") as raised:
        semidet.load(tmp_path / "a.cert")
    assert raised.value.code == "tolerance_exceeded"


def test_saving_never_overwrites_the_input(tmp_path):
    (tmp_path / "a.csv").write_text("1\n")
    with pytest.raises(semidet.Error, match="never overwritten"):
        semidet.decompose(tmp_path / "a.csv").save(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "1\n"


def test_a_pickle_keeps_the_result_and_is_checked_again():
    found = semidet.decompose(scipy.sparse.csr_array(ROUNDED), tolerance=1e-3)
    again = pickle.loads(pickle.dumps(found))
    assert again == found and scipy.sparse.issparse(again[0][1])
    assert pickle.loads(pickle.dumps(found.verdict)) == found.verdict

    damaged = found.certificate.replace(b"step 1 ", b"step 2 ", 1)
    assert damaged != found.certificate
    with pytest.raises(semidet.Error, match="invalid"):
        pickle.loads(pickle.dumps(found).replace(found.certificate, damaged))


def test_an_error_keeps_its_code_in_a_pickle():
    again = pickle.loads(pickle.dumps(semidet.Error("why", "limit")))
    assert (str(again), again.code) == ("why", "limit")


class Parsed(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)

    def handle_data(self, data):
        self.text += data


def test_names_stay_text_in_a_notebook():
    names = ["<img src=x>", '"><script>\x1b']
    found = semidet.decompose({"<i>": pandas.DataFrame([[0.5, 0.5], [0, 1]], names, names)})
    for shown in [found, found["<i>"], found.verdict, semidet.verify(found, {"<u>": numpy.eye(2)})]:
        assert set(Parsed(shown._repr_html_()).tags) <= {
            "div",
            "b",
            "table",
            "thead",
            "tbody",
            "tr",
            "th",
            "td",
        }
    text = Parsed(found._repr_html_()).text
    assert names[0] in text and r"<script>\x1b" in text
    assert Parsed(found.explain("html")._repr_html_()).tags == ["iframe"]


def test_a_large_result_shows_as_a_small_table(rng):
    found = semidet.decompose(rng.integers(1, 10**6, (40, 40)), normalize=True)
    page = Parsed(found._repr_html_())
    assert page.tags.count("tr") == 12 and f"and {len(found) - 10:,} more terms" in page.text


def test_a_word_is_the_exact_product(rng):
    x, y = rng.integers(0, 9, (2, 4, 4))
    assert (semidet.word({"x": x / 10, "y": y}, ["x", "y", "x"]) * 100 == x @ y @ x).all()
    assert (semidet.word({"x": x}, []) == numpy.eye(4)).all()
    assert semidet.word({"ab": scipy.sparse.csr_array([[0, 0.1], [0, 0]])}, "ab") == {(0, 1): Fraction(1, 10)}


def test_three_maps_generate_all_maps_on_five_states():
    maps = {"turn": [1, 2, 3, 4, 0], "swap": [1, 0, 2, 3, 4], "merge": [0, 0, 2, 3, 4]}
    found = semidet.monoid({name: numpy.eye(5)[targets] for name, targets in maps.items()})
    assert found.complete and len(found) == len({tuple(element) for _, element in found}) == 5**5
    for word, element in found:
        targets = range(5)
        for symbol in word:
            targets = [maps[symbol][target] for target in targets]
        assert element.tolist() == list(targets)


def test_a_limit_stops_an_infinite_monoid():
    found = semidet.monoid({"x": [[2]]}, limit=4)
    assert not found.complete and [element.item() for _, element in found] == [1, 2, 4, 8]
