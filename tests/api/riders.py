"""Riders whose rows can be counted through the API and searched for in the state folder."""

import ctypes
import ctypes.util
import sqlite3
import struct
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from harness import Client, Daemon

SODIUM = ctypes.CDLL(ctypes.util.find_library("sodium"))
EVERYWHERE = {"type": "radius", "radius": 1e8}
SITE = [{"id": "a", "lat": 40, "lon": -74}]


def latitude(rider: int) -> float:
    return round(40.1234567 + rider / 1e7, 7)


def trips(riders: Iterable[int], month: int = 1) -> bytes:
    """A row for each, with a latitude that is that rider's alone."""
    rows = (f"R{rider},{latitude(rider)},{-74 - month / 100}\n" for rider in riders)
    return ("agent,lat,lon\n" + "".join(rows)).encode()


def upload(client: Client, name: str, file: Any, query: str = "") -> str:
    answer = client.post(f"/v1/datasets/{name}/agents?{query}", file).expect(200)
    assert not answer["duplicate"]
    return answer["upload"]


def uploads(client: Client, name: str) -> list[dict[str, Any]]:
    return client.listed(f"/v1/datasets/{name}/uploads", "uploads")


def rows_of(client: Client, name: str) -> list[int]:
    return [each["rows"] for each in uploads(client, name)]


def erase(client: Client, name: str, *ids: Any) -> dict[str, Any]:
    return client.post(f"/v1/datasets/{name}/erasures", {"agents": ids}).expect(200)


def census(client: Client, name: str, **more: Any) -> int:
    """How many agents a job on a private dataset with figures reads. At this epsilon the noise is nil."""
    body = {"dataset": name, "ground_set": SITE, "objective": EVERYWHERE, "selected": ["a"], **more}
    return round(client.run({**body, "privacy": {"epsilon": 100}}, "figures")["figure"]["agents"])


@contextmanager
def database_of(daemon: Daemon) -> Iterator[sqlite3.Connection]:
    with closing(sqlite3.connect(daemon.state / "hushpick.db", isolation_level=None, timeout=30)) as database:
        yield database


def stored_id(daemon: Daemon, name: str, text: str) -> bytes:
    """The hash under which the dataset keeps an agent's or an item's id."""
    with database_of(daemon) as database:
        query = "SELECT hash_key FROM datasets WHERE name = ? AND deleted_at IS NULL"
        (key,) = database.execute(query, [name]).fetchone()
    hashed, encoded = ctypes.create_string_buffer(16), text.encode()
    SODIUM.crypto_shorthash_siphashx24(hashed, encoded, ctypes.c_ulonglong(len(encoded)), key)
    return hashed.raw


def folder_bytes(daemon: Daemon) -> bytes:
    return b"".join(path.read_bytes() for path in daemon.state.iterdir())


def traces(daemon: Daemon, name: str, rider: int) -> list[bool]:
    """Whether any file holds the rider's latitude, and whether any holds the hash of their id."""
    hashed = stored_id(daemon, name, f"R{rider}")
    stored = folder_bytes(daemon)
    return [struct.pack("<d", latitude(rider)) in stored, hashed in stored]


def check(daemon: Daemon) -> None:
    done = daemon.maintain("--check")
    assert done.returncode == 0, done.stderr
