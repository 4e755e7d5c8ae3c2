"""One Chromium for all tests. Each test gets a daemon of its own, and fails if the console shows an error."""

import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest

TESTS = Path(__file__).resolve().parents[1]
sys.path += [str(TESTS), str(TESTS / "api")]
pytest.register_assert_rewrite("page")

from api.conftest import daemon, launch  # noqa: E402, F401
from harness import Daemon, city  # noqa: E402
from page import Page, start_chromium  # noqa: E402
from selenium.webdriver import Chrome  # noqa: E402


@pytest.fixture(scope="session")
def chromium() -> Iterator[Chrome]:
    with start_chromium() as driver:
        yield driver


@pytest.fixture
def page(chromium: Chrome, tmp_path: Path, launch: Callable[..., Daemon]) -> Iterator[Page]:  # noqa: F811
    """It asks for `launch` so that it is closed before the daemons stop."""
    with Page(chromium, tmp_path) as opened:
        yield opened


@pytest.fixture
def town(daemon: Daemon) -> Daemon:  # noqa: F811
    """A daemon with the ground set "sites", and the dataset "pickups" with a budget of 1."""
    daemon.ground_set(city(30, seed=2, ids=True), "sites")
    daemon.dataset(city(20_000), name="pickups", budget={"epsilon": 1})
    return daemon
