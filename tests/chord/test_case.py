"""A truss that cannot be solved is refused, with its key and how to fix it."""

import pytest

from boxstrip.chord import ChordCase, solve_chord
from boxstrip.errors import InputError

NODES = {"U0": [0, 3], "U1": [4, 3], "U2": [8, 3], "L1": [4, 0]}
CHORD = {"nodes": ["U0", "U1", "U2"], "I": 1e-3, "q": 2}


def bars(*names):
    return [dict(zip(("from", "to"), name.split("-"), strict=True), A=0.01) for name in names]


MEMBERS = bars("U0-U1", "U1-U2", "U0-L1", "L1-U2", "U1-L1")


def king_post(**changes):
    given = {
        "E": 2e8,
        "nodes": NODES,
        "members": MEMBERS,
        "supports": {"U0": "xy", "U2": "y"},
        "chord": CHORD,
    }
    return ChordCase(**given | changes)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"supports": {"U9": "xy"}}, "supports.U9: no node is named 'U9'"),
        ({"supports": {"U0": "pin"}}, "supports.U0: should be 'x', 'y' or 'xy'"),
        ({"members": MEMBERS + bars("U1-l1")}, "members.5.to: .* did you mean 'L1'"),
        ({"members": MEMBERS + bars("L1-U1")}, "members.5: L1-U1 is given twice"),
        ({"members": MEMBERS + bars("U1-U1")}, "members.5: U1-U1 has no length"),
        ({"members": MEMBERS[1:]}, "members: the chord's panel U0-U1 is missing"),
        ({"nodes": NODES | {"U1": [4, 3.1]}}, "chord.nodes: .* straight and level"),
        ({"nodes": NODES | {"U1": [9, 3]}}, "chord.nodes: .* list the joints in order"),
        ({"chord": CHORD | {"nodes": ["U0"]}}, "chord.nodes: has no panel"),
        ({"chord": CHORD | {"I": [1, 1, 1]}}, "chord.I: has 3 values for 2 panels"),
        ({"chord": CHORD | {"I": [1, -1]}}, "chord.I.1: should be greater than 0"),
        ({"chord": CHORD | {"I": -1}}, "chord.I: should be greater than 0"),
        ({"chord": CHORD | {"q": 1e308}}, "chord.q: .* too extreme"),
        ({"E": 1e-320}, "E: .* too extreme"),
        ({"composite": {"A": [1], "I": 1}}, "composite.A: has 1 values for 2 panels"),
        ({"loads": [{"type": "point", "P": 1, "x": 9}]}, "loads.0.x: 9 is off the chord; use x from 0 to 8"),
        ({"loads": [{"type": "point", "P": 1}]}, "loads.0.x: missing"),
        ({"loads": [{"type": "point", "P": 1, "x": 1, "H": 1}]}, "loads.0.H: a point load takes only P, x"),
        ({"loads": [{"type": "uniform", "q": 1, "from": 5, "to": 2}]}, "loads.0: covers no length"),
        ({"loads": [{"type": "joint", "node": "L1"}]}, "loads.0.P: missing"),
        ({"loads": [{"type": "joint", "node": "X", "P": 1}]}, "loads.0.node: no node is named 'X'"),
        (
            {"loads": [{"type": "uniform", "q": 1, "stage": "composite"}]},
            "loads.0.stage: there is no composite",
        ),
        ({"loads": [{"type": "uniform", "q": 1}], "composite": {"A": 1, "I": 1}}, "loads.0.stage: missing"),
    ],
)
def test_bad_input(changes, message):
    with pytest.raises(InputError, match=message):
        king_post(**changes)


@pytest.mark.parametrize(
    ("changes", "motion"),
    [
        ({"members": MEMBERS[:-1]}, "'U1' can move up and down"),
        ({"supports": {"U0": "y", "U2": "y"}}, "'U0' can move sideways"),
        ({"supports": {"U0": "xy"}}, "'U2' can move up and down"),
        (
            {"supports": {"U0": "xy", "U2": "x"}},
            "'U2' can move up and down",
        ),  # the count of restraints is right
        ({"nodes": NODES | {"spare": [1, 1]}}, "'spare' can move"),
        ({"nodes": NODES | {"M": [2, 1.5]}, "members": MEMBERS + bars("U0-M", "M-L1")}, "'M' can move"),
    ],
)
def test_a_mechanism_names_a_joint_that_moves(changes, motion):
    with pytest.raises(InputError, match=f"mechanism: joint {motion}"):
        solve_chord(king_post(**changes))


def test_a_near_mechanism_is_flagged():
    nodes, members = NODES | {"M": [2, 1.501]}, MEMBERS + bars("U0-M", "M-L1")
    case = king_post(nodes=nodes, members=members, loads=[{"type": "joint", "node": "M", "P": 1}])
    assert "joint 'M' moves" in solve_chord(case).warnings[0]


def test_a_very_soft_member_is_no_mechanism():
    """Without its post the chord spans the whole length: q L^2/8."""
    case = king_post(members=[*MEMBERS[:-1], MEMBERS[-1] | {"A": 1e-13}])
    assert solve_chord(case).moments["U1"] == pytest.approx(2 * 8**2 / 8, rel=1e-5)


def test_keywords_in_any_letter_case():
    case = king_post(supports={"U0": "YX", "U2": "Y"}, loads=[{"Type": "Point", "p": 1, "X": 2}])
    assert case == king_post(loads=[{"type": "point", "P": 1, "x": 2}])
