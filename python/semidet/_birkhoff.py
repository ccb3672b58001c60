"""The function of the `birkhoff` package, on exact arithmetic."""

import math
from fractions import Fraction
from typing import Any

import numpy

from . import _arrays, _display, _matrices, _native
from ._error import Error
from ._matrices import Table
from ._numbers import spell
from ._terms import Terms


def birkhoff_von_neumann_decomposition(D: object) -> list[tuple[float, Any]]:
    """Pairs of a float and a permutation matrix that add up to D, as the `birkhoff` package returns them.

    All rows and columns of D must have one sum s, which need not be 1. Floats rarely do, so this function
    repairs their rounding: a line's sum may be off by r = 4·(⌊√n⌋ + 1)·ε·s, where ε is the machine epsilon of
    D's dtype, and no entry then moves by more than r. Zeros stay zero. Ints and Fractions get no repair.

    The repaired matrix is decomposed and checked exactly, and only then are the weights rounded to floats.
    Labels are ignored, and a sparse D gives sparse permutation matrices.

    Raises:
        Error: If D is further off, or has a negative entry. `semidet.decompose` takes any tolerance.

    >>> for weight, term in semidet.birkhoff_von_neumann_decomposition([[0.1 + 0.2, 0.7], [0.7, 0.3]]):
    ...     print(round(weight, 15), term.tolist())
    0.7 [[0.0, 1.0], [1.0, 0.0]]
    0.3 [[1.0, 0.0], [0.0, 1.0]]
    """
    table = _matrices.table(D)._replace(rows=None, columns=None)
    states, form = table.shape[0], _arrays.form(D, None)
    if states != table.shape[1]:
        cause = f"the matrix has the shape {table.shape}, but must be square"
        raise Error(f'{cause}; semidet.decompose takes a rectangle with rule="lottery"', "not_square")
    allowance = 4 * (math.isqrt(states) + 1) * _epsilon(D, table)
    tolerance: str | None
    if allowance and _has_sums_well_within(table, allowance):
        # A tolerance of two digits keeps the repair in machine words, and this one is below the allowance.
        scale, tolerance = Fraction(1), f"{0.9 * allowance:.1e}"
    else:
        table, scale, tolerance = _scaled(table, allowance)
    found = _native.decompose([(None, table)], {"rule": "birkhoff", "tolerance": tolerance}, {})
    terms = Terms(found, "matrix", form)
    top, bottom = scale.as_integer_ratio()
    try:
        weights = [
            numerator * top / (denominator * bottom)
            for numerator, denominator in found.terms("matrix").weights()
        ]
    except OverflowError:
        raise Error("a weight is too large for a float; semidet.decompose keeps it exact", "limit") from None
    if form != "dense":
        return [(weight, term.astype(float)) for weight, (_, term) in zip(weights, terms, strict=True)]
    _arrays.admit(len(weights) * states**2, "the terms", "semidet.decompose makes them one at a time")
    matrices = numpy.zeros((len(weights), states, states))
    matrices[numpy.arange(len(weights))[:, None], numpy.arange(states), terms.maps] = 1
    return list(zip(weights, matrices, strict=True))


def _epsilon(matrix: Any, table: Table) -> float:
    """That of the coarsest type of float among the entries, or 0 if they are all exact."""
    kinds: set[Any] = {values[0] for values, _ in table.blocks if isinstance(values, tuple)}
    if any(isinstance(values, list) for values, _ in table.blocks):
        if _matrices.is_sparse(matrix):
            kinds.add(matrix.dtype)
        else:
            rows = matrix if isinstance(matrix, list | tuple) else numpy.asarray(matrix)
            kinds |= {_float_type(value) for row in rows for value in row} - {None}
    return max((float(numpy.finfo(kind).eps) for kind in kinds if numpy.dtype(kind).kind == "f"), default=0)


def _float_type(value: object) -> type | None:
    if isinstance(value, numpy.floating):
        return type(value)
    return float if isinstance(value, float) or getattr(value, "is_Float", False) else None


def _has_sums_well_within(table: Table, allowance: float) -> bool:
    """Whether all sums are plainly near 1, which spares the exact sums. It never decides a refusal."""
    values, positions = table.blocks[0] if len(table.blocks) == 1 else ([], None)
    if isinstance(values, list) or positions or not values[1]:
        return False
    matrix = numpy.frombuffer(values[1], values[0]).reshape(table.shape)
    if not (matrix.min() >= 0 and matrix.max() <= 2):
        return False
    sums = matrix.sum(0, float).tolist() + matrix.sum(1, float).tolist()
    return bool(max(max(sums) - 1, 1 - min(sums)) <= allowance / 3)


def _scaled(table: Table, allowance: float) -> tuple[Table, Fraction, str | None]:
    """The matrix divided by a scale, that scale, and the tolerance for a repair if it needs one."""
    states, nonzeros = _native.word([(None, table)], ["matrix"], {})
    entries = [(row, column, Fraction(*value)) for row, column, value in nonzeros]
    sums = [Fraction(0)] * (2 * states)
    for row, column, value in entries:
        sums[row] += value
        sums[states + column] += value
    low, high = min(sums), max(sums)
    if low == high:
        return table, Fraction(1), None
    scale = (low + high) / 2
    if high - scale > Fraction(allowance) * scale:
        raise _unequal_sums(sums, allowance)
    rows, columns, values = zip(*entries, strict=True)
    positions = numpy.array(rows, numpy.uint32).tobytes(), numpy.array(columns, numpy.uint32).tobytes()
    divided = Table(table.shape, [([spell(value / scale) for value in values], positions)])
    return divided, scale, spell(allowance)


def _unequal_sums(sums: list[Fraction], allowance: float) -> Error:
    def describe(total: Fraction) -> str:
        side, index = divmod(sums.index(total), len(sums) // 2)
        return f"the {('row', 'column')[side]} at index {index} sums to {_display.number(total, 17)}"

    excuse = ", which is more than the rounding of its dtype explains" if allowance else ""
    return Error(
        f"{describe(min(sums))} and {describe(max(sums))}{excuse}; "
        'to repair more, use semidet.decompose(D, rule="birkhoff", tolerance=...)',
        "unequal_sums",
    )
