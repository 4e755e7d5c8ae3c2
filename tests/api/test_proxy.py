"""The files in deploy/, as they are shipped, with only their paths, name and port changed."""

import getpass
import http.client
import os
import shutil
import socket
import ssl
import subprocess
from contextlib import closing, contextmanager

import pytest
from contract import ROOT
from harness import HUSHPICKD, Client, Daemon, city, job_body, read_reply, wait_until
from wire import wait_for_metric

SHIPPED_SOCKET = "/run/hushpick/hushpickd.sock"
NGINX = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin") or "nginx"


def adapted(name, changes):
    text = (ROOT / name).read_text()
    for shipped, ours in changes.items():
        assert shipped in text
        text = text.replace(shipped, str(ours))
    return text


def caddy_environment(folder):
    return {**os.environ, "HOME": str(folder), "XDG_DATA_HOME": str(folder), "XDG_CONFIG_HOME": str(folder)}


def start_nginx(folder, port):
    site = adapted(
        "deploy/nginx.conf",
        {
            SHIPPED_SOCKET: folder / "s",
            "listen 443": f"listen 127.0.0.1:{port}",
            "/etc/ssl/certs/hushpick.pem": folder / "cert.pem",
            "/etc/ssl/private/hushpick.key": folder / "key.pem",
        },
    )
    scratch = "".join(
        f"{kind}_temp_path {folder}/{kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    user = f"user {getpass.getuser()};" if os.geteuid() == 0 else ""
    (folder / "nginx.conf").write_text(
        f"{user} daemon off; pid {folder}/nginx.pid; events {{}} http {{ access_log off; {scratch}\n{site} }}"
    )
    return subprocess.Popen([NGINX, "-p", folder, "-c", folder / "nginx.conf", "-e", "stderr"])


def start_caddy(folder, port):
    opening = f"localhost:{port} {{\nbind 127.0.0.1\ntls {folder}/cert.pem {folder}/key.pem"
    site = adapted("deploy/Caddyfile", {SHIPPED_SOCKET: folder / "s", "hushpick.example.org {": opening})
    (folder / "Caddyfile").write_text(f"{{\nadmin off\nauto_https off\n}}\n{site}")
    return subprocess.Popen(["caddy", "run", "--config", folder / "Caddyfile"], env=caddy_environment(folder))


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def deployed(start_proxy, folder):
    """The daemon with the sample configuration, and the port of its proxy, which shows cert.pem."""
    certify = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem"
    names = ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"]
    subprocess.run(["openssl", *certify.split(), *names], cwd=folder, check=True, capture_output=True)
    with socket.create_server(("127.0.0.1", 0)) as placeholder:
        port = placeholder.getsockname()[1]
    sample = (ROOT / "etc/hushpickd.conf").read_text()
    assert f"unix:{SHIPPED_SOCKET}" in sample
    with (
        Daemon(folder, "--listen", f"unix:{folder}/s", config=sample) as daemon,
        start_proxy(folder, port) as proxy,
    ):
        try:
            wait_until(lambda: proxy.poll() is not None or is_listening(port), "the proxy")
            assert proxy.poll() is None
            yield daemon, port
        finally:
            proxy.terminate()


@pytest.fixture(scope="module", params=[start_nginx, start_caddy], ids=["nginx", "caddy"])
def site(request, tmp_path_factory):
    """The daemon, and a way to connect to it through the proxy."""
    folder = tmp_path_factory.mktemp("site")

    class Connection(http.client.HTTPSConnection):
        def __init__(self, prefix):
            super().__init__("localhost", port, context=trust, timeout=60)
            self.prefix = prefix

        def connect(self):
            plain = socket.create_connection(("127.0.0.1", port), self.timeout)
            self.sock = trust.wrap_socket(plain, server_hostname=self.host)

        def putrequest(self, method, url, *flags, **options):
            super().putrequest(method, self.prefix + url, *flags, **options)

    with deployed(request.param, folder) as (daemon, port):
        trust = ssl.create_default_context(cafile=folder / "cert.pem")
        yield daemon, lambda prefix: Client(lambda: Connection(prefix), daemon.token)


@pytest.mark.parametrize("prefix", ["", "/hushpick"])
def test_the_main_job_runs_through_the_proxy(site, prefix):
    daemon, through = site
    client = through(prefix)
    # Larger than the megabyte that nginx takes by default.
    job = job_body(client.dataset(city(70000)), client.ground_set(city(100, ids=True)), 1, 20)
    assert len(client.run(job)["selected"]) == 20

    client.patch(f"/v1/datasets/{job['dataset']}", {"release_seconds": 0.3}).expect(200)
    forged = {"X-Forwarded-For": "192.0.2.1", "X-Forwarded-Prefix": "/forged", "X-Request-Id": "forged"}
    accepted = client.post("/v1/jobs", job, forged)
    location = accepted.headers["Location"]
    assert location == f"{prefix}/v1/jobs/{accepted.expect(202)['id']}"
    assert through("").get(f"{location}?wait=60").expect(200)["state"] == "done"
    daemon.wait_for_log(rf"request_id={accepted.headers['X-Request-Id']} client=127\.0\.0\.1 ")
    assert "forged" not in daemon.log

    page = client.using(None).get("/")
    assert page.status == 200 and "max-age" in page.headers["Strict-Transport-Security"]


@pytest.mark.parametrize("version", ["--http1.1", "--http2"])
def test_curl_gets_the_refusal_of_a_large_upload(site, version, tmp_path):
    daemon, through = site
    (tmp_path / "rows").write_bytes(b"lat,lon\n91,2\n" + b"1,2\n" * 5000000)
    url = f"https://localhost:{through('').connect().port}/v1/datasets/{daemon.dataset()}/agents"
    command = ["curl", "-sS4", version, "--noproxy", "*", "--cacert", daemon.folder / "cert.pem", url]
    command += ["--oauth2-bearer", daemon.token, "--data-binary", f"@{tmp_path}/rows"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert '"code":"bad_row"' in done.stdout, done.stderr
    done = subprocess.run([*command, "--oauth2-bearer", "wrong"], capture_output=True, text=True, timeout=60)
    assert '"code":"unauthorized"' in done.stdout, done.stderr


def test_the_prefix_without_its_slash_leads_to_the_dashboard(site):
    assert site[1]("").get("/hushpick").headers["Location"] == "/hushpick/"


def test_an_upload_streams_through_and_a_refusal_comes_back(site):
    daemon, through = site
    client = through("/hushpick")
    target = f"/v1/datasets/{client.dataset()}/agents"

    def pieces():
        yield city(5000)
        wait_for_metric(daemon, "http_uploads", 1)
        yield b"1,2\n"

    assert client.post(target, pieces()).expect(200)["rows"] == 5001
    assert (
        client.post(target, b"lat,lon\n1,2\n91,2\n" + b"1,2\n" * 10000).problem(422, "bad_row")["line"] == 3
    )
    with closing(client.connect()) as link:
        link.request("POST", target, city(100))
        read_reply(link.getresponse(), "POST", target).problem(401, "unauthorized")


@pytest.mark.parametrize(
    ("prefix", "start"),
    [
        ("/a/b/", "/a/b/v1"),
        ("/", "/v1"),
        ("//example.org", "/v1"),
        ("/\\example.org", "/v1"),
        ("https://a", "/v1"),
    ],
)
def test_a_prefix_is_believed_only_from_a_proxy_and_only_as_a_path(launch, shared, prefix, start):
    def location(daemon):
        job = job_body(daemon.dataset(), daemon.ground_set(city(3, ids=True)))
        return daemon.post("/v1/jobs", job, {"X-Forwarded-Prefix": prefix}).headers["Location"]

    assert location(launch(config="[server]\ntrusted_proxies = 127.0.0.1")).startswith(f"{start}/jobs/")
    assert location(shared).startswith("/v1/jobs/")


def test_caddy_accepts_its_site(tmp_path):
    command = ["caddy", "validate", "--config", ROOT / "deploy/Caddyfile"]
    done = subprocess.run(command, env=caddy_environment(tmp_path), capture_output=True, text=True)
    assert done.returncode == 0 and '"warn"' not in done.stderr, done.stderr


def test_systemd_accepts_the_unit_and_finds_it_hardened(tmp_path):
    unit = tmp_path / "hushpickd.service"
    unit.write_text(
        adapted("deploy/hushpickd.service.in", {"@bindir@": HUSHPICKD.parent, "@sysconfdir@": "/etc"})
    )
    done = subprocess.run(["systemd-analyze", "verify", "--man=no", unit], capture_output=True, text=True)
    assert done.returncode == 0 and unit.name not in done.stderr, done.stderr
    # An exposure of at most 1.5 out of 10.
    subprocess.run(["systemd-analyze", "security", "--offline=yes", "--threshold=15", unit], check=True)
