"""Results as text and as HTML. Names come from the caller's data, so they are only ever shown as text."""

import html
from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from typing import Any

_LONGEST_NAME = 24
_MOST_LINES = 30
# A fraction with a longer part is shown rounded.
_LARGEST_PART = 10**7
_VALID, _INVALID = "#2e9e5b", "#d64545"
_CELL = "padding:0.15em 0.7em;text-align:left;white-space:nowrap"


class Explanation(str):
    """The text of an explanation, which a notebook shows as it is meant to be read."""

    __module__ = "semidet"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


class Page(Explanation):
    def _repr_html_(self) -> str:
        # The frame keeps the page's script and styles apart from the notebook's.
        style = "width:100%;height:46em;border:0"
        frame = f'title="semidet" sandbox="allow-scripts" style="{style}" srcdoc="{html.escape(self)}"'
        return f"<iframe {frame}></iframe>"

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(f"<an HTML page of {len(self):,} characters>")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def number(value: Fraction, digits: int = 6) -> str:
    if max(value.numerator, value.denominator) < _LARGEST_PART:
        return str(value)
    return f"≈{Context(digits, Emin=MIN_EMIN, Emax=MAX_EMAX).divide(value.numerator, value.denominator):g}"


def short(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def text(kind: str, lines: Sequence[str]) -> str:
    return f"<semidet.{kind} " + "\n  ".join(map(_printable, _first(lines))) + ">"


def card(lines: Sequence[str], valid: bool, tables: Iterable[str] = ()) -> str:
    """The first line is the headline."""
    headline, *rest = map(_escape, _first(lines))
    body = f"<div><b>{headline}</b></div>" + "".join(f"<div>{line}</div>" for line in rest) + "".join(tables)
    style = f"border-left:3px solid {_VALID if valid else _INVALID};padding-left:0.8em;overflow-x:auto"
    # These classes keep MathJax from reading a name between dollar signs as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore" style="{style}">{body}</div>'


def table(title: str, header: Sequence[str], terms: Sequence[tuple[Fraction, list[str]]], rest: str) -> str:
    """One line for each term: its weight, with a bar behind it, and its cells."""
    heaviest = max(weight for weight, _ in terms)
    lines = ["".join(f'<th style="{_CELL}">{_escape(cell)}</th>' for cell in [title, *header])]
    for weight, cells in terms:
        share = round(100 * weight / heaviest)
        bar = f"min-width:6em;background:linear-gradient(to right,#4c8fd655 {share}%,transparent {share}%)"
        line = f'<td style="{_CELL};{bar}">{number(weight)}</td>'
        lines.append(line + "".join(f'<td style="{_CELL}">{_escape(cell)}</td>' for cell in cells))
    if rest:
        lines.append(f'<td style="{_CELL}" colspan="{len(header) + 1}">{_escape(rest)}</td>')
    head, *body = (f"<tr>{line}</tr>" for line in lines)
    style = "margin:0.5em 0;table-layout:auto"
    return f'<table style="{style}"><thead>{head}</thead><tbody>{"".join(body)}</tbody></table>'


def _first(lines: Sequence[str]) -> Sequence[str]:
    hidden = len(lines) - _MOST_LINES
    return [*lines[:_MOST_LINES], f"and {counted(hidden, 'more line')}"] if hidden > 0 else lines


def _printable(line: str) -> str:
    return "".join(character if character.isprintable() else ascii(character)[1:-1] for character in line)


def _escape(line: str) -> str:
    return html.escape(_printable(line))
