"""Rows that the first release stored: which of them are now corrected, and the columns that they all lack."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.batches.beam import follows_from_resultants, plane_stress, resultants_by_statics
from boxstrip.girder.response import SIGMA_Z
from boxstrip.model.case import Case
from boxstrip.model.loads import TemperatureLoad, WeightLoad
from boxstrip.results.effective_width import PanelPlaces, ratio
from boxstrip.section.panels import panels
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.solving.batches import BLOCK, RowBatch, for_each_batch
from boxstrip.sweep.solving.job import Job
from boxstrip.sweep.solving.quantities import COLUMNS, MARKS, PROBED, SHEAR_LAG
from boxstrip.sweep.solving.rows import SOLVED
from boxstrip.sweep.solving.singular_rows import SingularRows
from boxstrip.sweep.storage.chunk import Chunk

RELEASE = "0.1.0"


def corrections(job: Job, plan: Plan, spans: Iterable[tuple[int, int]]) -> str:
    """What that release got wrong in any of the rows from each start to its stop; empty if nothing."""
    found = []

    def look(batch: RowBatch) -> None:
        if _has_shaped_panel(batch, every_panel=job.measure is not None):
            found.append("the effective width of a sloping or stiffened panel")
        if _loads_a_boom_among_other_materials(batch.template, job.load_case):
            found.append("the weight or temperature of a boom among walls of another material")

    for start, stop in spans:
        for first in range(start, stop, BLOCK):
            _for_each_batch(job, plan, first, min(first + BLOCK, stop), look)
            if found:
                return " and ".join(dict.fromkeys(found))
    return ""


class Completion:
    """Adds the columns that such rows lack, without solving them. Their marks follow from geometry, and their
    shear lag from statics. `without_shear_lag` counts the rows for which statics is not enough."""

    def __init__(self, job: Job, plan: Plan) -> None:
        self._job, self._plan = job, plan
        self.without_shear_lag = 0

    def completed(self, chunks: Iterable[Chunk]) -> Iterator[Chunk]:
        """All of a sweep's chunks, in the order of their rows."""
        start = 0
        for chunk in chunks:
            yield chunk if chunk.probes.shape[1] == COLUMNS else self._completed(chunk, start)
            start += len(chunk.status)

    def warnings(self) -> list[str]:
        """What the rows still lack."""
        if not self.without_shear_lag:
            return []
        return [
            f"{self.without_shear_lag:,} rows that an earlier release solved have NaN for shear_lag; "
            "to fill them in, run the sweep again with --overwrite"
        ]

    def _completed(self, chunk: Chunk, start: int) -> Chunk:
        probes = np.full((len(chunk.probes), COLUMNS, len(chunk.status)), np.nan)
        probes[:, : len(PROBED)] = chunk.probes

        def complete(batch: RowBatch) -> None:
            solved = batch.sound & (chunk.status[batch.at] == SOLVED)
            if not (solved.any() and len(probes)):
                return
            probes[:, MARKS, batch.at[solved]] = SingularRows(batch).marks(solved).T
            shear_lag = _shear_lag(batch, probes[:, SIGMA_Z, batch.at].T)
            if shear_lag is None:
                self.without_shear_lag += int(solved.sum())
            else:
                probes[:, SHEAR_LAG, batch.at[solved]] = shear_lag[solved].T

        _for_each_batch(self._job, self._plan, start, start + len(chunk.status), complete)
        return replace(chunk, probes=probes)


def _for_each_batch(job: Job, plan: Plan, start: int, stop: int, act: Callable[[RowBatch], None]) -> None:
    """A row that is not valid was refused, and holds no numbers."""
    with np.errstate(all="ignore"):
        for_each_batch(
            job.base, plan.columns(start, stop), job.load_case, act, lambda _: suppress(ValueError)
        )


def _shear_lag(batch: RowBatch, sigma_z: Array) -> Array | None:
    """(rows, probes). A pole is judged by beam theory's largest stress, since the true one was not stored."""
    case, outputs = batch.case, batch.outputs
    if case.steps or not follows_from_resultants(case):
        return None
    resultants = resultants_by_statics(case, outputs.outline, batch.load_case, outputs.z, outputs.gauge)
    if resultants is None:
        return None
    points, solid = np.arange(len(outputs.points.rows)), case.analysis.theory == "shell"
    with_ribs = np.zeros(len(points), bool)
    beam_stress = plane_stress(outputs.outline, solid, resultants, *outputs.places(points), with_ribs)
    level = abs(beam_stress[:, : outputs.scanned]).max(axis=1, keepdims=True)
    return ratio(sigma_z, beam_stress[:, outputs.probes], level)


def _has_shaped_panel(batch: RowBatch, every_panel: bool) -> bool:
    """Of the panels that have a probe, or of `every_panel`, since a measure may read any."""
    outputs, case = batch.outputs, batch.template
    panel_places = outputs.panel_places
    if every_panel:
        every = panels(outputs.template)
        panel_places = PanelPlaces(every, np.zeros(len(every)), np.zeros(len(every)))
    ribbed = [step for step in case.steps if step.ribs is not None and step.ribs.eccentricity]
    stepped = [wall for step in ribbed for wall in case.section.walls_among(step.walls)]
    shaped = panel_places.shaped(outputs.outline) | np.isin(panel_places.places.wall, stepped)
    return bool(shaped[batch.sound].any())


def _loads_a_boom_among_other_materials(case: Case, load_case: str | None) -> bool:
    """Whether a temperature, or the weight of only some walls, acts on a section with such a boom."""
    section = case.section
    booms = {node for node, boom in section.placed_booms if boom.E is None}
    at_booms = [plate for plate, ends in zip(section.plates, section.ends, strict=True) if booms & set(ends)]
    mixed = any(plate.E is not None for plate in at_booms)
    return mixed and any(
        isinstance(load, TemperatureLoad) or (isinstance(load, WeightLoad) and load.walls is not None)
        for load in case.loads_in(load_case)
    )
