"""Joints that miss are warned of, and `join_within` closes them."""

import re

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.io.examples import cases_folder
from boxstrip.io.text import read_toml
from boxstrip.plots.input import input_figure
from boxstrip.sweep.solving.rows import solve_rows
from commands import run
from girders import SIMPLE, STEEL, TWO_CELLS, general_section, line

CORNERS = {"n0": [0, 0], "n1": [3, 0], "n2": [3, 2], "n3": [0, 2]}
RING = "n0-n1 n1-n2 n2-n3 n3-n4"
BREDT = 4 * 6**2 * 0.012 / 10  # 4 A^2 t / perimeter = 0.1728
PLATES = 10 * 0.012**3 / 3  # b t^3 / 3


def ring(last, **more):
    return general_section(CORNERS | {"n4": last}, RING, 0.012) | more


def with_a_web(foot, head, **more):
    nodes = CORNERS | {"P": foot, "Q": head}
    return general_section(nodes, "n0-n1 n1-n2 n2-n3 n3-n0 P-Q", 0.012) | more


def girder(section, **more):
    return bs.Case(material=STEEL, section=section, girder={"length": 30}, supports=SIMPLE, **more)


def torsion_constant(section):
    return bs.section_constants(girder(section), modes=0).J


def advised(message):
    return float(re.search(r"set join_within = ([\d.]+) in \[section\]", message)[1])


@pytest.mark.parametrize(
    ("last", "words"),
    [
        ([0, 1e-4], "are 0.0001 apart"),
        ([0, 0.011], "are 0.011 apart"),
        ([-0.003, 0.004], "are 0.005 apart"),
        ([-0.003, -0.004], "are 0.005 apart"),
    ],
)
def test_a_gap_between_nodes_is_named_and_its_advice_closes_it(last, words):
    (note,) = girder(ring(last)).section.gap_notes
    assert all(part in note for part in ("n0", "n4", words))
    assert torsion_constant(ring(last)) == pytest.approx(PLATES, rel=0.01)
    closed = ring(last, join_within=advised(note))
    assert torsion_constant(closed) == pytest.approx(BREDT + PLATES, rel=1e-12)
    assert not girder(closed).section.gap_notes


def test_a_web_that_stops_at_the_soffit_of_a_slab():
    section = general_section(CORNERS | {"n4": [0, 1.875], "L": [-1, 2]}, "n4-n0 n0-n1 n1-n2 n2-L", 0.012)
    del section["nodes"]["n3"]
    section["walls"][-1]["t"] = 0.25
    (note,) = girder(section).section.gap_notes
    assert "node n4 is 0.125 from wall n2-L" in note
    assert girder(section | {"join_within": advised(note)}).section.points["n4"] == (0, 2)


def test_a_gap_between_two_folds():
    nodes = CORNERS | {"n4": [0, 0.002], "a": [0, -1], "b": [-1, 0.002]}
    assert len(girder(general_section(nodes, RING + " n0-a n4-b")).section.gap_notes) == 1


def arc(angle):
    turns = np.radians(np.linspace(0, angle, 9))
    points = np.column_stack([np.sin(turns), 1 - np.cos(turns)]) * 0.006
    last = points[-1] + (np.cos(turns[-1]), np.sin(turns[-1]))
    nodes = {f"p{i}": xy for i, xy in enumerate([[-1, 0], *points.tolist(), last.tolist()])}
    return general_section(nodes, " ".join(f"p{i}-p{i + 1}" for i in range(10)))


@pytest.mark.parametrize(
    "section",
    [
        ring([0, 0.013]),
        general_section(CORNERS | {"n4": [0, 0.001]}, RING + " n4-n0"),
        general_section(CORNERS | {"n4": [0.002, 2]}, "n0-n1 n1-n2 n0-n3 n3-n4"),
        arc(90),
        arc(180),
        general_section(
            {"L": [0, 0], "R": [3, 0], "H": [1.6, 0], "M": [0.8, -0.1], "W": [0, -0.2], "B": [0, -2]},
            "L-H H-R H-M M-W L-W W-B",
            0.45,
        ),
    ],
    ids=["wider than the plates", "short wall", "short lip", "rounded corner", "hem", "haunch"],
)
def test_no_false_alarm(section):
    assert not girder(section).section.gap_notes


def test_no_shipped_section_has_a_gap():
    files = [read_toml(path) for path in cases_folder().rglob("*.toml")]
    cases = [bs.Case(material=STEEL, section=data["section"]) for data in files if "section" in data]
    assert len(cases) > 20
    assert not any(case.section.gap_notes for case in cases)


def test_joining_leaves_a_rounded_corner_alone():
    joined = girder(arc(90) | {"join_within": 0.02}).section
    assert joined.points == girder(arc(90)).section.points


def test_a_join_that_moves_a_node_far_is_noted():
    (note,) = girder(ring([0, 0.3], join_within=0.5)).section.gap_notes
    assert "moves n4 by 0.3" in note


@pytest.mark.parametrize(
    ("foot", "head", "words"),
    [
        ([1, 0], [1, 2], "wall n0-n1 touches node P"),
        ([1, 0.001], [1, 1.998], "more than one piece"),
        ([1, -0.001], [1, 2.002], "wall n0-n1 crosses P-Q"),
    ],
)
def test_the_advice_of_a_refusal_splits_the_walls(foot, head, words):
    with pytest.raises(bs.InputError, match=words) as refusal:
        girder(with_a_web(foot, head))
    # Bredt: cells of 2 and 4 in area, 6 and 8 round, share a web 2 deep.
    flows = np.linalg.solve(np.array([[6, -2], [-2, 8]]) / 0.012, [4, 8])
    joined = with_a_web(foot, head, join_within=advised(str(refusal.value)))
    assert torsion_constant(joined) == pytest.approx(flows @ [4, 8] + 1.2 * PLATES, rel=1e-12)


def test_a_repeated_point():
    with pytest.raises(bs.InputError, match="nodes n4 and n0 are the same point; name n0") as refusal:
        girder(ring([0, 0]))
    closed = ring([0, 0], join_within=advised(str(refusal.value)))
    assert torsion_constant(closed) == pytest.approx(BREDT + PLATES, rel=1e-12)


def test_loose_lines_from_a_drawing():
    """Every wall has nodes of its own, and three meet at each end of the web."""
    corners = CORNERS | {"P": [1, 0], "Q": [1, 2]}
    walls = "n0-P P-n1 n1-n2 n2-Q Q-n3 n3-n0 P-Q"
    noise = np.random.default_rng(0)
    pairs = [wall.split("-") for wall in walls.split()]
    nodes = {
        f"{name}.{i}": (corners[name] + noise.uniform(-1e-4, 1e-4, 2)).tolist()
        for i, pair in enumerate(pairs)
        for name in pair
    }
    loose = general_section(nodes, " ".join(f"{a}.{i}-{b}.{i}" for i, (a, b) in enumerate(pairs)))
    expected = torsion_constant(general_section(corners, walls))
    assert torsion_constant(loose | {"join_within": 0.001}) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (TWO_CELLS, "section.join_within: goes with nodes and walls"),
        (general_section(CORNERS | {"n4": [2, 0]}, RING + " n4-n0"), "walls.4: lies on walls.0"),
    ],
)
def test_what_cannot_be_joined(section, message):
    with pytest.raises(bs.InputError, match=message):
        girder(section | {"join_within": 0.001})


def drawn(**more):
    nodes = CORNERS | {"n4": [0, 1e-4], "P": [1, 0], "Q": [1, 1.9995]}
    section = general_section(nodes, RING + " P-Q") | {"join_within": 0.001}
    return girder(section | {"booms": {"n0": 0.001, "n4": 0.002}}, **more)


def test_the_names_as_typed_give_the_girder_joined_by_hand():
    def items(corner, deck, web):
        return {
            "bearings": [{"node": corner, "z": 12, "length": 1, "fixed": "y"}],
            "steps": [{"walls": [*deck, web], "to": 8, "t": 0.02}],
            "loads": [
                line("n[04]"),
                {"type": "weight", "walls": [web], "force": [0, -78, 0]},
                {"type": "surface", "wall": ["Q", "n3"], "s": [0.1, 0.4], "force": [0, -3, 0]},
                *({"type": "surface", "wall": wall, "force": [0, -5, 0]} for wall in deck),
            ],
            "probes": [{"name": "p", "wall": web, "s": 0.3, "z": 20}],
            "analysis": {"order": 2},
        }

    nodes = CORNERS | {"P": [1, 0], "Q": [1, 2]}
    section = general_section(nodes, "n0-P P-n1 n1-n2 n2-Q Q-n3 n3-n0 P-Q") | {"booms": {"n0": 0.003}}
    by_hand = bs.solve(girder(section, **items("n0", [["n2", "Q"], ["Q", "n3"]], ["n0", "n3"])))
    case = drawn(**items("n4", [["n3", "n2"]], ["n4", "n3"]))
    joined = bs.solve(bs.Case(**case.to_dict()))
    expected = by_hand.field("sigma_z", ("n0", "n3"), 0.3, [5, 20])
    assert joined.field("sigma_z", ("n4", "n3"), 0.3, [5, 20]) == pytest.approx(expected, rel=1e-8)
    assert "n0 = n4" in [text.get_text() for text in input_figure(case).axes[0].texts]


@pytest.mark.parametrize(
    "more",
    [
        {"probes": [{"name": "p", "wall": ["n3", "n2"], "s": 0.5, "z": 1}]},
        {"loads": [{"type": "surface", "wall": ["n3", "n2"], "s": [0, 0.5], "force": [0, -1, 0]}]},
        {"loads": [{"type": "edge", "wall": ["n3", "n*"], "s": [0, 0.5], "z": 1, "force": [0, -1, 0]}]},
    ],
)
def test_a_place_across_a_split_wall_must_name_a_piece(more):
    with pytest.raises(bs.InputError, match=r'splits wall n3-n2 at Q \(s = 0.333333\).*\["n3", "Q"\]'):
        drawn(**more)


def test_a_pattern_matches_the_walls_as_typed():
    with pytest.raises(bs.InputError, match="unknown node"):
        drawn(loads=[{"type": "weight", "walls": [["n*", "Q"]], "force": [0, -1, 0]}])


def test_a_calibration_that_refuses_an_open_cell_names_the_gap():
    with pytest.raises(bs.InputError, match=r"is open.*nodes n0 and n4"):
        bs.reduce_section(girder(ring([0, 1e-4]), loads=[line("n2")]), "50%")


def test_a_sweep_may_open_a_joint():
    def box(y):
        return girder(ring([0, y], join_within=0.001), loads=[line("n2")], analysis={"order": 2})

    heights = [0.0, 0.0005, 0.5]
    rows = solve_rows(box(0), {("section", "nodes", "n4", 1): np.array(heights)})
    expected = [bs.solve(box(y)).summary["peaks"]["uy"]["value"] for y in heights]
    assert rows.peak[:, 0] == pytest.approx(expected, rel=1e-6)


SLIT = """
material = { E = 2.1e8, nu = 0.3 }
girder = { length = 30 }
supports = [{ z = 0, type = "simple" }, { z = "100%", type = "simple" }]
loads = [{ type = "line", node = "n2", force = [0, -20, 0] }]
analysis = { order = 2 }
[section]
nodes = { n0 = [0, 0], n1 = [3, 0], n2 = [3, 2], n3 = [0, 2], n4 = [0, 0.0001] }
walls = [
  { from = "n0", to = "n1", t = 0.012 }, { from = "n1", to = "n2", t = 0.012 },
  { from = "n2", to = "n3", t = 0.012 }, { from = "n3", to = "n4", t = 0.012 },
]
"""


@pytest.mark.filterwarnings("always:nodes n0 and n4")
@pytest.mark.parametrize(
    "command",
    [
        "solve",
        "section --modes 0",
        "buckle --length 2",
        "plot -o slit.svg",
        "plot --kind stress -o slit.svg",
        "width --at 15",
        "influence --of supports.0 --node n2",
    ],
)
def test_each_command_warns_once(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "slit.toml").write_text(SLIT)
    name, *options = command.split()
    done = run(name, "slit.toml", *options)
    assert done.exit_code == 0
    assert done.output.count("nodes n0 and n4 are 0.0001 apart") == 1
