"""The keywords that several functions share. Each is the command's flag of the same name."""

from typing import Literal, TypedDict

Rule = Literal["auto", "paper", "monotone", "birkhoff", "short", "lottery", "schedule"]
Requirement = Literal["marcus-ree", "optimal", "permutation", "deterministic", "lottery", "schedule"]


class Limits(TypedDict, total=False):
    max_states: int
    max_nonzeros: int
    max_digits: int
    max_exponent: int
    max_nesting: int
    max_unpacked: int
    max_work: int


class Reading(Limits, total=False):
    columns: bool
    labels: Literal["none", "above", "beside", "both", "ordered"]
    select: str
    base: Literal[0, 1]
    format: str
    decimal: Literal["point", "comma"]
    separator: Literal["comma", "semicolon", "tab", "bar", "space"]
    encoding: str
