"""Debian's Chromium, headless, for the tests of the pages."""

import base64
import os
import shutil
from pathlib import Path

import pytest
from harness import needs, wait_until
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

needs_browser = needs(shutil.which("chromium") and shutil.which("chromedriver"), "Chromium")


class Browser:
    def __init__(self, profile):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # No name but these resolves, so nothing can leave the machine.
        names = "MAP other.test 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        for word in (
            "--headless",
            "--no-sandbox",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--no-proxy-server",
            f"--host-resolver-rules={names}",
            f"--user-data-dir={profile}",
            "--window-size=1280,1400",
        ):
            options.add_argument(word)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        self.driver = webdriver.Chrome(options, Service(shutil.which("chromedriver")))

    def open(self, address):
        self.driver.get("about:blank")
        self.errors()
        self.driver.get(address if isinstance(address, str) else address.as_uri())

    def run(self, script, *values):
        return self.driver.execute_script(script, *values)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(each => each.textContent)"
        return self.run(script, selector)

    def await_text(self, selector, text):
        wait_until(lambda: text in " ".join(self.texts(selector)), f'"{text}" in {selector}')

    def click(self, name):
        button = self.driver.find_element("id", name)
        wait_until(button.is_enabled, f"the button {name}")
        button.click()

    def plot(self, number, what):
        """Asks dygraphs about a plot, once it is drawn."""
        script = f"return document.querySelectorAll('#plots .grid > div')[{number}]?.plot?.{what}"
        return wait_until(lambda: self.run(script), "the plot")

    def errors(self):
        return [
            each["message"] for each in self.driver.get_log("browser") if each["level"] == "SEVERE"
        ]

    def photograph(self, name):
        """Only if TACTUS_SCREENSHOTS names a folder for them."""
        if folder := os.environ.get("TACTUS_SCREENSHOTS"):
            height = self.run("return document.body.scrollHeight")
            clip = {"x": 0, "y": 0, "width": 1280, "height": height, "scale": 1}
            shot = self.driver.execute_cdp_cmd(
                "Page.captureScreenshot", {"clip": clip, "captureBeyondViewport": True}
            )
            Path(folder, f"{name}.png").write_bytes(base64.b64decode(shot["data"]))


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("profile"))
    yield browser
    browser.driver.quit()
