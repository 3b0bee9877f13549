"""The girder's shape along z as figures need it: where to trace it, and how to say that it is curved."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from boxstrip.arrays import Array
from boxstrip.girder.geometry import Geometry
from boxstrip.model.case import Case, Units
from boxstrip.plots._common.labels import label

STEPS = 24  # from one joint to the next: a parabola then looks smooth
TURN = np.radians(1.5)  # the most from one step to the next


def is_curved(case: Case) -> bool:
    """Whether the girder turns anywhere in plan."""
    return any(any(curve.curvatures) for curve in case.curves)


def z_label(cases: Iterable[Case], units: Units) -> str:
    """The label of an axis along the girders, which says so if z follows a curve."""
    curved = any(map(is_curved, cases))
    return label("z", units) + ", along the curved line x = 0" * curved


def traced(geometry: Geometry, joints: Array | None = None) -> Array:
    """Enough z to draw a smooth line along the girder; or from the first of its own `joints` to the last."""
    own = np.array([0.0, geometry.length]) if joints is None else joints
    between = (own[0] < geometry.joints) & (geometry.joints < own[-1])
    pieces = []
    for start, end in pairwise(np.union1d(own, geometry.joints[between])):
        headings = geometry.alignment.heading(np.linspace(start, end, STEPS))
        steps = max(STEPS, int(abs(np.diff(headings)).sum() / TURN))
        pieces.append(np.linspace(start, end, steps + 1))
    return np.unique(np.concatenate(pieces))
