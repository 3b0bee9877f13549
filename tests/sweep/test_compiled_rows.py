"""Rows solved by doubling, against the exact route: another method, which finds the section's modes."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.io.examples import shipped
from boxstrip.model.probes import EVERY_QUANTITY
from boxstrip.sweep.paths import changed, resolve, value_at
from boxstrip.sweep.solving import rows as module
from boxstrip.sweep.solving.job import Job, solved
from boxstrip.sweep.solving.quantities import MARKS, VALUES, WIDTH
from boxstrip.sweep.solving.rows import REFUSED
from boxstrip.sweep.study import Fields
from boxstrip_kernels.fields import QUANTITIES
from boxstrip_kernels.girders import girders
from girders import SIMPLE, TWO_CELLS, line, point, random_data, two_cell

WITHIN = 1e-5  # of scale, as the manual promises
RIBS = {"area": 0.004, "spacing": 0.6, "eccentricity": -0.15, "inertia": 3e-5, "tip": -0.3}
PROBES = [
    {"name": "deck", "wall": ["T1", "T0"], "s": 0.2, "z": "35%"},
    {"name": "bottom", "wall": ["B0", "B1"], "s": 1, "z": "60%", "gauge": 1.0},
]


def by_path(base, values):
    return {resolve(base, path): np.array(column) for path, column in values.items()}


def compiled(monkeypatch, job, columns):
    """The rows, which fail if any is solved on its own."""
    with monkeypatch.context() as patch:
        patch.setattr(module, "Structures", None)
        chunk = solved(job, columns)
    assert not chunk.messages
    return chunk


def check(monkeypatch, base, values, load_case=None, fields=None):
    columns = by_path(base, values)
    found = compiled(monkeypatch, Job(base, load_case, fields), columns)
    exact = solved(Job(base, load_case, fields, measure=lambda _: {}), columns)  # a measure needs a Result
    scale = Job(base, load_case).loaded(bs.solve(base)).summary["scale"]
    for q, name in enumerate(VALUES[:WIDTH]):
        np.testing.assert_allclose(found.probes[:, q], exact.probes[:, q], 0, WITHIN * scale[name])
    ratios = slice(WIDTH, MARKS)
    np.testing.assert_allclose(found.probes[:, ratios], exact.probes[:, ratios], WITHIN, WITHIN)
    np.testing.assert_array_equal(found.probes[:, MARKS], exact.probes[:, MARKS])
    np.testing.assert_allclose(found.peak[0], exact.peak[0], 0, WITHIN * scale["uy"])
    np.testing.assert_allclose(found.peak[1], exact.peak[1], 0, WITHIN * base.length)
    assert list(found.extras) == list(exact.extras)
    for key, expected in exact.extras.items():
        alike = [np.nan_to_num(own) for other, own in exact.extras.items() if other[0] == key[0]]
        largest = max(abs(own).max() for own in alike)
        np.testing.assert_allclose(found.extras[key], expected, 0, WITHIN * largest, err_msg=str(key))
    return found


def on_bearings(length, seat):
    held = {0.03: ("xyz", "y"), 0.4: ("xy", "y"), 0.98: ("xy", "y")}
    bearings = [
        {
            "node": node,
            "z": share * length,
            "length": seat,
            "fixed": fixed,
            "settlement": (0, -1e-3 * share, 0),
        }
        for share, pair in held.items()
        for node, fixed in zip(("B0", "B1"), pair, strict=True)
    ]
    stay = {"node": "T0", "z": 0.7 * length, "direction": (0, 1, 0.5), "stiffness": 1e4}
    return {"supports": [], "bearings": bearings, "springs": [stay]}


def random_girder(seed, stretch):
    """With every kind of support and force, and probes on, beside and across its stations."""
    rng = np.random.default_rng(seed)
    theory = ["shell", "shell", "vlasov", "hinged", "shell"][seed % 5]
    data = random_data(seed, theory, 2)
    length = data["girder"]["length"] * stretch
    for item in (*data["diaphragms"], *data["loads"]):
        item |= {key: item[key] * stretch for key in ("z", "from", "to") if key in item}
    data["loads"].append(line("T0", (1, -4, 0), force_to=(0, 3, 0), **{"from": "10%", "to": "90%"}))
    if seed % 7 < 3 or theory == "hinged":
        data["section"] = TWO_CELLS | {"top_ribs": RIBS, "overhang": 1.5 * (theory != "hinged")}
    if seed % 3 == 1:
        data["loads"].append({"type": "weight", "force": (0, -78, 0)})
        data["steps"] = [{"t": 0.03, "from": "20%", "to": "50%", "walls": [["B0", "B1"]]}]
    if seed % 6 > 3 and theory != "hinged":
        data |= on_bearings(length, seat=0.5 * (seed % 2))

    rigid, plate = (each["z"] for each in data["diaphragms"])
    places = [(0, 0), (0, 1), (length, 0), (rigid, 0), (rigid, 0.7), (plate + 10 ** rng.uniform(-6, 0), 0)]
    places += [(data["loads"][0]["z"], 0), (rng.uniform(0, length), 0)]
    walls = [["T0", "T1"], ["B1", "B0"], ["B1", "T1"]]
    probes = [
        {"name": str(i), "wall": walls[i % 3], "s": rng.choice([0, 1, rng.random()]), "z": z, "gauge": gauge}
        for i, (z, gauge) in enumerate(places)
    ]
    analysis = {"theory": theory, "order": int(rng.integers(2, 7))}
    return bs.Case(**data | {"girder": {"length": length}, "probes": probes, "analysis": analysis})


@pytest.mark.parametrize("stretch", [1, 15])
@pytest.mark.parametrize("seed", range(12))
def test_random_girders_short_and_long(monkeypatch, seed, stretch):
    base = random_girder(seed, stretch)
    check(monkeypatch, base, {"material.nu": [0.3, 0.2]}, fields=Fields(quantities=QUANTITIES, s=3, z=14))


@pytest.mark.parametrize(
    ("name", "path", "load_case"),
    [
        ("three_span_plain", "steps.0.t", None),
        ("three_span_ribbed", "girder.length", -1),
        ("stayed_cantilever", "springs.0.stiffness", None),
        ("floor_beams", "material.E", None),
        ("manholes", "material.nu", None),
        ("orthotropic_box", "material.E", None),
        ("concrete_box", "material.E", 0),
    ],
)
def test_shipped_girders(monkeypatch, name, path, load_case):
    base = bs.read_case(shipped(name)).replace(analysis={"order": 3})
    values = value_at(base, resolve(base, path)) * np.array([1, 1.01])
    check(monkeypatch, base, {path: values}, None if load_case is None else base.load_cases[load_case])


def test_stresses_at_faces_and_tips(monkeypatch):
    probes = [PROBES[0] | {"quantities": list(EVERY_QUANTITY)}]
    steps = [{"t": 0.02, "from": "30%", "to": "50%"}]
    section = TWO_CELLS | {"top_ribs": RIBS}
    base = two_cell(section=section, probes=probes, steps=steps, loads=[line("T0")], analysis={"order": 4})
    fields = Fields(quantities=("sigma_s_left", "sigma_z_tip", "von_mises_face"), s=3, z=8)
    found = check(monkeypatch, base, {"section.depth": [2, 2.5], "probes.0.z": [10.0, 20.0]}, fields=fields)
    assert np.isnan(found.extras["sigma_z_tip", "B0-B1"]).all()


@pytest.mark.parametrize("theory", ["shell", "vlasov"])
def test_a_row_is_the_same_to_the_last_bit_in_any_company(monkeypatch, theory):
    """These rows differ in their symmetry and the order of their stations, and some only in their loads."""
    base = two_cell(
        section=TWO_CELLS | {"webs": [0.01] * 3},
        supports=SIMPLE,
        diaphragms=[{"z": 10.0, "t": 0.01}, {"z": 20.0}],
        loads=[line(), point("T1", 12.0)],
        probes=[*PROBES, {"name": "middle", "wall": ["T0", "T1"], "s": 0, "z": 15.0}],
        analysis={"theory": theory, "order": 3},
    )
    rng = np.random.default_rng(0)
    levels = {
        "section.webs.0": [0.01, 0.012],
        "girder.length": [30.0, 33.0],
        "loads.1.z": [5.0, 10.0, 25.0],
        "loads.1.force.0": [0.0, 0.0, 7.0],
        "loads.0.force.1": [-10.0, -20.0],
    }
    columns = by_path(base, {path: rng.choice(own, 60) for path, own in levels.items()})
    job = Job(base, fields=Fields(s=2, z=7))
    together = compiled(monkeypatch, job, columns)
    for some in (slice(None, None, -1), slice(7, 20), *(slice(i, i + 1) for i in range(12))):
        apart = compiled(monkeypatch, job, {path: column[some] for path, column in columns.items()})
        np.testing.assert_array_equal(apart.probes, together.probes[..., some])
        np.testing.assert_array_equal(apart.peak, together.peak[:, some])
        for key, values in apart.extras.items():
            np.testing.assert_array_equal(values, together.extras[key][some])


def bearing(node, z, fixed):
    return {"node": node, "z": z, "fixed": fixed, "length": 0.0}


THREE_POINTS = [bearing("B0", 0, "xyz"), bearing("B2", 0, "y"), bearing("B1", 30, "xy")]
DOUBTFUL = {
    "free to swing": {"supports": [], "bearings": [*THREE_POINTS[:2], bearing("B1", 30, "y")]},
    "free to roll": {"supports": [], "bearings": [bearing("B1", 0, "xyz"), THREE_POINTS[2]]},
    "on one support": {"supports": SIMPLE[:1]},
    "pushed along": {"supports": SIMPLE, "loads": [line(force=(0, -10, 1))]},
    "hinged, on bearings": {"supports": [], "bearings": THREE_POINTS, "theory": "hinged"},
    "hinged, on its overhang": {
        "supports": SIMPLE,
        "section": TWO_CELLS | {"overhang": 1.0},
        "loads": [{"type": "weight", "force": (0, -78, 0)}],
        "theory": "hinged",
    },
    "held twice": {"supports": SIMPLE, "bearings": [bearing("B0", 0, "y")]},
    "held twice by a diaphragm": {
        "supports": SIMPLE,
        "diaphragms": [{"z": 15.0}],
        "bearings": [bearing("B0", 15, "xy"), bearing("B2", 15, "xy")],
    },
    "stations all but together": {"diaphragms": [{"z": 15.0}, {"z": 15.001}]},
    "a gauge across a step": {"steps": [{"t": 0.03, "to": 18.2}]},
    "a plate with no cell": {
        "section": {
            "nodes": {name: (i, i % 2) for i, name in enumerate(("B0", "B1", "T0", "T1"))},
            "walls": [{"from": a, "to": b, "t": 0.02} for a, b in (("B0", "B1"), ("B1", "T0"), ("T0", "T1"))],
        },
        "diaphragms": [{"z": 9.0, "t": 0.01, "cells": [["B0", "B1"]]}],
        "crossbeams": [{"z": 9.0, "walls": [["B0", "B1"]], "area": 0.01, "inertia": 1e-4}],
    },
    "very slender": {"length": 5000.0},
}


@pytest.mark.parametrize("name", DOUBTFUL)
def test_a_doubtful_girder_is_answered_or_refused_as_by_solve(name):
    changes = DOUBTFUL[name].copy()
    base = two_cell(probes=PROBES, analysis={"theory": changes.pop("theory", "shell"), "order": 3}, **changes)
    columns = by_path(base, {"material.nu": [0.3, 0.2]})
    found = solved(Job(base), columns)
    for i, nu in enumerate(columns["material", "nu"].tolist()):
        try:
            probe = bs.solve(changed(base, {("material", "nu"): nu})).summary["probes"]["deck"]
        except bs.InputError as refusal:
            expected = REFUSED, str(refusal)
            assert (found.status[i], found.messages[i]) == expected
        else:
            assert found.probes[0, :WIDTH, i] == pytest.approx([probe[q] for q in VALUES[:WIDTH]], rel=1e-9)


def test_one_compiled_kernel_serves_every_girder(monkeypatch):
    """An array of another layout would make numba compile it all again."""
    for seed in range(6):
        compiled(monkeypatch, Job(random_girder(seed, 1)), {("material", "nu"): np.array([0.3, 0.2])})
    assert len(girders.signatures) == 1
