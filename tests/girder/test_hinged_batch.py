"""A batch of hinged cantilevers, with and without mirror symmetry.

The expected values are those of `solve` by the general route, which has neither its modes nor its symmetry.
"""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.girder.batches.girders import Batch
from boxstrip.girder.batches.hinged import read_cantilevers
from boxstrip.section.outline import Outline
from boxstrip.section.points import SectionPoints
from boxstrip.section.symmetry import row_images
from boxstrip.sweep.paths import changed
from girders import TWO_CELLS, general_section, line, point, two_cell

QUANTITIES = "sigma_z", "tau", "ux", "uy", "uz"
ACROSS, Z, GAUGE = 0.3, np.array([0.0, 1.0, 4.4, 9.0, 12.0]), np.array([0.0, 1.5, 0.0, 0.0, 0.0])
WEIGHT = {"type": "weight", "force": (0, -78, 0)}
RIBS = {"area": 0.002, "spacing": 0.4, "eccentricity": 0.08, "inertia": 5e-6}
TRIANGLES = {"T0": (-3, 2), "T1": (0, 2.2), "T2": (3, 2), "B0": (-1.5, 0), "B1": (1.5, 0)}
KEELED = TRIANGLES | {"M": (0, 0), "K": (0, -0.3)}

# Each section, with the mirror image of its node T0.
SECTIONS = {
    "one cell": (TWO_CELLS | {"cells": [5.0]}, "T1"),
    "two cells": (TWO_CELLS, "T2"),
    "three cells and overhangs": (TWO_CELLS | {"cells": [2.0, 3.0, 2.0], "overhang": 1.5}, "T3"),
    "four ribbed cells": (TWO_CELLS | {"cells": [2.0, 3.0, 3.0, 2.0], "top_ribs": RIBS}, "T4"),
    "triangles": (general_section(TRIANGLES, "T0-T1 T2-T1 B0-B1 B0-T0 T2-B1 B0-T1 B1-T1"), "T2"),
    "a ridge and a keel": (general_section(KEELED, "T0-T1 T1-T2 B0-T0 B1-T2 B0-M M-B1 M-K"), "T2"),
}


def loads_on(twin):
    part = {"from": 2.0, "to": 10.0}
    pair = [line(node, (x, -10, 0), force_to=(0, -3, 0), **part) for node, x in (("T0", 2), (twin, -2))]
    return {
        "symmetric": [*pair, point("T0", 12.0), point(twin, 12.0)],
        "antisymmetric": [line("T0"), line(twin, (0, 10, 0))],
        "one side": [pair[0], point(twin, 7.0, (5, -100, 0))],
        "mirrored at another z": [point("T0", 5.0), point(twin, 5.5)],
        "all but symmetric": [line("T0"), line(twin, (0, -10.000001, 0))],
    }


def cantilever(section, loads):
    analysis = {"theory": "hinged", "order": 4}
    return two_cell(12.0, section=section, loads=loads, diaphragms=[{"count": 2}], analysis=analysis)


def batch_values(base, columns):
    """(rows, sections, walls, QUANTITIES), and which rows are symmetric."""
    count = len(next(iter(columns.values())))
    case = changed(base, columns, check=False)
    outline = Outline.of(case.section, case.material, count)
    walls = len(outline.ends)
    points = SectionPoints.across(np.arange(walls), np.full(walls, ACROSS), len(Z))
    values = np.empty((count, len(points.rows), len(QUANTITIES)))
    sections = np.tile(Z, (count, 1)), np.tile(GAUGE, (count, 1))
    assert read_cantilevers(Batch(case, outline, outline.take(0), 4), None, points, *sections, values).all()
    return values.reshape(count, len(Z), walls, -1), (row_images(outline)[:, 0] >= 0).tolist()


def check(base, columns):
    """Compare each row with `solve`, and say which are symmetric."""
    values, symmetric = batch_values(base, columns)
    for i, found in enumerate(values):
        row = changed(base, {path: float(column[i]) for path, column in columns.items()})
        result = bs.solve(row.replace(analysis={"theory": "hinged", "order": 4, "route": "general"}))
        walls = [plate[:2] for plate in row.section.plates]
        expected = np.transpose([[result.field(q, w, ACROSS, Z, GAUGE) for w in walls] for q in QUANTITIES])
        for kind in (slice(0, 2), slice(2, 5)):  # stresses, and displacements
            scale = abs(expected[..., kind]).max()
            np.testing.assert_allclose(found[..., kind], expected[..., kind], rtol=0, atol=1e-9 * scale)
    return symmetric


@pytest.mark.parametrize("loading", loads_on("T1"))
@pytest.mark.parametrize("name", SECTIONS)
def test_a_symmetric_section_under_any_load(name, loading):
    section, twin = SECTIONS[name]
    base = cantilever(section, loads_on(twin)[loading])
    assert check(base, {("material", "nu"): np.array([0.25])}) == [True]


def test_rows_that_lose_their_symmetry():
    base = cantilever(TWO_CELLS, [line(), WEIGHT])
    assert check(base, {("section", "cells", 0): np.array([2.9, 3.0, 3.0 + 1e-7])}) == [False, True, False]


def test_a_row_has_the_same_bits_in_any_batch():
    """Each row changes one thing of the row before, whose work it may keep."""
    section = TWO_CELLS | {"booms": {"B1": 0.01}}
    base = cantilever(section, [line("T0", to=8.0), line("T2", to=8.0)])
    columns = {
        ("section", "cells", 0): [2.5, 3, 3, 3, 3, 3, 3, 3, 3, 3.5],
        ("loads", 0, "force", 1): [-10, -10, -9, 10, -10, -10, -10, -10, -10, -10],
        ("section", "top"): [0.014] * 5 + [0.02] * 5,
        ("section", "booms", "B1"): [0.01] * 6 + [0.02] * 4,
        ("loads", 1, "to"): [8, 8, 8, 8, 8, 8, 8, 12, 8, 8],
    }
    columns = {path: np.array(column, float) for path, column in columns.items()}
    together, _ = batch_values(base, columns)
    for i, row in enumerate(together):
        alone, _ = batch_values(base, {path: column[i : i + 1] for path, column in columns.items()})
        np.testing.assert_array_equal(alone[0], row)


def test_a_row_without_load_is_at_rest():
    values, _ = batch_values(
        cantilever(TWO_CELLS, [line()]), {("loads", 0, "force", 1): np.array([-1.0, 0.0])}
    )
    assert values[0].any()
    assert not values[1].any()
