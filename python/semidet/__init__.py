"""Exact decomposition of nonnegative matrices into maps and permutations, with checked certificates.

>>> import semidet
>>> found = semidet.decompose([[0.25, 0.75], [0.75, 0.25]])
>>> found.weights
[Fraction(3, 4), Fraction(1, 4)]
>>> found.maps.tolist()
[[1, 0], [0, 1]]
>>> semidet.verify(found.certificate).valid
True
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import version as _version

__version__: str = _version()

if TYPE_CHECKING:
    from ._public import *
    from ._public import __all__ as __all__
else:
    # The command lives in this package too, and should not wait for NumPy to load.
    def __getattr__(name: str) -> object:
        if name == "__all__" or not name.startswith("_"):
            public = import_module("._public", __name__)
            globals().update({known: getattr(public, known) for known in [*public.__all__, "__all__"]})
        if name not in globals():
            raise AttributeError(f"module 'semidet' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__getattr__("__all__"), "__version__"]
