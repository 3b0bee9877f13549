"""A batch's plates and crossbeams. The expected values are those of each section on its own."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.girder.batches.parts import part_stiffnesses
from boxstrip.model.parts import Manhole
from boxstrip.section.cell_plates import CellPlate
from boxstrip.section.outline import Outline
from boxstrip.section.part_stiffness import part_stiffness
from boxstrip.section.parts import Beam
from boxstrip.section.strips import Strips
from boxstrip.sweep.paths import changed

# Two cells, the left with a sloping web and a bottom of two walls, and an outstand from the right web.
NODES = {"A": (0, 2), "B": (3, 2), "C": (6, 2), "D": (1, 0), "E": (3, 0), "F": (6, 0), "G": (2, 0)}
NODES |= {"H": (6, 1), "I": (6.5, 1)}
WALLS = ["AB", "BC", "DG", "GE", "EF", "AD", "BE", "CH", "HF", "HI"]
CASE = bs.Case(
    material={"E": 2e8, "nu": 0.3},
    section={"nodes": NODES, "walls": [{"from": a, "to": b, "t": 0.02} for a, b in WALLS]},
)


def rows_of(**columns):
    paths = {"E": ("material", "E"), "nu": ("material", "nu"), "t": ("section", "walls", 2, "t")}
    paths |= {
        f"{node}{name}": ("section", "nodes", node, "xy".index(name)) for node in NODES for name in "xy"
    }
    case = changed(CASE, {paths[key]: np.array(each, float) for key, each in columns.items()}, check=False)
    return Outline.of(case.section, case.material, len(next(iter(columns.values()))))


def assert_as_alone(found, part, outline, theory, order):
    expected = part_stiffness(part, Strips(outline, theory, False, order))
    assert abs(found - expected).max() < 1e-11 * abs(expected).max()


@pytest.mark.parametrize(("theory", "order"), [("shell", 2), ("shell", 5), ("vlasov", 4), ("hinged", 2)])
def test_each_row_has_its_own_plate(theory, order):
    """In row 2 the outstand is inside its cell, and in row 3 a cell is too flat for a fan."""
    outline = rows_of(
        Dx=[1, 0.5, 1, -400, 0.2, 1],
        Ix=[6.5, 7, 5.5, 6.5, 6.5, 6.5],
        E=[2e8, 1e8, 2e8, 2e8, 3e7, 2e8],
        nu=[0.3, 0.3, 0.3, 0.3, 0.2, 0.3],
        t=[0.02, 0.01, 0.02, 0.02, 0.02, 0.05],
    )
    K, which = part_stiffnesses(CellPlate(), outline, theory, False, order)
    assert len(K) == 5
    assert which[0] == which[5]
    for row in range(6):
        assert_as_alone(K[which[row]], CellPlate(), outline.take(row), theory, order)
        alone, _ = part_stiffnesses(CellPlate(), outline.take([row]), theory, False, order)
        assert (alone[0] == K[which[row]]).all()


def test_each_row_has_its_own_crossbeam():
    outline, beam = rows_of(Dx=[1, 0.5, 1]), Beam((0, 1, 5), 1e6, -0.2, 1e5)
    K, which = part_stiffnesses(beam, outline, "shell", True, 4)
    for row in range(3):
        assert_as_alone(K[which[row]], beam, outline.take(row), "shell", 4)
        assert (part_stiffnesses(beam, outline.take([row]), "shell", True, 4)[0] == K[which[row]]).all()


def test_a_row_whose_manhole_does_not_fit_is_nan():
    plate = CellPlate((frozenset({0, 3}),), Manhole(width=0.8, height=0.8, at=(1.8, 1.0)))
    outline = rows_of(Ax=[0, 2.0])
    K, which = part_stiffnesses(plate, outline, "shell", True, 3)
    assert_as_alone(K[which[0]], plate, outline.take(0), "shell", 3)
    assert np.isnan(K[which[1]]).all()


def test_a_row_with_too_shallow_a_fold_is_nan():
    K, which = part_stiffnesses(CellPlate(), rows_of(Gy=[-1e-5, -0.1]), "vlasov", False, 3)
    assert np.isnan(K[which[0]]).all()
    assert np.isfinite(K[which[1]]).all()
