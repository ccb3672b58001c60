"""Python's numbers as the text that the library reads."""

import numbers
import reprlib
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy

from ._error import Error

Number: TypeAlias = "int | float | str | Fraction | Decimal | numpy.integer[Any] | numpy.floating[Any]"

_BITS_OF_A_DOUBLE = 53


def spell(value: Any, place: str = "") -> str:
    """A binary float becomes the shortest decimal that identifies it in its own precision."""
    if isinstance(value, str):
        return encodable(value, place)
    if isinstance(value, float):
        return float.__repr__(value)
    if isinstance(value, numpy.floating):
        # Unlike `str`, this does not depend on NumPy's print options.
        return numpy.format_float_scientific(value, trim="-")
    if isinstance(value, Decimal):
        return str(value)
    # NumPy counts a duration among the integers, although its unit is part of its value.
    if not isinstance(value, numpy.timedelta64):
        if isinstance(value, int | numbers.Integral | numpy.bool_):
            return _digits(value)
        if isinstance(value, numbers.Rational) and isinstance(value.numerator, numbers.Integral):
            return f"{_digits(value.numerator)}/{_digits(value.denominator)}".removesuffix("/1")
    if (sympy := sys.modules.get("sympy")) and isinstance(value, sympy.Float):
        is_double = value._prec == _BITS_OF_A_DOUBLE and sympy.Float(float(value)) == value
        return repr(float(value)) if is_double else str(value)
    raise Error(
        f"{place}{reprlib.repr(value)} is not a rational number; "
        "give an int, a float, a Fraction, a Decimal or a string such as '2/7'",
        "bad_number",
    )


def spell_tolerance(tolerance: "Number | None") -> str | None:
    if isinstance(tolerance, bool | numpy.bool_):
        raise Error(f"tolerance takes a number such as 1e-9, not {tolerance}", "bad_option")
    return None if tolerance is None else spell(tolerance, "tolerance: ")


def encodable(text: str, place: str = "") -> str:
    """Refuses the lone surrogates that Python allows in a string and UTF-8 does not."""
    try:
        text.encode()
    except UnicodeEncodeError:
        raise Error(f"{place}{reprlib.repr(text)} is not valid Unicode", "syntax") from None
    return text


def _digits(whole: Any) -> str:
    # `str` refuses an int of more than 4,300 digits.
    return str(Decimal(int(whole)))
