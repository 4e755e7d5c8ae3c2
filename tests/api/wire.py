"""Requests written byte by byte, for tests in which their pace or their form is the point."""

import http.client
import json
import select
import socket
from typing import Any

from harness import Daemon, Reply, read_reply, wait_until


class Wire:
    """One connection to the daemon."""

    def __init__(self, daemon: Daemon, token: str | None = None) -> None:
        self.token = token or daemon.token
        self.socket = socket.create_connection(("127.0.0.1", daemon.port), timeout=30)
        self.method, self.target = "GET", "/"

    def __enter__(self) -> "Wire":
        return self

    def __exit__(self, *_: object) -> None:
        self.socket.close()

    def send(self, data: bytes) -> "Wire":
        self.socket.sendall(data)
        return self

    def head(self, method: str, target: str, *headers: str) -> "Wire":
        self.method, self.target = method, target
        lines = [f"{method} {target} HTTP/1.1", "Host: x", f"Authorization: Bearer {self.token}", *headers]
        return self.send("\r\n".join([*lines, "", ""]).encode("latin-1"))

    def request(self, method: str, target: str, body: Any = None) -> "Wire":
        data = b"" if body is None else json.dumps(body).encode()
        return self.head(method, target, f"Content-Length: {len(data)}").send(data)

    def stream(self, method: str, target: str) -> "Wire":
        return self.head(method, target, "Transfer-Encoding: chunked")

    def chunk(self, data: bytes) -> "Wire":
        """An empty one ends the body."""
        return self.send(b"%x\r\n%s\r\n" % (len(data), data))

    def has_news(self, seconds: float = 0) -> bool:
        poll = select.poll()
        poll.register(self.socket, select.POLLIN)
        return bool(poll.poll(seconds * 1000))

    def reply(self) -> Reply:
        response = http.client.HTTPResponse(self.socket, method=self.method)
        response.begin()
        return read_reply(response, self.method, self.target)

    def is_closed(self) -> bool:
        """Waits for it."""
        try:
            return self.socket.recv(1) == b""
        except ConnectionResetError:
            return True


def metrics(daemon: Daemon) -> dict[str, float]:
    lines = daemon.get("/metrics").expect(200).decode().splitlines()
    samples = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
    return {name.removeprefix("hushpick_"): float(value) for name, value in samples}


def wait_for_metric(daemon: Daemon, name: str, value: float) -> None:
    wait_until(lambda: metrics(daemon)[name] == value, f"{name} to be {value}", seconds=20)
