"""The commands of docs/feeds.md, run as they are written against a PostgreSQL on a private socket."""

import os
import subprocess
import tempfile
from pathlib import Path

import pytest
from harness import HUSHPICK, PATIENCE, wait_until
from riders import census, uploads
from terminal import clean_environment
from test_manual import blocks

DECLARE, MONTHLY, CELLS = blocks("docs/feeds.md")
TRIPS = """
CREATE TABLE trips (id serial, rider text, started_at timestamp, lat float8, lon float8);
INSERT INTO trips (rider, started_at, lat, lon)
SELECT 'R' || n % 500, timestamp '2026-03-22' + n * interval '10 minutes',
    40.7 + n % 97 / 2e4, -74 + n % 89 / 2e4
FROM generate_series(0, 9999) AS n;
"""
APRIL = 30 * 24 * 6


@pytest.fixture
def postgres():
    """The environment in which psql finds it. It refuses to run as root."""
    programs = max(Path("/usr/lib/postgresql").glob("*/bin"))
    user = "nobody" if os.getuid() == 0 else None
    with tempfile.TemporaryDirectory() as folder:
        if user:
            subprocess.run(["chown", user, folder], check=True)
        data = f"{folder}/data"
        start = [programs / "initdb", "--no-sync", "--auth=trust", "--username=feed", data]
        subprocess.run(start, user=user, cwd=folder, check=True, capture_output=True)
        env = {"PGHOST": folder, "PGPORT": "5432", "PGUSER": "feed", "PGDATABASE": "postgres"}
        serve = [programs / "postgres", "-D", data, "-k", folder, "-p", "5432", "-h", "", "-F"]
        with subprocess.Popen(serve, user=user, cwd=folder) as server:
            try:
                wait_until(lambda: subprocess.run([programs / "pg_isready", "-q"], env=env).returncode == 0)
                yield env
            finally:
                server.terminate()


def test_the_page_on_feeds(daemon, postgres, tmp_path):
    env = {name: value for name, value in clean_environment().items() if not name.startswith("PG")}
    env |= {"HUSHPICK_URL": daemon.url, "HUSHPICK_TOKEN": daemon.token, **postgres}
    env["PATH"] = f"{HUSHPICK.parent}:{env['PATH']}"

    def run(script):
        return subprocess.run(["bash", "-c", script], cwd=tmp_path, env=env, timeout=PATIENCE).returncode

    def sql(statement):
        subprocess.run(["psql", "-Xc", statement], env=env, check=True)

    def stored(name, key="rows"):
        return [each[key] for each in uploads(daemon, name)]

    sql(TRIPS)
    assert run(DECLARE + MONTHLY + MONTHLY) == 0 and stored("rides") == [APRIL]
    sql("INSERT INTO trips VALUES (DEFAULT, 'R500', '2026-04-30 23:59', 40.7, -74)")
    assert run(MONTHLY + MONTHLY.replace("2026-04", "2026-05")) == 0
    assert stored("rides") == [APRIL + 1, 10000 - APRIL - 10 * 24 * 6]

    assert run(CELLS) == 0 and stored("riders", "count") == [501] and stored("riders")[0] <= 36
    sql("DELETE FROM trips WHERE rider = 'R7'")
    assert run(CELLS) == 0
    daemon.patch("/v1/datasets/riders", {"figures": True, "budget": {"epsilon": 100}}).expect(200)
    assert census(daemon, "riders") == 500

    sql("DROP TABLE trips")
    assert run(MONTHLY) != 0 and stored("rides")[0] == APRIL + 1
