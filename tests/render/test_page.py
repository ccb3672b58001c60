"""The page of a semiautomaton, in headless Chromium."""

from fractions import Fraction

import inputs
from browser import BrowserCase
from inputs import CODE_NAMES, ESCAPE_NAME, ESCAPE_SHOWN, dense, named

# Example 3's residuals, with a star on each selected entry, and their coefficients.
STEPS = [
    ("2* 4 6 2* 2 8 3* 3 6", 2),
    ("0 4* 6 0 2* 8 1* 3 6", 1),
    ("0 3* 6 0 1* 8 0 3* 6", 1),
    ("0 2* 6 0 0 8* 0 2* 6", 2),
    ("0 0 6* 0 0 6* 0 0 6*", 6),
]


class Page(BrowserCase):
    def residual(self) -> str:
        star = "cells => cells.map(cell => cell.textContent + (cell.matches('.selected') ? '*' : ''))"
        return " ".join(self.page.eval_on_selector_all("#heatmap td", star))

    def test_the_arrow_keys_step_through_example_3(self) -> None:
        self.open(inputs.EXAMPLE_3)
        self.assertEqual(self.texts("#verdict, #tiles b"), ["✓ Valid", "3", "5"])
        self.assertEqual(self.texts("#chart-values span"), ["2", "1", "1", "2", "6"])
        for number, (residual, coefficient) in enumerate(STEPS, 1):
            self.assertEqual(
                self.texts("#step, #action b"), [f"Step {number} of 5", str(coefficient), f"z{number}"]
            )
            self.assertEqual(self.residual(), residual)
            selected = [entry[:-1] for entry in residual.split() if entry.endswith("*")]
            self.assertEqual(self.texts("#diagram .weight.selected"), selected)
            self.assertEqual(self.texts("#source td.current"), [str(coefficient)])
            self.page.keyboard.press("ArrowRight")
        self.assertEqual(self.residual(), " ".join("0" * 9))
        self.page.keyboard.press("ArrowLeft")
        self.assertEqual(self.residual(), STEPS[4][0])

    def test_the_slider_buttons_and_bars_choose_steps(self) -> None:
        self.open(inputs.EXAMPLE_3)
        self.page.fill("#slider", "2")
        self.assertEqual(self.residual(), STEPS[2][0])
        self.page.press("#slider", "ArrowRight")
        self.assertEqual(self.residual(), STEPS[3][0])
        self.page.click("#previous")
        self.assertEqual(self.residual(), STEPS[2][0])
        self.page.click("#chart rect >> nth=4")
        self.assertEqual(self.residual(), STEPS[4][0])

    def test_a_range_of_steps_starts_at_its_own_residual(self) -> None:
        self.open(inputs.EXAMPLE_3, "--steps", "3-4")
        self.assertEqual((self.texts("#step"), self.residual()), (["Step 3 of 5"], STEPS[2][0]))
        self.page.press("#slider", "End")
        self.assertEqual(self.residual(), STEPS[4][0].replace("*", ""))
        self.assertIn("3 of 5 steps", self.page.inner_text("#omissions"))

    def test_the_keyboard_alone_reaches_symbols_and_entries(self) -> None:
        self.open(inputs.EXAMPLE_4)
        for key in ["Tab", "Tab", "Enter", "Tab", "Tab", "Tab", "Tab", "ArrowDown", "ArrowRight"]:
            self.page.keyboard.press(key)
        self.assertEqual(self.residual(), "1* 2 0 3*")
        self.assertEqual(self.texts("#entry"), ["s2 → s2: 3, selected; 2 will remain"])

    def test_hovering_gives_values_that_no_float_holds(self) -> None:
        for large, small in [("9007199254740993/7", "1/3"), ("9007199254740993.5", "0.05")]:
            self.open([[large, 0], [0, small]])
            self.page.hover("#heatmap td >> nth=0")
            shown, _, remains = self.page.inner_text("#tip").removeprefix("1 → 1: ").partition(", selected; ")
            self.assertEqual(shown, large)
            self.assertEqual(Fraction(remains.split()[0]), Fraction(large) - Fraction(small))

    def test_a_dense_page_replays_to_its_last_step(self) -> None:
        matrix = dense(200, 17)
        self.open(matrix)
        self.page.focus("#slider")
        self.page.keyboard.press("Tab")
        self.assertEqual(self.texts("#entry"), [f"1 → 1: {matrix[0][0]}"])
        self.page.fill("#slider", "39999")
        # The last step takes what the largest row sum has over the second largest.
        second, first = sorted(map(sum, matrix))[-2:]
        self.assertEqual(
            self.texts("#action b"), [str(min(first - second, max(max(matrix, key=sum)))), "z40000"]
        )
        self.page.press("#slider", "End")
        self.page.keyboard.press("Tab")
        self.assertEqual(self.texts("#step, #entry"), ["After step 40000 of 40000", "1 → 1: 0"])

    def test_nothing_is_wider_than_a_phone(self) -> None:
        self.page.set_viewport_size({"width": 360, "height": 740})
        for automaton in [inputs.EXAMPLE_4, inputs.ZERO, inputs.LONG, dense(16, 5), dense(60, 1)]:
            self.open(automaton)
            self.assertEqual(self.page.evaluate("document.documentElement.scrollWidth"), 360)

    def test_the_page_follows_the_dark_setting(self) -> None:
        self.open(inputs.EXAMPLE_3)
        brightness = "Math.max(...getComputedStyle(document.body).backgroundColor.match(/\\d+/g))"
        self.assertGreater(self.page.evaluate(brightness), 200)
        self.page.emulate_media(color_scheme="dark")
        self.assertLess(self.page.evaluate(brightness), 50)

    def test_names_stay_text(self) -> None:
        self.open(named([*CODE_NAMES, ESCAPE_NAME]))
        for place in ["#symbols button", "#heatmap tbody th", "#letters tbody th", "#source tbody th"]:
            self.assertEqual(self.texts(place), [*CODE_NAMES, ESCAPE_SHOWN])
        self.page.hover("#heatmap td >> nth=1")
        self.assertIn(f"{CODE_NAMES[0]} → {CODE_NAMES[1]}: 1", self.page.inner_text("#tip"))
        self.assertEqual((self.page.locator("i, img").count(), self.page.locator("script").count()), (0, 2))
