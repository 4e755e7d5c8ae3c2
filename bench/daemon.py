"""A hushpickd of the benchmark's own, on a scratch folder and a free loopback port."""

import http.client
import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import Any

PROGRAM = os.environ.get("HUSHPICKD", str(Path(__file__).resolve().parent.parent / "build/daemon/hushpickd"))
Json = dict[str, Any]


class Daemon:
    def __init__(self, pid: int, address: str, token: str) -> None:
        self.pid = pid
        self.address = address
        self.headers = {"Authorization": f"Bearer {token}"}
        self.numbers = count()

    def fetch(self, method: str, target: str, body: Json | bytes | None = None) -> bytes:
        link = http.client.HTTPConnection(self.address)
        link.request(method, target, json.dumps(body) if isinstance(body, dict) else body, self.headers)
        response = link.getresponse()
        text = response.read()
        link.close()
        if response.status >= 300:
            raise RuntimeError(f"{method} {target} answered {response.status}: {text!r}")
        return text

    def send(self, method: str, target: str, body: Json | bytes | None = None) -> Json:
        answer: Json = json.loads(self.fetch(method, target, body) or b"{}")
        return answer

    def declare(self, kind: str, **declaration: Any) -> str:
        """Private, with a budget that no benchmark exhausts, unless declared public."""
        name = f"agents{next(self.numbers)}"
        budget = {} if declaration.get("public") else {"budget": {"epsilon": 1000000, "delta": 0.5}}
        self.send("PUT", f"/v1/datasets/{name}", {"kind": kind, **budget, **declaration})
        return name

    def dataset(self, kind: str, file: bytes, **declaration: Any) -> str:
        name = self.declare(kind, **({"unit": "row"} if kind == "edges" else {}), **declaration)
        self.send("POST", f"/v1/datasets/{name}/agents", file)
        return name

    def ground_set(self, items: list[Json]) -> str:
        name = f"items{next(self.numbers)}"
        self.send("PUT", f"/v1/groundsets/{name}", json.dumps(items).encode())
        return name

    def finish(self, route: str, body: Json) -> Json:
        job = self.send("POST", f"{route}?wait=300", body)
        while job["state"] in ("queued", "running"):
            job = self.send("GET", f"/v1/jobs/{job['id']}?wait=300")
        if job["state"] != "done":
            raise RuntimeError(f"the job did not finish: {job}")
        return job

    def choose(self, job: Json) -> list[int]:
        """For a ground set whose ids are numbers."""
        return [int(item) for item in self.finish("/v1/jobs", job)["selected"]]

    def peak_megabytes(self) -> float:
        lines = Path(f"/proc/{self.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024


@contextmanager
def running_daemon(config: str = "") -> Iterator[Daemon]:
    with tempfile.TemporaryDirectory(prefix="hushpick-bench-") as folder:
        Path(folder, "conf").write_text(config)
        command = [PROGRAM, "--state-dir", folder, "--listen", "127.0.0.1:0", "--config", f"{folder}/conf"]
        with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
            assert process.stderr
            ready = next((line for line in process.stderr if "listening on http://" in line), "")
            # The log goes on, and must not fill the pipe.
            with subprocess.Popen(["cat"], stdin=process.stderr, stdout=subprocess.DEVNULL):
                try:
                    if not ready:
                        raise RuntimeError(f"{PROGRAM} did not start")
                    address = ready.split("http://")[1].split()[0]
                    yield Daemon(process.pid, address, Path(folder, "owner.token").read_text().strip())
                finally:
                    process.terminate()
