"""Times `decompose -o`, which reads, decomposes, writes and checks, against peers and against itself."""

import argparse
import filecmp
import json
import os
import sys
import time
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from inputs import made
from measure import CHECKER, OUTPUT, PROVED, SEMIDET, WORK, Run, header, median, once, peer, row


@dataclass(frozen=True)
class Result:
    path: Path
    certificate: Path
    decompose: Run
    verify: Run


def floor(path: Path, size: int) -> float:
    """The seconds to read the input, and to put as many bytes as the certificate has safely on the disk."""
    seconds, block = [], bytes(1 << 16)
    for _ in range(5):
        start = time.perf_counter()
        with path.open("rb") as source, (WORK / "floor").open("wb") as sink:
            while source.read(len(block)):
                pass
            sink.writelines(block for _ in range(size // len(block) + 1))
            sink.flush()
            os.fsync(sink.fileno())
        seconds.append(time.perf_counter() - start)
    return sorted(seconds)[2]


def ours(title: str, path: Path, *flags: str) -> Result:
    certificate, alone = path.with_suffix(".cert"), WORK / "one-thread.cert"
    decompose = median([SEMIDET, "decompose", path, *flags, "-o", certificate, "--json"])
    terms = json.loads(OUTPUT.read_text())["symbols"][0]["terms"]
    verify = median([CHECKER, "verify", certificate])
    once([SEMIDET, "decompose", path, *flags, "-o", alone, "--threads", "1"])
    if not filecmp.cmp(certificate, alone, shallow=False):
        sys.exit(f"{title}: one thread wrote other bytes")
    sizes = [file.stat().st_size for file in (path, certificate)]
    figures = (f"{run.seconds:.3f} s, {run.peak_bytes / 1e6:.0f} MB" for run in (decompose, verify))
    row(
        title,
        f"{terms:,}",
        *figures,
        f"{floor(path, sizes[1]):.3f} s",
        *(f"{size / 1e6:.1f} MB" for size in sizes),
    )
    return Result(path, certificate, decompose, verify)


def python_peer(name: str, path: Path, runs: int) -> float:
    seconds = []
    for _ in range(runs):
        once([sys.executable, Path(__file__).with_name("peers.py"), name, path])
        seconds.append(float(OUTPUT.read_text().split()[-1]))
    return sorted(seconds)[runs // 2]


def ratio(work: str, first: float, second: float) -> None:
    row(work, f"{first:.3f}", f"{second:.3f}", f"{first / second:,.{0 if first > 20 * second else 2}f}")


def slower(work: str, large: Result, small: Result) -> None:
    ratio(work, large.decompose.seconds, small.decompose.seconds)


def verify_as_solver_text(result: Result) -> float:
    """The seconds to verify the same terms with their weights as floats, and with targets from 0."""
    once([SEMIDET, "export", result.certificate, "--to", "csv"])
    path = WORK / "solver.txt"
    with OUTPUT.open() as exported, path.open("w") as text:
        states, terms = len(next(exported).split(",")) - 3, sum(1 for _ in exported)
        text.write(f"{states} {terms}\n")
        exported.seek(0)
        next(exported)
        for _, _, weight, *targets in (line.split(",") for line in exported):
            text.write(f"{float(Fraction(weight)):.17g}\n{' '.join(str(int(it) - 1) for it in targets)}\n")
    return median([SEMIDET, "verify", path, "--input", result.path, "--tolerance", "1e-9"]).seconds


def reduce_dependent_maps() -> float:
    claim, matrix = made("json", 24, 1152), WORK / "dependent-sum.json"
    matrix.write_text(json.dumps(json.loads(claim.read_text())["matrix"]))
    flags = ["--tolerance", "1e-8", "--reduce", "-o", str(WORK / "reduced.cert")]
    return median([SEMIDET, "certify", claim, "--input", matrix, *flags]).seconds


def monoid() -> None:
    path = WORK / "all-maps.json"
    generators = {
        "turn": [2, 3, 4, 5, 6, 7, 1],
        "swap": [2, 1, 3, 4, 5, 6, 7],
        "merge": [1, 1, 3, 4, 5, 6, 7],
    }
    path.write_text(json.dumps({"maps": generators}))
    seconds = median([SEMIDET, "monoid", path, "--json"]).seconds
    if json.loads(OUTPUT.read_text()) != {"size": 7**7, "complete": True}:
        sys.exit("semidet did not find all maps of 7 states")
    theirs = python_peer("libsemigroups", path, 3)
    ratio("`monoid` of 823,543 maps, over libsemigroups", seconds, theirs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--peer", metavar="COMMAND", help="a solver that reads Matrix Market from {} or stdin"
    )
    parser.add_argument(
        "--draw-peer", metavar="COMMAND", help="a sampler that reads pairs from {} and prints its seconds"
    )
    arguments = parser.parse_args()

    header("input", "terms", "`decompose -o`", "`verify`", "floor", "input size", "certificate")
    dense = ours("dense, n = 200", made("mtx", 200, 200**2, 9))
    long = ours("dense, n = 200, 50 digits", made("mtx", 200, 200**2, 50))
    large = ours("dense, n = 1000", made("mtx", 1000, 12_000, 9))
    sparse = ours("n = 2000, 16 permutations", made("mtx", 2000, 16, 9))
    sparser = ours("n = 20,000, 8 permutations", made("mtx", 20_000, 8, 9))
    twelve = ours("n = 16,000, 12 permutations", made("mtx", 16_000, 12, 9))
    chain = ours("chain, 30,000 states", made("tra", 30_000))
    longer = ours("chain, 300,000 states", made("tra", 300_000))
    few = ours("lottery, 1,600 papers", made("csv", 1600, 1067, 12), "--rule", "lottery")
    many = ours("lottery, 16,000 papers", made("csv", 16_000, 10_667, 12), "--rule", "lottery")
    squares = {
        "5000×5000, 30 permutations": made("txt", 5000, 30),
        "5000×5000, 30 candidates": made("csv", 5000, 5000, 30),
    }
    lotteries = {name: ours(f"lottery, {name}", path, "--rule", "lottery") for name, path in squares.items()}

    header("comparison", "seconds", "over seconds", "ratio")
    if arguments.peer:
        for size, result in [("dense n = 200", dense), ("n = 2000", sparse)]:
            ratio(
                f"the C solver over `decompose`, {size}",
                peer(arguments.peer, result.path).seconds,
                result.decompose.seconds,
            )
    loop = python_peer("scipy", dense.path, 1)
    ratio("the SciPy loop over `decompose`, dense n = 200", loop, dense.decompose.seconds)
    ratio(
        "the SciPy loop over `verify` of those terms as a solver's text", loop, verify_as_solver_text(dense)
    )
    for name, square in lotteries.items() if arguments.draw_peer else []:
        peer(arguments.draw_peer, square.path)
        theirs = float(OUTPUT.read_text().split()[-1])
        draw = median([SEMIDET, "sample", square.certificate, "--seed", "1", "--csv"]).seconds
        ratio(
            f"one draw by the C sampler over `decompose` and `sample`, {name}",
            theirs,
            square.decompose.seconds + draw,
        )
    monoid()
    slower("dense n = 1000 over n = 200", large, dense)
    slower("n = 20,000 over n = 2000", sparser, sparse)
    slower("50 digits over 9", long, dense)
    slower("the long chain over the short", longer, chain)
    slower("16,000 papers over 1,600", many, few)
    slower("16,000 papers over 12 permutations of 16,000", many, twelve)
    ratio(
        "`certify --reduce` of 1,152 permutations of 24, over dense n = 1000",
        reduce_dependent_maps(),
        large.decompose.seconds,
    )
    opening = median([SEMIDET, "sample", dense.certificate, "--seed", "1", "--count", "0"])
    ratio(
        "opening a certificate for `sample` over `verify`, dense n = 200",
        opening.seconds,
        dense.verify.seconds,
    )
    if PROVED.exists():
        proved = median([PROVED, dense.certificate]).seconds
        ratio("`semidet-proved` over `verify`, dense n = 200", proved, dense.verify.seconds)
        tenfold = WORK / "tenfold.cert"
        once([SEMIDET, "decompose", made("mtx", 620, 12_000, 9), "-o", tenfold])
        ratio(
            "`semidet-proved` on ten times that certificate, over the same",
            median([PROVED, tenfold]).seconds,
            proved,
        )


if __name__ == "__main__":
    main()
