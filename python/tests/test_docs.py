"""The examples in the docstrings and in the manual give what they show."""

import doctest
from pathlib import Path

import pytest
import semidet

FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
FINDER = doctest.DocTestFinder()
NAMED = {"semidet": semidet, **{name: getattr(semidet, name) for name in semidet.__all__}}
EXAMPLES = [
    test
    for name, value in NAMED.items()
    for test in FINDER.find(value, name, module=False, globs={"semidet": semidet})
    if test.examples and (name != "semidet" or test.name == name)
]


@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name)
def test_a_docstring(test):
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


def test_every_public_function_has_an_example():
    assert {name for name in semidet.__all__ if name.islower()} <= {test.name for test in EXAMPLES}


def test_the_manual(tmp_path, monkeypatch):
    page = (Path(__file__).parents[2] / "docs" / "python.md").read_text(encoding="utf-8")
    test = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "python.md", "python.md", 0)
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert failed == 0 < attempted
