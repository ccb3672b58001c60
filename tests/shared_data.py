"""Runs semidet on public data that is not in the repository.

    python3 tests/shared_data.py DATA SEMIDET CHECKER

SEMIDET is the full binary, and CHECKER the one built with --no-default-features. DATA holds:

    qoblib/instances/, qoblib/solutions/   the files of QOBLIB's problem 03, with 280 and 80 entries
    pbn/*.csv                              four transition matrices of probabilistic Boolean networks
    openshop/*.csv                         five open-shop instances, jobs by machines
    models/expected.tsv                    file, states, symbols, nonzeros and note for the models beside it
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

MATRIX = "scaled_doubly_stochastic_matrix"


def require(holds: bool, what: object) -> None:
    if not holds:
        sys.exit(f"FAILED: {what}")


def run(code: int, *command: object) -> subprocess.CompletedProcess[str]:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
    require(done.returncode == code, f"{' '.join(words)} exits {done.returncode}\n{done.stdout}{done.stderr}")
    return done


def result(code: int, *command: object) -> Any:
    return json.loads(run(code, *command, "--json").stdout)


def entries(file: Path) -> list[dict[str, Any]]:
    return [entry for entry in json.loads(file.read_bytes()).values() if isinstance(entry, dict)]


def within_marcus_ree(verdict: dict[str, Any]) -> bool:
    (symbol,) = verdict["symbols"]
    return bool(symbol["kind"] == "permutation" and symbol["terms"] <= (verdict["states"] - 1) ** 2 + 1)


@dataclass
class Trial:
    data: Path
    semidet: Path
    checker: Path
    scratch: Path

    def decompose(self, certificate: Path, *source: object) -> Any:
        """The checker-only binary's verdict on a new certificate."""
        run(0, self.semidet, "decompose", *source, "-o", certificate)
        return result(0, self.checker, "verify", certificate, "--input", *source)

    def reject(self, certificate: Path, *source: object) -> None:
        verdict = result(1, self.checker, "verify", certificate, "--input", *source)
        require(verdict["errors"][0]["code"] in ("matrix_differs", "states_differ"), verdict)

    def adds_up(self, certificate: Path, entry: dict[str, Any]) -> None:
        """Multiplies the exported terms out here, with no help from the checker."""
        export = json.loads(run(0, self.semidet, "export", certificate).stdout)
        (weights,) = export["source"].values()
        total = [Fraction(0)] * len(entry[MATRIX])
        for letter, weight in weights.items():
            scaled = Fraction(weight) * entry["scale"]
            for row, target in enumerate(export["letters"][letter]):
                total[row * entry["n"] + target - 1] += scaled
        require(total == entry[MATRIX], f"the terms of {entry['id']} do not add up")

    def qoblib_instances(self, file: Path) -> int:
        certificate, unnamed = self.scratch / f"{file.stem}.cert", self.scratch / file.name
        instances = entries(file)
        for entry in instances:
            verdict = self.decompose(certificate, file, "--select", entry["id"])
            require(verdict["verdict"] == "valid" and within_marcus_ree(verdict), verdict)
            self.adds_up(certificate, entry)
            # Without its id, only the values can tell the other matrix apart.
            other, n = next(it for it in instances if it[MATRIX] != entry[MATRIX]), entry["n"]
            values = [f"{value}/{other['scale']}" for value in other[MATRIX]]
            unnamed.write_text(json.dumps([values[row * n : row * n + n] for row in range(n)]))
            self.reject(certificate, unnamed)
        return len(instances)

    def qoblib_claims(self, file: Path) -> int:
        instances = file.parent.with_name("instances") / file.name
        verdicts = result(0, self.checker, "verify", file, "--input", instances)
        require([verdict["verdict"] for verdict in verdicts] == ["valid"] * len(entries(file)), file)
        return len(verdicts)

    def qoblib_reductions(self, file: Path) -> int:
        certificate = self.scratch / f"{file.stem}.cert"
        for entry, planted in zip(entries(file), result(0, self.checker, "verify", file), strict=True):
            require(planted["symbols"][0]["marcus_ree"]["holds"] is False, planted)
            select = ("--select", entry["id"])
            run(0, self.semidet, "certify", file, *select, "--reduce", "-o", certificate)
            verdict = result(0, self.checker, "verify", certificate, "--input", file, *select)
            require(within_marcus_ree(verdict), verdict)
            self.adds_up(certificate, entry)
        return len(entries(file))

    def network(self, file: Path) -> int:
        certificate = self.scratch / f"{file.stem}.cert"
        verdict = self.decompose(certificate, file)
        require(verdict["symbols"][0]["kind"] != "semideterministic", verdict)
        self.reject(certificate, next(other for other in sorted(file.parent.glob("*.csv")) if other != file))
        return 1

    def open_shop(self, file: Path) -> int:
        rows = [[int(cell) for cell in row] for row in csv.reader(file.read_text().splitlines())]
        longest, certificate = max(map(sum, [*rows, *zip(*rows, strict=True)])), self.scratch / file.name
        for flags in [(), ("--effort", 0)]:
            run(0, self.semidet, "decompose", file, "--rule", "schedule", *flags, "-o", certificate)
            run(0, self.checker, "verify", certificate, "--input", file, "--require", "schedule")
            (weights,) = json.loads(run(0, self.semidet, "export", certificate).stdout)["source"].values()
            require(sum(map(Fraction, weights.values())) == longest, f"{file} takes longer than {longest}")
        return 1

    def model(self, row: dict[str, str]) -> int:
        file, note = self.data / "models" / row["file"], row["note"]
        if note.startswith("refused: "):
            require(note.split()[1] in run(2, self.semidet, "inspect", file).stderr, row)
            return 1
        found = result(0, self.semidet, "inspect", file)
        sizes = [found["states"], len(found["symbols"]), sum(it["nonzeros"] for it in found["symbols"])]
        require(sizes == [int(row[key]) for key in ("states", "symbols", "nonzeros")], (row, sizes))
        certificate = self.scratch / f"{file.name}.cert"
        require(self.decompose(certificate, file)["verdict"] == "valid", row)
        if note.startswith("stochastic by columns"):
            require(any("--columns" in text for text in found["notes"]), (row, found["notes"]))
            repaired = self.decompose(certificate, file, "--columns", "--tolerance", "1e-14")
            require(repaired["class"] != "general", repaired)
        else:
            miss = worst_row_miss(certificate)
            if note.startswith("rounded"):
                require(Fraction(1, 2) <= miss / Fraction(note.split()[-1]) <= Fraction(3, 2), (row, miss))
            else:
                require((miss == 0) == (note == "nonzero rows sum to 1"), (row, miss))
        return 1


def worst_row_miss(certificate: Path) -> Fraction:
    """The furthest that the sum of a nonzero row is from 1."""
    scale, worst = 1, Fraction(0)
    for record, *fields in map(str.split, certificate.read_text(encoding="utf-8").splitlines()):
        if record == "scale":
            scale = int(fields[0])
        elif record == "row":
            total = sum((Fraction(field.split(":")[1]) for field in fields[1:]), Fraction(0))
            worst = max(worst, abs(total / scale - 1))
    return worst


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    for name in ("data", "semidet", "checker"):
        parser.add_argument(name, type=lambda text: Path(text).resolve())
    arguments = parser.parse_args()
    data: Path = arguments.data
    with (data / "models/expected.tsv").open(encoding="utf-8") as table:
        models = list(csv.DictReader(table, delimiter="\t"))
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        trial = Trial(data, arguments.semidet, arguments.checker, Path(scratch))
        run(2, trial.checker, "decompose", "--help")
        for expected, what, check, pattern in [
            (280, "QOBLIB matrices decompose", trial.qoblib_instances, "qoblib/instances/*.json"),
            (360, "QOBLIB decompositions are valid", trial.qoblib_claims, "qoblib/*/*.json"),
            (140, "dense planted ones reduce", trial.qoblib_reductions, "qoblib/instances/*_dense.json"),
            (4, "networks decompose into total maps", trial.network, "pbn/*.csv"),
            (5, "open shops get a shortest schedule", trial.open_shop, "openshop/*.csv"),
        ]:
            count = sum(pool.map(check, sorted(data.glob(pattern))))
            require(count == expected, f"{count} {what}, not {expected}")
            print(count, what, flush=True)
        require(bool(models), "expected.tsv lists no model")
        print(sum(pool.map(trial.model, models)), "models are read as expected")


if __name__ == "__main__":
    main()
