"""Exact decomposition of nonnegative matrices into maps and permutations, with checked certificates.

>>> import semidet
>>> found = semidet.decompose([[0.25, 0.75], [0.75, 0.25]])
>>> found.weights
[Fraction(1, 4), Fraction(3, 4)]
>>> found.maps.tolist()
[[0, 1], [1, 0]]
>>> semidet.verify(found.certificate).valid
True
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import version as _version

__version__: str = _version()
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

if TYPE_CHECKING:
    from ._public import *  # noqa: F403
else:
    # The command lives in this package too, and should not wait for NumPy to load.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'semidet' has no attribute {name!r}")
        public = import_module("._public", __name__)
        globals().update({name: getattr(public, name) for name in __all__})
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
