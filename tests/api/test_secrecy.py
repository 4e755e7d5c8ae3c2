"""Nothing but a mechanism's answer depends on private rows."""

import json
import re

import pytest
from harness import NAMED_ALGORITHMS, Daemon, job_body
from wire import metrics

MARK = "zq7marked"
MARKED_NUMBER = "40.7654321"
AGENTS = 7919
SITES = [{"id": f"s{at}", "lat": 40.7 + at / 100, "lon": -74, "zone": f"z{at % 2}"} for at in range(6)]

FILES = {
    "points": ("agent,lat,lon,note", lambda at: f"{MARK}{at},{MARKED_NUMBER},-74,{MARK}"),
    "baskets": ("agent,item", lambda at: f"{MARK}{at},{MARK if at % 2 else 's1'}"),
    "ratings": ("agent,item,value", lambda at: f"{MARK}{at},{MARK if at % 2 else 's1'},0.7654321"),
    "edges": ("agent,from,to", lambda at: f"{MARK}{at},{MARK},s{at % 6}"),
}
OBJECTIVES = {
    "points": [{"type": "facility", "scale": 1e-300}, {"type": "radius", "radius": 1e300}],
    "baskets": [{"type": "coverage"}, {"type": "proportional"}, {"type": "cut"}],
    "ratings": [{"type": "best-rating"}],
    "edges": [{"type": "cut"}, {"type": "coverage", "cap": 2}],
}
TWISTS = [
    {},
    {"seed": 1},
    {"privacy": None},
    {"privacy": {"epsilon": 1e-6}},
    {"privacy": {"epsilon": 100, "delta": 1e-3}},
    {"privacy": {"epsilon": 1, "delta": 0.95}},
    {"include": ["s1"], "exclude": ["s2"]},
    {"include": ["absent"]},
    {"matroid": {"type": "uniform", "rank": 1000}},
    {"matroid": {"type": "uniform", "rank": 0}},
    {"matroid": {"type": "partition", "by": "zone", "limit": 1}},
    {"matroid": {"type": "partition", "by": "note", "limit": 1}},
    {"matroid": {"type": "partition", "by": "agent", "limit": 1}},
    {"ground_set": ["s1"]},
    {"ground_set": [{"id": "far", "lat": -90, "lon": 180}]},
    {"objective": {"type": "table"}},
    {"objective": {"type": "facility", "scale": 1, "metric": "cosine"}},
    {"algorithm": "continuous-greedy", "eta": 1e-9},
    *({"algorithm": algorithm, "privacy": {"epsilon": 1, "delta": 1e-6}} for algorithm in NAMED_ALGORITHMS),
]


def interrogate(analyst):
    """Everything that an analyst can get out of the daemon."""
    replies = []
    for kind, objectives in OBJECTIVES.items():
        for turn, twist in enumerate(TWISTS):
            job = job_body(kind, SITES, 0.5, 2, objective=objectives[turn % len(objectives)]) | twist
            replies += [analyst.post("/v1/estimates", job), analyst.post("/v1/jobs?wait=100", job)]
        plain = job_body(kind, SITES, None, objective=objectives[0])
        replies.append(analyst.post("/v1/rehearsals?wait=100", plain))
        del plain["matroid"]
        replies.append(analyst.post("/v1/evaluations", {**plain, "selected": ["s1"]}))
        replies.append(analyst.post(f"/v1/datasets/{kind}/agents?dry_run=1&ground_set=sites", b"x"))
        replies += [analyst.get(f"/v1/datasets/{kind}{rest}") for rest in ("", "/ledger")]
    return replies + [analyst.get(path) for path in ("/v1/datasets", "/v1/jobs?limit=20", "/v1/whoami")]


def without_chance(text):
    """With ids and times blanked, which are random or the clock's."""
    return re.sub(r"\b[0-9a-z]{16}\b|\b[0-9a-z]{24}\b|\d{4}-\d\d-\d\dT[\d:.]+Z|(?<= ms=)\d+", "_", text)


def outline(reply):
    """All of an answer but the mechanism's choice. Its length is part of that, since a cut may stop early,
    and the token's stored bytes count those lengths. A hold follows from each daemon's own test of the
    processor."""
    headers = sorted(name for name in reply.headers)
    chosen = r'"selected":\[[^]]*\]|"changes":\{[^}]*\}|"stored_bytes":\d+|"hold_seconds":[\d.]+'
    text = re.sub(chosen, "selected", without_chance(reply.text))
    return reply.status, headers, text


@pytest.fixture(scope="module")
def worlds(tmp_path_factory):
    """What an analyst, a monitor and a reader of the log see, with full datasets and with empty ones."""
    seen = {}
    for world, agents in (("full", AGENTS), ("empty", 0)):
        with Daemon(tmp_path_factory.mktemp(world)) as daemon:
            for kind, (header, row) in FILES.items():
                daemon.dataset(kind=kind, name=kind)
                if agents:
                    file = "\n".join([header, *map(row, range(agents))])
                    assert daemon.post(f"/v1/datasets/{kind}/agents", file).expect(200)["rows"] == agents
            if agents:
                refusal = daemon.post("/v1/datasets/points/agents", f"agent,lat,lon\na,1,2\nb,{MARK},2\n")
                refusal.problem(422, "bad_row", MARK)
            replies = interrogate(daemon.grant(*FILES, name="hostile"))
            figures = metrics(daemon)
        seen[world] = (
            replies,
            figures,
            daemon.log.replace(str(daemon.port), "").replace(str(daemon.state), ""),
        )
    return seen


def test_no_answer_log_line_or_metric_holds_a_private_value_or_the_count(worlds):
    replies, figures, log = worlds["full"]
    counts = {name: value for name, value in figures.items() if name != "start_time_seconds"}
    for text in (log, json.dumps(counts), *(f"{reply.headers}{reply.text}" for reply in replies)):
        assert not re.search(rf"{MARK}|7654321|\b({AGENTS}|{AGENTS * len(FILES)}|7,919)\b", text)


def test_hostile_jobs_get_the_same_from_an_empty_dataset_as_from_a_full_one(worlds):
    full, empty = ([outline(reply) for reply in worlds[world][0]] for world in ("full", "empty"))
    assert full == empty
    assert sum("selected" in text for _, _, text in full) > 30
    assert {status for status, _, _ in full} >= {200, 403, 422}


def test_the_log_and_the_metrics_are_the_same_but_for_the_uploads_themselves(worlds):
    def lines(log):
        return sorted(line for line in without_chance(log).splitlines() if "/agents " not in line)

    def counts(figures):
        timed = ("start_time", "http_request_duration", "http_connections")
        return {
            name: value
            for name, value in figures.items()
            if not name.startswith(timed) and "/agents" not in name
        }

    (_, full_figures, full_log), (_, empty_figures, empty_log) = worlds["full"], worlds["empty"]
    assert lines(full_log) == lines(empty_log)
    assert counts(full_figures) == counts(empty_figures)
    for line in full_log.splitlines():
        if re.search(r"event=job|/agents |POST route=/v1/jobs", line):
            assert " ms=" not in line and " message=" not in line
