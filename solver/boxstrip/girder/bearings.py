"""Bearings and springs, as forces found from the girder's flexibility."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from scipy.linalg import null_space

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.loading import Action
from boxstrip.girder.response import SHORTEST_GAUGE, Response
from boxstrip.girder.stations import CLAMPED, FREE, MERGED, RIGID, SIMPLE, Stations
from boxstrip.model.case import Case
from boxstrip.model.girder import Spring
from boxstrip.section.hinges import check_carried
from boxstrip.section.strips import Strips


class Link(NamedTuple):
    """One direction of one bearing or spring: displacement = settlement - flexibility * force."""

    name: str
    key: str  # in the case
    node: int
    direction: Array
    start: float
    end: float
    flexibility: float
    settlement: float
    work: Array  # of a unit force


def links_of(case: Case, stations: Stations, sections: Sequence[Strips]) -> list[Link]:
    found = []
    keys = [f"{kind}.{i}" for kind in ("bearings", "springs") for i in range(len(getattr(case, kind)))]
    for key, (name, item) in zip(keys, case.attachments(), strict=True):
        if isinstance(item, Spring):
            axes = [(np.array(item.direction) / np.linalg.norm(item.direction), 1 / item.stiffness, 0.0)]
        else:
            active = [i for i in range(3) if item.holds(i) or item.stiffness[i]]
            axes = [
                (np.eye(3)[i], 0.0 if item.holds(i) else 1 / item.stiffness[i], item.settlement[i])
                for i in active
            ]
        node, (start, end) = case.section.node(item.node), case.extent(item)
        if end - start <= SHORTEST_GAUGE * stations.length:
            z, station = case.z_of(item.z), stations.z[stations.nearest(case.z_of(item.z))]
            start = end = station if abs(z - station) <= MERGED * stations.length else z
        for direction, flexibility, settlement in axes:
            try:
                check_carried(sections[0], [node], direction)
            except InputError as error:
                raise InputError(error.problem, key) from None
            work = np.array([strips.node_force(node, direction) for strips in sections])
            found.append(Link(name, key, node, direction, start, end, flexibility, settlement, work))
    return found


def link_actions(links: Sequence[Link], forces: Array) -> list[Action]:
    return [
        Action.spread(link.start, link.end, force, link.work)
        for link, force in zip(links, forces, strict=True)
    ]


def displacements(links: Sequence[Link], response: Response) -> Array:
    """How far each link is moved along its direction."""
    start, end = np.array([(link.start, link.end) for link in links]).T
    z, stations = (start + end) / 2, response.stations
    works = [link.work[kind] for link, kind in zip(links, stations.kind[stations.segment(z)], strict=True)]
    return (response.state(z, end - start, beyond=True) * works).sum(axis=1)


class RestraintSolver:
    """Solves (F + c) r + G^T a = settlement - d and G r = -work, for the links' forces r and the amounts a
    of the free motions. Links that hold the same thing twice share its force equally."""

    def __init__(
        self,
        links: list[Link],
        stations: Stations,
        rigid: Array,
        G: Array,
        respond: Callable[[list[Action]], Response],
    ) -> None:
        self.links = links
        F = np.array([displacements(links, respond(link_actions([link], np.ones(1)))) for link in links])
        F = (F + F.T) / 2 + np.diag([link.flexibility for link in links])
        self.doubled = _doubled(links, stations, rigid)
        self.flexibility = float(np.median(abs(F.diagonal()))) or 1.0
        border = np.vstack([G, self.doubled])
        self._matrix = np.block([[F / self.flexibility, border.T], [border, np.zeros((len(border),) * 2)]])

    def solve(self, response: Response, work: Array, settlements: Array) -> tuple[Array, Array]:
        clash = abs(self.doubled @ settlements) > 1e-9 * abs(settlements).max()
        if clash.any():
            key = self.links[abs(self.doubled[clash.argmax()] * settlements).argmax()].key
            problem = "settles in a direction that a support or another bearing holds rigidly"
            raise InputError(f"{problem}; free one of them, or give it a stiffness", f"{key}.settlement")
        gaps = (settlements - displacements(self.links, response)) / self.flexibility
        found = np.linalg.solve(self._matrix, np.concatenate([gaps, -work, np.zeros(len(self.doubled))]))
        return found[: len(gaps)], found[len(gaps) : len(gaps) + len(work)] * self.flexibility


def _doubled(links: list[Link], stations: Stations, rigid: Array) -> Array:
    """Rows of forces on the rigid links that do no work on any motion that the girder can make."""
    places: dict[tuple[float, float], list[int]] = {}
    for i, link in enumerate(links):
        if not link.flexibility:
            places.setdefault((link.start, link.end), []).append(i)
    n = rigid.shape[1]
    found = [np.zeros((0, len(links)))]
    for (start, end), group in places.items():
        station = stations.nearest(start)
        hold = stations.hold[station] if start == end == stations.z[station] else FREE
        works = np.array([links[i].work[0] for i in group])
        p, q = np.split(works[:, : works.shape[1] // 2], [-n], axis=1)
        effects = {CLAMPED: p[:, :0], SIMPLE: p, RIGID: np.hstack([p, q @ rigid.T])}.get(
            hold, np.hstack([p, q])
        )
        # The row of ones keeps rounding from counting as rank.
        padded = np.block([[effects.T, np.zeros((effects.shape[1], 1))], [np.zeros(len(group)), 1.0]])
        found.append(null_space(padded, 1e-9)[:-1].T @ np.eye(len(links))[group])
    return np.vstack(found)
