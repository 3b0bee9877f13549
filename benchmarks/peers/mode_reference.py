"""Converged frequencies and buckling factors by Richardson extrapolation, and errors against them."""

import json
from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from .case import Array, Case, CaseError, Entry
from .mesh import Sizes
from .modes import Modes, buckling_factors, frequencies
from .reference import ELEMENTS, LEAST_UNCERTAINTY, expected_file, rounded
from .ribs import has_ribs, with_real_ribs

SPARE_MODES = 3  # found beyond those needed, because modes change places between meshes

Solver = Callable[[Case, str, Sizes, int, int], Modes]  # the last two are the count and the refinement


class Wanted(NamedTuple):
    """How many modes of each kind, and the load cases of buckling."""

    frequencies: int = 0
    buckling_factors: int = 0
    load_case: str | None = None
    constant: str | None = None

    def spectra(self) -> list[tuple[str, Solver, int]]:
        """Each kind that is wanted: its key in an expected file, its function and its count."""
        buckling = partial(buckling_factors, load_case=self.load_case, constant=self.constant)
        kinds = [
            ("frequencies", frequencies, self.frequencies),
            ("buckling_factors", buckling, self.buckling_factors),
        ]
        return [kind for kind in kinds if kind[2]]


def _matched(modes: Modes, targets: Modes) -> Array:
    """For each target, the value of the mode that is most like it in shape."""
    likeness = (targets.shapes @ modes.shapes.T) ** 2
    return modes.values[linear_sum_assignment(likeness, maximize=True)[1]]


def _limit(coarse: Array, fine: Array, ratio: float = 2) -> Array:
    """Richardson extrapolation for an error of order h^2."""
    return fine + (fine - coarse) / (ratio**2 - 1)


def _lowest(
    solver: Solver, case: Case, program: str, sizes: Sizes, count: int, refine: Sequence[int]
) -> Array:
    """The lowest values on one mesh, or extrapolated from two."""
    if len(refine) == 1:
        return solver(case, program, sizes, count, refine[0]).values
    low, high = sorted(refine)
    coarse = solver(case, program, sizes, count + 2 * SPARE_MODES, low)
    fine = solver(case, program, sizes, count + SPARE_MODES, high)
    return np.sort(_limit(_matched(coarse, fine), fine.values, high / low))[:count]


def converged_modes(
    case: Case, program: str, sizes: Sizes, refine: Sequence[int], wanted: Wanted
) -> dict[str, Array]:
    """The values of each kind that is wanted: on one mesh, or extrapolated from two refinements."""
    return {key: _lowest(solver, case, program, sizes, n, refine) for key, solver, n in wanted.spectra()}


def mode_errors(found: dict[str, Array], case_path: str | Path) -> dict[str, float]:
    """The largest error of each kind against the case's expected file, as a share of the mode's own value."""
    expected = json.loads(expected_file(case_path).read_text(encoding="utf-8"))
    worst = {}
    for key, values in found.items():
        known = [mode["value"] for mode in expected.get(key, [])]
        if len(known) < len(values):
            raise CaseError(f"the expected file lists only {len(known)} {key}")
        worst[key] = float(abs(values / known[: len(values)] - 1).max())
    return worst


def mode_reference(data: Entry, program: str, sizes: Sizes, wanted: Wanted) -> Entry:
    """The contents of an expected file of frequencies, buckling factors or both."""
    spectra = {}
    for key, solver, count in wanted.spectra():
        spectra[key], unknowns = _spectrum(solver, data, program, sizes, count)
    package, element = ELEMENTS[program]
    source = (
        f"{package} {version(package)}, {element} on mid-surfaces; graded meshes of {unknowns[0]}, "
        f"{unknowns[1]} and {unknowns[2]} dof (--mesh {' '.join(map(str, sizes))}); "
        "Richardson h^2 extrapolation of the last two; "
        "uncertainty = mesh_uncertainty + |Mindlin - Kirchhoff| on the middle mesh"
    )
    if has_ribs(data):
        source += " + rib_uncertainty, which is that of the spacing and the shear strain of real ribs"
    names = {"load_case": wanted.load_case, "constant": wanted.constant}
    return {"source": source} | {key: name for key, name in names.items() if name is not None} | spectra


def _spectrum(
    solver: Solver, data: Entry, program: str, sizes: Sizes, count: int
) -> tuple[list[Entry], list[int]]:
    """The entries of one kind, and the unknowns of the three meshes."""
    case, more = with_real_ribs(data), count + 2 * SPARE_MODES
    runs = [solver(case, program, sizes, more, refine) for refine in (1, 2)]
    runs.append(solver(case, program, sizes, count + SPARE_MODES, 4))
    coarse, middle, fine = (_matched(run, runs[-1]) for run in runs)
    best, rough = _limit(middle, fine), _limit(coarse, middle)
    mesh = np.max([abs(best - rough), abs(best - fine) / 2, LEAST_UNCERTAINTY * best], axis=0)

    # One element with and without transverse shear, so that its mesh error cancels in the difference.
    thin = runs[1] if program == "pyfe3d" else solver(case, "pyfe3d", sizes, more, 2)
    thick = solver(case, "pyfe3d-mindlin", sizes, more, 2)
    transverse_shear = abs(_matched(thick, runs[-1]) - _matched(thin, runs[-1]))

    lowest = np.argsort(best)[:count]
    parts = {"mesh_uncertainty": mesh[lowest]}
    if has_ribs(data):  # each variant goes half of the way to smeared ribs
        variants = with_real_ribs(data, split=2), with_real_ribs(data, shear_factor=2)
        nearer = np.array([_lowest(solver, variant, program, sizes, count, (1, 2)) for variant in variants])
        parts["rib_uncertainty"] = 2 * abs(nearer - np.sort(rough)[:count]).sum(axis=0)
    parts = {"uncertainty": sum(parts.values()) + transverse_shear[lowest]} | parts
    entries = [
        {"value": rounded(value, 6)} | {name: rounded(part[i], 2) for name, part in parts.items()}
        for i, value in enumerate(best[lowest])
    ]
    return entries, [run.unknowns for run in runs]
