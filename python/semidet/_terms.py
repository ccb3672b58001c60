"""One symbol's terms."""

import operator
from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, SupportsIndex, overload

import numpy
from numpy.typing import NDArray

from . import _arrays, _display, _native

# Terms are fetched in batches of about this many rows, which is also how often Ctrl-C is heard.
_ROWS_PER_BATCH = 100_000
_MOST_TERMS_SHOWN, _MOST_ROWS_SHOWN, _MOST_TARGETS_SHOWN = 10, 12, 4
_LARGEST_CERTIFICATE_SHOWN = 20_000_000


class Terms:
    """The pairs of a weight and a 0/1 matrix for one symbol. Each matrix is made when it is asked for.

    >>> found = semidet.decompose({"stay": [[1, 0], [0, 1]], "mix": [["1/3", "2/3"], ["2/3", "1/3"]]})
    >>> weight, term = found["mix"][0]
    >>> weight, term.tolist()
    (Fraction(2, 3), [[0, 1], [1, 0]])
    """

    __module__ = "semidet"

    def __init__(self, found: _native.Decomposition, symbol: str, form: _arrays.Form) -> None:
        """Only a `Decomposition` calls it."""
        self._found, self._terms, self._form = found, found.terms(symbol), form
        self._shape = found.shape()
        self.symbol = symbol

    @cached_property
    def weights(self) -> list[Fraction]:
        """The exact weights, which are all positive."""
        return [Fraction(*weight) for weight in self._terms.weights()]

    @cached_property
    def maps(self) -> NDArray[numpy.int64]:
        """For each term and row the target, from 0, or -1 where the row has none. The array is read-only."""
        _arrays.admit(len(self) * self._shape[0], "the maps", "take them one by one with map(index)")
        maps = numpy.empty((len(self), self._shape[0]), numpy.int64)
        for start, count in self._batches():
            targets = numpy.frombuffer(self._terms.maps(start, count), numpy.int64)
            maps[start : start + count] = targets.reshape(-1, self._shape[0])
        maps.flags.writeable = False
        return maps

    def map(self, index: SupportsIndex) -> NDArray[numpy.int64]:
        """One row of `maps`, without making the others."""
        return numpy.frombuffer(self._terms.maps(self._position(index), 1), numpy.int64).copy()

    def __len__(self) -> int:
        return self._terms.count()

    def __iter__(self) -> Iterator[tuple[Fraction, Any]]:
        for start, count in self._batches():
            for weight, ones in self._terms.terms(start, count):
                yield Fraction(*weight), _arrays.zero_one(ones, self._shape, self._form)

    @overload
    def __getitem__(self, index: SupportsIndex) -> tuple[Fraction, Any]: ...
    @overload
    def __getitem__(self, index: slice) -> list[tuple[Fraction, Any]]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> tuple[Fraction, Any] | list[tuple[Fraction, Any]]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        ((weight, ones),) = self._terms.terms(self._position(index), 1)
        return Fraction(*weight), _arrays.zero_one(ones, self._shape, self._form)

    def _position(self, index: SupportsIndex) -> int:
        if not -len(self) <= (position := operator.index(index)) < len(self):
            raise IndexError(f"there is no term at index {position}, among {len(self)}")
        return position % len(self)

    def _batches(self) -> Iterator[tuple[int, int]]:
        count = 1 + _ROWS_PER_BATCH // max(self._shape)
        return ((start, count) for start in range(0, len(self), count))

    def __repr__(self) -> str:
        return _display.text("Terms", [self._headline()])

    def _repr_html_(self) -> str:
        return _display.card([self._headline()], True, self._tables("weight"))

    def _headline(self) -> str:
        return f"{self.symbol}: {_display.counted(len(self), 'term')}"

    def _tables(self, title: str) -> list[str]:
        """A table of the first terms, with the targets of the first rows. Nothing, if that would take long."""
        if not len(self) or self._found.certificate_size() > _LARGEST_CERTIFICATE_SHOWN:
            return []
        (height, width), rows, columns = self._shape, self._found.rows(), self._found.columns()
        shown = range(min(height, _MOST_ROWS_SHOWN))
        more = ["…"] * (height > len(shown))

        def cell(places: NDArray[numpy.uint64], row: int) -> str:
            targets = (places[places // width == row] % width).tolist()
            names = [_display.short(columns[j]) if columns else str(j) for j in targets[:_MOST_TARGETS_SHOWN]]
            return ", ".join(names + ["…"] * (len(targets) > len(names))) or "–"

        terms = []
        for weight, ones in self._terms.terms(0, _MOST_TERMS_SHOWN):
            places = numpy.frombuffer(ones, numpy.uint64)
            terms.append((Fraction(*weight), [cell(places, row) for row in shown] + more))
        header = [f"{_display.short(rows[row]) if rows else row} →" for row in shown] + more
        hidden = len(self) - len(terms)
        return [
            _display.table(
                title, header, terms, f"and {_display.counted(hidden, 'more term')}" * (hidden > 0)
            )
        ]
