"""Where each public name is defined."""

from ._algebra import Monoid as Monoid
from ._algebra import inspect as inspect
from ._algebra import monoid as monoid
from ._algebra import word as word
from ._birkhoff import birkhoff_von_neumann_decomposition as birkhoff_von_neumann_decomposition
from ._decomposition import Decomposition as Decomposition
from ._display import Explanation as Explanation
from ._error import Error as Error
from ._error import Note as Note
from ._jobs import certify as certify
from ._jobs import decompose as decompose
from ._jobs import load as load
from ._jobs import verify as verify
from ._terms import Terms as Terms
from ._verdict import Flaw as Flaw
from ._verdict import Verdict as Verdict
