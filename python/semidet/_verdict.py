"""What the checker has established."""

import json
import re
import warnings
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from . import _display, _native
from ._error import Note

_FLAG = re.compile(r"(?<= )--([a-z]+)(?: (\d[\d./e-]*\d|\d))?")
_NOUNS = {"deterministic": "total map", "semideterministic": "partial map"}
_MOST_SYMBOLS_SHOWN = 10


class Flaw(NamedTuple):
    """One reason why a claim is invalid. Its code never changes, while its message may."""

    code: str
    message: str


class Verdict:
    """The checker's answer. It is true in an `if` exactly when it is valid.

    >>> verdict = semidet.verify([(1, [0, 1])], [[0, 1], [1, 0]])
    >>> verdict.valid, verdict.errors[0].code
    (False, 'wrong_sum')
    """

    __module__ = "semidet"

    def __init__(self, results: Sequence[tuple[str, list[str]]]) -> None:
        """Takes the JSON and the notes for each decomposition in a claim. Only semidet's functions call it."""
        self._results = list(results)

    @classmethod
    def _of(cls, verdicts: Sequence[_native.Verdict]) -> "Verdict":
        return cls([(verdict.json(), verdict.notes()) for verdict in verdicts])

    def _each(self) -> list[dict[str, Any]]:
        return [json.loads(document) for document, _ in self._results]

    @property
    def valid(self) -> bool:
        """Whether every decomposition in the claim is valid, exactly or within the given tolerance."""
        outcomes = [result["verdict"] for result in self._each()]
        return bool(outcomes) and all(outcome in ("valid", "valid_within_tolerance") for outcome in outcomes)

    @property
    def deviation(self) -> Fraction | None:
        """The most by which an entry is off, or None if the claim is invalid."""
        if not self.valid:
            return None
        return max(Fraction(*_native.ratio(result["deviation"])) for result in self._each())

    @property
    def errors(self) -> list[Flaw]:
        """Why the claim is invalid, if it is."""
        flaws = (flaw for result in self._each() for flaw in result["errors"])
        return [Flaw(flaw["code"], _FLAG.sub(_keyword, flaw["message"])) for flaw in flaws]

    @property
    def notes(self) -> list[str]:
        """Remarks that do not affect the outcome."""
        return [note for _, notes in self._results for note in notes]

    def to_dict(self) -> Any:
        """What the command prints with --json. A file of several decompositions gives a list of such dicts."""
        results = self._each()
        return results[0] if len(results) == 1 else results

    def __bool__(self) -> bool:
        return self.valid

    def __eq__(self, other: object) -> bool:
        return self._results == other._results if isinstance(other, Verdict) else NotImplemented

    def _summary(self) -> list[str]:
        results = self._each()
        if not self.valid:
            return [f"invalid: {flaw.message} [{flaw.code}]" for flaw in self.errors]
        outcome = "valid"
        if deviation := self.deviation:
            outcome = f"valid within tolerance, deviation {_display.number(deviation)}"
        if len(results) > 1:
            return [f"{outcome}: {len(results)} decompositions"]
        rows, columns, symbols = (results[0][key] for key in ("states", "columns", "symbols"))
        lines = [f"{outcome}: {results[0]['class'].replace('_', ' ')}, {rows} × {columns}"]
        lines += map(_describe, symbols[:_MOST_SYMBOLS_SHOWN])
        if len(symbols) > _MOST_SYMBOLS_SHOWN:
            lines.append(f"and {_display.counted(len(symbols) - _MOST_SYMBOLS_SHOWN, 'more symbol')}")
        return lines

    def _lines(self) -> list[str]:
        lines = [*self._summary(), *(f"note: {note}" for note in self.notes)]
        return [line.replace("\n", " ") for line in lines]

    def __repr__(self) -> str:
        return _display.text("Verdict", self._lines())

    def _repr_html_(self) -> str:
        return _display.card(self._lines(), self.valid)


def warn(verdict: _native.Verdict) -> None:
    """Raises the notes that must not be overlooked as warnings, at the caller of a public function."""
    urgent = verdict.warnings()
    for note in verdict.notes():
        if note in urgent:
            warnings.warn(note, Note, stacklevel=3)
        # Arrays have no labels, so nothing else would show that the terms are in another order.
        elif "rows matched to columns by name" in note or "states matched by name" in note:
            order = "so terms follow the order of the first matrix's columns, and not the order as given"
            warnings.warn(f"{note}, {order}", Note, stacklevel=3)


def _keyword(flag: re.Match[str]) -> str:
    name, value = flag.groups()
    if value is None:
        return f"{name}=..." if name == "tolerance" else f"{name}=True"
    return f"{name}={value!r}" if "/" in value else f"{name}={value}"


def _describe(symbol: dict[str, Any]) -> str:
    terms = _display.counted(symbol["terms"], _NOUNS.get(symbol["kind"], symbol["kind"]))
    facts = [f"a {fact}" for fact in ("lottery", "schedule") if symbol[fact]]
    if symbol["lower_bound"] is not None:
        facts.append("optimal" if symbol["optimal"] else f"lower bound {symbol['lower_bound']}")
    return "; ".join([f"{symbol['name']}: {terms}", *facts])
