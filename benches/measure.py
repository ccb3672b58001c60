"""Times a whole command and takes its peak memory."""

import os
import shlex
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

WORK = Path(__file__).resolve().parent.parent / "target" / "bench"
SEMIDET = WORK / "semidet"
CHECKER = WORK / "checker"
PROVED = WORK.parent / "proof" / "semidet-proved"
# Where the last command's standard output and standard error are.
OUTPUT, NOTES = WORK / "stdout", WORK / "stderr"

Command = Sequence[str | Path]


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    peak_bytes: int


def once(command: Command, stdin: Path | None = None) -> Run:
    """Stops the benchmark if the command fails: the time of a failure is no figure."""
    with open(stdin or os.devnull, "rb") as source, OUTPUT.open("wb") as sink, NOTES.open("wb") as notes:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=source, stdout=sink, stderr=notes)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        sys.exit(f"exit code {process.returncode} from: {shlex.join(map(str, command))}\n{NOTES.read_text()}")
    return Run(seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))


def median(command: Command, stdin: Path | None = None) -> Run:
    """Of three runs, or of up to 21 where they are quick. A run of over 15 seconds stands alone."""
    runs = [once(command, stdin)]
    while runs[0].seconds < 15 and (len(runs) < 3 or len(runs) < min(21, 2 / runs[0].seconds)):
        runs.append(once(command, stdin))
    return sorted(runs)[len(runs) // 2]


def peer(command_line: str, matrix: Path) -> Run:
    """A peer gets the matrix's path in place of {}, or else the matrix on standard input."""
    command = [word.replace("{}", str(matrix)) for word in shlex.split(command_line)]
    return median(command, None if "{}" in command_line else matrix)


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*titles: str) -> None:
    print()
    row(*titles)
    print("|" + "---|" * len(titles))
