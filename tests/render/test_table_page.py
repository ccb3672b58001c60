"""The page of a lottery or a schedule, in headless Chromium."""

from fractions import Fraction
from itertools import accumulate

import inputs
from browser import BrowserCase
from inputs import CODE_NAMES, ESCAPE_NAME, ESCAPE_SHOWN, REVIEWS, SHOP, Table, dense, diagonal, terms

FRAMED = "cells => cells.map(cell => [cell.parentNode.sectionRowIndex, cell.cellIndex - 1])"
# For each element, its name and where the browser has put its ends, as parts of a track's width.
EXTENTS = """nodes => nodes.map(node => {
    const [box, track] = [node, document.querySelector('.track')].map(it => it.getBoundingClientRect());
    return [node.ariaLabel, (box.left - track.left) / track.width, (box.right - track.left) / track.width];
})"""


class TablePage(BrowserCase):
    def framed(self) -> set[tuple[int, int]]:
        return {(row, column) for row, column in self.page.eval_on_selector_all("#grid .selected", FRAMED)}

    def test_the_grid_frames_each_assignment_of_the_certificate(self) -> None:
        self.open(REVIEWS)
        self.assertEqual(self.texts("#grid th"), ["", *REVIEWS.columns, *REVIEWS.rows])
        self.assertEqual(
            self.texts("#grid td"), [str(entry or "") for row in REVIEWS.matrix for entry in row]
        )
        self.assertFalse(self.page.is_visible("#gantt"))
        for weight, pairs in terms(self.folder):
            self.assertEqual((Fraction(self.page.inner_text("#action b")), self.framed()), (weight, pairs))
            listed = [[REVIEWS.columns[to] for at, to in sorted(pairs) if at == row] for row in range(3)]
            self.assertEqual(self.texts("#pairs td"), [", ".join(names) for names in listed])
            self.page.keyboard.press("ArrowRight")
        self.assertEqual(self.page.get_attribute("#next", "aria-disabled"), "true")

    def test_the_bars_of_a_lane_are_as_long_as_the_entries_of_its_row(self) -> None:
        self.open(SHOP)
        self.assertEqual(self.texts("#gantt .name, .tick.last"), ["time", "11/2", *SHOP.rows])
        for lane, row in enumerate(SHOP.matrix, 2):
            bars = self.page.eval_on_selector_all(f".lane:nth-child({lane}) .bar", EXTENTS)
            for column, entry in zip(SHOP.columns, row, strict=True):
                length = sum(right - left for name, left, right in bars if name == column)
                self.assertAlmostEqual(length * 5.5, float(Fraction(str(entry))), delta=0.02)

    def test_a_click_on_the_chart_chooses_the_matching_of_that_time(self) -> None:
        self.open(SHOP)
        found, track = terms(self.folder), self.page.locator(".track").nth(1)
        width = track.evaluate("track => track.clientWidth")
        for (weight, pairs), end in zip(found, accumulate(weight for weight, _ in found), strict=True):
            track.click(position={"x": float(end - weight / 2) / 5.5 * width, "y": 5})
            self.assertEqual(self.texts("#action"), [f"Duration {weight}, from {end - weight} to {end}"])
            self.assertEqual(self.framed(), pairs)
            [(_, _, right)] = self.page.eval_on_selector_all(".now", EXTENTS)
            self.assertAlmostEqual(right * 5.5, float(end), delta=0.02)

    def test_a_bar_gives_times_that_no_float_holds(self) -> None:
        self.open(Table("schedule", [["9007199254740993/7"]], ["in"], ["out"]))
        self.page.hover(".bar")
        self.assertEqual(self.page.inner_text("#tip"), "in → out: from 0 to 9007199254740993/7")

    def test_chosen_rows_and_steps_keep_their_times_and_pairs(self) -> None:
        self.open(Table("schedule", dense(5, 3)), "--steps", "7-9", "--states", "3-4")
        found = terms(self.folder)
        start, (weight, pairs) = sum(weight for weight, _ in found[:6]), found[6]
        self.assertEqual(self.texts("#action"), [f"Duration {weight}, from {start} to {start + weight}"])
        self.assertEqual(self.framed(), {(row - 2, column) for row, column in pairs if row in (2, 3)})
        self.assertIn("3 of 5 rows", self.page.inner_text("#omissions"))

    def test_a_long_schedule_is_drawn_in_stretches_up_to_its_end(self) -> None:
        row = list(range(1, 401))
        self.open(Table("schedule", [row]))
        self.assertIn("matchings 1–150 of 400", self.page.inner_text("#gantt-note"))
        self.page.press("#slider", "End")
        self.assertEqual(self.texts("#step, .tick.last"), ["Matching 400 of 400", str(sum(row))])
        self.assertEqual(self.page.locator(".bar").count(), 100)

    def test_a_repair_shows_its_deviation_and_the_original(self) -> None:
        self.open(Table("lottery", [["1.001", 0]], ["a"], ["x", "y"], tolerance="0.01"))
        self.assertEqual(self.texts("#verdict"), ["✓ Valid after a repair"])
        self.assertIn("more than 1/1000 from the original", self.page.inner_text("#findings"))
        self.page.hover("#grid td")
        self.assertEqual(self.page.inner_text("#tip"), "a → x: 1 (the input had 1.001 before the repair)")

    def test_nothing_is_wider_than_a_phone(self) -> None:
        self.page.set_viewport_size({"width": 360, "height": 740})
        for table in [REVIEWS, SHOP, *inputs.EXTREME_TABLES]:
            self.open(table)
            self.assertEqual(self.page.evaluate("document.documentElement.scrollWidth"), 360)

    def test_names_stay_text(self) -> None:
        self.open(diagonal("schedule", [*CODE_NAMES, ESCAPE_NAME, ""]))
        for place in ["#grid [scope=row]", "#grid [scope=col]", "#pairs td", ".lane + .lane .name", ".bar"]:
            self.assertEqual(self.texts(place), [*CODE_NAMES, ESCAPE_SHOWN, '""'])
        self.assertEqual((self.page.locator("i, img").count(), self.page.locator("script").count()), (0, 2))
