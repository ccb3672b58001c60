"""Terms as NumPy arrays and SciPy sparse matrices."""

from collections.abc import Mapping
from typing import Any, Literal

import numpy

from . import _matrices
from ._error import Error

# "dense", or the name of a class in scipy.sparse.
Form = Literal["dense", "csr_array", "csr_matrix"]

# An array of 8-byte cells beyond this size is more likely a mistake than a wish.
_MOST_CELLS = 500_000_000


def form(matrix: object, sparse: bool | None) -> Form:
    """Terms are sparse as asked, or else as the input is."""
    if sparse is not None:
        if not isinstance(sparse, bool):
            raise Error(f"sparse takes True or False, not {sparse!r}", "bad_option")
        return "csr_array" if sparse else "dense"
    if isinstance(matrix, numpy.ndarray):
        return "dense"
    parts = matrix.values() if isinstance(matrix, Mapping) and not _matrices.is_sparse(matrix) else [matrix]
    for part in parts:
        if _matrices.is_sparse(part):
            import scipy.sparse

            # The two families give `*` different meanings, so the terms stay in the input's.
            return "csr_matrix" if isinstance(part, scipy.sparse.spmatrix) else "csr_array"
    return "dense"


def admit(cells: int, what: str, way_out: str) -> None:
    if cells > _MOST_CELLS:
        raise Error(
            f"{what} would fill {cells:,} cells, past the limit of {_MOST_CELLS:,}; {way_out}", "limit"
        )


def zero_one(ones: bytes, shape: tuple[int, int], form: Form) -> Any:
    """`ones` has the places of the ones as uint64, counted row by row."""
    places = numpy.frombuffer(ones, numpy.uint64)
    if form == "dense":
        admit(shape[0] * shape[1], "a dense term", "pass sparse=True")
        term = numpy.zeros(shape, numpy.int64)
        term.ravel()[places] = 1
        return term
    import scipy.sparse

    rows, columns = numpy.divmod(places.astype(numpy.int64), shape[1])
    return getattr(scipy.sparse, form)((numpy.ones(len(places), numpy.int64), (rows, columns)), shape=shape)
