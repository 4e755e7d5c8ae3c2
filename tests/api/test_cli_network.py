"""The client behind a relay that loses answers: it gets through, and never pays twice."""

import json
import re
import signal
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from harness import city, job_body, wait_until
from terminal import MAIN_JOB, Shell, records, spent, stocked

RUN = f"run {MAIN_JOB} --epsilon 1"


class Relay(BaseHTTPRequestHandler):
    """Serves the daemon under /prefix. Each request meets the next of `faults`, and jobs gain `marks`."""

    protocol_version = "HTTP/1.1"

    def read_body(self):
        if self.headers["Transfer-Encoding"] != "chunked":
            return self.rfile.read(int(self.headers.get("Content-Length", 0))) or None
        body = b""
        while size := int(self.rfile.readline(), 16):
            body += self.rfile.read(size + 2)[:-2]
        self.rfile.readline()
        return body

    def answer(self, status, body, **headers):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **headers}.items():
            self.send_header(name.replace("_", "-"), value)
        self.end_headers()
        self.wfile.write(body)

    def relay(self):
        body = self.read_body()
        self.server.seen.append(f"{self.command} {self.path}")
        fault = self.server.faults.pop(0) if self.server.faults else None
        if fault == "busy":
            return self.answer(503, b'{"code": "busy", "detail": "The queue is full."}', Retry_After=1)
        if fault == "redirect":
            return self.answer(307, b"", Location="/prefix/elsewhere")
        if not self.path.startswith("/prefix/"):
            return self.answer(200, b"<html>Welcome</html>")

        path = self.path.removeprefix("/prefix").replace("limit=1000", "limit=2")
        headers = {
            name: self.headers[name] for name in ("Authorization", "Idempotency-Key") if name in self.headers
        }
        reply = self.server.behind.call(self.command, path, body, headers)
        if fault == "lose":
            self.close_connection = True
        elif fault == "gateway":
            self.answer(502, b"<html>Bad Gateway</html>")
        elif fault == "disk":
            self.answer(503, b'{"code": "storage", "detail": "The commit was not confirmed."}')
        elif self.server.marks and b'"selected"' in reply.raw:
            for job in reply.json.get("jobs", [reply.json]):
                job.update(self.server.marks)
            self.answer(reply.status, json.dumps(reply.json).encode())
        else:
            self.answer(reply.status, reply.raw)

    do_GET = do_PUT = do_POST = do_DELETE = relay

    def log_message(self, *_):
        pass


@pytest.fixture
def relay(daemon):
    with ThreadingHTTPServer(("127.0.0.1", 0), Relay) as server:
        server.behind, server.faults, server.seen = daemon.using(None), [], []
        server.marks = {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def hushpick(daemon, relay, tmp_path):
    stocked(daemon, tmp_path)
    return Shell(tmp_path, f"{relay.url}/prefix/", daemon.token)


@pytest.mark.parametrize("faults", [["lose", "gateway"], ["busy"], [None, "lose", "lose"]])
def test_a_job_is_paid_for_once(hushpick, relay, daemon, faults):
    relay.faults += faults
    assert "chose 3 items" in hushpick(RUN, says="Trying again").out
    assert spent(daemon) == 1


@pytest.mark.parametrize("mark, says", [("stand_in", "is not real"), ("overran", "took longer")])
def test_the_owner_is_warned_of_a_fault_in_every_form_of_output(hushpick, relay, mark, says):
    job = hushpick(f"{RUN} --print-id")
    assert "Warning" not in job.err
    relay.marks[mark] = True
    for form in ("", "--json", "--format ids --quiet"):
        hushpick(f"job show {job.out} {form}", says=says)
    hushpick(f"evaluate --job {job.out} --dataset open --scale 9", says=says)
    assert records(hushpick("job list").out)[0][mark.replace("_", " ").upper()] == "yes"


def test_each_command_is_a_new_job(hushpick, daemon):
    assert hushpick(f"{RUN} --json").json["id"] != hushpick(f"{RUN} --json").json["id"]
    assert spent(daemon) == 2


@pytest.mark.parametrize("faults", [["lose", "lose"], ["disk", "disk"], ["disk", "busy"]])
def test_giving_up_says_how_to_go_on_for_free(hushpick, relay, daemon, faults):
    relay.faults += faults
    key = re.search(r"--idempotency-key \w+", hushpick(f"{RUN} --retries 1", 3).err)[0]
    assert len(relay.seen) == 2 and spent(daemon) == 1
    assert "chose 3 items" in hushpick(f"run --epsilon 1 {key} {MAIN_JOB}").out
    hushpick(f"{RUN} {key} --exclude a", 7)
    assert spent(daemon) == 1


def test_a_busy_daemon_leaves_no_doubt(hushpick, relay):
    relay.faults += ["busy"]
    assert "--idempotency-key" not in hushpick(f"{RUN} --retries 0", 3, "queue is full").err


def test_an_interrupted_wait_names_the_job(hushpick, relay, daemon):
    daemon.patch("/v1/datasets/pickups", {"release_seconds": 600}).expect(200)
    relay.faults += [None, "busy"]
    with hushpick.start(RUN) as process:
        wait_until(lambda: len(relay.seen) == 2)
        process.send_signal(signal.SIGTERM)
        said = process.communicate()[1].decode()
    (job,) = daemon.listed("/v1/jobs", "jobs")
    assert f"hushpick job show {job['id']} --wait" in said and process.returncode == -signal.SIGTERM


@pytest.mark.parametrize("fault", ["lose", "disk"])
def test_a_file_is_sent_again_but_a_pipe_is_not(hushpick, relay, fault):
    hushpick.write("more.csv", city(50, seed=7))
    relay.faults += [fault]
    assert "has the 50 rows of more.csv, once" in hushpick("dataset upload pickups more.csv").out
    relay.faults += ["lose"]
    hushpick("dataset upload pickups -", 3, "broke", stdin=city(50, seed=8))
    assert len(relay.seen) == 3


def test_a_token_is_not_asked_for_twice(hushpick, relay):
    relay.faults += ["lose"]
    hushpick("token create ana", 3, "may have carried it out")
    assert relay.seen == ["POST /prefix/v1/tokens"]


def test_lists_follow_every_page(hushpick, relay, daemon):
    ids = [daemon.run(job_body("open", "sites"))["id"] for _ in range(5)]
    assert [job["id"] for job in hushpick("job list --json").json["jobs"]] == ids[::-1]
    assert len(relay.seen) == 3


def test_another_server_is_told_apart(hushpick, relay):
    hushpick(f"budget --url {relay.url}", 3, "path prefix")
    relay.faults += ["redirect"]
    hushpick("budget", 3, "redirects")
    assert len(relay.seen) == 2


def test_a_password_in_the_address_is_refused(hushpick, relay):
    assert "hunter2" not in hushpick(f"budget --url {relay.url.replace('//', '//me:hunter2@')}", 2).err
    assert relay.seen == []


def test_a_local_daemon_is_not_reached_through_a_proxy(hushpick, relay, daemon):
    hushpick(f"budget --url {daemon.url}", http_proxy=relay.url)
    assert relay.seen == []


def test_a_unix_socket(launch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("s")
    daemon = launch("--listen", f"unix:{folder}/socket")
    stocked(daemon, folder)
    hushpick = Shell(folder, f"unix:{folder}/socket", daemon.token)
    assert "chose 3 items" in hushpick(RUN).out
    hushpick("budget --url unix:socket:/prefix", 5, "path prefix")


def test_tls_needs_a_trusted_certificate(hushpick, relay):
    make = "req -x509 -newkey ed25519 -nodes -keyout key -out cert -subj /CN=test"
    make += " -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(["openssl", *make.split()], cwd=hushpick.folder, check=True, capture_output=True)
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(hushpick.folder / "cert", hushpick.folder / "key")
    accept = relay.get_request

    def accept_tls():
        link, address = accept()
        return context.wrap_socket(link, server_side=True), address

    relay.get_request = accept_tls
    url = f"{relay.url.replace('http', 'https')}/prefix"
    hushpick(f"budget --url {url}", 3, "--ca-file")
    assert relay.seen == []
    assert "pickups" in hushpick(f"budget --url {url} --ca-file cert").out


def test_waiting_outlasts_a_restart(launch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("s")
    daemon = launch("--listen", f"unix:{folder}/socket")
    stocked(daemon, folder, release_seconds=2)
    with Shell(folder, f"unix:{folder}/socket", daemon.token).start(f"{RUN} --retries 8") as process:
        wait_until(lambda: spent(daemon))
        daemon.kill()
        daemon.start()
        assert b"chose 3 items" in process.communicate()[0]
    assert spent(daemon) == 1
