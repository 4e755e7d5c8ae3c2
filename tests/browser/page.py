"""Uses the dashboard as a person does: by the words on the screen."""

import base64
import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from contract import OPENAPI
from harness import wait_until
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Chrome, ChromeOptions, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.remote.webelement import WebElement
from selenium.webdriver.support.select import Select

QUIET_FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]

# A name with an underscore or in backticks, a parameter, a route, JSON, the API's terms, or a quoted field.
API_NAME = re.compile(
    r'\b[a-z]+_[a-z_]+\b|`.*?`|[?&][a-z]+=|/v1/\w*|"[a-z]+": [\d{[tf]'
    r"|\b(?i:matroids?|agents?|knapsacks?|objectives?|the rank)\b"
    + "".join(f'|"{name}"' for name in OPENAPI["components"]["schemas"]["JobRequest"]["properties"])
)

# The last visible element of a selector whose text, or name for a screen reader, is or starts with the words.
FIND = """
    const [selector, words] = arguments;
    const scope = document.querySelector("dialog[open]") ?? document;
    const usable = [...scope.querySelectorAll(selector)]
        .filter((e) => e.checkVisibility() && !e.closest("[inert]"));
    const names = (e) => [e.innerText, e.ariaLabel].map((text) => (text ?? "").replace(/\\s+/g, " ").trim());
    const found = usable.findLast((e) => names(e).includes(words))
        ?? usable.findLast((e) => names(e).some((name) => name.startsWith(words)));
    return found?.control ?? found;
"""


def start_chromium() -> Chrome:
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    assert browser and driver, "install chromium and chromium-driver"
    options = ChromeOptions()
    options.binary_location = browser
    # Chromium refuses to start its sandbox as root.
    for flag in QUIET_FLAGS + (["--no-sandbox"] if os.geteuid() == 0 else []):
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return Chrome(service=Service(driver), options=options)


class Page:
    """An alert() that a page opens makes the next command fail."""

    def __init__(self, driver: Chrome, folder: Path) -> None:
        self.driver = driver
        self.folder = folder
        self.downloads = folder / "downloads"
        self.tolerated: list[str] = []

    def __enter__(self) -> "Page":
        where = {"behavior": "allow", "downloadPath": str(self.downloads)}
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior", where)
        self.resize(1280, 900)
        return self

    def __exit__(self, *_: object) -> None:
        # A later daemon may get the same port. Any sooner, and a page that is still loading loses its token.
        self.script("addEventListener('pagehide', () => location.host && sessionStorage.clear())")
        self.driver.get("about:blank")
        assert self.console_errors() == []

    def console_errors(self) -> list[str]:
        """Since the last call. A refused request is one, so a test lists those that it expects."""
        messages = [line["message"] for line in self.driver.get_log("browser") if line["level"] == "SEVERE"]
        return [message for message in messages if not any(text in message for text in self.tolerated)]

    @contextmanager
    def trusting_any_certificate(self) -> Iterator[None]:
        self.driver.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": True})
        try:
            yield
        finally:
            self.driver.execute_cdp_cmd("Security.setIgnoreCertificateErrors", {"ignore": False})

    @contextmanager
    def on_paper(self) -> Iterator[None]:
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        try:
            yield
        finally:
            self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})

    def resize(self, width: int, height: int) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def script(self, source: str, *arguments: Any) -> Any:
        return self.driver.execute_script(source, *arguments)

    def texts(self, selector: str) -> list[str]:
        source = "return [...document.querySelectorAll(arguments[0])].map((e) => e.textContent)"
        return [text.replace("\xa0", " ") for text in self.script(source, selector)]

    @property
    def text(self) -> str:
        return " ".join(self.script("return document.body.innerText").split())

    @property
    def focused(self) -> WebElement:
        return self.driver.switch_to.active_element

    def see(self, words: str) -> None:
        try:
            wait_until(lambda: words in self.text, repr(words))
        except AssertionError as error:
            raise AssertionError(f"{error}, but the page says: {self.text[:2000]}") from None

    def find(self, selector: str, words: str = "") -> WebElement:
        try:
            return wait_until(lambda: self.script(FIND, selector, words), f"{selector} {words!r}")
        except AssertionError as error:
            raise AssertionError(f"{error}, but the page says: {self.text[:2000]}") from None

    def visit(self, route: str) -> None:
        self.script("document.querySelector('dialog')?.close()")
        old = self.find("h1")
        self.script("location.hash = arguments[0]", f"#/{route}")
        wait_until(lambda: self.find("h1") != old, route)

    def open_draft(self, form: str, request: dict[str, Any]) -> None:
        """Opens a form as if it had been left with this in it."""
        self.visit("jobs")
        key = f"hushpick:/:draft:{form}"
        self.script("sessionStorage.setItem(arguments[0], arguments[1])", key, json.dumps(request))
        self.visit(form)

    def sign_in(self, url: str, token: str | None, route: str = "") -> None:
        self.driver.get(f"{url}/#/{route}")
        self.find("label", "Token").send_keys(token, Keys.ENTER)
        self.see("Sign out")

    def click(self, words: str) -> None:
        def is_clicked() -> bool:
            with suppress(StaleElementReferenceException):  # it was drawn again in between
                self.find("a, button, summary, label", words).click()
                return True
            return False

        wait_until(is_clicked, words)

    def fill(self, label: str, text: object) -> None:
        self.find("label", label).send_keys(Keys.CONTROL, "a", Keys.NULL, Keys.DELETE, str(text))

    def value(self, label: str) -> str:
        return str(self.find("label", label).get_property("value"))

    def click_on_map(self, name: str) -> None:
        """Clicks the pin that has this label."""
        label = "[...document.querySelectorAll('.pin-label')].find((e) => e.textContent === arguments[0])"
        pin = wait_until(lambda: self.script(f"return {label}?.previousSibling", name), name)
        self.script("arguments[0].scrollIntoView({block: 'center'})", pin)
        ActionChains(self.driver, duration=0).move_to_element(pin).click().perform()

    def pin_spots(self) -> list[complex]:
        boxes = self.script(
            "return [...document.querySelectorAll('.pin')].map((e) => e.getBoundingClientRect())"
        )
        return [complex(box["x"], box["y"]) for box in boxes]

    def is_in_view(self, element: WebElement) -> bool:
        box = self.script("return arguments[0].getBoundingClientRect()", element)
        return bool(0 <= box["top"] < box["bottom"] <= self.script("return innerHeight"))

    def api_names(self, selector: str = "") -> list[str]:
        """What the page shows that only someone who writes requests by hand would know."""
        return API_NAME.findall(" ".join(self.texts(selector)) if selector else self.text)

    def printed_pages(self) -> int:
        """On Letter, which is shorter than A4."""
        pdf = base64.b64decode(self.driver.execute_cdp_cmd("Page.printToPDF", {})["data"])
        return len(re.findall(rb"/Type /Page\b", pdf))

    def select(self, label: str, value: str) -> None:
        Select(self.find("label", label)).select_by_value(value)

    def pick(self, label: str, item: str) -> None:
        self.fill(label, item)
        self.click(f"Add {item}")

    def upload(self, name: str, content: bytes) -> None:
        (self.folder / name).write_bytes(content)
        self.find("label", "File").send_keys(str(self.folder / name))

    def download(self, button: str, suffix: str) -> str:
        self.click(button)
        saved = wait_until(lambda: [f for f in self.downloads.glob(f"*{suffix}") if f.stat().st_size], suffix)
        return saved[0].read_text()

    def compose(self, rank: int = 3, epsilon: float | None = None) -> None:
        """Fills in a facility job."""
        self.fill("Scale in metres", 2000)
        self.fill("How many sites", rank)
        if epsilon is not None:
            self.fill("Epsilon (ε)", epsilon)

    def spend(self) -> None:
        self.click("Continue")
        self.click("Spend ε")
