"""Whatever the caller holds as a matrix, as the tables that the native part reads."""

import os
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy
from numpy.typing import NDArray

from ._error import Error
from ._numbers import encodable, spell

# NumPy's name for a type with the values' bytes, or each value as text.
Values: TypeAlias = tuple[str, bytes] | list[str]
# The rows and the columns as uint32. Without them the values fill the matrix row by row.
Positions: TypeAlias = tuple[bytes, bytes] | None

_MOST_LINES = 2**32 - 1


class Table(NamedTuple):
    shape: tuple[int, int]
    blocks: list[tuple[Values, Positions]]
    rows: list[str] | None = None
    columns: list[str] | None = None


# A matrix or a path, after the name of its symbol.
Part: TypeAlias = tuple[str | None, Table | str]


def parts(matrix: object) -> list[Part]:
    """The labels 0, 1, 2 are pandas' default. They are names only beside other names, which they must match."""
    found = labelled_parts(matrix)
    tables = [(symbol, part) for symbol, part in found if isinstance(part, Table) and _is_unlabelled(part)]
    if len(tables) < len(found):
        return found
    return [(symbol, part._replace(rows=None, columns=None)) for symbol, part in tables]


def _is_unlabelled(part: Table) -> bool:
    axes = part.rows or [], part.columns or []
    return all(label == str(index) for axis in axes for index, label in enumerate(axis))


def has_shuffled_positions(part: Table) -> bool:
    """Whether an axis has the labels 0, 1, 2 in another order, so that a label and a position can be confused."""
    counts = (
        (axis, [str(index) for index in range(len(axis))]) for axis in (part.rows, part.columns) if axis
    )
    return any(axis != count and set(axis) == set(count) for axis, count in counts)


def labelled_parts(matrix: object) -> list[Part]:
    if isinstance(matrix, numpy.ndarray) and matrix.ndim == 3:
        if matrix.shape[1] != matrix.shape[2] and matrix.shape[0] in matrix.shape[1:]:
            raise Error(
                f"the shape is {matrix.shape}, but the first index must pick the symbol; "
                "use numpy.moveaxis, or pass a dict of matrices",
                "not_square",
            )
        matrix = dict(enumerate(matrix))
    # SciPy's dok_array is a dict too.
    if not isinstance(matrix, Mapping) or is_sparse(matrix):
        return [(None, _table_or_path(matrix))]
    found: list[Part] = []
    for symbol, value in matrix.items():
        try:
            found.append((name(symbol), _table_or_path(value)))
        except Error as error:
            raise Error(f"symbol {symbol!r}: {error}", error.code) from None
    return found


def name(label: object) -> str:
    return encodable(str(label))


def names(word: Iterable[object], keyword: str) -> list[str]:
    """A string is one name, and never a list of its characters."""
    if not isinstance(word, Iterable):
        raise Error(f"{keyword} takes a list of symbols, not {word!r}", "bad_option")
    return [name(word)] if isinstance(word, str) else [name(symbol) for symbol in word]


def path(given: "str | os.PathLike[Any]") -> str:
    try:
        return os.fsdecode(os.fsencode(given))
    except UnicodeEncodeError:
        raise Error(f"no file can have the name {given!r}", "unreadable") from None


def is_sparse(matrix: object) -> bool:
    return _is(matrix, "scipy.sparse", "sparray") or _is(matrix, "scipy.sparse", "spmatrix")


def table(matrix: Any) -> Table:
    if isinstance(matrix, numpy.ndarray):
        return _of_array(matrix)
    if isinstance(matrix, list | tuple):
        return _of_rows(matrix)
    if is_sparse(matrix):
        return _of_sparse(matrix)
    if _is(matrix, "pandas", "DataFrame"):
        return _of_frame(matrix)
    if _is(matrix, "sympy", "MatrixBase"):
        return _of_sympy(matrix)
    if hasattr(matrix, "__array__"):
        return _of_array(numpy.asarray(matrix))
    raise Error(
        f"a value of type {type(matrix).__name__} is no matrix; give nested lists, a NumPy array, "
        "a SciPy sparse matrix, a DataFrame or a SymPy matrix",
        "unsupported",
    )


def _table_or_path(matrix: object) -> Table | str:
    return path(matrix) if isinstance(matrix, str | os.PathLike) else table(matrix)


def _is(value: object, module: str, kind: str) -> bool:
    """Imports nothing: whoever holds such a value has imported its module."""
    return isinstance(value, getattr(sys.modules.get(module), kind, ()))


def _shape(shape: Sequence[int]) -> tuple[int, int]:
    if len(shape) != 2:
        raise Error(f"a matrix has 2 dimensions, but this has the shape {tuple(shape)}", "unsupported")
    if max(shape) > _MOST_LINES:
        raise Error(f"the shape {tuple(shape)} is past the limit of {_MOST_LINES} lines", "limit")
    return int(shape[0]), int(shape[1])


def _binary(array: NDArray[Any]) -> Values | None:
    """The values row by row, if the native part reads their type."""
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind in "biu" or (kind == "f" and size <= 8):
        code = f"f{size}" if kind == "f" else "u8" if kind == "u" else "i8"
        return code, array.astype(code, copy=False).tobytes()
    if kind not in "fOUT":
        way_out = "take its .real if that is all of it" if kind == "c" else "convert it with .astype"
        raise Error(f"the dtype {array.dtype} does not hold real numbers; {way_out}", "unsupported")
    return None


def _spelled(values: Iterable[object], positions: Iterable[tuple[int, ...]]) -> list[str]:
    texts = []
    for value, (row, column) in zip(values, positions, strict=True):
        try:
            texts.append(spell(value))
        except Error as error:
            raise Error(f"index [{row}, {column}]: {error}", error.code) from None
    return texts


def _placed(values: NDArray[Any], rows: NDArray[Any], columns: NDArray[Any]) -> tuple[Values, Positions]:
    spelled = _binary(values) or _spelled(values, zip(rows, columns, strict=True))
    return spelled, (_indices(rows), _indices(columns))


def _indices(lines: NDArray[Any]) -> bytes:
    # An index is never negative, so an int32 has the right bytes already.
    return (lines if lines.dtype == numpy.int32 else lines.astype(numpy.uint32)).tobytes()


def _of_array(array: NDArray[Any]) -> Table:
    shape = _shape(array.shape)
    if type(array) is not numpy.ndarray:
        if numpy.ma.is_masked(array):
            place = numpy.argwhere(numpy.ma.getmaskarray(array))[0].tolist()
            raise Error(f"index {place}: the entry is masked; if it is 0, pass .filled(0)", "bad_number")
        array = numpy.asarray(array)
    return Table(shape, [(_binary(array) or _spelled(array.flat, numpy.ndindex(shape)), None)])


def _of_rows(rows: Sequence[Any]) -> Table:
    """Never goes through `numpy.array`, which would round a long int or a float32 that stands beside a float."""
    for index, row in enumerate(rows):
        if not (isinstance(row, list | tuple) or (isinstance(row, numpy.ndarray) and row.ndim == 1)):
            cause = f"a row must be a list of numbers, but this has the type {type(row).__name__}"
            raise Error(f"index [{index}]: {cause}; for several matrices, pass a dict", "unsupported")
        if len(row) != len(rows[0]):
            cause = f"this row has length {len(row)}, but the first has length {len(rows[0])}"
            raise Error(f"index [{index}]: {cause}", "ragged")
    shape = len(rows), len(rows[0]) if rows else 0
    values = [value for row in rows for value in row]
    positions = ((row, column) for row in range(shape[0]) for column in range(shape[1]))
    return Table(shape, [(_spelled(values, positions), None)])


def _of_sparse(matrix: Any) -> Table:
    shape, entries = _shape(matrix.shape), matrix.tocoo(copy=False)
    return Table(shape, [_placed(entries.data, entries.row, entries.col)])


def _of_frame(frame: Any) -> Table:
    shape, dtypes = _shape(frame.shape), set(frame.dtypes)
    if len(dtypes) == 1 and isinstance(dtypes.pop(), numpy.dtype):
        blocks = _of_array(frame.to_numpy()).blocks
    else:
        # One array for all columns would give them one type, and so change what their floats mean.
        blocks = [_of_column(series, column) for column, (_, series) in enumerate(frame.items())]
    rows, columns = ([name(label) for label in axis] for axis in frame.axes)
    return Table(shape, blocks, rows, columns)


def _of_column(series: Any, column: int) -> tuple[Values, Positions]:
    values = series.to_numpy()
    if _is(series.dtype, "pandas", "SparseDtype") and series.dtype.kind == "f":
        # Its fill value makes the whole column float64.
        values = values.astype(series.dtype.subtype)
    rows = numpy.flatnonzero(values) if values.dtype.kind in "biuf" else numpy.arange(len(values))
    return _placed(values[rows], rows, numpy.full(len(rows), column))


def _of_sympy(matrix: Any) -> Table:
    entries = matrix.todok()
    rows, columns = numpy.array(list(entries), dtype=numpy.int64).reshape(-1, 2).T
    values = numpy.fromiter(entries.values(), dtype=object, count=len(entries))
    return Table(_shape(matrix.shape), [_placed(values, rows, columns)])
