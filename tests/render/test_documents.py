"""The text, the LaTeX as pdflatex sets it, and the DOT as Graphviz draws it."""

import unittest
from pathlib import Path
from tempfile import TemporaryDirectory
from xml.etree import ElementTree

import inputs
from inputs import CODE_NAMES, ESCAPE_NAME, ESCAPE_SHOWN, UNICODE_NAMES, dense, diagonal, explain, named, run


class Documents(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(TemporaryDirectory()))

    def typeset(self, source: Path) -> str:
        """The text of the PDF, in which nothing may be missing or run off the page."""
        log = run(
            "pdflatex",
            "-halt-on-error",
            "-interaction=nonstopmode",
            "-no-shell-escape",
            source,
            folder=self.folder,
        )
        self.assertNotIn("Overfull", log)
        self.assertNotIn("Missing character", source.with_suffix(".log").read_text(errors="replace"))
        return run("pdftotext", "-raw", source.with_suffix(".pdf"), "-", folder=self.folder)

    def pdf(self, automaton: object, *flags: str) -> str:
        return self.typeset(explain(self.folder, automaton, "latex", *flags))

    def drawing(self, automaton: object, *flags: str) -> dict[str, list[str]]:
        """The lines of text in each node, edge and cluster of the SVG."""
        source = explain(self.folder, automaton, "dot", *flags)
        svg = ElementTree.fromstring(run("dot", "-Tsvg", source, folder=self.folder))
        return {
            group.findtext("{*}title", ""): [
                text.text for text in group.findall("{*}text") if text.text and text.text.strip()
            ]
            for group in svg.findall(".//{*}g")
            if group.get("class") in ("node", "edge", "cluster")
        }

    def test_the_pdf_of_example_4_has_its_source(self) -> None:
        text = self.pdf(inputs.EXAMPLE_4)
        self.assertIn("x1 1 1 3 0 0\nx2 0 0 0 1 2", text)

    def test_the_body_compiles_in_another_document(self) -> None:
        source = explain(self.folder, dense(12, 5), "latex")
        body = source.read_text().partition(r"\begin{document}")[2]
        source.write_text(r"\documentclass{article}\usepackage{amsmath,graphicx}\begin{document}" + body)
        self.assertIn("12 states", self.typeset(source))

    def test_extreme_sizes_compile_and_draw(self) -> None:
        cases: list[tuple[object, list[str]]] = [
            (inputs.ZERO, []),
            (inputs.LONG, []),
            (dense(60, 3), []),
            (dense(16, 29), ["--steps", "200-", "--states", "1-2"]),
        ]
        for index, (automaton, flags) in enumerate(cases):
            with self.subTest(index):
                self.assertIn("What the checker established", self.pdf(automaton, *flags))
                self.assertIn("input1", self.drawing(automaton, *flags))

    def test_names_stay_text_in_a_terminal(self) -> None:
        text = explain(self.folder, named([*CODE_NAMES, ESCAPE_NAME]), "text").read_text(encoding="utf-8")
        self.assertTrue(text.replace("\n", "").isprintable())
        for name in [*CODE_NAMES, ESCAPE_SHOWN]:
            self.assertIn(f"Symbol {name}:", text)

    def test_names_stay_text_in_the_pdf(self) -> None:
        # The typewriter font's grave accent is an opening quote.
        text = self.pdf(named([*CODE_NAMES, ESCAPE_NAME])).replace("‘", "`")
        for name in [*CODE_NAMES, ESCAPE_SHOWN]:
            self.assertIn(f"Symbol {name}:", text)

    def test_unicode_names_compile(self) -> None:
        text = self.pdf(named(UNICODE_NAMES))
        for shown in ["αβγ", "<U+6771><U+4EAC>", "<U+1F3B2>"]:
            self.assertIn(shown, text)

    def test_the_drawing_of_example_4_has_both_diagrams(self) -> None:
        drawing = self.drawing(inputs.EXAMPLE_4)
        self.assertEqual(drawing["input1->input2"], ["x1: 3", "x2: 2"])
        self.assertEqual(drawing["factor1->factor2"], ["z3, z5"])

    def test_names_stay_text_in_the_drawing(self) -> None:
        names = [*CODE_NAMES, ESCAPE_NAME, *UNICODE_NAMES]
        drawing = self.drawing(named(names), "--states", "1-")
        for state, name in enumerate([*CODE_NAMES, ESCAPE_SHOWN, *UNICODE_NAMES[:5]], 1):
            self.assertEqual(drawing[f"input{state}"], [name])
        self.assertEqual(drawing["input1->input2"], [f"{name}: 1" for name in CODE_NAMES[:8]])
        self.assertEqual(sum(not part.startswith("cluster") for part in drawing), 4 * len(names))

    def test_the_pdf_of_a_lottery_has_its_named_table_and_assignments(self) -> None:
        text = self.pdf(inputs.REVIEWS)
        self.assertIn("Ann Bo Cy Di\np1 0.5 0.5 1 0\n", text)
        for _, pairs in inputs.terms(self.folder):
            names = [inputs.REVIEWS.columns[column] for row, column in sorted(pairs) if row == 2]
            self.assertIn(f"p3 → {', '.join(names)}.", text)

    def test_the_drawing_of_a_schedule_has_a_graph_for_each_matching(self) -> None:
        drawing = self.drawing(inputs.SHOP)
        for number, (weight, _) in enumerate(inputs.terms(self.folder), 1):
            self.assertEqual(
                drawing[f"cluster_1_{number}"][1:3], [f"Matching {number}", f"duration {weight}"]
            )
            self.assertEqual(drawing[f"rows1_{number}"], inputs.SHOP.rows)
            self.assertEqual(drawing[f"columns1_{number}"], inputs.SHOP.columns)

    def test_extreme_lotteries_and_schedules_compile_and_draw(self) -> None:
        for index, table in enumerate(inputs.EXTREME_TABLES):
            for flags in [[], ["--states", "1-"]]:
                with self.subTest(index=index, flags=flags):
                    self.assertIn("What the checker established", self.pdf(table, *flags))
                    drawing = self.drawing(table, *flags)
                    self.assertEqual("rows1_1" in drawing, bool(inputs.terms(self.folder)))

    def test_the_names_of_rows_and_columns_stay_text(self) -> None:
        names, shown = [*CODE_NAMES, "{a|b} c", ESCAPE_NAME, ""], [*CODE_NAMES, "{a|b} c", ESCAPE_SHOWN, '""']
        text = "".join(self.pdf(diagonal("lottery", names)).replace("‘", "`").split())
        for name in shown:
            self.assertIn(f"{name}→{name}".replace(" ", ""), text)
        drawing = self.drawing(diagonal("lottery", names))
        self.assertEqual((drawing["rows1_1"], drawing["columns1_1"]), (shown, shown))
