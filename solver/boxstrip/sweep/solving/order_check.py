"""The error of a sweep's one order, from a sample of its rows solved again at a higher one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from boxstrip.analyses.envelopes.finding import envelope
from boxstrip.arrays import Array
from boxstrip.model.case import MAX_ORDER, Case
from boxstrip.model.probes import STRESSES, Probe
from boxstrip.results.result import Result, refinement_of
from boxstrip.results.summary_dict import probes_and_peaks
from boxstrip.sweep.paths import ORDER, KeyPath
from boxstrip.sweep.solving.batches import row_case
from boxstrip.sweep.solving.extremes import kept_envelopes
from boxstrip.sweep.solving.job import Job, solved, summary_values
from boxstrip.sweep.solving.modes import find_modes
from boxstrip.sweep.solving.quantities import PROBED, VALUES, WIDTH
from boxstrip.sweep.solving.rows import SOLVED
from boxstrip.sweep.solving.stresses import stress_keys
from boxstrip.sweep.storage.chunk import Chunk
from boxstrip.threads import one_thread

RISES = (4, 2)  # beside a singular place one step shows only a part of the error; two may be too large


class ModeErrors(NamedTuple):
    """Of frequencies or factors, as shares of each one's own value. NaN for a mode that neither order has."""

    error: Array  # the change at the higher order
    estimate: Array  # at the row's own order


class Checked(NamedTuple):
    """One row. Errors are shares of scale, but an effective width's is that of the ratio itself.
    The arrays are (probes, PROBED), and the errors are NaN where `singular`."""

    order: int  # the higher one
    error: Array  # the change at the higher order
    estimate: Array  # what `solve` estimates at the row's own order
    singular: Array
    peak_error: float
    peak_estimate: float
    modes: dict[str, ModeErrors]  # by the name of the study's table
    stresses: Array  # (error or estimate, probes, STRESSES): NaN unless it is listed and is not singular
    envelopes: dict[str, float]  # the largest error that each estimates, at the row's own order


def candidates(count: int, wanted: int) -> list[int]:
    """The rows to try, in turn: a grid's two far corners, then others at random. Some may fail to solve."""
    drawn = np.random.default_rng(0).choice(count, min(count, 10 * wanted), replace=False)
    return list(dict.fromkeys([0, count - 1, *drawn.tolist()]))


def listed_values(probes: Sequence[Probe]) -> Array:
    """(probes, VALUES): whether a probe lists each. The effective width and shear lag go with sigma_z."""
    listed_as = [*VALUES[:WIDTH], *["sigma_z"] * len(VALUES[WIDTH:])]
    listed = [[name in probe.quantities for name in listed_as] for probe in probes]
    return np.array(listed, bool).reshape(len(probes), len(VALUES))


def listed_errors(base: Case, check: Checked) -> tuple[float, float]:
    """The largest share of scale that was found in a row's listed values, and the largest estimated."""
    listed = listed_values(base.probes)[:, :WIDTH]
    found = [*check.error[:, :WIDTH][listed], *check.stresses[0].flat, check.peak_error]
    estimated = [*check.estimate[:, :WIDTH][listed], *check.stresses[1].flat, check.peak_estimate]
    return _largest(found), _largest(estimated)


def check_row(job: Job, columns: Mapping[KeyPath, Array]) -> Checked | None:
    """None if the row fails, at its own order or at every higher one."""
    statics = replace(job, fields=None, measure=None, modes=(), envelopes=())
    try:
        case = row_case(job.base, columns, 0)
        with one_thread():
            summary = probes_and_peaks(refinement_of(job.loaded(Result(case))).summary)
        own = {table: find_modes(case, table) for table in job.modes}
        estimates = {table: found.estimates for table, found in own.items()}
        envelopes = _envelope_errors(job, case)
    except Exception:  # the row itself carries the message
        return None
    for order in dict.fromkeys(min(summary["order"] + rise, MAX_ORDER) for rise in RISES):
        higher = solved(statics, {**columns, ORDER: np.array([order])})
        if order <= summary["order"] or higher.status[0] != SOLVED:
            continue
        modes = {}
        try:
            for table, found in own.items():
                change = found.change_to(find_modes(case, table, order))
                modes[table.group] = ModeErrors(change, estimates[table])
        except Exception:  # as for the statics, a smaller rise may still be solved
            continue
        return _compared(case, summary, order, higher, modes, envelopes)
    return None


def estimate_modes_and_envelopes(job: Job, columns: Mapping[KeyPath, Array]) -> tuple[float, float] | None:
    """A row's largest estimated error of a mode, and that of an envelope. None if it fails."""
    try:
        case = row_case(job.base, columns, 0)
        of_modes = [share for table in job.modes for share in find_modes(case, table).estimates]
        return _largest(of_modes), _largest(_envelope_errors(job, case).values())
    except Exception:  # as when the order is too high for it
        return None


def mode_and_envelope_errors(check: Checked) -> tuple[float, float]:
    """The same of a checked row, where the change that was found in a mode counts too."""
    of_modes = [share for both in check.modes.values() for share in np.ravel(both)]
    return _largest(of_modes), _largest(check.envelopes.values())


def _largest(shares: Iterable[float]) -> float:
    return float(np.fmax.reduce(list(shares), initial=0.0))


def _envelope_errors(job: Job, case: Case) -> dict[str, float]:
    return {
        each.name: envelope(case, each.name).largest_error for each in kept_envelopes(case, job.envelopes)
    }


def _compared(
    case: Case,
    summary: Mapping[str, Any],
    order: int,
    chunk: Chunk,
    modes: dict[str, ModeErrors],
    envelopes: dict[str, float],
) -> Checked:
    higher, higher_peak = chunk.probes[:, : len(PROBED), 0], chunk.peak[0, 0]
    values, (peak, _) = summary_values(summary)
    singular = np.empty(values.shape, bool)
    estimate = np.empty(values.shape)
    for i, probe in enumerate(summary["probes"].values()):
        singular[i] = [name in probe["singular"] for name in PROBED]
        estimate[i] = [probe["error"].get(name) for name in PROBED]

    scale = np.array([summary["scale"].get(name, 1.0) or 1.0 for name in PROBED])  # zero without a load
    error = np.where(singular, np.nan, abs(higher - values) / scale)
    estimate = np.where(singular, np.nan, estimate / scale)

    uy_scale = scale[PROBED.index("uy")]
    peak_change = abs(abs(higher_peak) - abs(peak))  # under torsion, rounding picks the peak's sign
    peak_estimate = np.array(summary["peaks"]["uy"]["error"], float)
    of_peak = peak_change / uy_scale, peak_estimate / uy_scale
    stresses = _stress_errors(case, summary, chunk)
    return Checked(order, error, estimate, singular, *of_peak, modes, stresses, envelopes)


def _stress_errors(case: Case, summary: Mapping[str, Any], higher: Chunk) -> Array:
    found = np.full((2, len(case.probes), len(STRESSES)), np.nan)
    for key, (index, name) in stress_keys(case).items():
        probe = summary["probes"][case.probes[index].name]
        if name not in probe["singular"]:
            errors = abs(higher.extras[key][0] - probe[name]), probe["error"][name]
            found[:, index, STRESSES.index(name)] = np.divide(errors, summary["scale"][name] or 1.0)
    return found


def stacked(checks: Mapping[int, Checked]) -> dict[str, Array]:
    """Each field of the checks but `modes` and `envelopes`, with their rows as its first axis."""
    keys = [key for key in Checked._fields if key not in ("modes", "envelopes")]
    return {key: np.array([getattr(check, key) for check in checks.values()]) for key in keys}


def stacked_modes(checks: Mapping[int, Checked], group: str) -> ModeErrors:
    """Those of one table, as (rows, modes)."""
    return ModeErrors(*np.stack([check.modes[group] for check in checks.values()], axis=1))


def worst_errors(base: Case, checks: Mapping[int, Checked]) -> dict[str, Any] | None:
    """The largest error of each quantity, over the probes that list it, and the singular probes."""
    if not checks:
        return None
    rows = list(checks)
    names = [probe.name for probe in base.probes]
    every = stacked(checks)

    worst = {}
    for q, quantity in enumerate(PROBED):
        listed = listed_values(base.probes)[:, q]
        error = np.where(listed, every["error"][..., q], np.nan)
        estimate = np.where(listed, every["estimate"][..., q], np.nan)
        worst[quantity] = _worst(error, estimate, rows, names)
    for q, stress in enumerate(STRESSES):
        worst[stress] = _worst(every["stresses"][:, 0, :, q], every["stresses"][:, 1, :, q], rows, names)
    worst["peak_uy"] = _worst(every["peak_error"][:, None], every["peak_estimate"][:, None], rows, [None])
    found = {quantity: entry for quantity, entry in worst.items() if entry is not None}
    scaled = [entry for quantity, entry in found.items() if quantity != "effective_width"]

    singular = {}
    for name, flags in zip(names, every["singular"].max(axis=0), strict=True):
        if flags.any():
            singular[name] = list(compress(PROBED, flags))
    return {
        "rows": len(rows),
        "order": max(check.order for check in checks.values()),
        "error": max(entry["error"] for entry in scaled),
        "estimate": max(entry["estimate"] or 0.0 for entry in scaled),
        "quantities": found,
        "singular": singular,
    }


def worst_mode_error(checks: Mapping[int, Checked], group: str) -> dict[str, Any] | None:
    """The largest error among one table's modes, with its mode and its row."""
    if not checks:
        return None
    error, estimate = stacked_modes(checks, group)
    return _worst(error, estimate, list(checks), range(1, error.shape[1] + 1), "mode")


def worst_envelope_errors(checks: Mapping[int, Checked]) -> dict[str, dict[str, Any]]:
    """For each envelope, the largest estimate among the rows, with its row."""
    every = [(error, row, name) for row, check in checks.items() for name, error in check.envelopes.items()]
    return {name: {"estimate": error, "row": row} for error, row, name in sorted(every)}


def _worst(
    error: Array, estimate: Array, rows: list[int], names: Sequence[Any], what: str = "probe"
) -> dict[str, Any] | None:
    if np.isnan(error).all():
        return None
    row, column = divmod(int(np.nanargmax(error)), len(names))
    largest = None if np.isnan(estimate).all() else float(np.nanmax(estimate))
    return {"error": float(error[row, column]), "estimate": largest, what: names[column], "row": rows[row]}
