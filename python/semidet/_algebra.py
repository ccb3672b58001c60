"""The functions on matrices that decompose nothing."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import numpy
from numpy.typing import NDArray

from . import _arrays, _display, _matrices, _native
from ._options import Reading, Rule

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ELEMENTS_PER_BATCH = 1000


def inspect(
    matrix: object, rule: Rule = "auto", *, normalize: bool = False, **options: Unpack[Reading]
) -> dict[str, Any]:
    """How a matrix is read, with its class and its sums, as the command's `inspect --json` prints them.

    The rule only says whether it may be a rectangle.

    >>> semidet.inspect([[0.5, 0.5], [0, 1]])["class"]
    'stochastic'
    """
    reading = {**options, "normalize": normalize}
    document, notes = _native.inspect(_matrices.parts(matrix), {"rule": rule}, reading)
    return {**json.loads(document), "notes": notes}


def word(
    matrices: object, word: Iterable[str], *, normalize: bool = False, **options: Unpack[Reading]
) -> NDArray[numpy.object_] | dict[tuple[int, int], Fraction]:
    """The exact product of the symbols' matrices, from left to right, as an array of Fractions.

    SciPy cannot hold Fractions, so sparse input gives a dict of the nonzero entries by row and column.

    >>> semidet.word({"x": [[0, 2], [1, 0]], "y": [["1/3", 0], [0, 1]]}, ["x", "y"]).tolist()
    [[Fraction(0, 1), Fraction(2, 1)], [Fraction(1, 3), Fraction(0, 1)]]
    """
    reading = {**options, "normalize": normalize}
    states, nonzeros = _native.word(_matrices.parts(matrices), _matrices.names(word, "word"), reading)
    return _exact(states, nonzeros, _arrays.form(matrices, None))


def monoid(
    matrices: object, limit: int | None = None, *, normalize: bool = False, **options: Unpack[Reading]
) -> Monoid:
    """All products of the symbols' matrices, with the identity. `limit` stops it at so many elements.

    >>> found = semidet.monoid({"turn": [[0, 1, 0], [0, 0, 1], [1, 0, 0]]})
    >>> len(found), found.complete
    (3, True)
    >>> [(word, element.tolist()) for word, element in found]
    [((), [0, 1, 2]), (('turn',), [1, 2, 0]), (('turn', 'turn'), [2, 0, 1])]
    """
    found = _native.monoid(_matrices.parts(matrices), limit, {**options, "normalize": normalize})
    return Monoid(found, _arrays.form(matrices, None))


class Monoid:
    """The elements of a monoid, each after a shortest word for it.

    If every symbol's matrix is a map, an element is an array of targets from 0, with -1 for none.
    Otherwise it is a matrix, as `semidet.word` gives it.
    """

    __module__ = "semidet"

    def __init__(self, found: _native.Monoid, form: _arrays.Form) -> None:
        """Only `semidet.monoid` calls it."""
        self._found, self._form = found, form

    @property
    def complete(self) -> bool:
        """False if the limit stopped the search before it had found all elements."""
        return self._found.complete

    def __len__(self) -> int:
        return self._found.size

    def __iter__(self) -> Iterator[tuple[tuple[str, ...], Any]]:
        symbols = self._found.symbols
        # Each batch walks past the elements before it, so the batches grow.
        start = 0
        while batch := self._found.elements(start, max(_ELEMENTS_PER_BATCH, start // 8)):
            start += len(batch)
            for positions, element in batch:
                spelled = tuple(symbols[position] for position in positions)
                if isinstance(element, bytes):
                    yield spelled, numpy.frombuffer(element, numpy.int64).copy()
                else:
                    yield spelled, _exact(self._found.states, element, self._form)

    def __repr__(self) -> str:
        size = _display.counted(len(self), "element")
        return _display.text("Monoid", [size if self.complete else f"stopped at {size}"])


def _exact(
    states: int, nonzeros: list[tuple[int, int, tuple[int, int]]], form: _arrays.Form
) -> NDArray[numpy.object_] | dict[tuple[int, int], Fraction]:
    entries = {(row, column): Fraction(*value) for row, column, value in nonzeros}
    if form != "dense":
        return entries
    _arrays.admit(states * states, "the matrix", "pass SciPy sparse matrices")
    matrix = numpy.full((states, states), Fraction(0), object)
    for position, value in entries.items():
        matrix[position] = value
    return matrix
