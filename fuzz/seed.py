"""Fills corpus/TARGET with the samples that suit it. Usage: seed.py TARGET"""

import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).parent
MEMBER = b"\n--member--\n"
PATTERNS = {
    "json": ["*.json"],
    "table": ["*.csv", "*.tsv", "*.md", "pandas*.txt", "r_*.txt"],
    "edges": ["*edges.csv", "edge_*", "r_df*", "r_sparse*"],
    "printed": [
        "numpy*.txt",
        "matlab*",
        "sage*",
        "python*",
        "octave_display.txt",
        "*.R",
        "*.tex",
        "sympy*",
        "mathematica*",
    ],
    "octave": ["octave_s*"],
    "ods": ["*.ods"],
    "pomdp": ["*.POMDP"],
    "detect": ["*"],
}


def content(target: str, path: Path) -> bytes:
    """The sample as the target takes it: archives unpacked, and certificates without their first word."""
    if target == "ods":
        return zipfile.ZipFile(path).read("content.xml")
    if target in ("xlsx", "npz"):
        archive = zipfile.ZipFile(path)
        names = [name for name in archive.namelist() if name.startswith("xl/") or name.endswith(".npy")]
        return b"".join(
            MEMBER + name.encode() + b"\n" + archive.read(name) for name in names if "theme" not in name
        )
    return path.read_bytes().removeprefix(b"semidet-certificate ")


def seed(target: str) -> None:
    corpus = HERE / "corpus" / target
    corpus.mkdir(parents=True, exist_ok=True)
    patterns = PATTERNS.get(target, [f"*.{target}"])
    folders = ["tests/samples/*", "corpus/readers"]
    samples = [
        path for folder in folders for pattern in patterns for path in HERE.parent.glob(f"{folder}/{pattern}")
    ]
    samples = [path for path in samples if path.suffix != ".toml"]
    for path in [*samples, *HERE.glob(f"seeds/{target}/*")]:
        (corpus / f"{path.parent.name}-{path.name}").write_bytes(content(target, path))


if __name__ == "__main__":
    seed(sys.argv[1])
