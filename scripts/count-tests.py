#!/usr/bin/python3
"""Prints "N passed, N failed" for a run of `meson test`, given its testlog.json.

meson counts programs. This counts the cases inside them, where Check or pytest has reported those.
"""

import json
import re
import sys
from collections import Counter

CHECK_SUMMARY = re.compile(r"^\d+%: Checks: (\d+), Failures: (\d+), Errors: (\d+)$", re.MULTILINE)
PYTEST_SUMMARY = re.compile(r"^[= ]*(\d+ \w+(?:, \d+ \w+)*) in [\d.]+s", re.MULTILINE)
OUTCOME_OF_RESULT = {"OK": "passed", "EXPECTEDFAIL": "passed", "SKIP": "skipped"}


def reported_cases(output: str) -> Counter[str]:
    cases: Counter[str] = Counter()
    for checks, failures, errors in CHECK_SUMMARY.findall(output):
        failed = int(failures) + int(errors)
        cases.update(passed=int(checks) - failed, failed=failed)
    for summary in PYTEST_SUMMARY.findall(output):
        for count, word in re.findall(r"(\d+) (passed|failed|skipped|error)", summary):
            cases["failed" if word == "error" else word] += int(count)
    return cases


def main() -> None:
    total: Counter[str] = Counter()
    with open(sys.argv[1], encoding="utf-8") as log:
        for program in map(json.loads, log):
            cases = reported_cases(program.get("stdout", ""))
            # A program that crashed after its last case, or that reports no cases, still counts once.
            outcome = OUTCOME_OF_RESULT.get(program["result"], "failed")
            cases[outcome] = max(cases[outcome], 1)
            total += cases
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")


if __name__ == "__main__":
    main()
