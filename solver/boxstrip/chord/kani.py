"""Kani's iteration for a beam on settling supports, hinged at its two ends (Seki and Sasaki, 4(4)-4(8)).

Arrays of shape (n, 2) hold the left and right end of each panel. Their moments are anticlockwise positive.
"""

from dataclasses import dataclass

import numpy as np

from boxstrip.arrays import Array
from boxstrip.chord.beam import Beam

# The factors at a joint add up to -1/2, so each sweep at least halves the error: this many exhaust a float.
_MOST_SWEEPS = 60
_SETTLED = 1e-14  # a sweep that changes this share of the largest rotation moment is the last

LEFT, RIGHT = 0, 1  # a panel's two ends


@dataclass(frozen=True)
class Kani:
    """The record of one iteration."""

    from_load: Array  # fixed-end moments
    from_settlement: Array
    stiffness: Array  # k, (n,)
    factors: Array  # mu
    sweeps: Array  # the rotation moments M' after each sweep, (sweeps, n, 2)

    @property
    def fixed_end(self) -> Array:
        """Mbar, from the load and the settlements together."""
        return self.from_load + self.from_settlement

    @property
    def end_moments(self) -> Array:
        """M_ik = Mbar_ik + 2 M'_ik + M'_ki, and nothing at the two hinges."""
        rotation = self.sweeps[-1]
        moments = self.fixed_end + 2 * rotation + rotation[:, ::-1]
        moments[0, LEFT] = moments[-1, RIGHT] = 0
        return moments

    @property
    def moments(self) -> Array:
        """At the joints, sagging positive, (n + 1,)."""
        return np.append(0, self.end_moments[:, RIGHT])


def iterate(beam: Beam, rotations: Array, settlements: Array) -> Kani:
    """`rotations` are the simple beams' end rotations under the load, (n, 2); `settlements` is (n + 1,)."""
    slope = np.diff(settlements) / beam.l
    from_load = _fixed_end(beam, rotations * [1, -1])
    from_settlement = _fixed_end(beam, np.column_stack([slope, slope]))

    k = beam.EI / beam.l
    k[[0, -1]] *= 0.75  # for the hinge at the far end
    at_joints = k[:-1] + k[1:]
    mu = np.zeros_like(from_load)
    mu[:-1, RIGHT] = -k[:-1] / (2 * at_joints)
    mu[1:, LEFT] = -k[1:] / (2 * at_joints)

    # M'_ik = mu_ik (sum of Mbar at i + sum of M' at the far ends). Joint i has panel i to its right.
    fixed = from_load + from_settlement
    rotation = np.zeros_like(fixed)
    sweeps = []
    for _ in range(_MOST_SWEEPS):
        before = rotation.copy()
        for i in range(1, len(k)):
            fixing = fixed[i - 1, RIGHT] + fixed[i, LEFT]
            unbalanced = fixing + rotation[i - 1, LEFT] + rotation[i, RIGHT]
            rotation[i - 1, RIGHT] = mu[i - 1, RIGHT] * unbalanced
            rotation[i, LEFT] = mu[i, LEFT] * unbalanced
        sweeps.append(rotation.copy())
        if np.abs(rotation - before).max() <= _SETTLED * np.abs(rotation).max():
            break
    return Kani(from_load, from_settlement, k, mu, np.array(sweeps))


def _fixed_end(beam: Beam, clockwise: Array) -> Array:
    """The moments that undo the panels' clockwise end rotations, at every end but the two hinges."""
    k = beam.EI / beam.l
    far_end = clockwise[:, ::-1]
    moments = k[:, None] * (4 * clockwise + 2 * far_end)
    # An end panel is a propped cantilever.
    moments[0, RIGHT] = 3 * k[0] * clockwise[0, RIGHT]
    moments[-1, LEFT] = 3 * k[-1] * clockwise[-1, LEFT]
    moments[0, LEFT] = moments[-1, RIGHT] = 0
    return moments
