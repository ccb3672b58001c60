"""Times the installed Python module against a SciPy loop and against the command. It needs Linux.

Each measurement has a process of its own, so that none inherits another's memory.
"""

import hashlib
import json
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from measure import SEMIDET, WORK, header, median, row

DENSE, CHAIN, CERTIFICATE = WORK / "matrix.npy", WORK / "matrix.npz", WORK / "python.cert"


def seconds(job: Callable[[], object]) -> float:
    start = time.perf_counter()
    job()
    return time.perf_counter() - start


def memory(field: str) -> int:
    (kilobytes,) = re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())
    return int(kilobytes) * 1024


def write_inputs() -> None:
    """Both matrices have nine decimal places and sums of exactly 1."""
    import numpy
    import scipy.sparse

    rng = numpy.random.default_rng(0)
    weights = rng.multinomial(10**9, rng.dirichlet(numpy.ones(4000)))
    dense = numpy.zeros((200, 200), numpy.int64)
    for weight in weights:
        dense[numpy.arange(200), rng.permutation(200)] += weight
    numpy.save(DENSE, dense / 10**9)

    states, width = 300_000, 10
    targets = (rng.integers(1, states // width, (states, width)).cumsum(1) + numpy.c_[:states]) % states
    values = rng.multinomial(10**9, rng.dirichlet(numpy.ones(width), states)) / 10**9
    chain = scipy.sparse.csr_array((values.ravel(), targets.ravel(), numpy.arange(states + 1) * width))
    chain.sort_indices()
    scipy.sparse.save_npz(CHAIN, chain, compressed=False)


def small() -> list[float]:
    """The SciPy loop and the drop-in, in turns on the same matrices, and then `decompose` at n = 4."""
    import numpy
    import semidet
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_bipartite_matching

    def loop() -> list[tuple[float, Any]]:
        residual, rows, pairs = matrix.copy(), numpy.arange(len(matrix)), []
        while (columns := maximum_bipartite_matching(csr_array(residual > 1e-13), "column")).min() >= 0:
            weight = residual[rows, columns].min()
            residual[rows, columns] -= weight
            pairs.append((weight, numpy.eye(len(matrix))[columns]))
        return pairs

    def drop_in() -> object:
        return semidet.birkhoff_von_neumann_decomposition(matrix)

    rng, theirs, ours = numpy.random.default_rng(0), [], []
    for _ in range(100):
        matrix = rng.random((12, 12))
        for _ in range(200):
            matrix /= matrix.sum(0)
            matrix /= matrix.sum(1)[:, None]
        theirs.append(min(seconds(loop) for _ in range(3)))
        ours.append(min(seconds(drop_in) for _ in range(3)))
    tiny = numpy.array([numpy.roll([0.1, 0.2, 0.3, 0.4], shift) for shift in range(4)])
    return [
        *map(
            statistics.median, [theirs, ours, [seconds(lambda: semidet.decompose(tiny)) for _ in range(2000)]]
        )
    ]


def large(path: str, runs: str) -> tuple[float, int, str]:
    """The seconds, the peak memory beyond what held the matrix, and a digest of the certificate."""
    import numpy
    import scipy.sparse
    from semidet import decompose

    matrix = numpy.load(path) if path.endswith(".npy") else scipy.sparse.load_npz(path)
    # This sets the peak back to the present size.
    Path("/proc/self/clear_refs").write_text("5")
    before, first = memory("VmRSS"), seconds(lambda: decompose(matrix))
    peak = memory("VmHWM") - before
    times = [first, *(seconds(lambda: decompose(matrix)) for _ in range(int(runs) - 1))]
    return statistics.median(times), peak, hashlib.sha256(decompose(matrix).certificate).hexdigest()


def apart(*arguments: object) -> Any:
    return json.loads(subprocess.check_output([sys.executable, __file__, *map(str, arguments)]))


def main() -> None:
    apart("write_inputs")
    header("work", "module", "compared with", "ratio")
    loop, drop_in, tiny = apart("small")
    work = "The drop-in on a 12×12 Sinkhorn result"
    row(
        work,
        f"{drop_in * 1e3:.2f} ms",
        f"a SciPy loop, {loop * 1e3:.1f} ms",
        f"{loop / drop_in:.0f} times faster",
    )
    row("`decompose` on a 4×4 array", f"{tiny * 1e6:.0f} µs", "", "")
    for work, path, runs in [
        ("A dense 200×200 array", DENSE, 21),
        ("A sparse chain of 300,000 states", CHAIN, 3),
    ]:
        command = median([SEMIDET, "decompose", path, "-o", CERTIFICATE])
        ours, peak, digest = apart("large", path, runs)
        with CERTIFICATE.open("rb") as file:
            if digest != hashlib.file_digest(file, "sha256").hexdigest():
                sys.exit(f"the certificates of {path.name} differ")
        row(work, f"{ours:.3f} s", f"the command, {command.seconds:.3f} s", f"{ours / command.seconds:.2f}")
    theirs = command.peak_bytes
    row(
        "The memory for that chain",
        f"{peak / 1e6:.0f} MB",
        f"the command, {theirs / 1e6:.0f} MB",
        f"{peak / theirs:.2f}",
    )


if __name__ == "__main__":
    if sys.argv[1:]:
        jobs: dict[str, Callable[..., object]] = {job.__name__: job for job in (write_inputs, small, large)}
        print(json.dumps(jobs[sys.argv[1]](*sys.argv[2:])))
    else:
        main()
