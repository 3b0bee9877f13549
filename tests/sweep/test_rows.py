"""A row must be what `solve` gives or refuses, whichever path solves it."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.sweep.paths import changed, resolve
from boxstrip.sweep.solving import rows as module
from boxstrip.sweep.solving.quantities import MARKS, VALUES, as_flags
from boxstrip.sweep.solving.rows import REFUSED, Kept, solve_rows
from girders import CLAMPED, SIMPLE, TWO_CELLS, line, point, random_data, two_cell

PROBES = [
    {"name": "deck", "wall": ["T1", "T0"], "s": 0.2, "z": "10%"},
    {"name": "root", "wall": ["B0", "B1"], "s": 1, "z": 0, "gauge": 1.0},
    {"name": "web", "wall": ["B1", "T1"], "s": 0.5, "z": 8.0},
]
LOADS = [
    line(force_to=(1, -3, 0), **{"from": 2.0, "to": "80%"}),
    point("T0", "100%"),
    {"type": "surface", "wall": ["T1", "T0"], "s": [0.1, 0.6], "force": (0, -2, 0)},
    {"type": "weight", "force": (0, -78, 0)},
]


def check(base, columns):
    """Rows that are solved one by one share `solve`'s route, and compiled ones have their own."""
    columns = {resolve(base, path): np.array(values) for path, values in columns.items()}
    status = compare(base, columns, solve_rows(base, columns, kept=Kept(visit=lambda _: {})), 1e-9)
    assert compare(base, columns, solve_rows(base, columns), 1e-5) == status
    return status


def compare(base, columns, rows, within):
    for i, status in enumerate(rows.status):
        values = {route: column.tolist()[i] for route, column in columns.items()}
        if status:
            with pytest.raises(bs.InputError) as refusal:
                bs.solve(changed(base, values))
            assert (status, rows.messages[i]) == (REFUSED, str(refusal.value))
            assert np.isnan(rows.probes[..., i]).all()
            continue
        summary = bs.solve(changed(base, values)).summary
        expected = np.array([[probe.get(q) for q in VALUES] for probe in summary["probes"].values()], float)
        scale = [summary["scale"].get(q, 1) for q in VALUES]
        found = rows.probes[:, :MARKS, i]
        np.testing.assert_allclose(
            found / scale, expected.reshape(found.shape) / scale, rtol=within, atol=within
        )
        for probe, flags in zip(summary["probes"].values(), as_flags(rows.probes[:, MARKS, i]), strict=True):
            singular = [q in probe["singular"] for q in (*VALUES[:-1], "sigma_z")]
            assert flags.tolist() == singular, (i, probe["singular"])
        assert rows.peak[i, 0] == pytest.approx(summary["peaks"]["uy"]["value"], rel=within)
    return rows.status.tolist()


@pytest.mark.parametrize(("theory", "supports"), [("hinged", CLAMPED), ("vlasov", SIMPLE), ("shell", SIMPLE)])
def test_good_and_bad_rows(theory, supports):
    section = TWO_CELLS | {"cells": 2, "width": 6, "booms": {"B0": 0.01}}
    analysis = {"theory": theory, "order": 4}
    base = two_cell(
        section=section,
        supports=supports,
        loads=LOADS,
        probes=PROBES,
        analysis=analysis,
        diaphragms=[{"count": 3}],
    )
    columns = {
        "section.depth": [-1, 2, 2.5, 3, 1.5, 2, 2, 2, np.nan, 2],
        "girder.length": [30, 7, 20, 40, 30, 25, 30, 30, 30, 33],
        "section.cells": [2, 2, 2, 3, 2, 3, 0, 2, 2, 2],
        "diaphragms.0.count": [3, 3, 3, 0, 30, 0, 3, 3, 3, 3],
        "section.top": [0.01, 0.01, 0.02, 0.01, 0.01, 0.03, 0.01, 50, 0.01, 0.01],
        "material.nu": [0.3, 0.3, 0.2, 0.3, 0.3, 0.0, 0.3, 0.3, 0.3, 0.4],
        "loads.0.from": [2, 2, 0, 5, 2, 2, 2, 2, 2, 29],
    }
    assert check(base, columns) == [1, 1, 0, 0, 0, 0, 1, 1, 1, 1]


def crossfall(**top):
    """Two cells under a deck that slopes, with a boom and one web of another material."""
    nodes = {"T0": (-3, 2), "T1": (0, 2.1), "T2": (3, 2), "B0": (-2.5, 0), "B1": (0, 0), "B2": (3, 0)}
    walls = [{"from": a, "to": b, "t": 0.016} | top for a, b in (("T0", "T1"), ("T1", "T2"))]
    walls += [{"from": a, "to": b, "t": 0.014} for a, b in (("B0", "B1"), ("B1", "B2"), ("B1", "T1"))]
    walls += [{"from": "B0", "to": "T0", "t": 0.012, "E": 1e8}, {"from": "B2", "to": "T2", "t": 0.012}]
    return {"nodes": nodes, "walls": walls, "booms": {"B2": 0.01}}


def with_a_flat():
    """Its bottom flange is stiffened by a wall, so that it counts by its area."""
    section = crossfall()
    section["nodes"] |= {"M": (-1, 0), "F": (-1, 0.2)}
    section["walls"][2:3] = [
        {"from": a, "to": b, "t": 0.014} for a, b in (("B0", "M"), ("M", "B1"), ("M", "F"))
    ]
    return section


RIBS = {"area": 0.004, "spacing": 0.6, "eccentricity": -0.15, "inertia": 3e-5}
CONTINUOUS = [{"z": z, "type": "simple"} for z in (0, "60%", "100%")]
ON_FLAT = [PROBES[0], {"name": "bottom", "wall": ["B0", "M"], "s": 0, "z": "40%", "gauge": 3.0}]
WARM = {"type": "temperature", "change": 20, "walls": [["T0", "T1"]], "to": 8.0}
GIRDERS = {
    "compiled": ("hinged", {"section": crossfall(ribs=RIBS)}),
    "ribbed cantilever": ("shell", {"section": crossfall(ribs=RIBS)}),
    "simple span": ("vlasov", {"supports": SIMPLE}),
    "continuous": ("shell", {"section": crossfall(ribs=RIBS), "supports": CONTINUOUS}),
    "axial force": ("vlasov", {"section": crossfall(ribs=RIBS), "loads": [point("T0", 30, (0, -5, 90))]}),
    "temperature": ("shell", {"material": {"E": 2e8, "nu": 0.3, "alpha": 1e-5}, "loads": [WARM, line()]}),
    "stepped flat": (
        "shell",
        {
            "section": with_a_flat(),
            "probes": ON_FLAT,
            "steps": [{"walls": [["M", "F"]], "t": 0.04, "to": 12.5}],
        },
    ),
    "ribs in a step, by statics": ("shell", {"loads": LOADS[:3], "steps": [{"ribs": RIBS, "to": 8}]}),
    "a gauge across a step": ("vlasov", {"steps": [{"t": 0.03, "to": 0.4}]}),
    "ribs in a step": ("shell", {"steps": [{"walls": [["B0", "B1"]], "ribs": RIBS, "to": 5}]}),
}


@pytest.mark.parametrize("name", GIRDERS)
def test_the_ratios_of_sloping_and_stiffened_panels(name):
    theory, changes = GIRDERS[name]
    usual = {"section": crossfall(), "loads": LOADS, "probes": PROBES, "diaphragms": [{"count": 3}]}
    base = two_cell(**usual | changes, analysis={"theory": theory, "order": 3})
    assert check(base, {"section.nodes.T1.1": [2.0, 2.2], "girder.length": [30, 33]}) == [0, 0]


@pytest.mark.parametrize("theory", ["hinged", "shell"])
def test_each_row_is_marked_by_what_coincides_in_it(theory):
    probes = [{"name": "corner", "wall": ["T0", "T1"], "s": 0, "z": 10.0}, PROBES[0]]
    loads = [line(), point("T0", 20.0)]
    analysis = {"theory": theory, "order": 2}
    base = two_cell(probes=probes, loads=loads, diaphragms=[{"z": 15.0}], analysis=analysis)
    columns = {
        "probes.0.z": [10, 15, 15, 15 + 2e-5, 15 + 4e-5, 20, 20, 0, 10],
        "probes.0.gauge": [0, 0, 1, 0, 0, 0, 0, 0, 0],
        "loads.1.force.1": [-1, -1, -1, -1, -1, -1, 0, -1, -1],
        "diaphragms.0.z": [15, 15, 15, 15, 15, 15, 15, 15, 10],
    }
    assert not any(check(base, columns))
    flags = bs.solve_many(base, columns).probes["corner"]["singular"]
    assert flags.tolist() == [False, True, False, True, False, True, False, True, True]


def test_a_node_is_a_corner_only_in_the_rows_that_fold_there():
    section = with_a_flat()
    del section["nodes"]["F"], section["walls"][4]
    probes = [{"name": "kink", "wall": ["B0", "M"], "s": 1, "z": 0, "quantities": ["tau"]}]
    base = two_cell(section=section, probes=probes, analysis={"order": 2})
    many = bs.solve_many(base, {"section.nodes.M.1": [0, -0.1, 0]})
    assert many.probes["kink"]["singular"].tolist() == [False, True, False]


def test_the_flag_is_for_what_a_probe_lists():
    at_clamp = {"wall": ["T0", "T1"], "z": 0}
    wanted = {"uy": (0, False), "m_s": (0, True), "tau": (0.5, False), "sigma_z": (0.5, True)}
    probes = [at_clamp | {"name": q, "s": s, "quantities": [q]} for q, (s, _) in wanted.items()]
    many = bs.solve_many(two_cell(probes=probes, analysis={"order": 2}), {"section.depth": [2, -1]})
    for quantity, (_, singular) in wanted.items():  # mid-panel, sigma_z is flagged for its effective width
        assert many.probes[quantity]["singular"].tolist() == [singular, False]


def test_moving_a_node_through_a_wall():
    data = random_data(4, "hinged", 2) | {"diaphragms": [{"count": 2}], "loads": [line()], "probes": PROBES}
    base = bs.Case(**data | {"analysis": {"theory": "hinged", "order": 3}})
    depth = base.section.points["T1"][1]
    assert check(base, {"section.nodes.T1.1": [depth, depth + 0.2, depth + 1e-5, -1, depth + 3]})[:4] == [
        0,
        0,
        0,
        1,
    ]


def test_an_overhang_that_vanishes_and_a_peak_short_of_the_tip():
    loads = [point("T1", 15), point("T1", 30, (0, 35, 0))]
    base = two_cell(
        section=TWO_CELLS | {"overhang": 1}, loads=loads, analysis={"theory": "hinged", "order": 3}
    )
    assert check(base, {"section.overhang": [0, 0.5, 2], "loads.1.force.1": [35, 35, 0]}) == [0, 0, 0]


def test_hinged_cantilevers_make_no_object_for_each_row(monkeypatch):
    monkeypatch.setattr(module, "Structures", None)
    base = two_cell(
        loads=LOADS, probes=PROBES, diaphragms=[{"count": 3}], analysis={"theory": "hinged", "order": 4}
    )
    rows = solve_rows(base, {("section", "depth"): np.linspace(1, 3, 5000)})
    assert not rows.status.any()
    assert (np.diff(rows.peak[:, 0]) > 0).all()


@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("section.dept", "did you mean 'depth'"),
        ("loads.3.force.1", "from 0 to 0"),
        ("section.top.1", "is one value"),
        ("section.top_ribs.area", "is not in the case"),
        ("material", "is a table"),
    ],
)
def test_bad_paths(path, message):
    with pytest.raises(bs.InputError, match=message):
        resolve(two_cell(), path)


def test_a_load_case_in_the_batch_kernel():
    loads = [line(case="dead"), point("T0", 30, case="live"), point("T1", 9, case="other")]
    combinations, analysis = {"ULS": {"dead": 1.35, "live": 1.5}}, {"theory": "hinged", "order": 3}
    base = two_cell(loads=loads, combinations=combinations, probes=PROBES, analysis=analysis)
    rows = solve_rows(base, {("section", "depth"): np.array([2.0, 3.0])}, "ULS")
    expected = bs.solve(base).load_case("ULS").summary["probes"]["deck"]
    assert rows.probes[0, :MARKS, 0] == pytest.approx([expected[name] for name in VALUES], rel=1e-9)


def test_arrays_in_and_arrays_out():
    base = two_cell(probes=PROBES, analysis={"theory": "hinged", "order": 4})
    depth, top = np.linspace(1, 3, 2001)[:, None], [0.014, -1.0, 0.02]
    many = bs.solve_many(base, {"section.depth": depth, "section.top": top}, workers=2)
    assert many.status.sum(axis=0).tolist() == [0, 2001, 0]
    assert "section.top" in many.messages[2000, 1]
    summary = bs.solve(base).summary
    assert many.probes["web"]["tau"][1000, 0] == pytest.approx(summary["probes"]["web"]["tau"], rel=1e-9)
    assert many.peak_deflection[1000, 0] == pytest.approx(summary["peaks"]["uy"]["value"], rel=1e-9)
