"""Pairs of a weight and a term, as the plain decomposition in JSON that the checker reads."""

import json
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import numpy

from . import _matrices, _native
from ._error import Error
from ._matrices import Table
from ._numbers import spell

# A term that is no 0/1 matrix is written out in full for the checker, up to this many cells.
_MOST_CELLS = 1_000_000
_PAIRS = "a claim is a result, a certificate's bytes, a path, or pairs of a weight and a 0/1 matrix or a map"


class _Matrix(NamedTuple):
    shape: tuple[int, int]
    labels: tuple[list[str] | None, list[str] | None]
    # Each nonzero entry by its row and column.
    entries: dict[tuple[int, int], Fraction | int]


_Letter = _Matrix | list[int | None]


def plain(claim: object, rectangular: bool) -> bytes:
    """`claim` is the pairs, or a dict of them by symbol."""
    symbols = claim.items() if isinstance(claim, Mapping) else [(None, claim)]
    terms = [(symbol, list(_terms(pairs, symbol))) for symbol, pairs in symbols]
    letters = [letter for _, pairs in terms for _, letter in pairs]
    matrices = [letter for letter in letters if isinstance(letter, _Matrix)]
    # Lists of targets from 0 can look like the rows of a 0/1 matrix. From 1 they cannot.
    base = int(any(len({row for row, _ in matrix.entries}) < len(matrix.entries) for matrix in matrices))
    document = {"base": base, **_lines(matrices, rectangular)}
    width = matrices[0].shape[1] if matrices else 0
    written = (_written(letter, base, width) for letter in letters)
    if not isinstance(claim, Mapping):
        document["terms"] = [{"weight": weight, **next(written)} for weight, _ in terms[0][1]]
        return json.dumps(document).encode()
    document["letters"], document["source"] = {}, {}
    for symbol, pairs in terms:
        if (name := _matrices.name(symbol)) in document["source"]:
            raise Error(f"two symbols are named {name!r}; rename one", "repeated_key")
        weights: dict[str, str] = document["source"].setdefault(name, {})
        for weight, _ in pairs:
            letter = f"z{len(document['letters']) + 1}"
            ((key, document["letters"][letter]),) = next(written).items()
            # A letter has no key to say that it is a matrix, so its rows might be read as lists of targets.
            if key == "matrix":
                cause = f"term {len(weights) + 1} is not a 0/1 matrix of the same size as the others"
                raise Error(f"symbol {name!r}: {cause}", "not_a_map")
            weights[letter] = weight
    return json.dumps(document).encode()


def _terms(pairs: object, symbol: object) -> Iterator[tuple[str, _Letter]]:
    if not isinstance(pairs, Iterable) or isinstance(pairs, str | bytes):
        raise Error(f"{_PAIRS}, but this has the type {type(pairs).__name__}", "unsupported")
    for number, pair in enumerate(pairs, 1):
        try:
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise Error(f"it is no pair; {_PAIRS}", "unsupported")
            yield spell(pair[0], "its weight "), _letter(pair[1])
        except Error as error:
            place = f"term {number}" if symbol is None else f"symbol {symbol!r}, term {number}"
            raise Error(f"{place}: {error}", error.code) from None


def _letter(term: Any) -> _Letter:
    if isinstance(term, numpy.ndarray):
        is_map = term.ndim == 1
    else:
        is_list = isinstance(term, list | tuple | range)
        is_map = is_list and not any(isinstance(item, list | tuple | numpy.ndarray) for item in term)
    if is_map:
        return [_target(target) for target in term]
    table = _matrices.table(term)
    return _Matrix(table.shape, (table.rows, table.columns), _entries(table))


def _target(target: object) -> int | None:
    if target is None:
        return None
    if isinstance(target, bool) or not isinstance(target, int | numpy.integer):
        raise Error(f"a map's targets are ints from 0, and -1 or None for none, not {target!r}", "bad_target")
    return None if target == -1 else int(target)


def _entries(table: Table) -> dict[tuple[int, int], Fraction | int]:
    entries: dict[tuple[int, int], Fraction | int] = {}
    for values, positions in table.blocks:
        if isinstance(values, list):
            array = numpy.array(values, object)
            chosen = numpy.flatnonzero(array != "0")
        else:
            array = numpy.frombuffer(values[1], values[0])
            chosen = numpy.flatnonzero(array)
        if positions is None:
            rows, columns = numpy.divmod(chosen, max(table.shape[1], 1))
        else:
            rows, columns = (numpy.frombuffer(lines, numpy.uint32)[chosen] for lines in positions)
        for row, column, value in zip(rows.tolist(), columns.tolist(), array[chosen], strict=True):
            try:
                exact = 1 if value == 1 else Fraction(*_native.ratio(spell(value)))
            except Error as error:
                raise Error(f"index [{row}, {column}]: {error}", error.code) from None
            entries[row, column] = entries.get((row, column), 0) + exact
    return {position: value for position, value in entries.items() if value}


def _lines(matrices: list[_Matrix], rectangular: bool) -> dict[str, Any]:
    """The terms' width and labels, which the checker compares with the matrix's."""
    labelled = [matrix.labels for matrix in matrices if matrix.labels[0] is not None]
    if any(labels != labelled[0] for labels in labelled):
        raise Error("the terms differ in their labels; give all the same index and columns", "label_mismatch")
    if not labelled:
        return {"columns": matrices[0].shape[1]} if matrices else {}
    rows, columns = labelled[0]
    if not rectangular and rows != columns and set(rows or ()) == set(columns or ()):
        cause = "the terms have their states in one order as rows and in another as columns"
        raise Error(f"{cause}; pass term.reindex(term.columns), or term.to_numpy()", "label_mismatch")
    return {"rows": rows, "columns": columns}


def _written(letter: _Letter, base: int, width: int) -> dict[str, list[Any]]:
    if not isinstance(letter, _Matrix):
        return {"map": [None if target is None else spell(target + base) for target in letter]}
    (rows, columns), _, entries = letter
    if columns == width and all(value == 1 for value in entries.values()):
        targets: dict[int, list[int]] = {}
        for row, column in entries:
            targets.setdefault(row, []).append(column + base)
        lists = (targets.get(row) for row in range(rows))
        return {"map": [found[0] if found and len(found) == 1 else found for found in lists]}
    if rows * columns > _MOST_CELLS:
        raise Error("a term is not a 0/1 matrix of the same size as the others", "not_a_map")
    return {"matrix": [[spell(entries.get((i, j), 0)) for j in range(columns)] for i in range(rows)]}
