"""The two effective-width papers' check values, from cases/papers/."""

import pytest

from boxstrip.io.examples import read_paper
from boxstrip.verify.references import kondo, nakai

PAPERS = {"steel-deck": list(kondo.checks()), "multicell": list(nakai.checks())}


@pytest.mark.parametrize(
    "check", [*PAPERS["steel-deck"], *PAPERS["multicell"]], ids=lambda c: f"{c.group}-{c.name}"
)
def test_check_value(check):
    assert check.passed, check


@pytest.mark.parametrize("paper", PAPERS)
def test_only_unreproduced_values_are_left_out_and_misprints_fail_as_printed(paper):
    entries = read_paper(paper)["checks"]
    checks = {check.name: check for check in PAPERS[paper]}
    assert set(checks) == {entry["id"] for entry in entries if entry.get("status") != "unreproduced"}
    for entry in entries:
        if entry.get("status") == "misprint":
            assert abs(checks[entry["id"]].value - entry["value"]) > entry["tolerance"]
