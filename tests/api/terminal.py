"""Runs the client as a user would: with pipes, or on a terminal."""

import json
import os
import pty
import re
import shlex
import subprocess
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import HUSHPICK, PATIENCE, SANITIZER_REPORT, Client, Daemon, city

MAIN_JOB = "--dataset pickups --ground-set sites --scale 2000 --rank 3"
SITES = """id,name,district,lat,lon
a,Alder Square,north,40.78,-73.98
b,Birch Corner,north,40.77,-73.95
c,Cedar Gate,south,40.73,-73.99
d,Dock Street,south,40.72,-73.96
e,Elm Market,south,40.75,-73.98
"""


def clean_environment() -> dict[str, str]:
    """Without the developer's own daemon, token or proxy."""
    return {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("HUSHPICK_") and not name.lower().endswith("_proxy")
    }


@dataclass
class Outcome:
    out: str
    err: str

    @property
    def json(self) -> Any:
        return json.loads(self.out)


class Shell:
    """The client, in a folder, with an address and a token."""

    def __init__(self, folder: Path, url: str, token: str | None) -> None:
        self.folder = folder
        self.env = {
            **clean_environment(),
            "HUSHPICK_URL": url,
            "HUSHPICK_TOKEN": token or "",
            "TERM": "xterm",
        }

    def start(self, line: str, env: dict[str, str] | None = None, **streams: Any) -> subprocess.Popen[bytes]:
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        return subprocess.Popen(
            [HUSHPICK, *shlex.split(line)], cwd=self.folder, env={**self.env, **(env or {})}, **streams
        )

    def __call__(self, line: str, status: int = 0, says: str = "", stdin: bytes = b"", **env: str) -> Outcome:
        """Fails unless the command ends with `status`, and has `says` on standard error."""
        with self.start(line, env) as process:
            outcome = Outcome(*(stream.decode() for stream in process.communicate(stdin, PATIENCE)))
        assert not SANITIZER_REPORT.search(outcome.err), outcome.err
        assert process.returncode == status and says in outcome.err, (process.returncode, outcome)
        return outcome

    def on_terminal(self, line: str, status: int = 0, typed: bytes = b"") -> str:
        """All that reaches the screen."""
        screen, device = pty.openpty()
        shown = b""
        with self.start(line, stdin=device, stdout=device, stderr=device) as process:
            os.close(device)
            os.write(screen, typed)
            with suppress(OSError):  # which is how a terminal reports its end
                while piece := os.read(screen, 1 << 16):
                    shown += piece
        os.close(screen)
        assert process.returncode == status, shown
        return shown.decode()

    def write(self, name: str, content: Any) -> Path:
        path = self.folder / name
        text = content if isinstance(content, str | bytes) else json.dumps(content, indent=1)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return path


def stocked(daemon: Daemon, folder: Path, **declaration: Any) -> Shell:
    """The owner's shell, once the daemon has what MAIN_JOB needs and the public dataset `open`."""
    daemon.dataset(city(300), name="pickups", **declaration)
    daemon.dataset(city(300, seed=2), name="open", public=True)
    daemon.ground_set(SITES, name="sites")
    return Shell(folder, daemon.url, daemon.token)


def rows(text: str) -> list[list[str]]:
    """The cells of a table."""
    return [re.split(r" {2,}", line.strip()) for line in text.splitlines()]


def records(text: str) -> list[dict[str, str]]:
    """The rows of the table that starts the text, by its heading."""
    heading, *rest = rows(text.split("\n\n")[0])
    return [dict(zip(heading, row, strict=True)) for row in rest]


def spent(client: Client) -> float:
    return client.get("/v1/datasets/pickups").expect(200)["spent"]["epsilon"]
