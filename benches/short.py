"""Runs `--rule short` on shuffled matrices and compares the lengths with the records.

The search gets the bare matrix under a fixed name. Every certificate is verified by the checker-only binary.
"""

import argparse
import csv
import json
import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from inputs import made, permutation_sum
from measure import CHECKER, OUTPUT, SEMIDET, WORK, header, median, once, peer, row

Rows = Sequence[Sequence[object]]


@dataclass(frozen=True)
class Instance:
    name: str
    group: str
    rows: Rows
    record: int
    rule: str = "short"


def table(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def qoblib(data: Path, kind: str) -> Iterator[Instance]:
    records = {line["id"]: int(line["record"]) for line in table(data / "qoblib" / "records.tsv")}
    for path in sorted((data / "qoblib" / "instances").glob(f"*_{kind}.json")):
        for entry in json.loads(path.read_text()).values():
            if isinstance(entry, dict) and "id" in entry:
                n, values = entry["n"], entry["scaled_doubly_stochastic_matrix"]
                rows = [
                    [f"{value}/{entry['scale']}" for value in values[i * n : (i + 1) * n]] for i in range(n)
                ]
                yield Instance(entry["id"], f"n = {n}", rows, records[entry["id"]])


def first_two_of_each_size(instances: Iterator[Instance]) -> Iterator[Instance]:
    for _, group in groupby(instances, lambda instance: instance.group):
        yield from list(group)[:2]


def networks(data: Path) -> Iterator[Instance]:
    for line in table(data / "pbn" / "records.tsv"):
        rows = list(csv.reader((data / "pbn" / f"{line['name']}.csv").read_text().splitlines()))
        yield Instance(line["name"], line["name"], rows, int(line["record"]))


def fresh(seed: int) -> Iterator[Instance]:
    """Sums of n permutations by QOBLIB's recipe, with n in place of a record."""
    for n, digits in [(16, 5), (32, 6), (64, 6), (16, 25)]:
        for index in range(5):
            sums = permutation_sum(n, n, 10**digits, random.Random(f"fresh {seed} {n} {digits} {index}"))
            rows = [[f"{sums[i][j]}/{10**digits}" for j in range(n)] for i in range(n)]
            yield Instance(f"fresh {index}", f"n = {n}, {digits} digits", rows, n)


def generic(seed: int) -> Iterator[Instance]:
    """Sums of n² permutations by QOBLIB's recipe, with the published mean lengths in place of records."""
    for n, mean in [(24, 99), (32, 151), (48, 200), (64, 244), (100, 405)]:
        scale = 10 ** (len(str(n * n)) + 2)
        for index in range(2):
            sums = permutation_sum(n, n * n, scale, random.Random(f"generic {seed} {n} {index}"))
            rows = [[f"{sums[i][j]}/{scale}" for j in range(n)] for i in range(n)]
            yield Instance(f"generic {n} {index}", f"n = {n}", rows, mean)


def traffic(seed: int) -> Iterator[Instance]:
    """Random traffic between n ports, with the number of entries in place of a record."""
    for n in [8, 16, 40]:
        for index in range(5):
            dice = random.Random(f"traffic {seed} {n} {index}")
            rows = [[0 if i == j else dice.randint(1, 100_000) for j in range(n)] for i in range(n)]
            yield Instance(f"traffic {n} {index}", f"n = {n}", rows, n * (n - 1), "schedule")


def solve(instance: Instance, flags: list[str], seed: int) -> tuple[int, bool, float]:
    """The verified length, whether it is proved optimal, and the seconds."""
    dice, n = random.Random(f"{seed} {instance.name}"), len(instance.rows)
    columns = dice.sample(range(n), n)
    matrix, certificate = WORK / "matrix.json", WORK / "short.cert"
    matrix.write_text(json.dumps([[line[j] for j in columns] for line in dice.sample(instance.rows, n)]))
    run = once(
        [
            SEMIDET,
            "decompose",
            matrix,
            "--rule",
            instance.rule,
            "-o",
            certificate,
            "--seed",
            str(seed),
            *flags,
        ]
    )
    once([CHECKER, "verify", certificate, "--input", matrix, "--json"])
    symbol = json.loads(OUTPUT.read_text())["symbols"][0]
    return symbol["terms"], symbol["optimal"], run.seconds


def compare(title: str, instances: Iterator[Instance], flags: list[str], seed: int) -> None:
    def summarise(label: str, results: list[tuple[Instance, int, bool, float]]) -> None:
        terms, records = sum(result[1] for result in results), sum(result[0].record for result in results)
        below = sum(length < instance.record for instance, length, _, _ in results)
        above = sum(length > instance.record for instance, length, _, _ in results)
        seconds = f"{sum(result[3] for result in results) / len(results):.2f}"
        optimal = sum(result[2] for result in results)
        row(label, len(results), terms, records, f"{terms / records:.3f}", below, above, optimal, seconds)

    name = f"{title}, {' '.join(flags) or 'default effort'}"
    header(name, "matrices", "terms", "records", "ratio", "below", "above", "proved optimal", "mean seconds")
    everything = []
    for label, group in groupby(instances, lambda instance: instance.group):
        results = [(instance, *solve(instance, flags, seed)) for instance in group]
        summarise(label, results)
        everything += results
    summarise("all", everything)
    beaten = [f"{it.name} {length} ({it.record})" for it, length, _, _ in everything if length < it.record]
    print(f"\nBelow the record: {', '.join(beaten) or 'none'}")


def large(command: str | None) -> None:
    path, certificate = made("mtx", 200, 200**2, 9), WORK / "short.cert"
    header("dense, n = 200", "terms", "seconds")
    run = median([SEMIDET, "decompose", path, "--rule", "short", "--effort", "0", "-o", certificate])
    once([CHECKER, "verify", certificate, "--input", path, "--json"])
    row("--effort 0", json.loads(OUTPUT.read_text())["symbols"][0]["terms"], f"{run.seconds:.2f}")
    if command:
        run = peer(command, path)
        row("the peer", OUTPUT.read_text().split()[1], f"{run.seconds:.2f}")


def power_grid(data: Path) -> None:
    header("bcspwr10, repaired", "terms", "seconds")
    for flags in ["--rule auto", "--rule short --effort 0"]:
        path = data / "suitesparse" / "bcspwr10_ds.mtx"
        run = median([SEMIDET, "decompose", path, "--tolerance", "1e-6", "--json", *flags.split()])
        row(flags, json.loads(OUTPUT.read_text())["symbols"][0]["terms"], f"{run.seconds:.2f}")


def main() -> None:
    everything = [
        "sparse",
        "fresh",
        "networks",
        "large",
        "grid",
        "generic",
        "traffic",
        "dense-0",
        "dense",
        "small-10",
        "dense-10",
        "dense-60",
    ]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds qoblib/, pbn/ and suitesparse/")
    parser.add_argument(
        "--only", nargs="+", choices=everything, default=everything, help="all take over an hour"
    )
    parser.add_argument(
        "--peer", metavar="COMMAND", help="a solver that reads Matrix Market and prints `n k` first"
    )
    parser.add_argument(
        "--seed", type=int, default=1, help="for the shuffles, the fresh matrices and the search"
    )
    arguments = parser.parse_args()
    data = arguments.data
    sets = {
        "sparse": ("QOBLIB sparse", qoblib(data, "sparse"), ["--time", "10"]),
        "fresh": ("sums of n permutations", fresh(arguments.seed), []),
        "networks": ("Boolean networks", networks(data), ["--time", "10"]),
        "generic": ("sums of n² permutations", generic(arguments.seed), ["--time", "10"]),
        "traffic": ("schedules", traffic(arguments.seed), ["--effort", "1"]),
        "small-10": (
            "QOBLIB dense",
            (it for it in qoblib(data, "dense") if 5 <= len(it.rows) <= 9),
            ["--time", "10"],
        ),
        "dense-0": ("QOBLIB dense", qoblib(data, "dense"), ["--effort", "0"]),
        "dense": ("QOBLIB dense", qoblib(data, "dense"), []),
        "dense-10": ("QOBLIB dense", qoblib(data, "dense"), ["--time", "10"]),
        "dense-60": ("QOBLIB dense", first_two_of_each_size(qoblib(data, "dense")), ["--time", "60"]),
    }
    for name in arguments.only:
        if name == "large":
            large(arguments.peer)
        elif name == "grid":
            power_grid(data)
        else:
            compare(*sets[name], arguments.seed)


if __name__ == "__main__":
    main()
