"""The inputs of the rendering checks, and the way from an input to its explanation."""

import json
import os
import random
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

EXAMPLE_3 = [[2, 4, 6], [2, 2, 8], [3, 3, 6]]
EXAMPLE_4 = {
    "states": ["s1", "s2"],
    "matrices": {"x1": [[2, 3], [1, 0]], "x2": [[1, 2], [0, 3]]},
}
ZERO = [[0, 0], [0, 0]]
LONG = {
    "states": ["世" * 300, "w" * 300],
    "matrices": {"界" * 300: [["9" * 900, "1/" + "7" * 900], [0, 1]]},
}

# Each is short enough to be shown whole, and would change the output if it were taken for code.
CODE_NAMES = [
    "</script><i>x</i>",
    "<img src=x>",
    "<!--",
    "/*data*/",
    r"\end{document}",
    "$&#^_~%{",
    "^^5crelax!`",
    '"];a->b[label="',
    "\\N\\G\\",
    "&lt;&#65;",
    "=1+1",
]
ESCAPE_NAME, ESCAPE_SHOWN = "\x1b[2J\n", r"\u{1b}[2J\u{a}"
UNICODE_NAMES = ["Zürich", "αβγ", "東京", "🎲", "çíñøßåřğā→", "\uffff", ""]


def named(names: list[str]) -> object:
    """A cycle whose states and symbols both have these names."""
    cycle = [(state + 1) % len(names) + 1 for state in range(len(names))]
    return {"states": names, "maps": dict.fromkeys(names, cycle)}


def dense(states: int, digits: int) -> list[list[int]]:
    draw = random.Random(states).randrange
    return [[draw(1, 10**digits) for _ in range(states)] for _ in range(states)]


@dataclass
class Table:
    """A matrix for a lottery or a schedule, with the names of its rows and columns."""

    rule: str
    matrix: Sequence[Sequence[object]]
    rows: Sequence[str] = ()
    columns: Sequence[str] = ()
    tolerance: str = "0"


REVIEWS = Table(
    "lottery",
    [["0.5", "0.5", 1, 0], ["0.75", "0.5", 0, "0.75"], [0, "0.5", "0.7", "0.8"]],
    ["p1", "p2", "p3"],
    ["Ann", "Bo", "Cy", "Di"],
)
SHOP = Table("schedule", [[3, "1/2", 2], [1, 4, 0]], ["lathe", "drill"], ["axle", "bolt", "cog"])
EXTREME_TABLES = [
    Table("lottery", ZERO),
    Table("schedule", ZERO),
    Table("schedule", [["9" * 900, "1/" + "7" * 900], [0, 1]], ["世" * 300, "w" * 300], ["界" * 300, ""]),
    Table("lottery", [["0.9"] * 300]),
    Table("lottery", [["0.9"]] * 300),
    Table("schedule", dense(40, 5)),
]


def diagonal(rule: str, names: list[str]) -> Table:
    """One term, which pairs each name with itself."""
    return Table(rule, [[int(row == column) for column in names] for row in names], names, names)


def decompose(folder: Path, automaton: object) -> None:
    flags = []
    if isinstance(automaton, Table):
        flags = ["--rule", automaton.rule, "--tolerance", automaton.tolerance]
        sides = {"rows": automaton.rows, "columns": automaton.columns}
        named_sides = {side: names for side, names in sides.items() if names}
        automaton = {**named_sides, "matrices": {"A": automaton.matrix}}
    (folder / "A.json").write_text(json.dumps(automaton))
    run(os.environ["SEMIDET"], "decompose", "A.json", "-o", "cert", *flags, folder=folder)


def terms(folder: Path) -> list[tuple[Fraction, set[tuple[int, int]]]]:
    """The weight and the pairs of each term, from 0, read from a certificate of format 2 and one symbol."""
    found: list[tuple[Fraction, set[tuple[int, int]]]] = []
    scale, held = 1, set[tuple[int, int]]()
    for line in (folder / "cert").read_text().splitlines():
        match line.split():
            case ["scale", whole]:
                scale = int(whole)
            case ["step", weight, *changes]:
                pairs = (change[1:].split(":") for change in changes)
                held = held ^ {(int(row) - 1, int(column) - 1) for row, column in pairs}
                found.append((Fraction(weight) / scale, held))
    return found


def run(*command: str | Path, folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    output = done.stdout.decode(errors="replace")
    if done.returncode != 0:
        raise AssertionError(f"{command} failed:\n{output[-2000:]}{done.stderr.decode(errors='replace')}")
    return output


def explain(folder: Path, automaton: object, form: str, *flags: str) -> Path:
    """Decomposes the automaton, and returns the file that holds its explanation."""
    semidet = os.environ["SEMIDET"]
    decompose(folder, automaton)
    path = folder / f"explained.{form}"
    path.write_text(run(semidet, "explain", "cert", "--to", form, *flags, folder=folder), encoding="utf-8")
    return path
