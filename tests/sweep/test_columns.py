"""Keys that a batch holds as columns. Each row must be what `solve` gives for it alone, or refuses."""

from contextlib import nullcontext, suppress

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.section.outline import Outline
from boxstrip.sweep.paths import changed, resolve
from boxstrip.sweep.solving.batches import for_each_batch
from boxstrip.sweep.solving.quantities import MARKS, VALUES, as_flags
from boxstrip.sweep.solving.rows import REFUSED, solve_rows
from girders import SIMPLE, line, point, two_cell

PROBES = [
    {"name": "deck", "wall": ["T0", "T1"], "s": 0, "z": 12.0},
    {"name": "bottom", "wall": ["B0", "B1"], "s": 0.5, "z": 17.0, "gauge": 1.0},
]
SHELL = {"theory": "shell", "order": 3}
RIBS = {"area": 0.004, "spacing": 0.6, "eccentricity": -0.15, "inertia": 3e-5}


def as_columns(base, columns):
    return {resolve(base, path): np.array(values) for path, values in columns.items()}


def batches_of(base, columns, load_case=None):
    """Those with columns."""
    found = []
    for_each_batch(
        base, as_columns(base, columns), load_case, found.append, lambda _: suppress(bs.InputError)
    )
    return [batch for batch in found if batch.numbers]


def check(base, columns, load_case=None):
    """The rows that are refused, and the rows of each batch."""
    by_path = as_columns(base, columns)
    rows = solve_rows(base, by_path, load_case)
    for i, status in enumerate(rows.status):
        with pytest.raises(bs.InputError) if status else nullcontext() as refusal:
            result = bs.solve(changed(base, {path: column.tolist()[i] for path, column in by_path.items()}))
        if status:
            assert (status, rows.messages[i]) == (REFUSED, str(refusal.value))
            continue
        summary = (result.load_case(load_case) if load_case else result).summary
        probes = summary["probes"].values()
        expected = np.array([[probe.get(q) for q in VALUES] for probe in probes], float)
        scale = [summary["scale"].get(q, 1) for q in VALUES]
        np.testing.assert_allclose(rows.probes[:, :MARKS, i] / scale, expected / scale, rtol=1e-5, atol=1e-5)
        for probe, flags in zip(probes, as_flags(rows.probes[:, MARKS, i]), strict=True):
            assert flags.tolist() == [q in probe["singular"] for q in (*VALUES[:-1], "sigma_z")], i
        assert rows.peak[i, 0] == pytest.approx(summary["peaks"]["uy"]["value"], rel=1e-5)

    batches = batches_of(base, columns, load_case)
    assert all(batch.numbers.keys() == by_path.keys() for batch in batches)
    return np.flatnonzero(rows.status).tolist(), sorted(batch.at[batch.sound].tolist() for batch in batches)


def test_steps():
    """The step of row 2 changes nothing, so the probe at its end is not singular."""
    steps = [
        {"walls": [["T0", "T1"]], "from": 5.0, "to": 12.0, "t": 0.03},
        {"from": 20.0, "E": 1e8, "ribs": RIBS},
    ]
    base = two_cell(supports=SIMPLE, steps=steps, probes=PROBES, analysis=SHELL)
    columns = {
        "steps.0.t": [0.03, 0.04, base.section.plates[0].t, 0.05, 0.03, 99, 0.03, 0.03],
        "steps.0.from": [5, 6, 5, 3, 13, 5, 5, 5],
        "steps.0.to": [12, 12, 12, 17.2, 12, 12, 31, 12],
        "steps.1.E": [1e8, 3e8, 1e8, 1e8, 1e8, 1e8, 1e8, -1],
        "steps.1.ribs.area": [0.004, 0.002, 0.004, 0.001, 0.004, 0.004, 0.004, 0.004],
    }
    refused, batches = check(base, columns)
    assert refused == [4, 5, 6, 7]
    assert [0, 1, 3] in batches


def test_supports_and_plates():
    """A row of diaphragms has one at the end in the rows whose support is not there."""
    supports = [{"z": z, "type": "simple"} for z in (0.0, 12.0, 30.0)]
    base = two_cell(supports=supports, diaphragms=[{"count": 3, "t": 0.01}], probes=PROBES, analysis=SHELL)
    columns = {
        "supports.1.z": [12, 14, 12, 11, 31, 12, 12, 0],
        "supports.2.z": [30, 30, 27, 25, 30, -1, 30, 30],
        "diaphragms.0.t": [0.01, 0.02, 0.005, 0.01, 0.01, 0.01, 0, 0.01],
    }
    refused, batches = check(base, columns)
    assert refused[:3] == [4, 5, 6]
    assert batches[:2] == [[0, 1], [2, 3]]


def test_a_row_of_diaphragms_that_starts_on_the_clamp_in_only_some_rows():
    base = two_cell(
        diaphragms=[{"count": 3, "from": 0.0}], probes=PROBES, analysis={"theory": "hinged", "order": 3}
    )
    assert check(base, {"diaphragms.0.from": [0.0, 6.0, 0.0, 9.0]}) == ([], [[0, 2], [1, 3]])


def test_bearings_springs_and_combinations():
    bearing = {"node": "B0", "z": 12.0, "length": 0.5, "stiffness": (0, 1e6, 0), "settlement": (0, -0.01, 0)}
    base = two_cell(
        supports=SIMPLE,
        bearings=[bearing | {"case": "settling"}],
        springs=[{"node": "T2", "z": 20.0, "length": 0.4, "direction": (0, 1, 1), "stiffness": 1e5}],
        loads=[line(case="dead"), point("T0", 12.0) | {"case": "live"}],
        combinations={"ULS": {"dead": 1.35, "live": 1.5, "settling": 1.0}},
        probes=PROBES,
        analysis=SHELL,
    )
    usual = {"bearings.0.z": 12, "bearings.0.length": 0.5, "bearings.0.stiffness.1": 1e6}
    usual |= {"bearings.0.settlement.1": -0.01, "springs.0.direction.1": 1, "springs.0.direction.2": 1}
    usual |= {"springs.0.z": 20, "springs.0.stiffness": 1e5, "combinations.ULS.live": 1.5}
    changes = [
        {},
        {path: 0.8 * value for path, value in usual.items()},
        {"bearings.0.length": 0, "combinations.ULS.live": 0},
        {"bearings.0.length": 0, "combinations.ULS.live": 0, "bearings.0.z": 7},
        {"springs.0.direction.2": 0, "bearings.0.settlement.1": 0},
        {"bearings.0.stiffness.1": 0},
        {"springs.0.direction.1": 0, "springs.0.direction.2": 0},
        {"bearings.0.z": 29.9},
        {"springs.0.stiffness": 0},
        {"combinations.ULS.live": np.inf},
    ]
    columns = {path: [float((usual | row)[path]) for row in changes] for path in usual}
    assert check(base, columns, "ULS") == ([5, 6, 7, 8, 9], [[0, 1], [2, 3], [4]])


TROUGHS = {"shape": "trough", "depth": 0.28, "t": 0.008, "width": 0.3, "bottom_width": 0.15, "spacing": 0.6}
FLATS = {"shape": "flat", "depth": 0.2, "t": 0.02, "count": 1, "as_walls": True}
BOX = {"cells": 2, "width": 6.0, "bottom_width": 5.0, "depth": 2.0, "crossfall": 0.02, "overhang": 1.5}
BOX |= {
    "deck": {"t": 0.014, "stiffeners": TROUGHS},
    "bottom": {"t": 0.016, "ribs": RIBS},
    "webs": [0.012] * 3,
}
SHORT = {"cells": [3.0], "depth": 2.0, "top": 0.014, "bottom": 0.016, "webs": 0.012}
PLATE_GIRDERS = {
    "count": 2,
    "spacing": 4.0,
    "depth": 2.0,
    "slab": 0.25,
    "webs": 0.014,
    "bottom_flanges": 0.03,
}


@pytest.mark.parametrize(
    ("section", "paths"),
    [
        ({"box": BOX}, ["box.deck.t", "box.webs.1", "box.bottom.t", "box.bottom.ribs.area"]),
        (SHORT | {"top_stiffeners": TROUGHS, "bottom_stiffeners": FLATS}, ["top", "bottom", "webs"]),
        ({"i_girders": PLATE_GIRDERS}, ["i_girders.slab", "i_girders.webs", "i_girders.bottom_flanges"]),
    ],
)
def test_thicknesses_of_generated_sections(section, paths):
    probes = [PROBES[0], {"name": "foot", "wall": ["B0", "T0"], "s": 0, "z": 15.0}]
    loads = [line(), {"type": "deck", "force": (0, -5, 0)}]
    base = two_cell(section=section, supports=SIMPLE, loads=loads, probes=probes, analysis=SHELL)
    columns = {
        f"section.{path}": [0.014, 0.02 + 0.003 * i, 0.011, 50.0, -0.01] for i, path in enumerate(paths)
    }
    assert check(base, columns) == ([3, 4], [[0, 1, 2]])


def test_a_slab_that_moves_its_flanges_is_no_column():
    section = {"i_girders": PLATE_GIRDERS | {"top_flanges": {"width": 0.5, "t": 0.03}}}
    base = two_cell(section=section, supports=SIMPLE, probes=[], analysis=SHELL)
    columns = {"section.i_girders.slab": [0.2, 0.3, 0.2], "section.i_girders.webs": [0.01, 0.012, 0.014]}
    batches = batches_of(base, columns)
    assert sorted(batch.at.tolist() for batch in batches) == [[0, 2], [1]]
    for batch in batches:
        row = changed(
            base, {path: column.tolist()[batch.at[-1]] for path, column in as_columns(base, columns).items()}
        )
        assert batch.outputs.outline.take(-1) == Outline.of(row.section, row.material)
