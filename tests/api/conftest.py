"""Daemons for tests. Each one fails its test if it reports a sanitizer error or does not stop cleanly."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import Any

import pytest

pytest.register_assert_rewrite("contract", "harness")

from harness import Daemon  # noqa: E402


@pytest.fixture
def launch(tmp_path: Path) -> Iterator[Callable[..., Daemon]]:
    """Starts daemons, each on a new folder, with the flags and options of Daemon."""
    numbers = count(1)
    with ExitStack() as running:

        def start(*flags: str, **options: Any) -> Daemon:
            return running.enter_context(Daemon(tmp_path / f"daemon{next(numbers)}", *flags, **options))

        yield start


@pytest.fixture
def daemon(launch: Callable[..., Daemon]) -> Daemon:
    """A daemon of the test's own."""
    return launch()


@pytest.fixture(scope="module")
def shared(tmp_path_factory: pytest.TempPathFactory) -> Iterator[Daemon]:
    """One daemon for a whole file: quicker, for tests that keep to their own names."""
    with Daemon(tmp_path_factory.mktemp("shared")) as running:
        yield running
