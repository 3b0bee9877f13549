"""What a sweep says of itself: its counts, the error that its check found, and its warnings."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from boxstrip.results.singular import ADVICE
from boxstrip.rounding import percent
from boxstrip.section.boom_notes import boom_notes
from boxstrip.section.outline import Outline
from boxstrip.sweep.base_modes import BaseModes
from boxstrip.sweep.mode_tables import ModeTable
from boxstrip.sweep.order.choice import Outcome
from boxstrip.sweep.order.words import advice, choice_entry
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.solving.order_check import worst_envelope_errors, worst_errors, worst_mode_error
from boxstrip.sweep.storage.hdf5 import Writer
from boxstrip.sweep.storage.names import by_given_name
from boxstrip.sweep.study import Study

QUOTED = 5  # failed rows whose messages the summary holds
NAMED = 10  # singular probes that a warning names
STRETCH = 2**20


def summarise(writer: Writer, study: Study, job: Job, outcome: Outcome, base: BaseModes) -> dict[str, Any]:
    """Plain numbers and text, from a file whose rows are written."""
    file, analysis, checks = writer.file, job.base.analysis, outcome.checks
    count = len(file["status"])
    failed = 0
    quoted: list[int] = []
    for start in range(0, count, STRETCH):
        rows = np.flatnonzero(file["status"][start : start + STRETCH]) + start
        failed += len(rows)
        quoted += rows[: QUOTED - len(quoted)].tolist()
    by_probe = zip(job.base.probes, writer.singular_by_probe.tolist(), strict=True)
    summary = {
        "title": study.title or job.base.title,
        "theory": analysis.theory,
        "order": analysis.order,
        "order_choice": choice_entry(outcome),
        "tolerance": analysis.tolerance,
        "load_case": study.load_case,
        "rows": count,
        "solved": count - failed,
        "failed": failed,
        "failures": [{"row": row, "message": file["message"].asstr()[row]} for row in quoted],
        "singular_rows": writer.singular_rows,
        "singular_probes": {probe.name: rows for probe, rows in by_probe if rows},
        "check": worst_errors(job.base, checks),
    }
    if job.modes:
        summary["settings"] = {table.group: table.to_dict() for table in job.modes}
    for modes in writer.modes:
        group = modes.table.group
        summary[group] = {
            "modes": modes.ranges(),
            "check": worst_mode_error(checks, group),
            "notes": base.notes[group],
        }
    if "envelopes" in file:
        errors = worst_envelope_errors(checks)
        summary["envelopes"] = {
            name: {"check": errors.get(name)} for name, _ in by_given_name(file["envelopes"])
        }
    warnings = [*_warnings(summary, study), *_order_warnings(summary, outcome), *base.warnings]
    warnings += _envelope_warnings(summary, advice(outcome))
    for table in job.modes:
        warnings += _mode_warnings(summary, table, advice(outcome))
    return summary | {"warnings": warnings}


def _envelope_warnings(summary: Mapping[str, Any], remedy: str) -> Iterator[str]:
    for name, found in summary.get("envelopes", {}).items():
        if (worst := found["check"]) and worst["estimate"] > summary["tolerance"]:
            yield (
                f"in the checked rows, envelope '{name}' has an estimated error of up to "
                f"{percent(worst['estimate'])} of scale, past the tolerance of "
                f"{percent(summary['tolerance'])}; {remedy}"
            )


def _mode_warnings(summary: Mapping[str, Any], table: ModeTable, remedy: str) -> Iterator[str]:
    found, tolerance = summary[table.group], summary["tolerance"]
    if short := summary["solved"] - found["modes"][-1]["rows"]:
        yield (
            f"{short:,} of {summary['rows']:,} rows have fewer than {table.modes} modes of {table.group}, "
            "and NaN for the others"
        )
    if (worst := found["check"]) is None:
        return
    error, estimate = worst["error"], worst["estimate"] or 0.0
    if max(error, estimate) > tolerance:
        yield (
            f"a {table.noun} of the checked rows changes by up to {percent(error)} at order "
            f"{summary['check']['order']}, and its estimated error is up to {percent(estimate)}, past the "
            f"tolerance of {percent(tolerance)}; {remedy}"
        )


def _warnings(summary: Mapping[str, Any], study: Study) -> Iterator[str]:
    check, base = summary["check"], study.case
    yield from (f"in the base case, {note}" for note in base.section.gap_notes)
    yield from boom_notes(base, Outline.of(base.section, base.material), base.loads_in(study.load_case))
    if summary["failed"]:
        row, message = summary["failures"][0].values()
        yield f"{summary['failed']:,} of {summary['rows']:,} rows failed; row {row}: {message}"
    if probes := list(summary["singular_probes"].items()):
        names = ", ".join(f"'{name}' in {rows:,}" for name, rows in probes[:NAMED])
        more = f", and {len(probes) - NAMED:,} more probes" if len(probes) > NAMED else ""
        yield (
            f"{summary['singular_rows']:,} of {summary['rows']:,} rows have a probe at a singular place, and "
            f"are flagged in its column 'singular' ({names}{more}); {ADVICE}"
        )
    if study.case.load_cases and study.load_case is None:
        yield "the rows are for all loads at once, unfactored; name one load case with load_case in the study"
    if check is None and study.check and summary["solved"]:
        yield "no row could be solved at a higher order, so the error of this one is not known"


def _order_warnings(summary: Mapping[str, Any], outcome: Outcome) -> Iterator[str]:
    check, tolerance = summary["check"], summary["tolerance"]
    if outcome.warning:
        yield outcome.warning
    elif check is not None:
        error, estimate = check["error"], check["estimate"]
        if error > tolerance or (estimate > tolerance and outcome.agrees_with_solve is None):
            yield (
                f"checked rows change by up to {percent(error)} of scale at order {check['order']}, and "
                f"their estimated error is up to {percent(estimate)}, past the tolerance of "
                f"{percent(tolerance)}; {advice(outcome)}"
            )
