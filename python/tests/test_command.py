"""The module and the command give the same bytes, verdicts and draws."""

import json
from fractions import Fraction

import numpy
import pandas
import pytest
import scipy.sparse
import semidet

CASES = [
    {"normalize": True},
    {"normalize": True, "columns": True, "rule": "monotone"},
    {"normalize": True, "rule": "short", "effort": 1, "seed": 3},
    {"normalize": True, "rule": "lottery"},
    {"tolerance": "0.01"},
]


def flags(options):
    return [f"--{name}" if value is True else f"--{name}={value}" for name, value in options.items()]


def targets(term):
    rows = [(numpy.flatnonzero(row) + 1).tolist() for row in term]
    return [row if len(row) > 1 else row[0] if row else None for row in rows]


@pytest.mark.filterwarnings("ignore::semidet.Note")
@pytest.mark.parametrize("options", CASES, ids=str)
@pytest.mark.parametrize("dtype", ["f2", "f8"])
def test_an_array_gives_what_its_npy_file_gives(options, dtype, rng, command, tmp_path):
    matrix = rng.dirichlet(numpy.ones(4), 4).astype(dtype)
    numpy.save(tmp_path / "matrix.npy", matrix)
    verdict = json.loads(command("decompose", "matrix.npy", "-o", "a.cert", "--json", *flags(options)))
    found = semidet.decompose(matrix, **options)
    assert found.certificate == (tmp_path / "a.cert").read_bytes()
    assert found.verdict.to_dict() == verdict

    draws = json.loads(command("sample", "a.cert", "--count", 30, "--seed", 9, "--json"))["samples"]
    assert [targets(term) for term in found.sample(30, 9)] == [draw["map"] for draw in draws]
    assert found.export("csv").encode() == command("export", "a.cert", "--to", "csv")


def test_a_large_sparse_matrix_gives_what_its_npz_file_gives(rng, command, tmp_path):
    matrix = scipy.sparse.random_array((500, 500), density=0.03, rng=rng, format="csr")
    scipy.sparse.save_npz(tmp_path / "chain.npz", matrix)
    assert semidet.decompose({"chain": matrix}).certificate == command("decompose", "chain.npz", "-o", "-")


def test_frames_give_what_their_csv_files_give(command, tmp_path):
    names = ["dry", "wet"]
    rain = pandas.DataFrame([[0.3, 0.7], [0.1, 0.9]], names, names)
    frames = {"rain": rain, "sun": 1 - rain.round()}
    for name, frame in frames.items():
        frame.to_csv(tmp_path / f"{name}.csv")
    command("decompose", "rain.csv", "sun.csv", "-o", "a.cert")
    found = semidet.decompose(frames)
    assert found == semidet.load(tmp_path / "a.cert")
    assert found.explain().encode() == command("explain", "a.cert")
    chosen = found.explain("latex", symbols="rain", steps=range(1, 2)).encode()
    assert chosen == command("explain", "a.cert", "--to=latex", "--symbol=rain", "--steps=2")

    draws = json.loads(command("sample", "a.cert", "--word=sun,rain", "--count=20", "--seed=1", "--json"))
    ours = found.sample(20, 1, word=["sun", "rain"])
    assert [targets(term) for term in ours] == [draw["map"] for draw in draws["samples"]]


@pytest.mark.parametrize(("weight", "exit_code"), [(Fraction(1, 4), 0), (Fraction(1, 5), 1)])
def test_pairs_get_the_verdict_of_their_file(weight, exit_code, command, tmp_path):
    matrix, pairs = numpy.array([[0.25, 0.75], [0.75, 0.25]]), [(str(weight), [0, 1]), ("0.75", [1, 0])]
    numpy.save(tmp_path / "matrix.npy", matrix)
    (tmp_path / "claim.json").write_text(json.dumps(pairs))
    verdict = json.loads(
        command("verify", "claim.json", "--input", "matrix.npy", "--json", exit_code=exit_code)
    )
    assert semidet.verify(pairs, matrix).to_dict() == verdict
    assert semidet.verify(tmp_path / "claim.json", tmp_path / "matrix.npy").to_dict() == verdict


def test_the_command_has_the_modules_version_and_exits_2_on_wrong_usage(command):
    assert command("--version").decode().split() == ["semidet", semidet.__version__]
    assert command("decompose", "missing.csv", exit_code=2) == b""
