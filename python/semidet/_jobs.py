"""The functions that make or check a decomposition."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from . import _arrays, _claims, _matrices, _native
from ._decomposition import Decomposition, restore
from ._error import Error, Note
from ._numbers import Number, spell_tolerance
from ._options import Limits, Reading, Requirement, Rule
from ._verdict import Verdict, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


def decompose(
    matrix: object,
    rule: Rule = "auto",
    tolerance: Number | None = None,
    normalize: bool = False,
    effort: int | None = None,
    time: float | None = None,
    seed: int = 0,
    *,
    sparse: bool | None = None,
    threads: int | None = None,
    **options: Unpack[Reading],
) -> Decomposition:
    """Writes a nonnegative matrix as a weighted sum of 0/1 matrices, exactly, and has the checker verify it.

    Args:
        matrix: Nested lists, a NumPy array, a SciPy sparse matrix, a DataFrame, a SymPy matrix or a path.
            A dict of them has one matrix for each symbol. A float means the decimal that it prints as.
        rule: "auto" gives permutations if all rows and columns have one sum, and other maps if not.
            "short" searches for few terms. "lottery" and "schedule" also take rectangles.
        tolerance: The most by which an entry may move to repair rounded sums. Without it none moves.
        normalize: Divides each row by its sum first.
        effort, time, seed: How much work or how many seconds a search gets, and its seed.
        sparse: Whether terms are SciPy sparse arrays. By default they are if the input is sparse.
        threads: How many threads a large job uses. By default it uses one for each core.
        **options: The command's flags for reading and for limits, such as `columns=True` or `max_work`.

    Raises:
        Error: If the matrix cannot be read, the rule does not apply to it, or a limit is passed.

    >>> found = semidet.decompose([[0.333, 0.667], [0.667, 0.334]], tolerance=1e-3)
    >>> found.weights
    [Fraction(2, 3), Fraction(1, 3)]
    >>> found.verdict.deviation
    Fraction(1, 1500)
    """
    choices = {"rule": rule, "tolerance": spell_tolerance(tolerance), "effort": effort, "time": time}
    form, parts = _arrays.form(matrix, sparse), _matrices.parts(matrix)
    files = [part for _, part in parts if isinstance(part, str)]
    found = _native.decompose(parts, {**choices, "seed": seed, "threads": threads}, _with(options, normalize))
    warn(found.verdict())
    return Decomposition(found, form, options, files)


def verify(
    claim: object,
    matrix: object = None,
    tolerance: Number | None = None,
    require: Requirement | Iterable[Requirement] = (),
    *,
    normalize: bool = False,
    **options: Unpack[Reading],
) -> Verdict:
    """Checks a claim in exact arithmetic. A false claim gives an invalid verdict, and no exception.

    Args:
        claim: A result, a certificate's bytes, a path, or pairs of a weight and a term. A term is a 0/1
            matrix, or a map with targets from 0 and -1 for none. A dict of such pairs has several symbols.
        matrix: What the claim must be about, in any form that `decompose` takes. Pairs need it.
        tolerance: The most by which an entry may be off. Without it only exact equality is valid.
        require: What else must hold, such as "permutation" or "optimal".
        normalize, **options: As for `decompose`.

    >>> pairs = [(0.1 + 0.2, [0, 1]), (0.7, [1, 0])]
    >>> semidet.verify(pairs, [[0.3, 0.7], [0.7, 0.3]]).valid
    False
    >>> semidet.verify(pairs, [[0.3, 0.7], [0.7, 0.3]], tolerance=1e-15).valid
    True
    """
    parts, required = _parts(matrix), _listed(require)
    content = _content(claim, required, options)
    verdicts = _native.verify(content, parts, spell_tolerance(tolerance), required, _with(options, normalize))
    for verdict in verdicts:
        warn(verdict)
    return Verdict._of(verdicts)


def certify(
    claim: object,
    matrix: object = None,
    tolerance: Number | None = None,
    require: Requirement | Iterable[Requirement] = (),
    *,
    reduce: bool = False,
    complete: bool = False,
    normalize: bool = False,
    sparse: bool | None = None,
    **options: Unpack[Reading],
) -> Decomposition | Verdict:
    """Turns another tool's terms into a checked result with exact weights.

    A false claim gives its invalid `Verdict` instead, which is false in an `if`, while a result is true.

    Args:
        claim, matrix, require: As for `verify`, but the claim is no certificate.
        tolerance: The most by which the given sum may be off.
        reduce: Merges repeated terms and removes linearly dependent ones.
        complete: Adds terms for what is left, if no exact weights exist for the given ones.
        normalize, sparse, **options: As for `decompose`.

    >>> semidet.certify([(0.333, [0, 1]), (0.667, [1, 0])], [["1/3", "2/3"], ["2/3", "1/3"]], 1e-3).weights
    [Fraction(1, 3), Fraction(2, 3)]
    """
    form, parts, required = _arrays.form(matrix, sparse), _parts(matrix), _listed(require)
    content, demands = _content(claim, required, options), (spell_tolerance(tolerance), required)
    files = [file for file in [content, *(part for _, part in parts)] if isinstance(file, str)]
    found = _native.certify(content, parts, *demands, reduce, complete, _with(options, normalize))
    if isinstance(found, _native.Verdict):
        return Verdict._of([found])
    warn(found.verdict())
    return Decomposition(found, form, options, files)


def load(
    certificate: bytes | str | os.PathLike[str],
    tolerance: Number | None = None,
    *,
    sparse: bool = False,
    **limits: Unpack[Limits],
) -> Decomposition:
    """Verifies a certificate, given as bytes or as a path, and returns the result that it proves.

    Raises:
        Error: If the certificate is invalid, or was repaired by more than the tolerance.

    >>> found = semidet.decompose([[0.1, 0.9], [0.9, 0.1]])
    >>> semidet.load(found.certificate) == found
    True
    """
    if (content := _file(certificate)) is None:
        raise Error(f"a certificate is bytes or a path, not {type(certificate).__name__}", "unsupported")
    allowed = spell_tolerance(0 if tolerance is None else tolerance)
    return restore(content, str(allowed), _arrays.form(None, sparse), {**limits})


def _with(options: Mapping[str, object], normalize: bool) -> dict[str, object]:
    return {**options, "normalize": normalize}


def _parts(matrix: object) -> list[_matrices.Part]:
    if matrix is None:
        return []
    # With no parts a certificate would be checked alone, and pass as if it were about this matrix.
    if not (parts := _matrices.labelled_parts(matrix)):
        raise Error("there is no matrix to read", "empty")
    if any(not isinstance(part, str) and _matrices.has_shuffled_positions(part) for _, part in parts):
        cause = "the matrix has the labels 0, 1, … in another order"
        effect = "a claim without labels is compared with it by position; sort its index and columns"
        warnings.warn(f"{cause}, and {effect}", Note, stacklevel=3)
    return parts


def _listed(require: object) -> list[object]:
    if require is None:
        return []
    return list(require) if isinstance(require, Iterable) and not isinstance(require, str) else [require]


def _file(claim: object) -> bytes | str | None:
    if isinstance(claim, bytes | bytearray | memoryview):
        return bytes(claim)
    if isinstance(claim, str) and "\n" in claim:
        raise Error("a string is taken for a path; for a file's content, pass text.encode()", "unreadable")
    return _matrices.path(claim) if isinstance(claim, str | os.PathLike) else None


def _content(claim: object, required: list[object], options: Mapping[str, object]) -> bytes | str:
    if isinstance(claim, Decomposition):
        return claim.certificate
    if (file := _file(claim)) is not None:
        return file
    if options.get("base") is not None:
        raise Error("base applies to files; the maps in pairs always count from 0", "bad_option")
    return _claims.plain(claim, "lottery" in required or "schedule" in required)
