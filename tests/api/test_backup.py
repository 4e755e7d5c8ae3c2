"""A backup is whole or absent, and restoring one never sells spent budget again."""

import ctypes
import os
import select
import signal
import subprocess
from contextlib import contextmanager

from harness import HUSHPICKD, Daemon, city, job_body, run_hushpickd
from riders import check, trips, upload
from terminal import Shell

SITES = city(9, ids=True)


def back_up(daemon, folder):
    """A daemon that will start on a backup of this one."""
    restored = Daemon(folder)
    restored.state.mkdir(mode=0o700)
    assert daemon.maintain("--backup", restored.state / "hushpick.db").returncode == 0
    assert restored.maintain("--reset-owner-token").returncode == 0
    return restored


def test_backup_and_check_work_beside_a_running_daemon(daemon, tmp_path):
    answer = daemon.run(job_body(daemon.dataset(city(100)), daemon.ground_set(SITES)))
    checked = daemon.maintain("--check")
    assert checked.returncode == 0 and "jobs: 1\n" in checked.stdout
    with back_up(daemon, tmp_path / "restored") as restored:
        assert daemon.maintain("--backup", restored.state / "hushpick.db").returncode == 1
        assert restored.get(f"/v1/jobs/{answer['id']}").expect(200)["selected"] == answer["selected"]
    assert run_hushpickd("--state-dir", tmp_path / "absent", "--check").returncode == 1


def test_a_restored_dataset_pays_for_nothing_until_the_owner_says_what_was_spent(daemon, tmp_path):
    name, sites = daemon.dataset(city(3000), budget={"epsilon": 5}), daemon.ground_set(SITES)
    public, deleted = daemon.dataset(city(100), public=True), daemon.dataset()
    path, job, sketch = f"/v1/datasets/{name}", job_body(name, sites, 1.5), daemon.sketch(name, sites)
    daemon.delete(f"/v1/datasets/{deleted}").expect(204)
    restored = back_up(daemon, tmp_path / "restored")
    daemon.run(job)
    assert "restored_from" not in daemon.get(path).expect(200)

    with restored:
        restored.restart()
        assert restored.get(path).expect(200)["restored_from"]
        assert restored.get(f"/v1/datasets/{restored.dataset(name=deleted)}").expect(200)["restored_from"]
        for client in (restored, restored.grant(name)):
            client.post("/v1/jobs", job).problem(409, "conflict", "restored from a backup")
            assert not client.post("/v1/estimates", job).expect(200)["fits"]
            client.run(job_body(name, sites, None, sketch=sketch))
        restored.run(job_body(public, sites, None))

        restored.post(f"{path}/ledger", {}).problem(422, "invalid", "epsilon")
        restored.post(f"{path}/ledger", {"epsilon": 1, "period": "may"}).problem(422, "invalid", "period")
        dataset = restored.post(f"{path}/ledger", {"epsilon": 1.5}).expect(200)
        assert dataset == daemon.get(path).expect(200) and dataset["spent"]["epsilon"] == 2.5
        restored.post(f"{path}/ledger", {"epsilon": 1.5}).problem(409, "conflict", "already")
        restored.run(job)
        restored.post("/v1/jobs", job).problem(409, "budget_exhausted")
        entries = [(each["type"], each["epsilon"]) for each in restored.listed(f"{path}/ledger", "entries")]
        assert entries == [("charge", 1), ("restore", 1.5), ("charge", 1.5)]
        check(restored)


def test_each_period_is_told_what_it_spent_and_none_passes_its_budget(daemon, tmp_path):
    name, sites = daemon.dataset(budget={"epsilon": 1}, budget_per="period"), daemon.ground_set(SITES)
    for month in (1, 2):
        upload(daemon, name, trips(range(9), month), f"period=m{month}")
    with back_up(daemon, tmp_path / "restored") as restored:
        path, job = f"/v1/datasets/{name}/ledger", job_body(name, sites, periods=["m1"])
        restored.post(path, {"epsilon": 0.5, "period": "m2"}).expect(200)
        restored.post(path, {"epsilon": 7, "period": "m3"}).expect(200)
        restored.post("/v1/jobs", job).problem(409, "conflict", "restored")
        periods = restored.post(path, {"epsilon": 0.25}).expect(200)["periods"]
        assert [periods[period]["spent"]["epsilon"] for period in ("m1", "m2", "m3")] == [0.25, 0.75, 1]
        restored.run(job)
        check(restored)


def test_the_client_says_so_and_reconciles(daemon, tmp_path):
    daemon.dataset(city(100), name="pickups", budget={"epsilon": 5})
    with back_up(daemon, tmp_path / "restored") as restored:
        hushpick = Shell(tmp_path, restored.url, restored.token)
        hushpick("budget", says="dataset reconcile")
        assert "Restored from" in hushpick("dataset show pickups").out
        hushpick("dataset reconcile pickups", 2, "--epsilon")
        shown = hushpick("dataset reconcile pickups --epsilon 1.5").out
        assert "3.5" in shown and "Restored from" not in shown and not hushpick("budget").err
        assert "jobs after a backup" in hushpick("ledger pickups").out


def test_a_paid_job_that_was_unfinished_gives_no_second_answer_and_no_refund(daemon, tmp_path):
    name = daemon.dataset(city(100), release_seconds=600)
    body = job_body(name, daemon.ground_set(SITES), 1)
    jobs = [daemon.grant(name).post("/v1/jobs", body).expect(202)["id"] for _ in range(8)]
    with back_up(daemon, tmp_path / "restored") as restored:
        for job in (restored.get(f"/v1/jobs/{job}").expect(200) for job in jobs):
            assert job["state"] == "failed" and "backup" in job["error"]["detail"]
        assert restored.get(f"/v1/datasets/{name}").expect(200)["spent"]["epsilon"] == 8
        check(restored)
    assert {job["state"] for job in daemon.listed("/v1/jobs", "jobs")} <= {"queued", "running"}


@contextmanager
def watching_writes(folder):
    """Readable once a file in the folder has been written to, even one without a name."""
    libc, in_modify = ctypes.CDLL(None), 2
    with os.fdopen(libc.inotify_init(), "rb") as events:
        assert libc.inotify_add_watch(events.fileno(), bytes(folder), in_modify) >= 0
        yield events


def test_a_backup_that_is_killed_while_it_writes_leaves_nothing(daemon, tmp_path):
    daemon.dataset(b"lat,lon\n" + b"1.5,2.5\n" * 1000000)
    for attempt in range(20):
        copy = tmp_path / f"backup{attempt}/hushpick.db"
        copy.parent.mkdir()
        command = [HUSHPICKD, "--state-dir", daemon.state, "--backup", copy]
        with watching_writes(copy.parent) as events, subprocess.Popen(command) as backup:
            assert select.select([events], [], [], 60)[0]
            backup.kill()
        if not any(copy.parent.iterdir()):
            assert backup.returncode == -signal.SIGKILL
            return
        # The kill came too late.
        assert list(copy.parent.iterdir()) == [copy]
        assert run_hushpickd("--state-dir", copy.parent, "--check").returncode == 0
    raise AssertionError("every kill left a file")
