"""Seeded certificates of both formats, written from the specification, and mutants of any certificate.

A sample's terms add up and its claims are computed. Its rule and its bound record are guesses, so many
samples are valid and the others fail only in one of the subtler checks.
"""

import random
import re
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

Cell = tuple[int, int]
Term = tuple[Fraction, frozenset[Cell]]
Matrix = dict[Cell, Fraction]

NAMES = [
    *['"a"', '"b"', '"c"', '"two words"', '" "', '""', r'"\u0061"', r'"\"\\\/\b\f\n\r\t"', '"/"', r'"\/"'],
    *['"é"', r'"\u00E9"', '"€"', r'"\u20ac"', '"😀"', r'"\ud83d\ude00"', r'"\u0000"', '"\x7f"'],
]
BAD_NAMES = [
    r'"\ud83d"',
    r'"\ude00"',
    r'"\ud83d😀"',
    r'"\x41"',
    r'"\u12"',
    '"\t"',
    '"a" ',
    ' "a"',
    '"a"b"',
    '"',
]
BAD_UTF8 = [
    b"\xc0\xaf",
    b"\xe0\x80\xaf",
    b"\xed\xa0\x80",
    b"\xf4\x90\x80\x80",
    b"\xc3",
    b"\x80",
    b"\xef\xbb\xbf",
]
WORDS = b"""0 1 2 3 01 -1 -0 +1 1/1 2/2 0/1 1/0 1/2 1.0 1:1 2:1 1:2 1:- 1:0 1:1/2 1:-1 +1:1 -1:1 +2:2 18446744073709551617
paper monotone birkhoff short given lottery schedule permutation deterministic semideterministic relation general
stochastic doubly_stochastic row column original step empties state states rows row-name column-name""".split()


def random_terms(m: int, n: int, relations: bool, dice: random.Random) -> list[Term]:
    style = dice.choice(["matching", "matching", "total", "partial", *["relation"] * relations])
    weights = [Fraction(dice.randint(1, 4), dice.choice([1, 1, 1, 3])) for _ in range(dice.randint(0, 5))]
    if dice.random() < 0.6:
        weights = [weight / sum(weights) for weight in weights]
    rows, columns = range(1, m + 1), range(1, n + 1)

    def cells() -> frozenset[Cell]:
        if style == "matching":
            return frozenset(zip(dice.sample(rows, m), dice.sample(columns, n), strict=False))
        if style == "relation":
            return frozenset((i, j) for i in rows for j in columns if dice.random() < 0.5)
        return frozenset((i, dice.choice(columns)) for i in rows if style == "total" or dice.random() < 0.7)

    return [(weight, cells()) for weight in weights]


def added_up(terms: list[Term]) -> Matrix:
    matrix: Matrix = {}
    for weight, cells in terms:
        for cell in cells:
            matrix[cell] = matrix.get(cell, Fraction(0)) + weight
    return matrix


def greedy_terms(matrix: Matrix, smallest_first: bool) -> list[Term]:
    """The terms of the rule `paper`, or of `monotone`."""
    terms: list[Term] = []
    while matrix:
        order = sorted((value * smallest_first, cell) for cell, value in matrix.items())
        cells = frozenset({i: j for _, (i, j) in reversed(order)}.items())
        weight = min(matrix[cell] for cell in cells)
        terms.append((weight, cells))
        matrix = {cell: left for cell, value in matrix.items() if (left := value - weight * (cell in cells))}
    return terms


def kind(terms: list[Term], m: int, n: int) -> str:
    row_counts = [Counter(i for i, _ in cells) for _, cells in terms]
    if any(count > 1 for counts in row_counts for count in counts.values()):
        return "relation"
    if any(len(counts) < m for counts in row_counts):
        return "semideterministic"
    bijective = m == n and all(len({j for _, j in cells}) == n for _, cells in terms)
    return "permutation" if bijective else "deterministic"


def matrix_class(matrices: list[Matrix], m: int, n: int) -> str:
    def sum_to_one(axis: int, lines: int) -> bool:
        return all(
            sum(value for cell, value in matrix.items() if cell[axis] == line) == 1
            for matrix in matrices
            for line in range(1, lines + 1)
        )

    return "general" if not sum_to_one(0, m) else "doubly_stochastic" if sum_to_one(1, n) else "stochastic"


def row_records(key: str, matrix: Matrix, scale: int) -> Iterator[str]:
    for i in sorted({i for i, _ in matrix}):
        entries = (f"{j}:{value * scale}" for (row, j), value in sorted(matrix.items()) if row == i)
        yield " ".join([key, str(i), *entries])


def step_records(version: int, terms: list[Term], scale: int) -> Iterator[str]:
    held = [frozenset[Cell](), *(cells for _, cells in terms)]
    for k, (before, now) in enumerate(pairwise(held)):
        words = ["step", str(terms[k][0] * scale)]
        if version == 2:
            words += [f"{'+' if (i, j) in now else '-'}{i}:{j}" for i, j in sorted(before ^ now)]
        else:
            words += [f"{i}:{dict(now).get(i, '-')}" for i in sorted({i for i, _ in before ^ now})]
            if emptied := sorted(now.difference(*held[k + 2 :])):
                words += ["empties", *(f"{i}:{j}" for i, j in emptied)]
        yield " ".join(words)


def block(version: int, terms: list[Term], m: int, n: int, dice: random.Random) -> Iterator[str]:
    matrix = added_up(terms)
    deviation = Fraction(0)
    if dice.random() < 0.15:
        cell = (dice.randint(1, m), dice.randint(1, n))
        shift = Fraction(dice.choice([-2, -1, 1, 2]), dice.choice([3, 10]))
        original = {**matrix, cell: matrix.get(cell, Fraction(0)) + shift}
        yield from row_records("original", {cell: value for cell, value in original.items() if value}, 1)
        deviation = abs(shift)
    scale = dice.choice([1, 1, 6, 10**20]) if matrix else 1
    yield f"scale {scale}"
    yield from row_records("row", matrix, scale)
    yield from step_records(version, terms, scale)
    if version == 1 and n > 1 and dice.random() < 0.3:
        lines = [f"{dice.choice(['row', 'row', 'column'])} {i}" for i in dice.sample(range(1, n + 1), 2)]
        yield f"bound {max(0, len(terms) - dice.randint(0, 2))} {' '.join(lines)}"
    total = sum(weight for weight, _ in terms)
    yield f"done terms {len(terms)} total {total} kind {kind(terms, m, n)} deviation {deviation}"


def sample(version: int, dice: random.Random) -> bytes:
    def names(key: str, count: int) -> list[str]:
        pool = NAMES + BAD_NAMES if dice.random() < 0.1 else NAMES
        return [f"{key} {name}" for name in dice.sample(pool, count)]

    n = dice.randint(1, 5)
    if version == 1:
        m, shape = n, [f"states {n}"]
        rule = dice.choice(["paper", "monotone", "birkhoff", "short", "given"])
        labels = dice.choice([[], names("state", n)])
    else:
        m = dice.choice([n, dice.randint(1, 4)])
        shape, rule = [f"rows {m}", f"columns {n}"], dice.choice(["lottery", "schedule"])
        labels = dice.choice([[], names("row-name", m)]) + dice.choice([[], names("column-name", n)])
    lines = [f"semidet-certificate {version}", f"rule {rule}", *shape, *labels]
    matrices = []
    for symbol in names("symbol", dice.choice([1, 1, 2])):
        terms = random_terms(m, n, version == 2, dice)
        if rule in ("paper", "monotone") and dice.random() < 0.8:
            terms = greedy_terms(added_up(terms), (rule == "paper") == (dice.random() < 0.9))
        matrices.append(added_up(terms))
        lines += [symbol, *block(version, terms, m, n, dice)]
    lines.append(f"end {' '.join(shape)} symbols {len(matrices)} class {matrix_class(matrices, m, n)}")
    return "".join(line + dice.choice(["\n"] * 9 + ["\r\n"]) for line in lines).encode()


def disturbed(items: list[bytes], dice: random.Random) -> list[bytes]:
    """The items with one of them dropped, repeated or moved."""
    items = items.copy()
    item = items.pop(at := dice.randrange(len(items)))
    for place in dice.choice([[], [at, at], [dice.randint(0, len(items))], [max(0, at - 1)]]):
        items.insert(place, item)
    return items


def mutant(certificate: bytes, dice: random.Random) -> bytes:
    lines = certificate.split(b"\n")
    line = dice.randrange(len(lines))
    words = lines[line].split(b" ")
    at = dice.randrange(len(certificate))
    match dice.randrange(10):
        case 0 | 1 | 2:
            number = dice.choice(list(re.finditer(rb"\d+", certificate)))
            value = int(number[0])
            other = dice.choice(
                [value + 1, value - 1, 2 * value, f"{2 * value}/2", f"0{value}", value + 2**64]
            )
            return certificate[: number.start()] + str(other).encode() + certificate[number.end() :]
        case 3:
            words[dice.randrange(len(words))] = dice.choice(WORDS)
        case 4:
            words.insert(dice.randint(0, len(words)), dice.choice(WORDS))
        case 5:
            words = disturbed(words, dice)
        case 6 | 7:
            return b"\n".join(disturbed(lines, dice))
        case 8:
            noise = dice.choice(
                [b"", b" ", b"\r", b"\n", b"-", bytes([dice.randrange(256)]), dice.choice(BAD_UTF8)]
            )
            at = dice.choice([at, certificate.rfind(b'"')])
            return certificate[:at] + noise + certificate[at + dice.randint(0, 1) :]
        case _:
            return certificate[: dice.choice([at, -1])]
    lines[line] = b" ".join(words)
    return b"\n".join(lines)
