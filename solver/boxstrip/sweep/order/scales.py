"""Which outputs of a row must be within the tolerance, and the scale that each is judged by."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.response import SIGMA_Z, UY
from boxstrip.model.case import Case
from boxstrip.results.effective_width import PanelPlaces, probe_panels
from boxstrip.results.member_forces import brace_tensions
from boxstrip.results.peaks import PeakSearch
from boxstrip.results.places import probe_places
from boxstrip.results.refinement import Refinement
from boxstrip.results.result import Result, refinement_of
from boxstrip.results.structures import Structures
from boxstrip.sweep.paths import ORDER, KeyPath, changed
from boxstrip.sweep.solving.extremes import EXTREME
from boxstrip.sweep.solving.job import Job, solved
from boxstrip.sweep.solving.order_check import listed_values
from boxstrip.sweep.solving.quantities import MARKS, PROBED, WIDTH, as_flags
from boxstrip.sweep.solving.stresses import stress_keys
from boxstrip.sweep.storage.chunk import Chunk, Key
from boxstrip.sweep.study import Fields
from boxstrip.threads import one_thread
from boxstrip_kernels.fields import QUANTITIES

SCALE_ORDER = 4  # a scale need not be exact, but the walls bend too stiffly below this order
FIELD_PLACES = Fields()  # a finer grid is judged at no more places than the usual one
PROBES: Key = ("probes",)
PEAK: Key = ("peak",)


class Scales(NamedTuple):
    """Of one row. `by_output` has the keys of a chunk's extras, and PROBES and PEAK; NaN marks a value that
    does not count. `highest` is the highest order that the row can afford."""

    by_output: dict[Key, Array]
    highest: int

    def shares(self, chunk: Chunk, i: int) -> Array:
        """The outputs of a chunk's row, end to end, as shares of scale. Singular ones are NaN."""
        singular = as_flags(chunk.probes[:, MARKS, i])
        probed = np.where(singular, np.nan, chunk.probes[:, :MARKS, i])[:, : len(PROBED)]
        own = {PROBES: probed, PEAK: abs(chunk.peak[0, i])}  # under torsion, rounding picks the peak's sign
        return self.joined(own | {key: values[i] for key, values in chunk.extras.items()})

    def joined(self, values: Mapping[Key, Array]) -> Array:
        """Values by output, end to end, as shares of scale. NaN for any that are not given."""
        shares = [values.get(key, np.nan) / scale for key, scale in self.by_output.items()]
        return np.concatenate(shares, axis=None)

    def name(self, case: Case, index: int) -> str:
        """In words, the output at this index of the shares."""
        ends = np.cumsum([np.size(scale) for scale in self.by_output.values()])
        key = list(self.by_output)[int(ends.searchsorted(index, "right"))]
        if key == PROBES:
            probe, quantity = divmod(index, len(PROBED))
            return f"{PROBED[quantity]} at probe '{case.probes[probe].name}'"
        if key == PEAK:
            return "the peak deflection"
        if key[0] == EXTREME:
            return f"the tension in braces '{key[2]}'"
        if key[0] == "probes":
            return f"{key[2]} at probe '{case.probes[int(key[1])].name}'"
        return f"the field of {key[0]} on wall {key[1]}"


def solve_statics(job: Job, columns: Mapping[KeyPath, Array]) -> Chunk:
    """A worker's task: some rows, with only those outputs that have scales."""
    return solved(replace(job, fields=_thinned(job.fields), measure=None, modes=(), envelopes=()), columns)


def find_scales(job: Job, columns: Mapping[KeyPath, Array]) -> Scales | None:
    """A worker's task: the scales of one row. None if it cannot be solved."""
    try:
        row = Refinement(Structures(_row(job, columns, SCALE_ORDER)), job.load_case)
        highest = max((each.across for each in row.structures.rising()), default=SCALE_ORDER)
        with one_thread():
            by_output = dict(_scales(row, _thinned(job.fields)))
    except Exception:  # the row itself will carry the message
        return None
    # Without a load every scale is zero.
    return Scales({key: np.where(scale > 0, scale, np.nan) for key, scale in by_output.items()}, highest)


def solve_refined(job: Job, columns: Mapping[KeyPath, Array]) -> dict[Key, Array] | None:
    """A worker's task: one row's probes and peak deflection without an order, so that its walls may be cut.
    None if that fails."""
    try:
        summary = refinement_of(job.loaded(Result(_row(job, columns, None)))).summary
    except Exception:  # as when it is too large; the higher orders then decide alone
        return None
    values = np.where(summary.marks, np.nan, summary.values)
    probed = np.full((len(job.base.probes), len(PROBED)), np.nan)
    probed[:, :WIDTH] = values[: len(probed), :WIDTH]
    return {PROBES: probed, PEAK: abs(values[-1, UY])}


def _row(job: Job, columns: Mapping[KeyPath, Array], order: int | None) -> Case:
    values = {key_path: column.tolist()[0] for key_path, column in columns.items()}
    return changed(job.base, values | {ORDER: order})


def _thinned(fields: Fields | None) -> Fields | None:
    return fields and fields.replace(s=min(fields.s, FIELD_PLACES.s), z=min(fields.z, FIELD_PLACES.z))


def _scales(row: Refinement, fields: Fields | None) -> Iterator[tuple[Key, Array]]:
    case, search = row.case, PeakSearch(row.main, row.singular)

    def scale_of(name: str) -> float:
        return search.scale[QUANTITIES.index(name)] if name in QUANTITIES else row.summary.faces.scale(name)

    probed = np.empty((len(case.probes), len(PROBED)))
    probed[:, :WIDTH] = search.scale[:WIDTH]
    probed[:, WIDTH] = _width_scales(row, search.scale[SIGMA_Z])
    yield PROBES, np.where(listed_values(case.probes)[:, : len(PROBED)], probed, np.nan)
    yield PEAK, search.scale[UY]

    for key, (index, name) in stress_keys(case).items():
        is_singular = row.singular.marks(*probe_places(case)[0])[index, SIGMA_Z]
        yield key, np.array(np.nan if is_singular else scale_of(name))
    for name, tensions in brace_tensions(row.main).items() if case.braces else ():
        for extreme in ("N_least", "N_greatest"):
            yield (EXTREME, "braces", name, extreme), np.maximum(abs(tensions).max(), search.forces[0])
    if fields is not None:
        for plate, clear in zip(case.section.plates, _clear_places(row, fields), strict=True):
            for name in fields.quantities:
                yield (name, f"{plate.a}-{plate.b}"), np.where(clear, scale_of(name), np.nan)


def _width_scales(row: Refinement, stress_scale: float) -> Array:
    """A width is judged by the mean stress that it gives with the stress at the webs. On its own, the ratio
    would never converge where both are all but zero."""
    places, _ = probe_places(row.case)
    scales = np.full(len(places.wall), np.nan)
    if owners := probe_panels(row.geometry.outline, places.wall):
        flanged = list(owners)
        panel_places = PanelPlaces(list(owners.values()), places.z[flanged], places.gauge[flanged])
        stress = row.main.read(panel_places.places, with_ribs=True)[:, SIGMA_Z]
        _, at_webs = panel_places.means(stress, panel_places.in_own_sections(row.geometry)[0])
        scales[flanged] = stress_scale / np.where(at_webs != 0, abs(at_webs), np.nan)
    return scales


def _clear_places(row: Refinement, fields: Fields) -> Array:
    """(walls, s, z): whether each place of the fields is clear of the sections at which anything changes.
    A whole field passes by every singular corner, and no order makes it converge right beside them."""
    singular, walls = row.singular, len(row.case.section.plates)
    s, z = np.linspace(0, 1, fields.s), np.linspace(0, row.case.length, fields.z)
    clear = singular.clear_of_tendons(np.arange(walls).repeat(len(s)), np.tile(s, walls), z, 0.0)
    clear[abs(z[:, None] - singular.planes).min(axis=1) < singular.clearance] = False
    return clear.T.reshape(walls, len(s), len(z))
