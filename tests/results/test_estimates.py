import numpy as np
import pytest

import boxstrip as bs
from boxstrip.girder.route import Resolution
from boxstrip.results.places import Places
from boxstrip.results.result import refinement_of
from girders import SIMPLE, THEORIES, general_section, line, point, random_data, two_cell

DECK = ("T0", "T1")
TIPPED = general_section({"T0": [-1, 1], "T1": [0, 1], "a": [2, 1], "b": [1, 0]}, "T0-T1 T1-a a-b b-T1")
MAIN = ("sigma_z", "tau", "ux", "uy", "uz")


def probe(name, s, z, **more):
    return {"name": name, "wall": DECK, "s": s, "z": z, **more}


@pytest.mark.parametrize("theory", THEORIES)
@pytest.mark.parametrize("seed", range(4))
def test_the_estimate_covers_the_error(theory, seed):
    """The truth here is order 20. The estimate is no bound, so a rare and small miss is allowed."""
    probes = [probe(f"{s} {z}", s, z) for s in (0, 0.4) for z in ("10%", "38%", "72%")]
    case, rng = bs.Case(**random_data(seed, theory), probes=probes), np.random.default_rng(seed)
    default, truth = bs.solve(case), bs.solve(case, order=20)
    s, z = rng.choice([0, 0.3, 0.5, 0.9, 1], 100), rng.uniform(0, case.length, 100)
    for result in (default, bs.solve(case, order=3), bs.solve(case, order=6)):
        shares = []
        for wall, name in ((plate[:2], name) for plate in case.section.plates[::2] for name in MAIN):
            value, error, _ = result.estimate(name, wall, s, z)
            if result.summary["strips"]:  # these can be finer than the truth, so its own error counts too
                error = error + truth.estimate(name, wall, s, z).error
            shares += list(abs(value - truth.field(name, wall, s, z)) / error)
        assert np.mean(np.array(shares) <= 1) > 0.995
        assert max(shares) < 3

    # At a probe the chosen strips are nearer the truth than order 20 is, so there the truth is order 30.
    summary = default.summary
    places = Places.grid(np.zeros(2, int), np.array([0, 0.4]), case.length * np.array([0.1, 0.38, 0.72]))
    finest = refinement_of(truth).solution(Resolution(30)).read(places)
    for exact, found in zip(finest, summary["probes"].values(), strict=True):
        for quantity, value in zip(MAIN, exact, strict=False):
            assert abs(found[quantity] - value) <= found["error"][quantity]
            assert not found["converged"] or found["error"][quantity] <= 0.002 * summary["scale"][quantity]


def test_a_tighter_tolerance_takes_more_coordinates():
    loose, tight = (bs.solve(two_cell(analysis={"tolerance": t})) for t in (0.05, 0.0003))
    assert len(loose.matrices.u) < len(tight.matrices.u)
    assert loose.summary["converged"]
    assert tight.summary["converged"]


def test_a_fixed_order_is_kept_and_says_when_it_falls_short():
    summary = bs.solve(two_cell(analysis={"order": 2})).summary
    assert (summary["order"], summary["converged"]) == (2, False)
    assert "outside the tolerance at order 2" in summary["notes"][0]


@pytest.mark.parametrize(
    ("changes", "s", "z", "singular"),
    [
        ({}, 1, 0, {"sigma_z", "tau"}),
        ({}, 0.5, 0, set()),
        ({}, 1, 1, set()),
        ({"diaphragms": [{"z": 12}]}, 0, 12, {"sigma_z", "tau"}),
        ({"supports": [*SIMPLE, {"z": 12, "type": "simple"}]}, 0, 12, {"sigma_z", "tau"}),
        ({"section": TIPPED, "supports": [*SIMPLE, {"z": 12, "type": "simple"}]}, 0, 12, {"sigma_z", "tau"}),
        ({"loads": [point("T1", 12)]}, 1, 12, set(MAIN)),
        ({"loads": [point("T1", 12)]}, 0, 12, set()),
        ({"loads": [{"type": "temperature", "change": 9, "from": 12}]}, 0, 12, {"sigma_z", "tau"}),
        ({"bearings": [{"node": "T0", "z": 12, "fixed": "y"}]}, 0, 12, set(MAIN)),
    ],
)
def test_singular_places_are_marked(changes, s, z, singular):
    probes = [probe("here", s, z), probe("gauged", s, z, gauge=1.0)]
    found = bs.solve(two_cell(probes=probes, **changes), order=4).summary["probes"]
    assert set(found["here"]["singular"]) & set(MAIN) == singular
    assert found["gauged"]["singular"] == []
    if singular:
        assert not found["here"]["converged"]
        assert found["here"]["error"]["sigma_z"] is None
        assert "gauge" in found["here"]["advice"]


def test_the_root_corner_grows_with_the_order_while_its_mean_converges():
    results = [bs.solve(two_cell(), order=order) for order in (4, 8, 16)]
    with pytest.warns(UserWarning, match="singular place"):
        corner = [result.sigma_z(DECK, 1, 0) for result in results]
    mean = [result.sigma_z(DECK, 1, 0, gauge=1.0) for result in results]
    assert corner[2] > 1.1 * corner[1] > 1.21 * corner[0]
    assert mean[1] == pytest.approx(mean[2], rel=2e-3)


@pytest.mark.parametrize("theory", THEORIES)
def test_a_gauge_is_the_mean_along_z(theory):
    result = bs.solve(
        two_cell(loads=[line(to=11), point("T0", 9)], diaphragms=[{"z": 10}]), theory=theory, order=4
    )
    x, weights = np.polynomial.legendre.leggauss(200)
    z = np.arange(8, 12)[:, None] + (x + 1) / 2
    for name in MAIN:
        values = result.field(name, DECK, 0.3, z)
        assert result.field(name, DECK, 0.3, 10, 4.0) == pytest.approx(
            (values @ weights).mean() / 2, abs=1e-7 * abs(values).max()
        )
