"""The drop-in for the `birkhoff` package."""

import math
from fractions import Fraction

import numpy
import pandas
import pytest
import scipy.sparse
import semidet
from semidet import birkhoff_von_neumann_decomposition as decomposition


def sinkhorn(rng, states, dtype):
    matrix = (rng.random((states, states)) + 0.01).astype(dtype)
    for _ in range(200):
        matrix /= matrix.sum(0)
        matrix /= matrix.sum(1)[:, None]
    return matrix


def mixture(rng, states, dtype):
    weights = rng.dirichlet(numpy.ones(3)).astype(dtype)
    return sum(weight * numpy.eye(states, dtype=dtype)[rng.permutation(states)] for weight in weights)


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
@pytest.mark.parametrize("line_sum", [1, 3, 0.7, 1234.5])
@pytest.mark.parametrize("make", [sinkhorn, mixture])
def test_it_repairs_the_rounding_of_each_dtype_at_any_sum(make, line_sum, dtype, rng):
    for states in [1, 2, 3, 7, 12]:
        matrix = make(rng, states, dtype) * numpy.dtype(dtype).type(line_sum)
        pairs = decomposition(matrix)
        assert type(pairs) is list and len(pairs) <= (states - 1) ** 2 + 1
        for weight, term in pairs:
            assert type(weight) is float and weight > 0 and term.dtype == float
            assert (term @ term.T == numpy.eye(states)).all() and (matrix[term == 1] > 0).all()
        promised = 4 * (math.isqrt(states) + 1) * float(numpy.finfo(dtype).eps) * line_sum
        assert semidet.verify(pairs, matrix, promised, "permutation")


def test_exact_sums_are_not_repaired():
    for matrix in [[[1, 2], [2, 1]], numpy.array([[1.0, 2.0], [2.0, 1.0]]), [["1", Fraction(2)], [2, 1.0]]]:
        assert sorted(weight for weight, _ in decomposition(matrix)) == [1, 2]
    assert decomposition(numpy.zeros((2, 2))) == []


def test_labels_are_ignored_and_sparse_stays_sparse():
    frame = pandas.DataFrame(numpy.eye(2), ["a", "b"], ["b", "a"])
    assert decomposition(frame)[0][1].tolist() == [[1, 0], [0, 1]]
    matrix = scipy.sparse.csr_array([[0.1 + 0.2, 0.7], [0.7, 0.3]])
    assert abs(sum(weight * term for weight, term in decomposition(matrix)) - matrix).max() < 1e-15


def test_the_border_of_rounding_is_where_the_docstring_says():
    # With n = 2 two sums may be 16 ε apart, which is 3.55e-15.
    assert decomposition(numpy.diag([1, 1.0000000000000033]))
    with pytest.raises(semidet.Error, match="row at index 1 sums to ≈1.0000000000000038"):
        decomposition(numpy.diag([1, 1.0000000000000038]))


def test_it_refuses_anything_further_off(rng):
    off = sinkhorn(rng, 12, "f8")
    off[3, 4] += 1e-13
    refused = [
        (off, "unequal_sums"),
        (sinkhorn(rng, 12, "f4").astype("f8"), "unequal_sums"),
        ([[0.5, 0.5], [0, 1]], "unequal_sums"),
        ([[10**20, 0], [0, 10**20 + 1]], "unequal_sums"),
        ([[1, 0], [0, 1 + Fraction(1, 10**20)]], "unequal_sums"),
        (numpy.array([[1.5, -0.5], [-0.5, 1.5]]), "negative_entry"),
        (numpy.array([[numpy.nan]]), "bad_number"),
        (numpy.ones((2, 3)), "not_square"),
        (numpy.ones((0, 0)), "empty"),
        ([[10**400]], "limit"),
    ]
    for matrix, code in refused:
        with pytest.raises(semidet.Error) as raised:
            decomposition(matrix)
        assert raised.value.code == code
