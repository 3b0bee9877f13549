"""Where a tendon lies in its wall, and how hard it pulls."""

import numpy as np

from .case import Array, Case, CaseError, Entry
from .haunches import width


def _degree(tendon: Entry) -> int:
    """Of the pieces of the path: 1 for straight ones, and 2 for parabolas."""
    degree = {"straight": 1, "parabolas": 2}.get(tendon.get("shape", "straight"))
    count = len(tendon["path"])
    if degree is None or count <= degree or (count - 1) % degree:
        raise CaseError(
            'a tendon is "straight" with two points or more, or "parabolas" with 3, 5, 7... points'
        )
    return degree


def joints(tendon: Entry) -> Array:
    """The z at which each piece of the path starts or ends, the anchors included."""
    return np.array(tendon["path"], float)[:: _degree(tendon), 0]


def point_forces(tendon: Entry) -> Array:
    """The z of the anchors, and of the kinks between straight pieces."""
    return joints(tendon) if _degree(tendon) == 1 else joints(tendon)[[0, -1]]


def tension(tendon: Entry, z: Array) -> Array:
    """The tendon's force, linear in z from one anchor to the other."""
    forces = tendon["force"], tendon.get("force_to", tendon["force"])
    return np.interp(z, joints(tendon)[[0, -1]], forces)


def tendon_place(case: Case, tendon: Entry, z: Array) -> tuple[int, Array]:
    """The tendon's wall, and its share of the way across that wall, from a to b, in each section."""
    i, against = case.find_wall(*tendon["wall"])
    path, degree = np.array(tendon["path"], float), _degree(tendon)
    distance = np.empty(z.shape)
    for first in range(0, len(path) - 1, degree):
        piece = np.polynomial.Polynomial.fit(*path[first : first + degree + 1].T, degree)
        onward = z >= path[first, 0] - 1e-9
        distance[onward] = piece(z[onward])
    s = distance / width(case, i, z)
    if s.min() < -1e-9 or s.max() > 1 + 1e-9:
        raise CaseError(f"a tendon leaves its wall, {'-'.join(tendon['wall'])}")
    return i, np.clip(1 - s if against else s, 0, 1)
