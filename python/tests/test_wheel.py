"""What the installed distribution holds beside the code."""

from importlib.metadata import distribution


def test_it_has_the_notices_and_the_types_and_needs_only_numpy():
    installed = distribution("semidet")
    names = {file.name for file in installed.files}
    assert {
        "LICENSE-MIT",
        "LICENSE-APACHE",
        "LGPL-3",
        "GPL-3",
        "NOTICE.md",
        "py.typed",
        "_native.pyi",
    } <= names
    assert [requirement.split(">")[0] for requirement in installed.requires] == ["numpy"]
