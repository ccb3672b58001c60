import subprocess
import sys

import numpy
import pytest


@pytest.fixture
def command(tmp_path):
    """Runs the command in a folder of its own, and asserts its exit code."""

    def run(*arguments, exit_code=0):
        line = [sys.executable, "-m", "semidet", *map(str, arguments)]
        done = subprocess.run(line, cwd=tmp_path, capture_output=True, check=False)
        assert done.returncode == exit_code, done.stderr.decode()
        return done.stdout

    return run


@pytest.fixture
def rng():
    return numpy.random.default_rng(15)
