"""A reverse proxy that serves a daemon under a path prefix, and can lose or change its answers."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

from harness import Client

PREFIX = "/tools/hushpick"
TILE = b'<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'


class Proxy(ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.origin = f"http://127.0.0.1:{self.server_port}"
        self.url = self.origin + PREFIX
        self.upstream: Client | None = None
        self.strays: list[str] = []  # the paths that were asked for outside the prefix
        self.losing = ""  # the path whose POSTs reach the daemon, but are answered with 504
        self.storing = Event()  # while it is clear, a file that is to be stored waits
        self.storing.set()
        self.removed = ""  # a member that previews lose
        self.added: dict[str, dict[str, object]] = {}  # by path, members that its answer gains


class Handler(BaseHTTPRequestHandler):
    server: Proxy

    def forward(self) -> None:
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if not self.path.startswith(f"{PREFIX}/"):
            self.server.strays.append(self.path)
            return self.answer(200, {"Content-Type": "image/svg+xml"}, TILE)
        assert self.server.upstream
        target = self.path.removeprefix(PREFIX)
        if "/agents" in target and "dry_run" not in target:
            self.server.storing.wait(60)
        # The harness holds each answer to the dashboard against the contract.
        reply = self.server.upstream.using(None).call(
            self.command, target, body or None, dict(self.headers), validate=target.startswith("/v1/")
        )
        if self.command == "POST" and target.partition("?")[0] == self.server.losing:
            return self.answer(504, {}, b"")
        if target in self.server.added or (self.server.removed and target == "/v1/previews"):
            members = {**reply.json, **self.server.added.get(target, {})}
            members.pop(self.server.removed, None)
            changed = json.dumps(members).encode()
            return self.answer(reply.status, {"Content-Type": "application/json"}, changed)
        return self.answer(reply.status, dict(reply.headers), reply.raw)

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = forward

    def answer(self, status: int, headers: dict[str, str], body: bytes) -> None:
        # The browser hangs up on the requests of a page that it has left.
        with suppress(ConnectionError):
            self.send_response_only(status)
            for name, value in {**headers, "Connection": "close"}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)


@contextmanager
def proxying(upstream: Client | None = None) -> Iterator[Proxy]:
    """Any path outside the prefix gives a blank map tile."""
    with Proxy() as proxy:
        proxy.upstream = upstream
        Thread(target=proxy.serve_forever, args=[0.01]).start()
        try:
            yield proxy
        finally:
            proxy.shutdown()
