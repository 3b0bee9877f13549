"""A boom is weighed and heated with the walls of its own material."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.sweep.paths import changed
from boxstrip.sweep.solving.quantities import PROBED
from boxstrip.sweep.solving.rows import solve_rows
from girders import SIMPLE, STEEL, general_section, two_cell

CONCRETE = {"E": 3.4e7, "nu": 0.2, "alpha": 1e-5}
WEB, SLAB = [["B", "T"]], [["L", "T"], ["T", "R"]]
WEIGHTS = [
    {"case": "steel", "type": "weight", "walls": WEB, "force": [0, -78.5, 0]},
    {"case": "slab", "type": "weight", "walls": SLAB, "force": [0, -25, 0]},
]
SHRINKAGE = [{"type": "temperature", "walls": SLAB, "change": -20}]


def tee(node, loads, material=STEEL, web=None):
    """A slab 2 x 0.2 on a web 1 x 0.01, with a boom of 0.03. It is 10 long."""
    walls = [{"from": a, "to": b, "t": 0.2} | CONCRETE for a, b in SLAB]
    walls.append({"from": "B", "to": "T", "t": 0.01} | (web or {}))
    nodes = {"L": [-1, 1], "T": [0, 1], "R": [1, 1], "B": [0, 0]}
    section = {"nodes": nodes, "walls": walls, "booms": {node: 0.03}}
    return bs.solve(two_cell(10, material=material, section=section, supports=SIMPLE, loads=loads), order=4)


def weight(result, name):
    return sum(each["force"][1] for each in result.load_case(name).summary["reactions"].values())


def boom_notes(result):
    return " ".join(note for note in result.summary["notes"] if "boom" in note)


@pytest.mark.parametrize(
    ("node", "material", "web", "with_steel", "note"),
    [
        ("T", STEEL, {}, 1, ""),
        ("T", STEEL, STEEL, 1, ""),
        ("T", STEEL, {"E": 2.1e8}, 1, ""),
        ("L", STEEL, {}, 1, "no wall of [material] meets the boom at L"),
        ("T", CONCRETE, STEEL, 0, "not weighed or heated with the stiffer wall"),
        ("L", STEEL, {"E": 7e7}, 0, "given the unit weight of the walls that it lies in"),
    ],
)
def test_weight_by_hand(node, material, web, with_steel, note):
    result = tee(node, WEIGHTS, material, web)
    assert weight(result, "steel") == pytest.approx((0.01 + 0.03 * with_steel) * 78.5 * 10)
    assert weight(result, "slab") == pytest.approx((0.4 + 0.03 * (1 - with_steel)) * 25 * 10)
    assert note in boom_notes(result) if note else not boom_notes(result)


def test_walls_of_one_material_share_a_boom_equally():
    result = tee("T", WEIGHTS, CONCRETE)
    assert weight(result, "steel") == pytest.approx((0.01 + 0.03 / 3) * 78.5 * 10)
    assert not boom_notes(result)


def test_a_steel_flange_does_not_shrink_with_the_slab():
    # Beam theory: the force that would hold the slab is released on the composite section.
    slab, web, boom = 3.4e7 * 0.4, 2e8 * 0.01, 2e8 * 0.03
    EA = slab + web + boom
    to_top = web * 0.5 / EA
    EI = (slab + boom) * to_top**2 + web * (1 / 12 + (0.5 - to_top) ** 2) + slab * 0.2**2 / 12
    force = slab * 1e-5 * -20
    result = tee("T", SHRINKAGE)
    expected = 2e8 * force * (1 / EA + to_top**2 / EI)
    assert result.field("sigma_z", ("B", "T"), 1, 5) == pytest.approx(expected, rel=0.005)
    assert not boom_notes(result)


def test_a_bar_that_is_as_warm_as_its_slab_is_noted():
    assert "the boom wrongly shrinks" in boom_notes(tee("L", SHRINKAGE))


def test_each_row_of_a_batch_has_its_own_materials():
    nodes = {"T0": [0, 2], "T1": [3, 2], "B0": [0, 0], "B1": [3, 0]}
    section = general_section(nodes, "T0-T1 B0-B1 B0-T0 B1-T1") | {"booms": {"T0": 0.02, "T1": 0.02}}
    section["walls"][0]["E"] = 3.4e7
    base = two_cell(
        section=section,
        loads=[{"type": "weight", "walls": [["B*", "T*"]], "force": [0, -78.5, 0]}],
        probes=[{"name": "tip", "wall": ["B0", "T0"], "s": 0, "z": 30}],
        diaphragms=[{"count": 2}],
        analysis={"theory": "hinged", "order": 2},
    )
    columns = {
        ("section", "walls", 0, "E"): np.array([3.4e7, 2e8, 3.4e7]),
        ("material", "E"): np.array([2e8, 2e8, 3.4e7]),
    }
    found = solve_rows(base, columns).probes[0, PROBED.index("uy")]
    for i, uy in enumerate(found):
        alone = bs.solve(changed(base, {path: float(column[i]) for path, column in columns.items()}))
        assert uy == pytest.approx(alone.field("uy", ("B0", "T0"), 0, 30), rel=1e-8)
