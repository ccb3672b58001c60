"""Where each public name is defined."""

from ._algebra import Monoid, inspect, monoid, word
from ._birkhoff import birkhoff_von_neumann_decomposition
from ._decomposition import Decomposition
from ._display import Explanation
from ._error import Error, Note
from ._jobs import certify, decompose, load, verify
from ._terms import Terms
from ._verdict import Flaw, Verdict

__all__ = [
    "Decomposition",
    "Error",
    "Explanation",
    "Flaw",
    "Monoid",
    "Note",
    "Terms",
    "Verdict",
    "birkhoff_von_neumann_decomposition",
    "certify",
    "decompose",
    "inspect",
    "load",
    "monoid",
    "verify",
    "word",
]
