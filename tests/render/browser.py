"""A test case with a page of headless Chromium, which may log nothing and fetch nothing."""

import os
import shutil
import unittest
from pathlib import Path
from tempfile import TemporaryDirectory

from inputs import explain
from playwright.sync_api import Browser, sync_playwright

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


class BrowserCase(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        chromium = shutil.which("chromium")
        assert chromium, "chromium is not on PATH"
        playwright = cls.enterClassContext(sync_playwright())
        # Chromium's sandbox refuses to run as root. Without it, Playwright passes --no-sandbox.
        cls.browser = playwright.chromium.launch(
            executable_path=chromium, args=FLAGS, chromium_sandbox=os.geteuid() != 0
        )
        cls.addClassCleanup(cls.browser.close)

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(TemporaryDirectory()))
        self.page = self.enterContext(self.browser.new_page(offline=True))
        self.trouble: list[object] = []
        self.page.on("pageerror", lambda error: self.trouble.append(error))
        self.page.on("console", lambda message: self.trouble.append(message.text))
        self.page.on(
            "request",
            lambda request: None if request.is_navigation_request() else self.trouble.append(request),
        )

    def tearDown(self) -> None:
        self.assertEqual(self.trouble, [])

    def open(self, automaton: object, *flags: str) -> None:
        self.page.goto(explain(self.folder, automaton, "html", *flags).as_uri())

    def texts(self, selector: str) -> list[str]:
        return self.page.locator(selector).all_text_contents()
