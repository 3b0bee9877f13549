"""Motions that strain nothing, and which of them the supports leave free.

A set of motions is an array (2, motions, state): the state at z is motions[0] + z motions[1].
"""

import numpy as np
from scipy.linalg import null_space, orth

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.exact.decay_modes import decay_modes_of
from boxstrip.girder.response import Evaluator
from boxstrip.girder.stations import CLAMPED, RIGID, SIMPLE, Stations
from boxstrip.section.strips import Strips
from boxstrip.section.symmetry import WHOLE

NAMES = ("slide along x", "slide along y", "slide along z", "turn about x", "turn about y", "twist about z")
AXIAL = 2


def motions(U: Array, V: Array, slope: Array) -> Array:
    """The motions with warping U and with V + z slope in the section's plane."""
    still = np.zeros_like(U)
    start = np.concatenate([U, V, still, slope], axis=1)
    return np.array([start, np.concatenate([still, slope, still, np.zeros_like(V)], axis=1)])


def rigid_motions(strips: Strips, origin: Array) -> Array:
    """Unit motions in the order of NAMES, turning about `origin` at z = 0."""
    (one, x, y), (along_x, along_y, twist) = strips.plane(origin), strips.rigid(origin)
    U, (V, slope) = np.zeros((6, strips.m)), np.zeros((2, 6, strips.n))
    V[0], V[1], U[2], V[5] = along_x, along_y, one, twist
    U[3], slope[3], U[4], slope[4] = y, -along_y, -x, along_x
    return motions(U, V, slope)


def unit_motions(rigid: Array, stations: Stations) -> Array:
    """The rigid motions, scaled so that each moves the girder by about one at most."""
    size = stations.outline.size
    arm = max(stations.length, size)
    return rigid / np.array([1, 1, 1, arm, arm, size])[:, None]


def moving(motion: Array) -> Evaluator:
    """One motion (2, state) as a part of a solution."""

    def evaluate(segment: Array, z: Array, side: Array, integral: int) -> Array:
        weights = (z, z * z / 2) if integral else (np.ones(len(z)), z)
        return np.transpose(weights) @ motion

    return evaluate


class Freedom:
    """The motions that supports and diaphragms leave `free`, each about as large as a unit displacement.
    If there are any, the first is the slide along z."""

    def __init__(self, stations: Stations, strips: Strips, rigid: Array, plate: Array | None) -> None:
        self.unit = every = unit_motions(rigid, stations)
        if (stations.hold == CLAMPED).any():
            self._mix = np.zeros((0, 6))
        elif np.count_nonzero(stations.hold == SIMPLE) > 1:
            self._mix = np.eye(6)[[AXIAL]]
        else:
            if strips.theory == "hinged":
                every = np.concatenate([every, _distortions(strips, stations.length)], axis=1)
            others = np.delete(np.eye(every.shape[1]), AXIAL, axis=0)
            held = _held(stations, strips, plate, others @ every)
            self._mix = np.vstack([np.eye(every.shape[1])[AXIAL], _untouched(held) @ others])
        self.free = self._mix @ every

    def require_held(self, gaps: Array) -> bool:
        """Given how far each free motion moves each bearing and spring, refuse a mechanism.
        Returns whether the girder still slides along z, which is allowed."""
        slides = len(gaps) > 0 and not (abs(gaps[0]) > 1e-9).any()
        loose = _untouched(gaps[int(slides) :]) @ self._mix[int(slides) :]
        if not len(loose):
            return slides
        basis = orth(loose.T)
        alone = (basis**2).sum(axis=1)
        names = [name for i, name in enumerate(NAMES) if alone[i] > (1e-12 if i > AXIAL else 1 - 1e-9)]
        hint = "add a support, a bearing or a spring that holds it"
        if (alone[6:] > 1e-12).any():
            names = [name for i, name in enumerate(NAMES) if alone[i] > 1 - 1e-9] + ["distort at its hinges"]
            hint = "add supports or diaphragms, or use the vlasov or the shell theory"
        motion = ", ".join(names) or "slide along an inclined line"
        raise InputError(f"the girder is a mechanism, free to {motion}; {hint}", "supports")


def _untouched(effects: Array) -> Array:
    """Rows that combine the rows of `effects`, whose entries are of order one or less, to nothing."""
    if not effects.size:
        return np.eye(len(effects))
    return null_space(
        np.column_stack([effects, np.zeros(len(effects))]).T, 1e-9 / max(abs(effects).max(), 1e-9)
    ).T


def _distortions(strips: Strips, length: float) -> Array:
    """The further motions of a hinged section: a constant distortion, or one that grows along z."""
    modes = decay_modes_of(strips, WHOLE[0])
    V, U = modes.Psi[:, 3:].T, modes.Phi[:, 3 : modes.kp].T
    slope = -modes.C[3 : modes.kp] @ modes.Psi.T
    V, reach = V / abs(V).max(axis=1, keepdims=True), abs(slope).max(axis=1, keepdims=True) * length
    constant = motions(np.zeros((len(V), strips.m)), V, np.zeros_like(V))
    return np.concatenate([constant, motions(U / reach, np.zeros_like(slope), slope / reach)], axis=1)


def _held(stations: Stations, strips: Strips, plate: Array | None, candidates: Array) -> Array:
    """(motions, constraints): how far each motion strains each support and diaphragm."""
    start, rate = candidates[..., strips.m : strips.m + strips.n]
    measures = {SIMPLE: np.eye(strips.n)}
    if strips.theory == "hinged":
        measures[RIGID] = null_space(strips.slides)
    effects = [np.zeros((len(start), 0))]
    for z, hold, t in zip(stations.z, stations.hold, stations.plate, strict=True):
        if hold in measures:
            effects.append((start + z * rate) @ measures[hold])
        elif t and plate is not None and strips.theory == "hinged":
            effects.append((start + z * rate) @ orth(plate, 1e-9))
    return np.linalg.qr(np.concatenate(effects, axis=1).T).R.T
