"""What the daemon holds after the dashboard has been used."""

from typing import Any

from harness import Daemon


def charges(daemon: Daemon, dataset: str = "pickups") -> list[float]:
    return [entry["epsilon"] for entry in daemon.listed(f"/v1/datasets/{dataset}/ledger", "entries")]


def purposes(daemon: Daemon) -> list[str]:
    """Of all jobs, oldest first."""
    return [job["purpose"] for job in reversed(daemon.listed("/v1/jobs", "jobs"))]


def last_job(daemon: Daemon) -> dict[str, Any]:
    return daemon.get(f"/v1/jobs/{daemon.listed('/v1/jobs', 'jobs')[0]['id']}").expect(200)


def last_request(daemon: Daemon) -> dict[str, Any]:
    return daemon.get(f"/v1/jobs/{last_job(daemon)['id']}/request").expect(200)
