"""Writes one matrix with pandas, NumPy, SciPy, SymPy and LibreOffice, in each form that semidet reads.

Run `python tests/samples/write.py`. It needs numpy, scipy, sympy, pandas, openpyxl, odfpy and `soffice`.
The tests expect MATRIX from every file in written/, and MATRIX then its transpose from those in stacked/.
"""

# mypy: disable-error-code="import-untyped"

import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.io
import scipy.sparse
import sympy

MATRIX = np.array([[0.7, 0.2, 0.1], [0, 0.455, 0.545], [0.3, 0.7, 0]])
STATES = ["sun", "light rain", "Böen"]
WRITTEN = Path(__file__).parent / "written"
STACKED = Path(__file__).parent / "stacked"


def write_text(path: Path, text: str) -> None:
    path.write_text(text + "\n", encoding="utf-8")


def with_pandas() -> None:
    named = pd.DataFrame(MATRIX, index=STATES, columns=STATES)
    frames = {
        "named": named,
        "numbered": pd.DataFrame(MATRIX),
        "columns": pd.DataFrame(MATRIX, columns=STATES),
        "axes": named.rename_axis(index="from", columns="to"),
    }
    for name, frame in frames.items():
        stem = WRITTEN / f"pandas_{name}"
        frame.to_csv(f"{stem}.csv")
        frame.to_excel(f"{stem}.xlsx")
        write_text(Path(f"{stem}.txt"), frame.to_string())
        write_text(Path(f"{stem}_wrapped.txt"), frame.to_string(line_width=22))
    for name in ["named", "numbered"]:
        stem = WRITTEN / f"pandas_{name}"
        frames[name].to_csv(f"{stem}_no_index.csv", index=False)
        frames[name].to_csv(f"{stem}_no_header.csv", header=False)
        frames[name].to_csv(f"{stem}_no_corner.csv", index_label=False)
        frames[name].to_csv(f"{stem}_spaces.txt", sep=" ")
        frames[name].to_csv(f"{stem}_quoted.csv", quoting=1, decimal=",")
    named.to_csv(
        WRITTEN / "pandas_german.csv", sep=";", decimal=",", encoding="cp1252", lineterminator="\r\n"
    )
    named.to_csv(WRITTEN / "pandas_utf16.tsv", sep="\t", encoding="utf-16")
    named.to_csv(WRITTEN / "pandas_packed.csv.gz", compression={"method": "gzip", "mtime": 0})
    named.iloc[[2, 0, 1]].to_csv(WRITTEN / "pandas_reordered.csv", encoding="utf-8-sig", float_format="%.4e")
    named.replace(0, np.nan).to_csv(WRITTEN / "pandas_blanks.csv")
    named.to_excel(WRITTEN / "pandas_named.ods", engine="odf")
    named.to_excel(WRITTEN / "pandas_offset.xlsx", startrow=2, startcol=1, header=False, index=False)
    named.to_json(WRITTEN / "pandas_values.json", orient="values")
    edges = frames["axes"].stack().rename("weight").reset_index()
    edges.to_csv(WRITTEN / "pandas_edges.csv")
    edges[edges.weight > 0].to_excel(WRITTEN / "pandas_edges.xlsx", index=False)
    with pd.ExcelWriter(STACKED / "pandas_sheets.xlsx") as book:
        named.to_excel(book, sheet_name="x")
        named.T.iloc[::-1, ::-1].to_excel(book, sheet_name="y")


def with_numpy() -> None:
    np.save(WRITTEN / "numpy.npy", MATRIX)
    np.save(WRITTEN / "numpy_fortran.npy", np.asfortranarray(MATRIX))
    for name, kind in {"big_endian": ">f8", "float32": "<f4", "float16": "<f2"}.items():
        np.save(WRITTEN / f"numpy_{name}.npy", MATRIX.astype(kind))
    np.savez(WRITTEN / "numpy.npz", MATRIX)
    np.savetxt(WRITTEN / "numpy_savetxt.txt", MATRIX, fmt="%.6e", header="The weather")
    np.savetxt(WRITTEN / "numpy_savetxt.csv", MATRIX, fmt="%g", delimiter=",")
    write_text(WRITTEN / "numpy_str.txt", str(MATRIX))
    write_text(WRITTEN / "numpy_repr.txt", repr(MATRIX.astype("f4")))
    write_text(WRITTEN / "numpy_wrapped.txt", np.array2string(MATRIX, max_line_width=16))
    write_text(WRITTEN / "numpy_scalars.txt", str([list(row) for row in MATRIX]))
    stack = np.stack([MATRIX, MATRIX.T])
    np.save(STACKED / "numpy.npy", stack)
    np.save(STACKED / "numpy_fortran.npy", np.asfortranarray(stack))
    np.savez_compressed(STACKED / "numpy.npz", x=MATRIX, y=MATRIX.T)
    write_text(STACKED / "numpy_str.txt", str(stack))
    write_text(STACKED / "numpy_repr.txt", repr(stack))


def with_scipy() -> None:
    sparse = scipy.sparse.coo_array(MATRIX)
    for layout in ["csr", "csc", "coo", "bsr", "dia"]:
        scipy.sparse.save_npz(WRITTEN / f"scipy_{layout}.npz", sparse.asformat(layout))
    scipy.sparse.save_npz(WRITTEN / "scipy_blocks.npz", sparse.tobsr(blocksize=(3, 1)))
    scipy.io.mmwrite(WRITTEN / "scipy_array.mtx", MATRIX)
    scipy.io.mmwrite(WRITTEN / "scipy_coordinate.mtx", sparse, comment="The weather")


def with_sympy() -> None:
    exact = sympy.Matrix(MATRIX.tolist()).applyfunc(lambda value: sympy.Rational(str(float(value))))
    forms = {"str": str, "repr": repr, "srepr": sympy.srepr, "mathematica": sympy.mathematica_code}
    for name, form in forms.items():
        write_text(WRITTEN / f"sympy_{name}.txt", form(exact))
    write_text(WRITTEN / "sympy_pretty.txt", sympy.pretty(exact, use_unicode=True))
    write_text(WRITTEN / "sympy_latex.tex", sympy.latex(exact))


def with_libreoffice() -> None:
    source = (
        "Weather tomorrow\n\n,sun,light rain,Böen\nsun,70%,=1/5,0.1\nlight rain,,45.5%,0.545\nBöen,0.3,0.7,0"
    )
    filters = {
        "ods": "ods",
        "fods": "fods",
        "xlsx": "xlsx",
        "csv": "csv:Text - txt - csv (StarCalc):59,34,76",
        "tsv": "tsv:Text - txt - csv (StarCalc):9,34,65535",
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "libreoffice.csv"
        write_text(path, source)
        for target in filters.values():
            reading = "--infilter=CSV:44,34,76,1,,1033,false,true,,,,,true"
            command = [
                "soffice",
                f"-env:UserInstallation={Path(folder).as_uri()}/profile",
                "--headless",
                reading,
            ]
            subprocess.run([*command, "--convert-to", target, "--outdir", WRITTEN, path], check=True)


if __name__ == "__main__":
    WRITTEN.mkdir(exist_ok=True)
    STACKED.mkdir(exist_ok=True)
    with_pandas()
    with_numpy()
    with_scipy()
    with_sympy()
    with_libreoffice()
