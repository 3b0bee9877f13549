"""One stage of construction: the truss and its chord, coupled by the chord's moments at the inner joints.

With W the elastic weights of the pin-jointed truss, t the kinks between the simple beams, and B and F the
kinks of the chord and of the truss per unit moment, the moments M satisfy

    rigid supports   B M = -t          one pass (Kani)   B M = W - t          exact   (B + F) M = W - t
"""

from functools import cached_property
from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.chord.beam import Beam, SimpleSpans
from boxstrip.chord.case import ChordCase, Load
from boxstrip.chord.kani import LEFT, RIGHT, Kani, iterate
from boxstrip.chord.truss import Response, Truss

METHODS = ("exact", "kani")


class Stage:
    """The truss and the chord of the "steel" or the "composite" stage, under that stage's loads.

    `joints` holds the index of each of the chord's joints among the truss's. `groups` is the truss's response
    to the unit group at each inner joint, and B and F are (n - 1, n - 1).
    """

    def __init__(self, case: ChordCase, name: str) -> None:
        self.case = case
        self.name = name
        self._index = {node: index for index, node in enumerate(case.nodes)}
        self.joints = np.array([self._index[node] for node in case.joints])
        panels = _chord_members(case)

        E = np.array([member.E or case.E for member in case.members])
        A = np.array([member.A for member in case.members])
        composite = case.composite if name == "composite" else None
        if composite:
            A[panels] = self._per_panel(composite.A)
        self._section = composite or case.chord

        xy = np.array(list(case.nodes.values()))
        ends = np.array([(self._index[member.start], self._index[member.end]) for member in case.members])
        self.truss = Truss(list(case.nodes), xy, ends, E * A, _held(case))
        EI = E[panels] * self._per_panel(self._section.I)
        self.beam = Beam(xy[self.joints, 0], EI)

        self.groups = self.truss.solve(self._downward(self.beam.unit_groups()))
        S = self.groups.forces
        self.B = self.beam.flexibility()
        self.F = S * self.truss.flexibilities @ S.T  # F_ij = sum of S_i S_j s/EA

    @cached_property
    def spans(self) -> SimpleSpans:
        """The chord's panels as simple beams, with their loads."""
        x = self.beam.x
        strips = list(zip(x[:-1], x[1:], self._per_panel(self._section.q), strict=True))
        for load in self._loads("uniform"):
            start = x[0] if load.start is None else load.start
            end = x[-1] if load.end is None else load.end
            strips.append((start, end, load.q))
        points = [(load.x, load.P) for load in self._loads("point")]
        return SimpleSpans(self.beam, np.array(strips), np.array(points).reshape(-1, 2))

    @cached_property
    def joint_loads(self) -> Array:
        """(nodes, 2), along x and y: the simple beams' reactions, and the loads given at joints."""
        loads = self._downward(self.spans.joint_loads())
        for load in self._loads("joint"):
            rightward = load.H or 0.0
            downward = load.P or 0.0
            loads[self._index[str(load.node)]] += rightward, -downward
        return loads

    @cached_property
    def pinned(self) -> Response:
        """The truss with a hinge in the chord at every joint."""
        return self.truss.solve(self.joint_loads)

    @cached_property
    def weights(self) -> Array:
        """W_i = sum of S_i S0 s/EA, (n - 1,)."""
        return self.groups.forces @ (self.pinned.forces * self.truss.flexibilities)

    @cached_property
    def settlements(self) -> Array:
        """The deflections of the chord's joints in the pin-jointed truss, downward, (n + 1,)."""
        first, *_, last = self.sinking(self.pinned.displacements)
        return self.beam.settlements(self.weights, first, last)

    @cached_property
    def kani(self) -> Kani:
        """Kani's iteration for the chord on those settlements."""
        return iterate(self.beam, self.spans.rotations, self.settlements)

    @cached_property
    def moments(self) -> dict[str, Array]:
        """At the chord's joints, (n + 1,), by each method."""
        rotations = self.spans.rotations
        t = rotations[:-1, RIGHT] + rotations[1:, LEFT]
        return {
            "rigid": np.pad(np.linalg.solve(self.B, -t), 1),
            "kani": self.kani.moments,
            "exact": np.pad(np.linalg.solve(self.B + self.F, self.weights - t), 1),
        }

    def response(self, method: str) -> Response:
        """The paper leaves the truss as if pinned. Exactly, each moment M_i takes M_i unit groups off it."""
        if method == "kani":
            return self.pinned
        M = self.moments[method][1:-1]
        pairs = zip(self.pinned, self.groups, strict=True)
        return Response(*(pinned - np.tensordot(M, group, 1) for pinned, group in pairs))

    def sinking(self, displacements: Array) -> Array:
        """The downward deflections of the chord's joints, (..., n + 1)."""
        return -displacements[..., self.joints, 1]

    def _downward(self, on_chord: Array) -> Array:
        loads = np.zeros((*on_chord.shape[:-1], len(self._index), 2))
        loads[..., self.joints, 1] = -on_chord
        return loads

    def _loads(self, kind: str) -> list[Load]:
        return [
            load for load in self.case.loads if load.type == kind and (load.stage or "steel") == self.name
        ]

    def _per_panel(self, values: float | tuple[float, ...]) -> Array:
        """From left to right, whichever way the chord was listed."""
        listed = np.broadcast_to(values, len(self.joints) - 1)
        return listed if self.case.joints == self.case.chord.nodes else listed[::-1]


def _chord_members(case: ChordCase) -> list[int]:
    """The index among the members of each panel of the chord, from left to right."""
    index_of = {frozenset((member.start, member.end)): index for index, member in enumerate(case.members)}
    return [index_of[frozenset(panel)] for panel in pairwise(case.joints)]


def _held(case: ChordCase) -> Array:
    """(nodes, 2): whether a support holds each joint along x and along y."""
    directions = [case.supports.get(node, "") for node in case.nodes]
    return np.array([("x" in held, "y" in held) for held in directions])
