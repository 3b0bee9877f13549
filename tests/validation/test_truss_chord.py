"""The chord against Seki and Sasaki's values, a frame analysis, and closed forms."""

import numpy as np
import pytest

from boxstrip.chord import ChordCase, influence_line, read_chord, solve_chord
from boxstrip.io.examples import read_paper, shipped
from boxstrip.verify.references.seki import checks
from trusses import frame_analysis, random_truss

PAPER = read_paper("truss-chord")
VALUES = {entry["id"]: entry["value"] for entry in PAPER["checks"]}


def test_every_check_value():
    made = list(checks())
    assert [check for check in made if not check.passed] == []
    assert len(made) == sum(np.size(value) for value in VALUES.values())


def test_the_shipped_bridge_is_the_checked_one():
    case = read_chord(shipped("nakatani"))
    moments = solve_chord(case).moments
    assert [moments[f"U{i}"] for i in range(1, 5)] == pytest.approx(VALUES["model-moments-exact"], abs=1e-4)
    assert influence_line(case, "U4")(3.075 * np.arange(1, 9)) == pytest.approx(
        VALUES["il-U4-exact"], abs=1e-5
    )


@pytest.mark.parametrize("seed", range(27))
def test_the_exact_method_equals_a_frame_analysis(seed):
    case = random_truss(seed)
    places = [x for load in case.loads for x in (load.x, load.start, load.end) if x is not None]
    frame, result = frame_analysis(case, places), solve_chord(case)

    def assert_close(ours, theirs):
        # The frame's own rounding, which its shortest element magnifies, sets the tolerance.
        np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-6 * np.abs(theirs).max())

    for field in ("moment", "shear", "deflection"):
        assert_close(getattr(result, field)(frame["x"]), frame[field])
    assert_close(list(result.member_forces.values()), list(frame["forces"].values()))
    assert_close(list(result.reactions.values()), list(frame["reactions"].values()))


@pytest.mark.parametrize("method", ["exact", "kani"])
def test_two_equal_spans_on_supports(method):
    """-q l^2/8 over the support, 9 q l^2/128 at 3 l/8, and -l u (1 - u^2)/4 for a unit load at u l."""
    q, l = 3.0, 8.0
    case = ChordCase(
        E=2e8,
        nodes={"A": [0, 0], "B": [l, 0], "C": [2 * l, 0]},
        members=[{"from": "A", "to": "B", "A": 0.01}, {"from": "B", "to": "C", "A": 0.01}],
        supports={"A": "xy", "B": "y", "C": "y"},
        chord={"nodes": ["A", "B", "C"], "I": 1e-3, "q": q},
    )
    result, line = solve_chord(case, method), influence_line(case, "B", method).to_dict()
    assert result.moments == pytest.approx({"A": 0, "B": -q * l**2 / 8, "C": 0})
    assert [result.panels["A-B"][key] for key in ("max", "x_max")] == pytest.approx([9 * q * l**2 / 128, 3])
    shears = [result.panels["A-B"][key] for key in ("shear_left", "shear_right")]
    assert shears == pytest.approx([3 * q * l / 8, -5 * q * l / 8])
    # The one pass keeps the simple beams' reactions, and says that they are off.
    assert result.reactions["B"] == pytest.approx([0, 10 * q * l / 8 if method == "exact" else q * l])
    assert ["reaction" in warning for warning in result.warnings] == [True] * (method == "kani")
    assert line["min"] == pytest.approx(-l / (6 * np.sqrt(3)))
    assert [line["negative_area"], line["positive_area"]] == pytest.approx([-(l**2) / 8, 0])
