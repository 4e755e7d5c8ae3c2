"""kill -9 at random moments, under uploads and jobs, held or not. HUSHPICK_KILLS sets how many times."""

import http.client
import os
import random
import sqlite3
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from decimal import Decimal
from functools import partial
from itertools import count
from typing import Any

from harness import Daemon, agents_in, city, job_body, wait_until

KILLS = int(os.environ.get("HUSHPICK_KILLS", "12"))
# The largest spans several blocks, so that a kill can fall between them.
FILES = {rows: b"lat,lon\n" + b"40.7,-74\n" * rows for rows in (1, 500, 150000)}
EPSILON = Decimal("0.1")
BUDGET = Decimal(3)


class Round:
    """What clients were told, and what they asked without being told, between a start and a kill."""

    def __init__(self, daemon: Daemon, sites: str, number: int) -> None:
        self.daemon, self.sites, self.number = daemon, sites, number
        self.public = daemon.dataset(public=True)
        self.private = daemon.dataset(city(2000), budget={"epsilon": int(BUDGET)})
        self.analyst = daemon.grant(self.private).token
        self.rows = 0
        self.rows_in_doubt = 0
        self.answers: dict[str, dict[str, Any]] = {}
        self.sent: dict[str, str | None] = {}  # idempotency key -> job id

    def upload(self, draw: random.Random, step: int) -> None:
        self.rows_in_doubt = rows = draw.choice(list(FILES)) if step else 1
        self.daemon.post(f"/v1/datasets/{self.public}/agents?batch={step}", FILES[rows]).expect(200)
        self.rows, self.rows_in_doubt = self.rows + rows, 0

    def submit(self, key: str, wait: int) -> dict[str, Any] | None:
        self.sent.setdefault(key, None)
        body = job_body(self.private, self.sites, float(EPSILON), rank=10)
        client = self.daemon.using(self.analyst) if key.startswith("held") else self.daemon
        reply = client.post(f"/v1/jobs?wait={wait}", body, {"Idempotency-Key": key})
        if reply.status == 409:
            reply.problem(409, "budget_exhausted")
            assert self.sent[key] is None
            del self.sent[key]
            return None
        job = reply.expect(200, 202)
        assert self.sent[key] in (None, job["id"])
        self.sent[key] = job["id"]
        return job

    def run(self, draw: random.Random, step: int) -> None:
        if job := self.submit(f"run-{self.number}-{step}", 60):
            self.answers[job["id"]] = job
        time.sleep(draw.random() / 50)

    def hold(self, draw: random.Random, step: int) -> None:
        """One job at a time, since a slot outlasts most rounds."""
        time.sleep(draw.random() / 50)
        self.submit(f"held-{self.number}-{step}", 60)

    def cancel(self, draw: random.Random, step: int) -> None:
        if job := self.submit(f"cancel-{self.number}-{step}", 0):
            reply = self.daemon.delete(f"/v1/jobs/{job['id']}")
            if reply.expect(200, 409) and reply.status == 200:
                self.answers[job["id"]] = reply.json
        time.sleep(draw.random() / 50)

    def verify(self) -> list[dict[str, Any]]:
        """Gives the jobs, all ended."""
        assert agents_in(self.daemon, self.public) in (self.rows, self.rows + self.rows_in_doubt)
        retried = [job for key in list(self.sent) if (job := self.submit(key, 60))]
        jobs = {job["id"]: job for job in retried}
        listed = self.daemon.listed(f"/v1/jobs?dataset={self.private}", "jobs")
        assert sorted(job["id"] for job in listed) == sorted(jobs)
        assert not any(job.get("stand_in") for job in listed)
        assert {job["state"] for job in retried} <= {"done", "cancelled"}
        assert all(jobs[name] == answer for name, answer in self.answers.items())
        self.answers = jobs

        entries = self.daemon.listed(f"/v1/datasets/{self.private}/ledger", "entries")
        assert Counter(entry["job"] for entry in entries if entry["type"] == "charge") == Counter(list(jobs))
        refunded = [entry["job"] for entry in entries if entry["type"] == "refund"]
        assert all(jobs[name]["state"] == "cancelled" for name in refunded)
        spent = Decimal(str(self.daemon.get(f"/v1/datasets/{self.private}").expect(200)["spent"]["epsilon"]))
        assert spent == EPSILON * (len(jobs) - len(refunded)) <= BUDGET
        return retried


def until_the_kill(act: Callable[[random.Random, int], None], seed: float) -> None:
    draw = random.Random(seed)
    try:
        for step in count():
            act(draw, step)
    except (ConnectionError, http.client.HTTPException):
        pass


def test_nothing_is_lost_or_charged_twice(daemon: Daemon):
    draw, sites, rounds = random.Random(1), daemon.ground_set(city(300, ids=True)), []
    for number in range(KILLS):
        rounds.append(now := Round(daemon, sites, number))
        with ThreadPoolExecutor() as pool:
            clients = [
                pool.submit(until_the_kill, act, draw.random())
                for act in (now.upload, now.run, now.hold, now.cancel)
            ]
            time.sleep(draw.uniform(0, 0.3))
            daemon.kill()
        for client in clients:
            client.result()
        daemon.start()
        check = daemon.maintain("--check")
        assert check.returncode == 0, check.stderr
        now.verify()
        # Keeps the database small, and puts an erasure before the next kill.
        if number >= 3:
            rounds[-4].verify()
            daemon.delete(f"/v1/datasets/{rounds[-4].public}").expect(204)

    answers = [answer for each in rounds for answer in each.answers.values()]
    for answer in answers:
        stored = daemon.get(f"/v1/jobs/{answer['id']}").expect(200)
        stored.pop("overran", None)  # which the analyst was not shown
        assert stored == answer
    assert any(answer["by"] != "owner" for answer in answers)
    rows, interrupted = sum(each.rows for each in rounds), daemon.log.count("taken up again")
    assert answers and rows
    print(f"{KILLS} kills, {interrupted} of them during a job; {len(answers)} jobs, {rows} rows")


def has_been_tried(daemon: Daemon, tries: int) -> bool:
    with closing(sqlite3.connect(daemon.state / "hushpick.db")) as database:
        return database.execute("SELECT tries FROM jobs WHERE ended_at IS NULL").fetchall() == [(tries,)]


def test_a_held_job_outlives_two_kills_and_ends_done_after_a_third(daemon: Daemon):
    sites, names = daemon.ground_set(city(9, ids=True)), [daemon.dataset(city(50)) for _ in range(2)]
    for kills, name in zip((2, 3), names, strict=True):
        # So large a size makes a slot that outlasts the kills. Without it, the last start books a short one.
        daemon.patch(f"/v1/datasets/{name}", {"expected_agents": 5 * 10**6}).expect(200)
        analyst = daemon.grant(name)
        path = f"/v1/jobs/{analyst.post('/v1/jobs', job_body(name, sites)).expect(202)['id']}"
        for tries in range(1, kills + 1):
            wait_until(partial(has_been_tried, daemon, tries), "the job to start")
            if tries == kills:
                daemon.patch(f"/v1/datasets/{name}", {"expected_agents": 50}).expect(200)
            daemon.kill()
            if tries == kills:
                with closing(sqlite3.connect(daemon.state / "hushpick.db")) as database, database:
                    database.execute("UPDATE jobs SET release_at = created_at WHERE ended_at IS NULL")
            daemon.start()
        job = analyst.get(f"{path}?wait=60").expect(200)
        assert job["state"] == "done" and len(job["selected"]) == 3 and "stand_in" not in job
        assert daemon.get(path).json.get("stand_in", False) == (kills == 3)
        assert len(daemon.listed(f"/v1/datasets/{name}/ledger", "entries")) == 1
