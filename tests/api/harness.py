"""The real daemon on a scratch folder, and a client that holds every answer against the contract."""

import http.client
import json
import os
import random
import re
import signal
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from email.message import Message
from functools import cached_property, partialmethod
from itertools import count
from pathlib import Path
from typing import Any, TypeVar

from contract import ROOT, check_answer

HUSHPICKD = Path(os.environ.get("HUSHPICKD", ROOT / "build/daemon/hushpickd")).resolve()
HUSHPICK = Path(os.environ.get("HUSHPICK", ROOT / "build/client/hushpick")).resolve()
PATIENCE = 120
NAMED_ALGORITHMS = (
    "greedy",
    "continuous-greedy",
    "measured-greedy",
    "composition-greedy",
    "subsample-greedy",
)
SANITIZER_REPORT = re.compile(r"(ERROR|WARNING|FATAL): \w+Sanitizer|: runtime error: ")

Found = TypeVar("Found")


def wait_until(condition: Callable[[], Found], what: str = "the condition", seconds: float = 30) -> Found:
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what}"
        time.sleep(0.005)
    return found


def city(rows: int, seed: int = 1, ids: bool = False) -> bytes:
    """A CSV file of places some 10 km across. With `ids` it is a ground set, of s0, s1 and so on."""
    draw = random.Random(seed)
    places = (f"{draw.gauss(40.75, 0.03):.5f},{draw.gauss(-73.98, 0.03):.5f}" for _ in range(rows))
    lines = (f"s{at},{place}" for at, place in enumerate(places)) if ids else places
    return "\n".join(["id,lat,lon" if ids else "lat,lon", *lines, ""]).encode()


def job_body(dataset: Any, ground_set: Any, epsilon: Any = 0.1, rank: int = 3, **more: Any) -> dict[str, Any]:
    """A facility job. An epsilon of None leaves `privacy` out."""
    return {
        "dataset": dataset,
        "ground_set": ground_set,
        "objective": {"type": "facility", "scale": 2000},
        "matroid": {"type": "uniform", "rank": rank},
        **({} if epsilon is None else {"privacy": {"epsilon": epsilon}}),
        **more,
    }


@dataclass
class Reply:
    status: int
    headers: Message
    raw: bytes

    @cached_property
    def json(self) -> Any:
        return json.loads(self.raw)

    @property
    def text(self) -> str:
        return self.raw.decode()

    def expect(self, *statuses: int) -> Any:
        """The body, parsed if it is JSON, provided that the status is one of these."""
        assert self.status in statuses, f"expected {statuses}, got {self.status} {self.raw[:600]!r}"
        return self.json if self.headers.get_content_type().endswith("json") else self.raw

    def problem(self, status: int, code: str, says: str = "") -> dict[str, Any]:
        """The error, provided that it has this status and code, and `says` in its detail."""
        problem = self.expect(status)
        assert problem["code"] == code and says in problem["detail"], problem
        return problem


def read_reply(response: http.client.HTTPResponse, method: str, target: str, validate: bool = True) -> Reply:
    reply = Reply(response.status, response.headers, response.read())
    if validate:
        check_answer(method, target, reply.status, reply.headers, reply.raw)
    return reply


class UnixConnection(http.client.HTTPConnection):
    def __init__(self, path: str | Path) -> None:
        super().__init__("localhost", timeout=PATIENCE)
        self.path = str(path)

    def connect(self) -> None:
        self.sock = socket.socket(socket.AF_UNIX)
        self.sock.settimeout(self.timeout)
        self.sock.connect(self.path)


class Client:
    """Each call has a connection of its own, so threads may share a client."""

    names = count(1)

    def __init__(self, connect: Callable[[], http.client.HTTPConnection], token: str | None) -> None:
        self.connect = connect
        self.token = token

    def using(self, token: str | None) -> "Client":
        """The same daemon with another token, or with none."""
        return Client(self.connect, token)

    def call(
        self,
        method: str,
        target: str,
        body: Any = None,
        headers: Mapping[str, str] | None = None,
        validate: bool = True,
    ) -> Reply:
        """Bytes and text are sent as they are, an iterator of bytes in chunks, and anything else as JSON."""
        if not (body is None or isinstance(body, bytes | str | Iterator)):
            body = json.dumps(body)
        sent = {"Authorization": f"Bearer {self.token}"} if self.token else {}
        link = self.connect()
        try:
            try:
                link.request(
                    method,
                    target,
                    body.encode() if isinstance(body, str) else body,
                    {**sent, **(headers or {})},
                )
            except (BrokenPipeError, ConnectionResetError):
                # The daemon hangs up on a long body that it has refused, but its answer is there to be read.
                if link.sock is None:
                    raise
            return read_reply(link.getresponse(), method, target, validate)
        finally:
            link.close()

    get = partialmethod(call, "GET")
    put = partialmethod(call, "PUT")
    post = partialmethod(call, "POST")
    patch = partialmethod(call, "PATCH")
    delete = partialmethod(call, "DELETE")

    def dataset(self, file: Any = None, kind: str = "points", name: str = "", **declaration: Any) -> str:
        """Declares a dataset, by default with an ample budget, uploads to it, and gives its name."""
        name = name or f"data{next(self.names)}"
        if not declaration.get("public"):
            declaration.setdefault("budget", {"epsilon": 100000, "delta": 0.9})
        self.put(f"/v1/datasets/{name}", {"kind": kind, **declaration}).expect(201)
        if file is not None:
            self.post(f"/v1/datasets/{name}/agents", file).expect(200)
        return name

    def ground_set(self, file: Any, name: str = "") -> str:
        name = name or f"items{next(self.names)}"
        self.put(f"/v1/groundsets/{name}", file).expect(201)
        return name

    def grant(self, *datasets: str, name: str = "", role: str = "analyst", **more: Any) -> "Client":
        """A client with a new token."""
        body = {"name": name or f"{role}{next(self.names)}", "role": role, **more}
        if datasets:
            body["datasets"] = datasets
        return self.using(self.post("/v1/tokens", body).expect(201)["token"])

    def run(self, job: Any, route: str = "jobs") -> dict[str, Any]:
        """The answer of a job, which must end well."""
        answer = self.post(f"/v1/{route}?wait=100", job).expect(200)
        assert answer["state"] == "done", answer
        return answer

    def sketch(self, dataset: str, ground_set: Any, epsilon: float = 1, **more: Any) -> str:
        body = {"dataset": dataset, "ground_set": ground_set, "privacy": {"epsilon": epsilon}, **more}
        return self.run(body, "sketches")["id"]

    def listed(self, path: str, key: str) -> list[dict[str, Any]]:
        """Every page of a list."""
        page = self.get(path).expect(200)
        found = list(page[key])
        while page["next"]:
            page = self.get(f"{path}{'&' if '?' in path else '?'}after={page['next']}").expect(200)
            found += page[key]
        return found


def agents_in(client: Client, name: str) -> float:
    """How many a public dataset of points has."""
    everywhere = {"type": "radius", "radius": 1e8}
    body = {"dataset": name, "ground_set": [{"id": "a", "lat": 0, "lon": 0}], "objective": everywhere}
    return client.post("/v1/evaluations", {**body, "selected": ["a"]}).expect(200)["value"]


class Daemon(Client):
    """hushpickd on a free loopback port, and its owner's client. As a context manager it starts and stops."""

    def __init__(
        self,
        folder: Path,
        *flags: str,
        config: str | None = None,
        env: Mapping[str, str] | None = None,
        workers: int = 2,
        program: Sequence[str | Path] = (HUSHPICKD,),
    ) -> None:
        super().__init__(lambda: http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE), None)
        folder.mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self.state = folder / "state"
        self.log_file = folder / "hushpickd.log"
        self.log_file.touch()
        self.env = dict(env or {})
        self.command = [*program, "--state-dir", self.state, "--listen", "127.0.0.1:0"]
        self.command += ["--workers", str(workers), *flags]
        if config is not None:
            (folder / "hushpickd.conf").write_text(config)
            self.command += ["--config", folder / "hushpickd.conf"]
        self.port = 0
        self.process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> "Daemon":
        return self.start()

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    @property
    def log(self) -> str:
        """Of every run so far. A line arrives a moment after its answer: see wait_for_log()."""
        return self.log_file.read_text(errors="replace")

    def wait_for_log(self, pattern: str) -> re.Match[str]:
        return wait_until(lambda: re.search(pattern, self.log), f"{pattern} in the log")

    def start(self) -> "Daemon":
        """Also after stop() or kill(), on the same folder and a new port."""
        earlier = len(self.log)
        with self.log_file.open("ab") as log:
            process = subprocess.Popen(self.command, stdout=log, stderr=log, env={**os.environ, **self.env})
        self.process = process

        def ready() -> re.Match[str] | None:
            assert process.poll() is None, f"the daemon did not start: {self.log[earlier:]}"
            return re.search(r"listening on http://127\.0\.0\.1:(\d+)\n", self.log[earlier:])

        try:
            self.port = int(wait_until(ready, "the daemon to start")[1])
        except AssertionError:
            self.kill()
            raise
        self.token = (self.state / "owner.token").read_text().strip()
        return self

    def end(self, how: signal.Signals, status: int) -> None:
        process, self.process = self.process, None
        if process is None:
            return
        was_running = process.poll() is None
        process.send_signal(how)
        try:
            process.wait(30)
        finally:
            process.kill()
            process.wait()
        report = SANITIZER_REPORT.search(self.log)
        assert not report, self.log[report.start() :][:8000]
        if was_running or how != signal.SIGKILL:
            assert process.returncode == status, f"exit status {process.returncode}: {self.log[-3000:]}"

    def stop(self) -> None:
        """Fails unless SIGTERM ends it with status 0 and no sanitizer has spoken."""
        self.end(signal.SIGTERM, 0)

    def kill(self) -> None:
        self.end(signal.SIGKILL, -signal.SIGKILL)

    def restart(self) -> None:
        self.stop()
        self.start()

    def megabytes(self, field: str = "VmRSS") -> float:
        """VmHWM gives the peak."""
        assert self.process
        return (
            int(Path(f"/proc/{self.process.pid}/status").read_text().split(f"{field}:")[1].split()[0]) / 1024
        )

    def maintain(self, *flags: str | Path) -> subprocess.CompletedProcess[str]:
        """Runs hushpickd with --check or the like on this daemon's folder."""
        return run_hushpickd("--state-dir", self.state, *flags)


def run_hushpickd(*flags: str | Path) -> subprocess.CompletedProcess[str]:
    done = subprocess.run([HUSHPICKD, *flags], capture_output=True, text=True, timeout=PATIENCE)
    assert not SANITIZER_REPORT.search(done.stderr), done.stderr
    return done
