"""Each kind of matrix means the numbers that its owner sees."""

import copy
from decimal import Decimal
from fractions import Fraction

import numpy
import pandas
import pytest
import scipy.sparse
import semidet
import sympy

TENTHS = [[0.1, 0.9, 0], [0, 0.3, 0.7], [0.5, 0, 0.5]]
EXACT = [[Fraction(str(value)) for value in row] for row in TENTHS]


def total(found):
    dense = (term.toarray() if scipy.sparse.issparse(term) else term for _, term in found)
    return sum(weight * term for weight, term in zip(found.weights, dense, strict=True)).tolist()


def each(convert):
    return [[convert(str(value)) for value in row] for row in TENTHS]


FORMS = {
    "floats": TENTHS,
    "tuples": tuple(map(tuple, TENTHS)),
    "rows of arrays": [numpy.array(row, "f4") for row in TENTHS],
    "fractions": EXACT,
    "decimals": each(Decimal),
    "strings": [["10%", "9/10", "0"], ["0", "3e-1", ".7"], ["1/2", "0", "0.50"]],
    "string array": numpy.array(each(str)),
    "object array": numpy.array(EXACT),
    **{dtype: numpy.array(TENTHS, dtype) for dtype in ["f2", "f4", "f8", ">f2", ">f4", ">f8"]},
    "longdouble": numpy.array(each(numpy.longdouble)),
    "fortran": numpy.asfortranarray(TENTHS),
    "reversed": numpy.array(TENTHS)[::-1, ::-1].copy()[::-1, ::-1],
    "strided": numpy.kron(TENTHS, numpy.ones((2, 2)))[::2, ::2],
    "nothing masked": numpy.ma.array(TENTHS),
    "numpy.matrix": scipy.sparse.csr_matrix(TENTHS).todense(),
    **{
        f"{layout}_{family}": getattr(scipy.sparse, f"{layout}_{family}")(numpy.array(TENTHS, "f4"))
        for layout in ["csr", "csc", "coo", "dia", "bsr", "lil", "dok"]
        for family in ["array", "matrix"]
    },
    "frame": pandas.DataFrame(TENTHS),
    "mixed frame": pandas.DataFrame(TENTHS).astype({0: "f4", 1: "f8", 2: object}),
    "nullable frame": pandas.DataFrame(TENTHS).astype("Float32"),
    "sparse frame": pandas.DataFrame(TENTHS).astype(pandas.SparseDtype(float, 0)),
    "sympy": sympy.Matrix(each(sympy.Rational)),
    "sympy floats": sympy.Matrix(TENTHS),
    "sympy sparse": sympy.SparseMatrix(each(sympy.Rational)),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_exact_terms_and_certificate(form):
    found = semidet.decompose(FORMS[form])
    assert total(found) == EXACT
    assert found.certificate == semidet.decompose(EXACT).certificate


@pytest.mark.parametrize("dtype", ["?", "i1", "u1", ">i2", "u4", "i8", "u8"])
def test_integers_keep_their_largest_values(dtype):
    largest = 1 if dtype == "?" else int(numpy.iinfo(numpy.dtype(dtype).newbyteorder("=")).max)
    assert semidet.decompose(numpy.array([[0, largest], [largest, 0]], dtype)).weights == [largest]


def test_a_long_int_beside_a_float_is_not_rounded():
    matrix = [[2**70 + 1, 0.5], [numpy.float32(0.1), 10**5000]]
    assert total(semidet.decompose(matrix)) == [[2**70 + 1, 0.5], [Fraction(1, 10), 10**5000]]


def test_a_float_means_the_same_in_a_list_in_an_array_and_as_numpy_prints_it(rng):
    for dtype in ["f2", "f4", "f8"]:
        array = (rng.random((20, 20)) * 10.0 ** rng.integers(-7, 4, (20, 20))).astype(dtype)
        printed = [[str(value) for value in row] for row in array]
        with numpy.printoptions(legacy="1.13", precision=2):
            forms = [array, [list(row) for row in array], printed]
            assert len({semidet.decompose(form, normalize=True) for form in forms}) == 1


def test_the_callers_data_is_not_changed():
    unsorted = scipy.sparse.csr_array(([0.25, 0.5, 0.25, 0.0, 1.0], [1, 0, 1, 0, 1], [0, 3, 5]))
    rows, array = copy.deepcopy(TENTHS), numpy.array(TENTHS)
    array.flags.writeable = False
    assert total(semidet.decompose(unsorted)) == [[0.5, 0.5], [0, 1]]
    for matrix in [rows, array, unsorted]:
        semidet.decompose(matrix, normalize=True, tolerance=1e-9)
    assert rows == TENTHS
    assert (unsorted.data.tolist(), unsorted.indices.tolist()) == ([0.25, 0.5, 0.25, 0, 1], [1, 0, 1, 0, 1])


def test_a_sparse_matrix_that_could_never_be_dense_gives_sparse_terms():
    # One dense copy would take 80 GB.
    shift = scipy.sparse.eye_array(100_000, k=1)
    found = semidet.decompose(shift)
    ((weight, term),) = found
    assert weight == 1 and isinstance(term, scipy.sparse.csr_array) and (term != shift).nnz == 0
    assert semidet.verify([(weight, term)], shift)
    with pytest.raises(semidet.Error, match="sparse=True"):
        semidet.load(found.certificate)[0]


def test_terms_stay_in_the_inputs_family_of_sparse_types():
    assert isinstance(semidet.decompose(scipy.sparse.coo_matrix(TENTHS))[0][1], scipy.sparse.csr_matrix)
    assert isinstance(semidet.decompose(TENTHS, sparse=True).sample()[0], scipy.sparse.csr_array)


def test_a_frames_rows_are_matched_to_its_columns_by_name_with_a_warning():
    frame = pandas.DataFrame(TENTHS, index=list("abc"), columns=list("abc"))
    with pytest.warns(semidet.Note, match="matched to columns by name"):
        found = semidet.decompose(frame.iloc[::-1])
    assert (found.rows, found.columns, total(found)) == (list("abc"), list("abc"), EXACT)
    assert total(semidet.decompose(frame.iloc[::-1], labels="ordered")) == EXACT[::-1]
    assert semidet.decompose(frame, labels="none").rows is None


def test_the_labels_from_0_are_names_beside_other_names():
    plain = pandas.DataFrame([[0.9, 0.1], [0.4, 0.6]])
    other = pandas.DataFrame(plain.to_numpy(), index=[1, 0], columns=[1, 0])
    assert semidet.decompose(plain).certificate == semidet.decompose(plain.to_numpy()).certificate
    assert semidet.verify(semidet.decompose(plain), plain).valid
    assert not semidet.verify(semidet.decompose(other), plain).valid
    with pytest.warns(semidet.Note, match="by position"):
        semidet.verify(semidet.decompose(plain), other)
    with pytest.warns(semidet.Note, match="matched by name"):
        found = semidet.decompose({"x": plain, "y": plain.loc[[1, 0], [1, 0]]})
    assert (found.rows, total(found["y"])) == (["0", "1"], total(found["x"]))


def test_totals_and_lists_of_pairs_are_no_matrices_unless_the_caller_says_so():
    totals = pandas.crosstab(pandas.Series(list("aabbab")), pandas.Series(list("abbabb")), margins=True)
    pairs = pandas.DataFrame({"job": [1, 1, 2, 2], "machine": [1, 2, 1, 2], "time": [3, 4, 5, 6]})
    for frame, words, shape in [(totals, "sum of the others", (3, 3)), (pairs, "pivot", (4, 3))]:
        with pytest.raises(semidet.Error, match=words):
            semidet.decompose(frame, "schedule")
        assert semidet.decompose(frame, "schedule", labels="both").shape == shape
    with pytest.raises(semidet.Error, match="sum of the others"):
        semidet.decompose(totals, normalize=True)


def test_a_sparse_column_keeps_its_precision():
    frame = pandas.DataFrame([[0.9, 0.1], [0, 1]], dtype="f4").astype(pandas.SparseDtype("f4", 0))
    assert total(semidet.decompose(frame)) == [[Fraction(9, 10), Fraction(1, 10)], [0, 1]]


def test_a_lottery_keeps_the_names_of_rows_and_columns_apart():
    frame = pandas.DataFrame([[0.5, 0.5, 0], [0.25, 0, 0.75]], ["Ada", "Ben"], ["attic", "loft", "shed"])
    found = semidet.decompose(frame, "lottery")
    assert (found.rows, found.columns, found.shape) == (["Ada", "Ben"], ["attic", "loft", "shed"], (2, 3))
    assert total(found) == frame.to_numpy().tolist()


def test_a_dict_or_a_stack_has_one_matrix_for_each_symbol(tmp_path):
    (tmp_path / "file.csv").write_text("0,1,0\n0,0,1\n1,0,0\n")
    found = semidet.decompose({"x": TENTHS, "y": tmp_path / "file.csv"})
    assert (found.symbols, total(found["x"]), found["y"].maps.tolist()) == (["x", "y"], EXACT, [[1, 2, 0]])
    assert semidet.decompose(numpy.array([TENTHS, TENTHS])).symbols == ["0", "1"]


NAN = float("nan")
LABELLED = pandas.DataFrame([[1, 0], [0, 1]], ["Ada", "Ben"], ["attic", "loft"])
REFUSED = [
    ([[1, 0], [NAN, 1]], "bad_number", "index [1, 0]"),
    (numpy.array([[1, numpy.inf], [0, 1]], "f2"), "bad_number", "index [0, 1]"),
    (scipy.sparse.csc_array([[1, NAN], [0, 1]]), "bad_number", "index [0, 1]"),
    (pandas.DataFrame([[1, None], [0, 1]], dtype="Int64"), "bad_number", "index [0, 1]"),
    (numpy.ma.masked_equal([[1, 0], [7, 1]], 7), "bad_number", "index [1, 0]"),
    (sympy.Matrix([[1, sympy.sqrt(2)], [0, 1]]), "bad_number", "index [0, 1]: sqrt(2)"),
    ([[1, None], [0, 1]], "bad_number", "index [0, 1]: None"),
    ([[Decimal("NaN")]], "bad_number", "index [0, 0]"),
    ([[numpy.timedelta64(1, "D")]], "bad_number", "index [0, 0]"),
    ([[""]], "bad_number", "index [0, 0]"),
    ([["\ud800"]], "syntax", "index [0, 0]"),
    ([[1, -0.25], [0, 1]], "negative_entry", "index [0, 1]"),
    ([[1, -1e-17], [0, 1]], "negative_entry", "`decompose` with `tolerance=1e-16`"),
    ({"x": [[1]], "y": [[-1]]}, "negative_entry", "y"),
    ([[1, 0], [1]], "ragged", "index [1]"),
    ({"x": [[1, 0], [1]]}, "ragged", "symbol 'x': index [1]"),
    ([[1, 0, 0], [0, 1, 0]], "not_square", 'rule="lottery"'),
    (numpy.zeros((3, 3, 2)), "not_square", "moveaxis"),
    (LABELLED, "label_mismatch", 'labels="ordered"'),
    ({"x": [[1]], "y": TENTHS}, "size_mismatch", "3 states"),
    ({1: [[1]], "1": [[1]]}, "repeated_key", "rename"),
    (numpy.eye(2, dtype=complex), "unsupported", ".real"),
    (numpy.ones(3), "unsupported", "(3,)"),
    ([1, 2], "unsupported", "index [0]"),
    (None, "unsupported", "NoneType"),
    (scipy.sparse.coo_array((2**33, 2**33)), "limit", "lines"),
    (scipy.sparse.coo_array((10**7, 10**7)), "limit", "max_states="),
    ([], "empty", "no matrix"),
    ({}, "empty", "no matrix"),
    ("no such file.csv", "unreadable", "no such file.csv"),
]


@pytest.mark.parametrize(("matrix", "code", "words"), REFUSED)
def test_a_bad_matrix_is_refused_with_its_place_and_without_flags(matrix, code, words):
    with pytest.raises(semidet.Error) as raised:
        semidet.decompose(matrix)
    assert isinstance(raised.value, ValueError) and raised.value.code == code
    assert words in str(raised.value) and "--" not in str(raised.value)


@pytest.mark.parametrize(
    "options",
    [
        {"rule": "fastest"},
        {"tolerance": -1},
        {"tolerance": True},
        {"normalize": "no"},
        {"sparse": "no"},
        {"effort": -1},
        {"effort": 1, "time": 1},
        {"time": NAN},
        {"seed": 2**64},
        {"threads": 0},
        {"select": "x"},
    ],
    ids=str,
)
def test_a_bad_option_is_refused_by_name(options):
    with pytest.raises(semidet.Error, match=next(iter(options))) as raised:
        semidet.decompose(TENTHS, **options)
    assert raised.value.code == "bad_option"


def test_a_misspelled_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="normalise"):
        semidet.decompose(TENTHS, normalise=True)


def test_advice_names_keywords():
    counts = [[8, 2], [1, 3]]
    assert "normalize=True" in semidet.inspect(counts)["notes"][0]
    with pytest.raises(semidet.Error, match="normalize=True"):
        semidet.decompose(counts).sample()
