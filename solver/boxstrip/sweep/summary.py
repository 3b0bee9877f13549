"""What a sweep says of itself: its counts, the error that its check found, and its warnings."""

from collections.abc import Iterator, Mapping
from typing import Any

import h5py
import numpy as np

from boxstrip.results.singular import ADVICE
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.solving.order_check import Checked, worst_errors
from boxstrip.sweep.study import Study

QUOTED = 5  # failed rows whose messages the summary holds
STRETCH = 2**20


def summarise(file: h5py.File, study: Study, job: Job, checks: Mapping[int, Checked]) -> dict[str, Any]:
    """Plain numbers and text, from a file whose rows are written."""
    analysis = job.base.analysis
    count = len(file["status"])
    failed = 0
    quoted: list[int] = []
    for start in range(0, count, STRETCH):
        rows = np.flatnonzero(file["status"][start : start + STRETCH]) + start
        failed += len(rows)
        quoted += rows[: QUOTED - len(quoted)].tolist()
    summary = {
        "title": study.title or job.base.title,
        "theory": analysis.theory,
        "order": analysis.order,
        "tolerance": analysis.tolerance,
        "load_case": study.load_case,
        "rows": count,
        "solved": count - failed,
        "failed": failed,
        "failures": [{"row": row, "message": file["message"].asstr()[row]} for row in quoted],
        "check": worst_errors(job.base, checks),
    }
    return summary | {"warnings": list(_warnings(summary, study))}


def _warnings(summary: Mapping[str, Any], study: Study) -> Iterator[str]:
    check = summary["check"]
    if summary["failed"]:
        row, message = summary["failures"][0].values()
        yield f"{summary['failed']:,} of {summary['rows']:,} rows failed; row {row}: {message}"
    if study.case.load_cases and study.load_case is None:
        yield "the rows are for all loads at once, unfactored; name one load case with load_case in the study"
    if check is None:
        if study.check and summary["solved"]:
            yield "no row could be solved at a higher order, so the error of this one is not known"
        return
    error, estimate, tolerance = 100 * check["error"], 100 * check["estimate"], 100 * summary["tolerance"]
    if max(error, estimate) > tolerance:
        yield (
            f"checked rows change by up to {error:.2g} % of scale at order {check['order']}, and their "
            f"estimated error is up to {estimate:.2g} %, past the tolerance of {tolerance:.2g} %; "
            "raise [analysis] order in the case, or move the probe or give it a gauge"
        )
    listed = {probe.name: set(probe.quantities) for probe in study.case.probes}
    if names := [f"'{name}'" for name, marked in check["singular"].items() if listed[name] & set(marked)]:
        yield f"probes at a singular place, in at least one checked row: {', '.join(names)}; {ADVICE}"
