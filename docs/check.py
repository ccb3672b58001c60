#!/usr/bin/env python3
"""Check a semidet certificate, as certificate.md and certificate-2.md define it, and print the result as JSON.

Exits 0 if it is valid, 1 if it is invalid, and 2 if it could not be checked.
"""

import argparse
import json
import math
import re
import sys
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any

Number = int | Fraction
Matrix = dict[tuple[int, int], Number]  # The nonzero entries.
Map = dict[int, int]  # The rows that select an entry, and its column.
Properties = dict[str, bool]  # Whether terms are a "lottery", and whether a "schedule".
Size = dict[str, int]  # How many lines there are in each direction: "row" and "column".

WHOLE = "[1-9][0-9]*"
COUNT = f"(?:0|{WHOLE})"
POSITIVE = f"{WHOLE}(?:/{WHOLE})?"
NUMBER = f"(?:0|{POSITIVE})"
KINDS = ["permutation", "deterministic", "semideterministic", "relation"]
RULES = {1: ["paper", "monotone", "birkhoff", "short", "given"], 2: ["lottery", "schedule"]}
MAX_STATES = 5_000_000


class Invalid(Exception):
    """The certificate is false or damaged."""


class Refused(Exception):
    """The certificate is beyond this checker, which is no verdict."""


def require(condition: object, flaw: str) -> None:
    if not condition:
        raise Invalid(flaw)


def number(text: str) -> Number:
    return Fraction(*map(int, text.split("/"))) if "/" in text else int(text)


class Records:
    """The lines that are not yet read. Each must match a pattern from its first character to its last."""

    def __init__(self, data: bytes) -> None:
        *lines, unfinished = data.replace(b"\r\n", b"\n").split(b"\n")
        # Nothing is known about a newer version beyond the start of its complete first line.
        newer = lines and re.fullmatch(rb"semidet-certificate ([3-9]|[1-9][0-9]+)( .*)?", lines[0])
        if newer:
            raise Refused(f"this checker knows versions 1 and 2, not {newer[1].decode()}")
        require(not unfinished, "the last line has no end")
        self.lines = deque(lines)

    def next_is(self, keyword: str) -> bool:
        return bool(self.lines) and self.lines[0].startswith(f"{keyword} ".encode())

    def take(self, pattern: str) -> tuple[str, ...]:
        require(self.lines, "the file stops before its end record")
        line = self.lines.popleft()
        try:
            match = re.fullmatch(pattern, line.decode())
        except UnicodeDecodeError:
            match = None
        if match is None:
            raise Invalid(f"misspelled or out of place: {line[:80]!r}")
        return match.groups("")

    def take_name(self, keyword: str) -> str:
        try:
            name: str = json.loads(self.take(f'{keyword} (".*")')[0])
            name.encode()  # Fails on an unpaired surrogate.
        except ValueError as error:
            raise Invalid(f"a {keyword}'s name is no JSON string") from error
        return name

    def take_count(self, keyword: str) -> int:
        count = int(self.take(f"{keyword} ({WHOLE})")[0])
        if count > MAX_STATES:
            raise Refused(f"past the limit of {MAX_STATES} {keyword}")
        return count

    def take_names(self, keyword: str, count: int) -> None:
        names = []
        while self.next_is(keyword):
            names.append(self.take_name(keyword))
        require(not names or len(names) == len(set(names)) == count, f"a {keyword} is missing or repeated")

    def take_matrix(self, keyword: str, value: str, size: Size) -> Matrix:
        rows = []
        while self.next_is(keyword):
            rows.append(self.take(f"{keyword} ({WHOLE})((?: {WHOLE}:{value})+)"))
        m, n = size["row"], size["column"]
        return {(i, j): number(v) for i, row in ascending(rows, m) for j, v in pairs(row, n)}


def ascending(items: Iterable[Sequence[str]], n: int) -> Iterator[tuple[int, str]]:
    last = 0
    for index, value in items:
        require(last < int(index) <= n, "an index is out of order or too large")
        last = int(index)
        yield last, value


def pairs(fields: str, n: int) -> Iterator[tuple[int, str]]:
    return ascending([field.split(":") for field in fields.split()], n)


def lines_of(matrix: Matrix, direction: str) -> dict[int, list[Number]]:
    """The entries of each row, or of each column, that has any."""
    lines = defaultdict(list)
    for (i, j), value in matrix.items():
        lines[i if direction == "row" else j].append(value)
    return lines


def common_sum(matrix: Matrix, direction: str, n: int) -> Number | None:
    """The sum of every row, or of every column, if all n have the same."""
    lines = lines_of(matrix, direction)
    sums = {sum(line) for line in lines.values()} | ({0} if len(lines) < n else set())
    return sums.pop() if len(sums) == 1 else None


def kind_of(selected: Map, n: int) -> str:
    if len(selected) < n:
        return "semideterministic"
    return "permutation" if len(set(selected.values())) == n else "deterministic"


def demanded_map(rule: str, residual: Matrix) -> Map:
    """Each row's smallest entry under `paper`, and its leftmost under `monotone`."""
    demanded: Map = {}
    for i, j in sorted(residual):
        if i not in demanded or (rule == "paper" and residual[i, j] < residual[i, demanded[i]]):
            demanded[i] = j
    return demanded


def check_steps(records: Records, matrix: Matrix, rule: str, n: int) -> tuple[list[Number], str]:
    """Subtract the steps from the matrix. Return their coefficients and their kind."""
    residual = dict(matrix)
    selected: Map = {}
    coefficients, kind = [], "permutation"
    while records.next_is("step"):
        value, changes, listed = records.take(
            f"step ({POSITIVE})((?: {WHOLE}:(?:{WHOLE}|-))*)(?: empties((?: {WHOLE}:{WHOLE})+))?"
        )
        for i, target in pairs(changes, n):
            require(target != str(selected.pop(i, "-")), "a step lists a change that is none")
            if target != "-":
                selected[i] = int(target)
        require(selected, "a step selects nothing")
        require(all(entry in residual for entry in selected.items()), "a step selects an empty entry")

        if rule in ("paper", "monotone"):
            require(selected == demanded_map(rule, residual), f"a step's map breaks the rule {rule}")
        if rule in ("paper", "monotone", "birkhoff"):
            require(listed, "a step empties no entry")

        coefficient, emptied = number(value), []
        for entry in sorted(selected.items()):
            residual[entry] -= coefficient
            require(residual[entry] >= 0, "a step overdraws an entry")
            if residual[entry] == 0:
                emptied.append(entry)
                del residual[entry]
        require(emptied == [(i, int(j)) for i, j in pairs(listed, n)], "a step's `empties` are wrong")
        coefficients.append(coefficient)
        kind = max(kind, kind_of(selected, n), key=KINDS.index)

    require(not residual, "the steps leave part of the matrix")
    if rule == "birkhoff":
        require(kind == "permutation", "a step's map is no permutation")
    if rule == "short":
        require(len(coefficients) <= len(matrix), "there are more steps than entries")
        require(kind != "semideterministic" or common_sum(matrix, "row", n) is None, "a map is not total")
    return coefficients, kind


def kind_of_set(entries: set[tuple[int, int]], size: Size) -> str:
    selected = dict(entries)
    if len(selected) < len(entries):
        return "relation"
    kind = kind_of(selected, size["row"])
    return "deterministic" if kind == "permutation" and size["row"] != size["column"] else kind


def check_sets(records: Records, matrix: Matrix, scale: int, size: Size) -> tuple[list[Number], str, Properties]:
    """Add up the steps of version 2. Return their coefficients, their kind and their properties."""
    sums = {(way, index): sum(line) for way in size for index, line in lines_of(matrix, way).items()}
    roundings = {line: (total // scale, math.ceil(Fraction(total, scale))) for line, total in sums.items()}
    entries: set[tuple[int, int]] = set()
    added: Matrix = defaultdict(int)
    coefficients, rounded, single = [], True, True
    kind = "permutation" if size["row"] == size["column"] else "deterministic"
    while records.next_is("step"):
        value, changes = records.take(f"step ({POSITIVE})((?: [-+]{WHOLE}:{WHOLE})*)")
        last = (0, 0)
        for sign, i, j in re.findall("([-+])([0-9]+):([0-9]+)", changes):
            entry = int(i), int(j)
            require(last < entry, "a step's changes are out of order")
            require(entry in matrix, "a step names a zero entry, or none")
            require((entry in entries) == (sign == "-"), "a step lists a change that is none")
            entries ^= {entry}
            last = entry

        coefficients.append(number(value))
        for entry in entries:
            added[entry] += coefficients[-1]
        counts = Counter(line for i, j in entries for line in (("row", i), ("column", j)))
        rounded &= all(counts[line] in allowed for line, allowed in roundings.items())
        single &= all(count <= 1 for count in counts.values())
        kind = max(kind, kind_of_set(entries, size), key=KINDS.index)

    require(added == matrix, "the steps do not add up to the matrix")
    lottery = rounded and sum(coefficients) == scale
    schedule = single and sum(coefficients) == max(sums.values(), default=0)
    return coefficients, kind, {"lottery": lottery, "schedule": schedule}


def subset_sums(values: list[Number]) -> list[Number]:
    """The sum of each subset, at the index whose bits say which values it has."""
    sums: list[Number] = [0]
    for value in values:
        sums += [total + value for total in sums]
    return sums


def two_line_bound(first: list[Number], second: list[Number]) -> int:
    cancelled = Counter(first) & Counter(second)
    rest = list((Counter(first) - cancelled).elements())
    rest += [-value for value in (Counter(second) - cancelled).elements()]
    require(len(rest) <= 32, "a bound has more than 32 entries left")

    # The second line is negated, so a subset is balanced when its two halves sum to zero.
    half = len(rest) // 2
    lows = defaultdict(list)
    for low, total in enumerate(subset_sums(rest[:half])):
        lows[total].append(low)
    balanced: list[int] = []
    for high, total in enumerate(subset_sums(rest[half:])):
        balanced += [high << half | low for low in lows[-total] if high or low]
        require(len(balanced) <= 4096, "a bound has more than 4096 balanced subsets")

    chain = {0: 0}  # For each subset, the length of the longest chain that ends in it.
    for subset in sorted(balanced):
        chain[subset] = 1 + max(length for part, length in chain.items() if part & subset == part)
    return len(first) + len(second) - cancelled.total() - max(chain.values())


def check_lower_bound(records: Records, matrix: Matrix, kind: str, rule: str, n: int) -> int:
    directions = ["row", "column"] if kind == "permutation" else ["row"]
    lines = {(way, index): line for way in directions for index, line in lines_of(matrix, way).items()}
    one_line = max(map(len, lines.values()), default=0)
    if rule in RULES[2] or not records.next_is("bound"):
        return one_line
    claimed, way, i, other_way, j = records.take(f"bound ({COUNT})" + f" (row|column) ({WHOLE})" * 2)
    first, second = (way, int(i)), (other_way, int(j))
    require(first != second and max(int(i), int(j)) <= n, "a bound must name two different lines")
    require(way in directions and other_way in directions, "only permutations may bound by a column")
    require(int(claimed) == two_line_bound(lines.get(first, []), lines.get(second, [])), "a bound is wrong")
    return max(one_line, int(claimed))


def check_block(records: Records, rule: str, size: Size) -> tuple[Matrix, Number, dict[str, Any]]:
    """Return the block's matrix, its deviation, and what it proves."""
    name = records.take_name("symbol")
    original = records.take_matrix("original", f"-?{POSITIVE}", size)
    scale = int(records.take(f"scale ({WHOLE})")[0])
    scaled = records.take_matrix("row", POSITIVE, size)
    require(scaled or scale == 1, "a zero matrix must have scale 1")
    n = size["row"]
    if rule in RULES[2]:
        coefficients, kind, properties = check_sets(records, scaled, scale, size)
        require(properties[rule], f"the terms are no {rule}")
    else:
        coefficients, kind = check_steps(records, scaled, rule, n)
        # Like `semidet verify` without --require, this reports the two only for permutations.
        permutations = kind == "permutation"
        properties = {"lottery": permutations and sum(coefficients) == scale, "schedule": permutations}
    lower_bound = None if kind == "relation" else check_lower_bound(records, scaled, kind, rule, n)

    matrix: Matrix = {entry: Fraction(value, scale) for entry, value in scaled.items()}
    deviation: Number = 0
    if original:
        require(all(original.get(entry, 0) > 0 for entry in matrix), "a repair makes a new entry")
        deviation = max(abs(Fraction(value) - matrix.get(entry, 0)) for entry, value in original.items())
        require(deviation > 0, "a repair changes nothing")

    terms, total = len(coefficients), Fraction(sum(coefficients), scale)
    done = records.take(f"done terms ({COUNT}) total ({NUMBER}) kind ([a-z]+) deviation ({NUMBER})")
    claims = int(done[0]), number(done[1]), done[2], number(done[3])
    require(claims == (terms, total, kind, deviation), "a claim in a done record is wrong")
    most = n * n - 2 * n + 2
    marcus_ree = {"bound": most, "holds": terms <= most} if kind == "permutation" else None
    symbol = {"name": name, "terms": terms, "kind": kind, "marcus_ree": marcus_ree}
    return matrix, deviation, symbol | {"lower_bound": lower_bound, "optimal": terms == lower_bound} | properties


def class_of(matrices: tuple[Matrix, ...], size: Size) -> str:
    if any(common_sum(matrix, "row", size["row"]) != 1 for matrix in matrices):
        return "general"
    doubly = all(common_sum(matrix, "column", size["column"]) == 1 for matrix in matrices)
    return "doubly_stochastic" if doubly else "stochastic"


def check(data: bytes, tolerance: Fraction) -> dict[str, Any]:
    """Return what a valid certificate proves. Otherwise raise Invalid or Refused."""
    records = Records(data)
    version = int(records.take("semidet-certificate ([12])")[0])
    (rule,) = records.take(f"rule ({'|'.join(RULES[version])})")
    if version == 1:
        m = n = records.take_count("states")
        records.take_names("state", n)
    else:
        m, n = records.take_count("rows"), records.take_count("columns")
        records.take_names("row-name", m)
        records.take_names("column-name", n)
    size = {"row": m, "column": n}

    blocks = [check_block(records, rule, size)]
    while records.next_is("symbol"):
        blocks.append(check_block(records, rule, size))
    matrices, deviations, symbols = zip(*blocks, strict=True)
    require(len({symbol["name"] for symbol in symbols}) == len(symbols), "two symbols have one name")
    matrix_class, deviation = class_of(matrices, size), max(deviations)
    counts = f"states {n}" if version == 1 else f"rows {m} columns {n}"
    records.take(f"end {counts} symbols {len(symbols)} class {matrix_class}")
    require(not records.lines, "something follows the end record")
    require(deviation <= tolerance, f"a repair deviates by {deviation}, which is above the tolerance")
    result = {"verdict": "valid_within_tolerance" if deviation else "valid", "class": matrix_class}
    return result | {"states": m, "columns": n, "deviation": str(deviation), "symbols": symbols}


def tolerance(text: str) -> Fraction:
    value = Fraction(text[:-1]) / 100 if text.endswith("%") else Fraction(text)
    if value < 0:
        raise ValueError(text)
    return value


def main() -> int:
    sys.set_int_max_str_digits(0)
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("certificate", metavar="CERT", help="a file, or - for standard input")
    parser.add_argument("--tolerance", metavar="T", type=tolerance, default="0", help="0 by default")
    try:
        arguments = parser.parse_args()
        path = arguments.certificate
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
        print(json.dumps(check(data, arguments.tolerance), indent=2))
    except Invalid as flaw:
        print(json.dumps({"verdict": "invalid", "errors": [{"message": str(flaw)}]}, indent=2))
        return 1
    except (Refused, OSError, MemoryError, ZeroDivisionError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
