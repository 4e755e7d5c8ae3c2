"""hushpickd as an operator meets it: flags, configuration, start, stop, log and metrics."""

import fcntl
import os
import re
import shlex
import socket
import stat
import subprocess
from pathlib import Path

import pytest
from contract import ROOT
from harness import HUSHPICKD, Client, Daemon, UnixConnection, city, job_body, run_hushpickd
from wire import Wire, metrics, wait_for_metric

SAMPLE = ROOT / "etc/hushpickd.conf"


def check_config(folder, text, *flags):
    (folder / "test.conf").write_bytes(text if isinstance(text, bytes) else text.encode())
    return run_hushpickd("--config", folder / "test.conf", "--check-config", *flags)


def test_help_and_version_go_to_standard_output():
    assert "--reset-owner-token" in run_hushpickd("--help").stdout
    assert re.fullmatch(r"hushpickd \d+\.\d+\.\d+\n", run_hushpickd("--version").stdout)


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        (["--wrokers", "2"], "--workers"),
        (["--workers"], "needs a value"),
        (["--workers", "0"], "from 1 to"),
        (["--listen", "8750"], "127.0.0.1:8750"),
        (["--listen", "127.0.0.1:65536"], "127.0.0.1:8750"),
        (["--state-dir", ""], "state_dir"),
        (["backup"], "--backup"),
        (["--check"], "one task"),
        (["--config", "absent.conf"], "Cannot read absent.conf"),
    ],
)
def test_a_mistake_in_the_flags_says_what_to_do(flags, says):
    done = run_hushpickd("--check-config", *flags)
    assert (done.returncode, done.stdout) == (2, "") and says in done.stderr


def test_the_sample_is_valid_and_has_every_key(tmp_path):
    assert run_hushpickd("--config", SAMPLE, "--check-config").returncode == 0
    uncommented = re.sub(r"^#(?=\w)", "", SAMPLE.read_text(), flags=re.M)
    assert check_config(tmp_path, uncommented).returncode == 0
    table = re.findall(r'^ +\{"\w+", "(\w+)", &', (ROOT / "daemon/config/config.c").read_text(), re.M)
    assert re.findall(r"^(\w+) =", uncommented, re.M) == table


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("[limits]\n\nconections = 9", ':3: There is no key "conections". The nearest is connections'),
        ("[server]\nworkers = 2", ":2: workers belongs under [jobs]"),
        ("[jobs]\nworkers = 2\nworkers = 3", ":3: workers is set twice"),
        ("[jobs]\nworkers 2", ":2: Expected"),
        ("[jobs]\nmax_seconds = nan", "must be a number"),
        ("[limits]\nupload_bytes = 2 GB", "such as 4096"),
        ("[limits]\nupload_bytes = 99999999999T", "such as 4096"),
        ("[limits]\nbody_bytes = 33M", "33554432"),
        ("[server]\nsocket_mode = 0999", "octal"),
        ("[server]\ntrusted_proxies = 10.0.0.0/33", "10.0.0.0/8"),
        ("[server]\ncors_origins = *", "https://"),
        ("[server]\ncors_origins = https://example.org/", "no path"),
        ("[server]\n" + "listen = 127.0.0.1:1\n" * 17, ":18: listen may list at most 16"),
        ("[server]\nstate_dir = /" + "a" * 300, ":2: A line must be"),
        ("[log]\nlevel = loud", "warning"),
        ("[dashboard]\ntile_url = https://a;script-src */{z}", "tile_url must be"),
        ("[jobs]\nworkers = 2".encode("utf-16"), ":1: A line must be UTF-8"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_a_mistake_in_the_configuration_names_its_place(tmp_path, text, says):
    done = check_config(tmp_path, text)
    assert done.returncode == 2 and says in done.stderr


def test_flags_override_a_file_as_editors_save_it(tmp_path):
    text = "\ufeff[server]\r\n  listen = localhost:1\r\n  listen = [::1]:2 ; both\r\n  state_dir = /a b"
    assert check_config(tmp_path, text).stdout.endswith(
        "state folder: /a b\naddress: http://127.0.0.1:1\naddress: http://[::1]:2\n"
    )
    overridden = check_config(tmp_path, text, "--listen", "unix:/s", "--state-dir", "/c")
    assert overridden.stdout.endswith("state folder: /c\naddress: unix:/s\n")


def test_it_needs_no_configuration(tmp_path):
    shown = subprocess.run([HUSHPICKD, "--check-config"], env={"HOME": "/h"}, capture_output=True, text=True)
    assert shown.stdout.endswith("/h/.local/state/hushpick\naddress: http://127.0.0.1:8750\n")

    daemon = Daemon(tmp_path, env={"HOME": str(tmp_path), "XDG_STATE_HOME": "", "STATE_DIRECTORY": ""})
    daemon.command = [HUSHPICKD, "--listen", "127.0.0.1:0"]
    daemon.state = tmp_path / ".local/state/hushpick"
    with daemon:
        assert daemon.get("/v1/whoami").expect(200)["role"] == "owner"
        assert stat.S_IMODE(daemon.state.stat().st_mode) == 0o700
        assert re.search(r"core file size +0 +0", Path(f"/proc/{daemon.process.pid}/limits").read_text())


def test_a_second_daemon_takes_neither_the_folder_nor_the_address(launch, tmp_path):
    first = launch("--listen", f"unix:{tmp_path}/s")
    (tmp_path / "file").write_text("kept")
    for state, address, says in [
        (first.state, "127.0.0.1:0", str(first.state)),
        (tmp_path / "other", f"127.0.0.1:{first.port}", "in use"),
        (tmp_path / "other", f"unix:{tmp_path}/s", "in use"),
        (tmp_path / "other", f"unix:{tmp_path}/file", "in use"),
    ]:
        done = run_hushpickd("--state-dir", state, "--listen", address)
        assert done.returncode == 1 and says in done.stderr
    assert (tmp_path / "file").read_text() == "kept"
    Client(lambda: UnixConnection(tmp_path / "s"), first.token).get("/v1/whoami").expect(200)


def test_a_unix_socket_has_its_mode_and_survives_a_kill(launch, tmp_path):
    daemon = launch("--listen", f"unix:{tmp_path}/s", config="[server]\nsocket_mode = 0640")
    daemon.kill()
    daemon.start()
    assert stat.S_IMODE((tmp_path / "s").stat().st_mode) == 0o640
    Client(lambda: UnixConnection(tmp_path / "s"), None).get("/healthz").expect(200)
    daemon.stop()
    assert not (tmp_path / "s").exists()


def test_the_service_manager_hears_when_it_is_ready(launch, tmp_path):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as manager:
        manager.bind(str(tmp_path / "notify"))
        manager.settimeout(10)
        daemon = launch(env={"NOTIFY_SOCKET": str(tmp_path / "notify")})
        assert manager.recv(100) == b"READY=1"
        daemon.stop()
        assert manager.recv(100) == b"STOPPING=1"


def test_a_stop_answers_those_who_wait_and_loses_nothing(daemon):
    job = job_body(daemon.dataset(release_seconds=5), daemon.ground_set(city(9, ids=True)), insist=True)
    with Wire(daemon) as idle, Wire(daemon) as waiter, Wire(daemon) as upload:
        upload.stream("POST", f"/v1/datasets/{job['dataset']}/agents").chunk(city(100))
        wait_for_metric(daemon, "http_uploads", 1)
        waiter.request("POST", "/v1/jobs?wait=300", job)
        wait_for_metric(daemon, "http_waiting", 1)
        daemon.stop()
        accepted = waiter.reply()
        upload.reply().problem(503, "busy", "stopping")
        assert accepted.status == 202 and idle.is_closed()

    daemon.start()
    assert daemon.get(f"{accepted.headers['Location']}?wait=60").expect(200)["state"] == "done"
    assert daemon.get(f"/v1/datasets/{job['dataset']}").json["spent"]["epsilon"] == 0.1


def log_lines(daemon):
    lines = (line for line in daemon.log.splitlines() if line.startswith("time="))
    return [dict(pair.split("=", 1) for pair in shlex.split(line)) for line in lines]


def test_each_request_and_each_job_has_one_line(daemon):
    job = job_body(daemon.dataset(name="rides"), daemon.ground_set(city(9, ids=True)), insist=True)
    reply = daemon.post("/v1/jobs?wait=60", job, {"X-Request-Id": "chosen", "X-Forwarded-For": "192.0.2.1"})
    daemon.get("/%1b%5b31m%0Atime=forged?secret=1").expect(404)
    daemon.stop()

    lines = log_lines(daemon)
    assert sorted(line["event"] for line in lines) == ["job", *["request"] * 4, "stopped"]
    (request,) = (line for line in lines if line.get("route") == "/v1/jobs")
    (ended,) = (line for line in lines if line["event"] == "job")
    assert request["request_id"] == ended["request_id"] == reply.headers["X-Request-Id"] != "chosen"
    assert request["job"] == ended["job"] == reply.json["id"]
    assert (request["client"], request["by"], request["status"]) == ("127.0.0.1", "owner", "200")
    assert (ended["dataset"], ended["epsilon"], ended["state"]) == ("rides", "0.1", "done")
    assert not re.search("forged|secret|\x1b", daemon.log)


def test_a_higher_level_leaves_out_what_went_well(launch):
    daemon = launch(config="[log]\nlevel = warning")
    daemon.get("/healthz").expect(200)
    daemon.stop()
    assert log_lines(daemon) == []


def test_a_log_that_nobody_reads_holds_nothing_up(tmp_path):
    daemon = Daemon(tmp_path)
    reader, writer = os.pipe()
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    with open(reader) as log, open(writer) as sink:
        daemon.process = subprocess.Popen(daemon.command, stderr=sink)
        try:
            daemon.port = next(int(line.rsplit(":", 1)[1]) for line in log if "listening on" in line)
            daemon.token = (daemon.state / "owner.token").read_text().strip()
            with Wire(daemon) as wire:
                for _ in range(4500):
                    assert wire.request("HEAD", "/healthz").reply().status == 200
            assert metrics(daemon)["log_dropped_lines_total"] > 0
        finally:
            daemon.stop()


def test_metrics_count_requests_jobs_and_budgets(daemon):
    daemon.run(
        job_body(
            daemon.dataset(name="rides", budget={"epsilon": 1}),
            daemon.ground_set(city(9, ids=True)),
            insist=True,
        )
    )
    daemon.wait_for_log("event=request .*route=/v1/jobs ")
    daemon.get("/v1/datasets/absent").expect(404)
    figures = metrics(daemon)
    assert figures['http_requests_total{method="GET",route="/v1/datasets/{name}",status="404"}'] == 1
    assert figures['jobs_ended_total{state="done"}'] == figures["jobs_accepted_total"] == 1
    assert figures['budget{dataset="rides",part="remaining",parameter="epsilon"}'] == 0.9
    assert figures['http_request_duration_seconds_bucket{le="+Inf"}'] == 3

    families = re.findall(r"^# TYPE hushpick_(\w+) ", daemon.get("/metrics").text, re.M)
    assert len(families) == len(set(families))
    assert all(name.startswith(tuple(families)) for name in figures)
    manual = (ROOT / "docs/operations.md").read_text()
    assert [name for name in families if f"`hushpick_{name}" not in manual] == []
