"""Writes licenses/NOTICE.md, with the notices of the crates that the wheel links.

With --check it only compares which crates and licences the file lists, so that a new version changes nothing.
"""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

FOLDER = Path(__file__).resolve().parent
NOTICE = FOLDER / "licenses" / "NOTICE.md"
# The wheel has these texts in files of their own.
ENCLOSED = {"MIT", "Apache-2.0", "LGPL-3.0-only"}
# How the other licences begin or what they alone say, to find them among a crate's files.
RECOGNISED_BY = {
    "BSD-3-Clause": "Neither the name",
    "Unicode-3.0": "UNICODE LICENSE",
    "Zlib": "provided 'as-is'",
}
COPYRIGHT = re.compile(r"^\W*(Copyright (?:\(c\)|©|\d).*)", re.IGNORECASE | re.MULTILINE)

INTRODUCTION = """\
# Notices

semidet's own code is under the MIT or the Apache 2.0 licence, as you choose. See LICENSE-MIT and LICENSE-APACHE.

The compiled module `semidet._native` contains the library malachite, by Mikhail Hogrefe, which has parts that
are adapted from GMP, FLINT and MPFR and are copyright the Free Software Foundation and FLINT's authors.
malachite and its use are covered by the GNU Lesser General Public License, version 3. The files LGPL-3 and
GPL-3 have its terms.

To relink the module with another malachite, unpack
semidet's source distribution, name your copy under `[patch.crates-io]` in Cargo.toml, and run `cargo fetch` and
`pip install .` there. The Cargo.lock in that distribution names the version of each crate in this wheel.

The module also contains Rust's standard library (MIT or Apache 2.0) and, depending on the platform, the crates
below. Where a crate offers a choice of licences, MIT is taken, or else Apache 2.0.
"""


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked"], cwd=FOLDER, check=True, capture_output=True, text=True
    ).stdout


def linked() -> list[dict[str, Any]]:
    tree = cargo(
        "tree", "--edges=normal,no-proc-macro", "--target=all", "--prefix=none", "--package=semidet-python"
    )
    used = {tuple(line.split()[:2]) for line in tree.splitlines()}
    crates = json.loads(cargo("metadata", "--format-version=1"))["packages"]
    found = {crate["name"]: crate for crate in crates if (crate["name"], f"v{crate['version']}") in used}
    return [crate for _, crate in sorted(found.items()) if crate["source"]]


def licence_texts(crate: dict[str, Any]) -> list[str]:
    files = sorted(Path(crate["manifest_path"]).parent.iterdir())
    named = (file for file in files if file.is_file() and re.match("LICEN|COPY|NOTICE", file.name.upper()))
    return [file.read_text(encoding="utf-8") for file in named]


def heading(crate: dict[str, Any]) -> str:
    return f"## {crate['name']}: {crate['license']}"


def section(crate: dict[str, Any]) -> str:
    texts = licence_texts(crate)
    holders = sorted(
        {line.strip() for text in texts for line in COPYRIGHT.findall(text) if "[yyyy]" not in line}
    )
    authors = [re.sub(" *<.*>", "", author) for author in crate["authors"]] or ["its authors"]
    parts = [heading(crate), "\n".join(holders) or f"Copyright {', '.join(authors)}"]
    for choices in crate["license"].split(" AND "):
        offered = re.split(" OR |/", choices.strip("()"))
        if ENCLOSED.isdisjoint(offered):
            text = next((text for text in texts if RECOGNISED_BY[offered[0]] in text), None)
            parts.append(
                f"```text\n{text.strip()}\n```" if text else f"The crate has no copy of {offered[0]}."
            )
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    if sys.argv[1:] != ["--check"]:
        NOTICE.write_text("\n".join([INTRODUCTION, *map(section, linked())]), encoding="utf-8")
    elif re.findall("^## .*", NOTICE.read_text(encoding="utf-8"), re.MULTILINE) != [*map(heading, linked())]:
        sys.exit("The wheel's crates have changed. Run python/notices.py, and commit what it writes.")
