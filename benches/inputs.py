"""Seeded inputs. Each is written by a process of its own, whose memory no later measurement inherits."""

import json
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import pairwise
from pathlib import Path

from measure import WORK


def permutation_sum(states: int, terms: int, scale: int, dice: random.Random) -> list[Counter[int]]:
    """Rows of a sum of uniform permutations, whose weights are the gaps between sorted uniform integers."""
    rows: list[Counter[int]] = [Counter() for _ in range(states)]
    targets = list(range(states))
    for low, high in pairwise([0, *sorted(dice.randint(0, scale) for _ in range(terms - 1)), scale]):
        dice.shuffle(targets)
        for row, target in zip(rows, targets, strict=True):
            row[target] += high - low
    return rows


def matrix_market(states: int, terms: int, digits: int) -> Iterator[str]:
    rows = permutation_sum(states, terms, 10**digits, random.Random(f"{states} {terms} {digits}"))
    # By columns, as most writers of the format have it.
    entries = sorted((j, i, value) for i, row in enumerate(rows) for j, value in row.items() if value)
    yield "%%MatrixMarket matrix coordinate real general"
    yield f"{states} {states} {len(entries)}"
    for j, i, value in entries:
        yield f"{i + 1} {j + 1} {value // 10**digits}.{value % 10**digits:0{digits}}"


def chain(states: int) -> Iterator[str]:
    dice = random.Random(states)
    yield f"{states} {10 * states}"
    for state in range(states):
        counts = [dice.randint(1, 2000) for _ in range(10)]
        for target, count in zip(sorted(dice.sample(range(states), 10)), counts, strict=True):
            yield f"{state} {target} {count}/{sum(counts)}"


def reviews(papers: int, reviewers: int, candidates: int) -> Iterator[str]:
    """Each paper has three reviews, spread over its candidates with probabilities of seven digits."""
    dice, one = random.Random(f"{papers} {reviewers} {candidates}"), 10**7
    yield "paper,reviewer,probability"
    for paper in range(papers):
        shares = [3 * one]
        while max(shares) > one:
            cuts = sorted(dice.sample(range(1, 3 * one), candidates - 1))
            shares = [high - low for low, high in pairwise([0, *cuts, 3 * one])]
        for reviewer, share in zip(dice.sample(range(reviewers), candidates), shares, strict=True):
            yield f"p{paper},r{reviewer},{share // one}.{share % one:07}"


def one_to_one(size: int, terms: int) -> Iterator[str]:
    """As `reviews`, but each paper and each reviewer has exactly one review."""
    yield "paper,reviewer,probability"
    for paper, row in enumerate(permutation_sum(size, terms, 10**7, random.Random(f"{size} {terms}"))):
        yield from (f"p{paper},r{to},{share // 10**7}.{share % 10**7:07}" for to, share in row.items())


def dependent(states: int, terms: int) -> Iterator[str]:
    """Random permutations with weights that are rounded to 10 digits, and the exact sum under `matrix`."""
    dice = random.Random(f"{states} {terms}")
    weights = [dice.randint(1, 10**6) for _ in range(terms)]
    permutations, total = [dice.sample(range(states), states) for _ in weights], sum(weights)
    sums = [[0] * states for _ in range(states)]
    for weight, permutation in zip(weights, permutations, strict=True):
        for row, target in enumerate(permutation):
            sums[row][target] += weight
    matrix = [[f"{entry}/{total}" for entry in row] for row in sums]
    rounded = [round(weight / total, 10) for weight in weights]
    yield json.dumps({"weights": rounded, "permutations": permutations, "matrix": matrix})


WRITERS: dict[str, Callable[..., Iterator[str]]] = {
    ".mtx": matrix_market,
    ".tra": chain,
    ".csv": reviews,
    ".txt": one_to_one,
    ".json": dependent,
}


def made(suffix: str, *sizes: int) -> Path:
    """The file that the writer for the suffix makes of these arguments."""
    path = WORK / f"{'-'.join(map(str, sizes))}.{suffix}"
    if not path.exists():
        subprocess.run([sys.executable, __file__, path], check=True)
    return path


def write(path: Path) -> None:
    lines = WRITERS[path.suffix](*(int(size) for size in path.stem.split("-")))
    partial = path.with_suffix(".partial")
    with partial.open("w") as file:
        file.writelines(f"{line}\n" for line in lines)
    partial.rename(path)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
