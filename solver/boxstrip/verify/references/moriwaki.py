"""The check values of Moriwaki, Takimoto and Mimura (1983), of EN 1993-1-5 and of classical plate theory."""

from collections.abc import Callable, Iterator
from typing import Any, TypeAlias

import numpy as np

from boxstrip.arrays import Array
from boxstrip.formulas import en1993_patch, moriwaki
from boxstrip.io.examples import read_paper
from boxstrip.patch import Panel, PlateLoad, assess, buckle_plate, fields
from boxstrip.patch.basis import gauss_grid
from boxstrip.patch.ritz import TOLERANCE, converge
from boxstrip.verify.check import Check

Inputs: TypeAlias = dict[str, Any]


def checks() -> Iterator[Check]:
    """Every shipped value. One that the paper misprints, or that cannot be reproduced, is checked against
    the independently recomputed value, and its source says so."""
    sheet = read_paper("patch-loading")
    for entry in sheet["checks"]:
        evaluate = next(f for prefix, f in _EVALUATORS.items() if entry["id"].startswith(prefix))
        found, expected = evaluate(entry["inputs"]), entry["value"]
        source = entry.get("source") or sheet["origins"][entry["origin"]]
        if entry.get("status", "reproduced") != "reproduced":
            source = f"recomputed; the printed {expected} is {_FAULT[entry['status']]}"
            expected = entry["computed"]
        steps = isinstance(expected, dict)
        for key, reference in expected.items() if steps else [("", expected)]:
            tolerance = entry["tolerance"].get("abs") or entry["tolerance"]["rel"] * abs(reference)
            value = float(found[key] if steps else found)
            yield Check(
                "patch loading", f"{entry['id']} {key}".strip(), value, float(reference), tolerance, source
            )


def _galerkin_constant(i: Inputs) -> float:
    """A of (6) for a square panel, derived afresh from the paper's (2) to (4) by quadrature."""
    grid = gauss_grid(aspect=1.0, sines=2, degrees=16)
    y, dy = grid.y, grid.dy
    w, w_yy = _two_shapes(y, i["edges"])
    laplacian = w_yy / np.pi**2 - w
    stiffness = laplacian * dy @ laplacian.T
    work = w * (y - 1) * dy @ w_yy.T / np.pi**2
    _, _, C = moriwaki.galerkin_constants(1.0, i["edges"])
    return float(4 * C * np.linalg.det(work) / np.linalg.det(stiffness))


def _two_shapes(y: Array, edges: str) -> tuple[Array, Array]:
    """The two deflections over the depth, and their second derivatives: each (2, points)."""
    n = np.pi * np.array([[1], [2]])
    if edges == "SS":
        w = np.sin(n * y)
        return w, -(n**2) * w
    low, high = n - np.pi, n + np.pi
    w = np.cos(low * y) - np.cos(high * y)
    w_yy = high**2 * np.cos(high * y) - low**2 * np.cos(low * y)
    return w, w_yy


def _two_term(i: Inputs) -> Any:
    A = i["A/alpha^8"] * i["a/d"] ** 8 if "A/alpha^8" in i else None
    return moriwaki.two_term_coefficient(i["a/d"], i["c/a"], i["edges"], A)


def _ritz(field: fields.Field) -> Callable[[Inputs], float]:
    return lambda i: (
        converge(i["a/d"], PlateLoad(patch=1, c_over_a=i["c/a"]), None, i["edges"], TOLERANCE, field).factor
    )


def _bare(i: Inputs) -> Inputs:
    """The inputs, less the units in their names."""
    return {k.removesuffix("_kgf_mm2").removesuffix("_mm").removesuffix("_MPa"): v for k, v in i.items()}


def _test_ratio(i: Inputs) -> float:
    given = {key: value for key, value in _bare(i).items() if key in Panel.model_fields}
    result = assess(Panel(length_unit="mm", stress_unit="kgf/mm2", **given), numerical=False)
    return 1000 * i["P_test_tf"] / result[{"SS": "P_cr", "FS": "P_e_FS", "": "P_u"}[i.get("edges", "")]]


def _eurocode(i: Inputs) -> Inputs:
    given = _bare(i)
    h_w, s_s = given.pop("d"), given.pop("c")
    return en1993_patch.resistance(**given, h_w=h_w, s_s=s_s)._asdict()


_FAULT = {"misprint": "a slip", "unreproduced": "not reproduced"}
_EVALUATORS: dict[str, Callable[[Inputs], Any]] = {
    "A-": _galerkin_constant,
    "point-load": lambda i: 1e-9 * _two_term(i | {"c/a": 1e-9}),
    "kp-": _two_term,
    "acr-": lambda i: moriwaki.critical_aspect(i["c/d"], i["edges"]),
    "table3-": _test_ratio,
    "chain-": lambda i: moriwaki.strength(**_bare(i), t_star=moriwaki.T_STAR_MM)._asdict(),
    "en-": _eurocode,
    "rockey-bagchi": _ritz(fields.parabolic_reactions),
    "K-energy-": _ritz(fields.column),
    "K-plane-": _ritz(fields.plane_stress),
    "classical-": lambda i: buckle_plate(i["a/d"], PlateLoad(**{i["load"]: 1}), edges=i["edges"]).factor,
}
