"""Refining the mesh of strips where the error is, for several load cases at once."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from boxstrip import progress
from boxstrip.errors import InputError, OutOfMemoryError, RoundingError
from boxstrip.girder.route import Resolution
from boxstrip.model.case import Case
from boxstrip.model.loads import WallLoad
from boxstrip.refining import last_refined
from boxstrip.results.fields import solutions
from boxstrip.results.marking import wanted_gains
from boxstrip.results.mesh_pair import MeshPair
from boxstrip.results.singular import Singularities
from boxstrip.results.structures import Structures
from boxstrip.results.summary import Summary
from boxstrip.section.mesh import Mesh
from boxstrip.section.remeshing import Patch, Remesher, coarser

TOGETHER = 12  # load cases that are refined on one mesh
BOTH_KEPT = 5e8  # bytes, up to which the twin stays factorised too, for further load cases
MOST_STEPS = 8
STALLED = 0.7  # refinement stops if two steps leave this much of the worst error
MOST_GAIN = 50.0  # that one step asks of a strip


class Adaptation:
    """The meshes of one girder.

    All the loads at once and the first load cases are refined together, so that they share one mesh and each
    factorisation. Each further group starts from that mesh, so no value depends on what is asked for first.
    """

    def __init__(self, structures: Structures) -> None:
        self._structures = structures
        self._summaries: dict[str | None, Summary] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Adaptation, (self._structures,)

    def summary(self, load_case: str | None) -> Summary:
        """A load case on a mesh that is fine enough for it, if any can be."""
        if load_case not in self._summaries:
            names = [None, *self._structures.case.load_cases]
            first = names.index(load_case) // TOGETHER * TOGETHER
            group = names[first : first + TOGETHER]
            start = _mesh_of(self.summary(None)) if first else None
            try:
                self._refine(group, start)
            except InputError:
                if len(group) == 1:
                    raise
                self._refine([load_case], start)  # the fault may be another load case's
        return self._summaries[load_case]

    def _refine(self, group: list[str | None], start: Mesh | None) -> None:
        structures = self._structures
        singular = [Singularities(structures.case, structures.stations, name) for name in group]
        found: dict[str | None, Summary] = {}

        def is_settled(step: list[Summary]) -> bool:
            found.update({each.singular.load_case: each for each in step if each.is_unstrained})
            return not any(summary.misses for summary in step)

        summaries = last_refined(_ever_finer(structures, singular, start), is_settled)
        if start not in (None, _mesh_of(summaries[0])):
            _release(summaries[0])  # or each group would hold a mesh's factorisations
        found |= {summary.singular.load_case: summary for summary in summaries}
        self._summaries = found | self._summaries


def mesh_pairs(structures: Structures, mesh: Mesh, load_cases: Sequence[str | None]) -> list[MeshPair]:
    """Each load case on a mesh and on its twin."""
    twin, main = _with_twin(mesh)
    on_twin = solutions(structures.at(twin), load_cases)
    if structures.size([twin, main]).memory > BOTH_KEPT or not structures.fit([twin, main]):
        structures.at(twin).release()
    return list(map(MeshPair, on_twin, solutions(structures.at(main), load_cases)))


def _ever_finer(
    structures: Structures, singular: Sequence[Singularities], start: Mesh | None
) -> Iterator[list[Summary]]:
    """The load cases on each mesh in turn, until finer ones gain nothing, or rounding or memory forbids."""

    def summaries_on(mesh: Mesh, step: int) -> list[Summary]:
        progress.doing(f"refining, step {step}: {len(mesh.wall)} strips")
        names = [each.load_case for each in singular]
        return list(map(Summary, mesh_pairs(structures, mesh, names), singular))

    case = structures.case
    seats = [case.section.node(item.node) for _, item in case.attachments()]
    remesher = Remesher(structures.stations.geometry.outlines, _patches(case, singular), seats)
    mesh = start or next(each for each in remesher.first_choices() if _fits(structures, each))
    yield (summaries := summaries_on(mesh, 1))
    # Finer strips would only give an unstrained load case more rounding, so it stays behind.
    singular = [summary.singular for summary in summaries if not summary.is_unstrained]
    worst = {mesh: _worst(summaries)}
    for step in range(2, MOST_STEPS + 1):
        if len(worst) > 2 and worst[mesh] > STALLED * list(worst.values())[-3]:
            break
        try:
            if (finer := _finer(structures, remesher, mesh, summaries)) == mesh:
                break
            _discard(summaries)
            mesh, summaries = finer, summaries_on(finer, step)
        except (RoundingError, OutOfMemoryError):
            break
        yield summaries
        worst[mesh] = _worst(summaries)

    best = min(worst, key=worst.__getitem__)
    if not summaries or worst[best] < worst[mesh] / 2:  # rounding has outgrown what the last strips gained
        _discard(summaries)
        yield summaries_on(best, step)


def _worst(summaries: list[Summary]) -> float:
    return max(miss.excess for summary in summaries for miss in summary.misses)


def _discard(summaries: list[Summary]) -> None:
    """Make room for the next mesh. The list is emptied, since the caller holds it too."""
    if summaries:
        _release(summaries[0])
    summaries.clear()


def _fits(structures: Structures, mesh: Mesh) -> bool:
    """Whether there is room for a mesh, beside its twin's solutions."""
    twin, main = _with_twin(mesh)
    return structures.fit([main], besides=structures.size([twin]).released)


def _with_twin(mesh: Mesh) -> list[Resolution]:
    return [Resolution.of(coarser(mesh)), Resolution.of(mesh)]


def _mesh_of(summary: Summary) -> Mesh:
    return summary.sequence.main.structure.sections[0].mesh


def _release(summary: Summary) -> None:
    for solution in summary.sequence.solutions:
        solution.structure.release()


def _patches(case: Case, singular: Sequence[Singularities]) -> set[Patch]:
    """The parts of walls that the loads of these load cases stand on."""
    found = set()
    for each in singular:
        for load in (load for load in each.loads if isinstance(load, WallLoad)):
            start, end = case.extent(load)
            for wall, against in case.section.walls_like(load.wall):
                low, high = sorted(abs(against - s) for s in load.s or (0.0, 1.0))
                found.add(Patch(wall, low, high, is_short=end - start < each.clearance))
    return found


def _finer(structures: Structures, remesher: Remesher, mesh: Mesh, summaries: list[Summary]) -> Mesh:
    """The next mesh, or as much of it as there is room for."""
    gains = wanted_gains(summaries, remesher.layers(mesh))
    for less in np.geomspace(1, gains.max(), 24, endpoint=False):
        finer = remesher.finer(mesh, np.minimum(gains / less, MOST_GAIN))
        if _fits(structures, finer):
            return finer
    return mesh
