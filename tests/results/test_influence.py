import numpy as np
import pytest

import boxstrip as bs
from girders import SIMPLE, THEORIES, point, random_data, two_cell

PROBES = [
    {"name": "plain", "wall": ["T1", "T0"], "s": 0.3, "z": "40%"},
    {"name": "gauged", "wall": ["B0", "T0"], "s": 0.0, "z": "50%", "gauge": 3.0},
    {"name": "over a step", "wall": ["T0", "T1"], "s": 0.2, "z": "41%", "gauge": 2.0},
    {"name": "at a support", "wall": ["B1", "T1"], "s": 0.5, "z": 0.0},
]
EXTRAS = {
    "probes": PROBES,
    "bearings": [
        {"name": "pier", "node": "B1", "z": "80%", "length": 0.6, "fixed": "y", "stiffness": (1e4, 0, 0)}
    ],
    "springs": [{"name": "stay", "node": "T0", "z": "60%", "direction": (1, 2, 0), "stiffness": 1e5}],
    "steps": [{"walls": [["T0", "T1"]], "from": "40%", "to": "52%", "t": 0.05}],
}


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize("seed", range(4))
def test_an_influence_line_equals_the_moved_load(theory, seed):
    data = random_data(seed, theory) | EXTRAS
    case = bs.Case(**data | {"analysis": {"theory": theory, "order": 3}})
    force = (0.3, -1.0, 0.2 * (case.supports[0].type == "clamped"))
    z = case.length * np.array([0, 0.17, 0.4, 0.5, 0.81, 1])
    moved = [bs.solve(case.replace(loads=[point("T1", at, force)])).summary for at in z]
    result = bs.solve(case)
    for probe in ("plain", "gauged", "over a step", "at a support"):
        for name in ("sigma_z", "tau", "uy", "uz", "m_s"):
            scale = max(summary["scale"][name] for summary in moved)
            expected = [summary["probes"][probe][name] for summary in moved]
            assert result.influence(probe, name, "T1", force)(z) == pytest.approx(expected, abs=1e-8 * scale)
    for support in ("supports.0", "pier", "stay"):
        expected = np.array(
            [s["reactions"][support]["force"] + s["reactions"][support]["moment"] for s in moved]
        )
        for name, values in zip(("Fx", "Fy", "Fz", "Mx", "My", "Mz"), expected.T, strict=True):
            found = result.influence(support, name, "T1", force)(z)
            assert found == pytest.approx(values, abs=1e-8 * abs(expected).max())


def test_the_envelope_of_a_reaction_under_a_train():
    """A simple span's end reaction is greatest with the heavy axle on it: 3 + 2 (1 - 4 / 30)."""
    line = bs.solve(two_cell(supports=SIMPLE), order=4).influence("supports.0", "Fy", "T1")
    least, most = line.envelope([2, 3], [4])
    assert most.value == pytest.approx(3 + 2 * 26 / 30, rel=1e-8)
    assert most.axles == pytest.approx([4, 0], abs=1e-6)
    assert least.value == pytest.approx(0, abs=1e-8)


def test_an_ordinate_under_the_probe_is_singular():
    probe = {"name": "p", "wall": ["T0", "T1"], "s": 1, "z": 15}
    found = bs.solve(two_cell(probes=[probe]), order=4).influence("p", "sigma_z", "T1").estimate([15, 25])
    assert found.singular.tolist() == [True, False]
    assert np.isinf(found.error).tolist() == [True, False]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("plan", "tau", "T1"), "did you mean 'plain'"),
        (("plain", "Fy", "T1"), "has no 'Fy'"),
        (("plain", "tau", "T9"), "unknown node"),
        (("plain", "tau", "T1", (0, 0, 1)), "along z"),
    ],
)
def test_bad_requests(arguments, message):
    with pytest.raises(bs.InputError, match=message):
        bs.solve(two_cell(supports=SIMPLE, probes=PROBES), order=2).influence(*arguments)


@pytest.mark.parametrize("route", ["auto", "elements"])
def test_the_error_of_an_ordinate_beside_the_probe_is_covered(route):
    """The truth is the moved load by the exact route, on strips that are chosen for it."""
    probes = [{"name": "soffit", "wall": ["B0", "B1"], "s": 1.0, "z": 13.0, "quantities": ["sigma_z"]}]
    case, z = two_cell(supports=SIMPLE, probes=probes), np.array([11, 12.9, 13, 14])
    moved = [bs.solve(case.replace(loads=[point("T1", at, [0, -1, 0])])).summary for at in z]
    truth = np.array([each["probes"]["soffit"]["sigma_z"] for each in moved])
    found = bs.solve(case.with_analysis(route=route)).influence("soffit", "sigma_z", "T1").estimate(z)
    assert (abs(found.value - truth) <= found.error + 1e-3 * truth).all()
    assert found.value[[0, -1]] == pytest.approx(truth[[0, -1]], rel=1e-3)
