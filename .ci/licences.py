"""Fails unless every dependency can be used under a licence that the README covers. It needs no network."""

import re
import subprocess
import sys

PERMISSIVE = {
    "0BSD",
    "Apache-2.0",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "MIT",
    "Unicode-3.0",
    "Unlicense",
    "Zlib",
}
# The README says what this licence asks of those who distribute semidet.
MALACHITE = "LGPL-3.0-only"


def is_allowed(expression: str, allowed: set[str]) -> bool:
    """Evaluates an SPDX expression. An exception after WITH only grants more."""
    expression = re.sub(r" WITH [\w.-]+", "", expression).replace("/", " OR ")
    while inner := re.search(r"\(([^()]*)\)", expression):
        expression = expression.replace(inner[0], "MIT" if is_allowed(inner[1], allowed) else "refused")
    choices = expression.split(" OR ")
    return any(all(name.strip() in allowed for name in choice.split(" AND ")) for choice in choices)


def main() -> int:
    command = "cargo tree --offline --locked --workspace --edges normal,build --prefix none --no-dedupe --format {p}|{l}"
    listing = subprocess.run(command.split(), check=True, stdout=subprocess.PIPE, text=True).stdout
    crates = dict(line.split("|") for line in listing.splitlines() if line)
    refused = [
        f"{crate} is under {licence or 'no stated licence'}"
        for crate, licence in sorted(crates.items())
        if not is_allowed(licence, PERMISSIVE | ({MALACHITE} if crate.startswith("malachite") else set()))
    ]
    print("\n".join(refused) or f"The licences of all {len(crates)} crates are allowed.")
    return 1 if refused else 0


if __name__ == "__main__":
    sys.exit(main())
