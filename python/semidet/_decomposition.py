"""A checked decomposition, and what can be made from it."""

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, SupportsIndex, overload

import numpy
from numpy.typing import NDArray

from . import _arrays, _display, _matrices, _native
from ._error import Error, Note
from ._terms import Terms
from ._verdict import Verdict

_MOST_TABLES = 4


class Decomposition:
    """Matrices as weighted sums of 0/1 matrices, with a certificate that the checker has verified.

    With one symbol it is a sequence of pairs, each a weight and a term. With several, `found[symbol]` is.

    >>> found = semidet.decompose([[0.5, 0.5], [0, 1]])
    >>> found
    <semidet.Decomposition valid: stochastic, 2 × 2
      matrix: 2 total maps; optimal>
    >>> sum(weight * term for weight, term in found).tolist()
    [[Fraction(1, 2), Fraction(1, 2)], [Fraction(0, 1), Fraction(1, 1)]]
    """

    __module__ = "semidet"

    def __init__(
        self,
        found: _native.Decomposition,
        form: _arrays.Form,
        options: Mapping[str, object],
        files: Iterable[str] = (),
    ) -> None:
        """Only semidet's functions call it. `files` has the paths that were read."""
        self._found, self._form, self._options = found, form, options
        self._files = [os.path.abspath(file) for file in files]
        self._by_symbol: dict[str, Terms] = {}

    @cached_property
    def certificate(self) -> bytes:
        """The bytes that the checker has verified, and that `semidet verify` accepts."""
        return self._found.certificate()

    @cached_property
    def verdict(self) -> Verdict:
        """What the checker has established about the certificate."""
        return Verdict._of([self._found.verdict()])

    @property
    def symbols(self) -> list[str]:
        """The names of the matrices. A matrix without a name is called "matrix", or after its file."""
        return self._found.symbols()

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and of columns in each term."""
        return self._found.shape()

    @property
    def rows(self) -> list[str] | None:
        """The names of the terms' rows, if the input had any."""
        return self._found.rows()

    @property
    def columns(self) -> list[str] | None:
        """The names of the terms' columns, if the input had any."""
        return self._found.columns()

    @cached_property
    def _only(self) -> Terms:
        symbols = self.symbols
        if len(symbols) > 1:
            raise Error(
                f"there are several symbols; pick one first, as in found[{symbols[0]!r}]", "ambiguous"
            )
        return self[symbols[0]]

    @property
    def weights(self) -> list[Fraction]:
        """The exact weights, which are all positive."""
        return self._only.weights

    @property
    def maps(self) -> NDArray[numpy.int64]:
        """For each term and row the target, from 0, or -1 where the row has none. The array is read-only."""
        return self._only.maps

    def map(self, index: SupportsIndex) -> NDArray[numpy.int64]:
        """One row of `maps`, without making the others."""
        return self._only.map(index)

    def __len__(self) -> int:
        return len(self._only)

    def __bool__(self) -> bool:
        # Like a valid verdict, also where the matrix is zero and has no terms.
        return True

    def __iter__(self) -> Iterator[tuple[Fraction, Any]]:
        return iter(self._only)

    @overload
    def __getitem__(self, key: str) -> Terms: ...
    @overload
    def __getitem__(self, key: SupportsIndex) -> tuple[Fraction, Any]: ...
    @overload
    def __getitem__(self, key: slice) -> list[tuple[Fraction, Any]]: ...
    def __getitem__(self, key: str | SupportsIndex | slice) -> object:
        if not isinstance(key, str):
            return self._only[key]
        if key not in self._by_symbol:
            self._by_symbol[key] = Terms(self._found, _matrices.name(key), self._form)
        return self._by_symbol[key]

    def sample(
        self, count: int = 1, seed: int | None = None, *, word: Iterable[str] | None = None
    ) -> list[Any]:
        """Draws terms with exactly their weights as probabilities. A seed gives the command's draws.

        With a word, each draw takes one term for each of its symbols, and is their product.

        >>> found = semidet.decompose([[0.1, 0.9], [0.9, 0.1]])
        >>> 850 < sum(term[0, 1] for term in found.sample(1000, seed=7)).item() < 950
        True
        """
        shape, symbols = self.shape, None if word is None else _matrices.names(word, "word")
        if self._form == "dense" and isinstance(count, int | numpy.integer):
            _arrays.admit(int(count) * shape[0] * shape[1], "the draws", "draw fewer, or pass sparse=True")
        return [_arrays.zero_one(ones, shape, self._form) for ones in self._found.draws(symbols, count, seed)]

    def explain(
        self,
        to: Literal["text", "latex", "dot", "html"] = "text",
        *,
        symbols: Iterable[str] = (),
        steps: range | None = None,
        states: range | None = None,
        width: int = 110,
    ) -> _display.Explanation:
        """The steps for people to read, as many as stay legible. `steps` and `states` are ranges from 0.

        >>> "optimal" in semidet.decompose([[0.1, 0.9], [0.9, 0.1]]).explain()
        True
        """
        chosen = _matrices.names(symbols, "symbols"), _ends(steps, "steps"), _ends(states, "states")
        text = _noted(*self._found.explain(to, *chosen, width))
        return _display.Page(text) if to == "html" else _display.Explanation(text)

    def export(self, to: Literal["json", "csv", "qoblib"] = "json") -> str:
        """The terms without their proof, as the command's `export` writes them. Targets count from 1.

        >>> print(semidet.decompose([[0.1, 0.9], [0.9, 0.1]]).export("csv"), end="")
        symbol,letter,weight,1,2
        matrix,z1,9/10,2,1
        matrix,z2,1/10,1,2
        """
        return _noted(*self._found.export(to))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the certificate, which `semidet.load` reads. It never overwrites a file that was its input."""
        self._found.save(_matrices.path(path), self._files)

    def __reduce__(self) -> tuple[Any, ...]:
        limits = {name: value for name, value in self._options.items() if name.startswith("max_")}
        return restore, (self._found.certificate(), self.verdict.to_dict()["deviation"], self._form, limits)

    def __eq__(self, other: object) -> bool:
        return self.certificate == other.certificate if isinstance(other, Decomposition) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.certificate)

    def __repr__(self) -> str:
        return _display.text("Decomposition", self.verdict._lines())

    def _repr_html_(self) -> str:
        symbols = self.symbols
        titles = {
            symbol: _display.short(symbol) if symbols[1:] else "weight" for symbol in symbols[:_MOST_TABLES]
        }
        tables = (table for symbol, title in titles.items() for table in self[symbol]._tables(title))
        return _display.card(self.verdict._lines(), True, tables)


def restore(
    claim: bytes | str, tolerance: str, form: _arrays.Form, limits: dict[str, object]
) -> Decomposition:
    """Verifies a certificate and opens it. Pickles name this function, so it must keep its name and place."""
    found = _native.load(claim, tolerance, limits)
    if isinstance(found, _native.Verdict):
        flaw = Verdict._of([found]).errors[0]
        raise Error(f"the certificate is invalid: {flaw.message}", flaw.code)
    return Decomposition(found, form, limits)


def _ends(chosen: range | None, keyword: str) -> tuple[int, int] | None:
    if chosen is None:
        return None
    if not isinstance(chosen, range) or chosen.step != 1 or not 0 <= chosen.start < chosen.stop < 2**63:
        raise Error(f"{keyword} takes a range from 0, such as range(5, 10), not {chosen!r}", "bad_option")
    return chosen.start, chosen.stop


def _noted(document: str, notes: list[str]) -> str:
    for note in notes:
        warnings.warn(note, Note, stacklevel=3)
    return document
