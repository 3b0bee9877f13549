"""The paper's steps as tables that can be checked by hand (Seki and Sasaki, 4)."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.chord.case import ChordCase, keyword
from boxstrip.chord.result import tidy
from boxstrip.chord.stage import Stage

_SHOWN = 1e-6  # sweeps are listed until they are this near their limit
_UNSTRESSED = 1e-10  # a member with this share of a unit group's load has no term in its weight


class StepTable(NamedTuple):
    """One step of the paper's calculation.

    Attributes
    ----------
    title : str
        What the table holds, with its signs.
    columns : tuple of str
        The headings.
    rows : list of tuple
        A name or a number under each heading.

    Examples
    --------
    >>> from boxstrip import chord
    >>> from boxstrip.io.examples import shipped
    >>> case = chord.read_chord(shipped("nakatani"))
    >>> chord.kani_steps(case)["settlements"].columns
    ('joint', 'x', 'w', 'EI0 w')
    """

    title: str
    columns: tuple[str, ...]
    rows: list[tuple[Any, ...]]


def kani_steps(case: ChordCase, stage: str = "steel") -> dict[str, StepTable]:
    """The tables of the one pass, to check by hand against section 4 of Seki and Sasaki.

    As in the paper, weights and settlements are also given times EI0, here the bending stiffness of the first
    panel. The end "U1-U0" is that at U1 of the panel to U0, and end moments are anticlockwise positive.

    Parameters
    ----------
    case : ChordCase
        The truss and its loads.
    stage : {"steel", "composite"}, default "steel"
        The stage whose chord and loads are taken.

    Returns
    -------
    dict of str to StepTable
        In the order of the calculation: "joint_loads", "members", "weight_terms", "weights", "settlements",
        "fixed_end", "factors", "iteration" and "moments".

    Raises
    ------
    InputError
        If the case has no such stage, or the truss is a mechanism.

    Examples
    --------
    >>> from boxstrip import chord
    >>> from boxstrip.io.examples import shipped
    >>> case = chord.read_chord(shipped("nakatani"))
    >>> end, *_, sagging = chord.kani_steps(case)["moments"].rows[0]
    >>> end, round(sagging, 3)
    ('U1-U0', -9.302)
    """
    solved = Stage(case, keyword(stage, case.stages, "stage"))
    return _truss_steps(solved) | _beam_steps(solved)


def _truss_steps(stage: Stage) -> dict[str, StepTable]:
    case, truss = stage.case, stage.truss
    members = np.array([member.name for member in case.members])
    inner = np.array(case.joints[1:-1], str)
    EI0 = stage.beam.EI[0]
    S0 = stage.pinned.forces
    S = stage.groups.forces
    W = stage.weights
    w = stage.settlements
    i, m = np.nonzero(np.abs(S) > _UNSTRESSED / stage.beam.l.max())  # each term's joint and member
    terms = S[i, m] * S0[m] * truss.flexibilities[m]
    return {
        "joint_loads": _table(
            "Loads at the joints, with the panels as simple beams",
            {"joint": case.nodes, "P": -stage.joint_loads[:, 1], "H": stage.joint_loads[:, 0]},
        ),
        "members": _table(
            "Forces S0 in the pin-jointed truss",
            {"member": members.tolist(), "s": truss.lengths, "s/EA": truss.flexibilities, "S0": S0},
        ),
        "weight_terms": _table(
            f"Terms of the elastic weights, with S from the unit group at the joint; EI0 = {EI0:.6g}",
            {
                "joint": inner[i].tolist(),
                "member": members[m].tolist(),
                "S": S[i, m],
                "S0": S0[m],
                "EI0 S S0 s/EA": EI0 * terms,
            },
        ),
        "weights": _table(
            "Elastic weights: the sums of the terms", {"joint": inner.tolist(), "W": W, "EI0 W": EI0 * W}
        ),
        "settlements": _table(
            "Settlements: the moments of a simple beam under the weights, plus the line between its ends",
            {"joint": case.joints, "x": stage.beam.x, "w": w, "EI0 w": EI0 * w},
        ),
    }


def _beam_steps(stage: Stage) -> dict[str, StepTable]:
    kani = stage.kani
    ends = [end for a, b in pairwise(stage.case.joints) for end in (f"{a}-{b}", f"{b}-{a}")][1:-1]
    fixed = _held(kani.fixed_end)
    rotation = kani.sweeps[-1]
    errors = np.abs(kani.sweeps - rotation).max(axis=(1, 2))
    near_limit = errors <= _SHOWN * np.abs(rotation).max()
    shown = kani.sweeps[: 1 + np.argmax(near_limit)]
    return {
        "fixed_end": _table(
            "Fixed-end moments, anticlockwise positive",
            {
                "end": ends,
                "load": _held(kani.from_load),
                "settlement": _held(kani.from_settlement),
                "Mbar": fixed,
            },
        ),
        "factors": _table(
            "Rotation factors mu = -k / (2 sum of k), with k = EI/l, times 0.75 in an end panel",
            {
                "end": ends,
                "k": _held(np.repeat(kani.stiffness, 2)),
                "mu": _held(kani.factors),
                "sum of Mbar": np.repeat(fixed[0::2] + fixed[1::2], 2),
            },
        ),
        "iteration": _table(
            "Kani's iteration from left to right: M' = mu (sum of Mbar + sum of M' at the far ends)",
            {"end": ends} | {f"sweep {count}": _held(sweep) for count, sweep in enumerate(shown, 1)},
        ),
        "moments": _table(
            "End moments M = Mbar + 2 M' + far M', anticlockwise positive",
            {
                "end": ends,
                "Mbar": fixed,
                "M'": _held(rotation),
                "far M'": _held(rotation[:, ::-1]),
                "M": _held(kani.end_moments),
                "sagging": np.repeat(kani.moments[1:-1], 2),
            },
        ),
    }


def _held(at_ends: Array) -> Array:
    """The panels' ends from left to right, less the chord's two hinges."""
    return at_ends.ravel()[1:-1]


def _table(title: str, columns: dict[str, Iterable[Any]]) -> StepTable:
    cells = (tidy(column) if isinstance(column, np.ndarray) else column for column in columns.values())
    return StepTable(title, tuple(columns), list(zip(*cells, strict=True)))
