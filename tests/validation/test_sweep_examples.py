"""The shipped studies, against statics and beam theories."""

import numpy as np
import pytest

import boxstrip as bs
from boxstrip.io.examples import shipped


def swept(name, folder, **options):
    return bs.run_sweep(
        bs.read_study(shipped(name)).replace(check=0), folder / "out.h5", workers=1, **options
    )


def inertia(plates):
    """Of mid-line plates (area, height of its centre, own inertia): the centroid's height, and I."""
    centroid = sum(a * y for a, y, _ in plates) / sum(a for a, _, _ in plates)
    return centroid, sum(own + a * (y - centroid) ** 2 for a, y, own in plates)


def test_the_deck_stress_follows_the_section_modulus(tmp_path):
    sweep = swept("depth_study", tmp_path)
    h, t = sweep.parameters["section.depth"], sweep.parameters["section.top"]
    centroid, I = inertia([(6 * t, h, 0), (6 * 0.012, 0, 0), (3 * 0.01 * h, h / 2, 3 * 0.01 * h**3 / 12)])
    beam = 10 * 27**2 / 2 * (h - centroid) / I
    # Shear lag and distortion add to beam theory over the loaded web, by some per cent.
    np.testing.assert_allclose(sweep.probes["deck"]["sigma_z"], beam, rtol=0.12)
    assert (sweep.probes["deck"]["sigma_z"] > beam).all()


def test_each_stage_of_erection_satisfies_statics(tmp_path):
    def pier(result):
        reaction = result.summary["reactions"]["pier"]
        return {"force": reaction["force"][1], "moment": reaction["moment"][0]}

    sweep = swept("erection_study", tmp_path, measure=pier)
    length = sweep.parameters["girder.length"]
    plates = [
        (12 * 0.28, 4, 12 * 0.28**3 / 12),
        (6 * 0.4, 0, 6 * 0.4**3 / 12),
        (8 * 0.45, 2, 0.9 * 4**3 / 12),
    ]
    weight = 25 * sum(area for area, _, _ in plates)
    np.testing.assert_allclose(sweep.measures["force"], weight * length + 2 * 600 + 900, rtol=1e-6)
    np.testing.assert_allclose(abs(sweep.measures["moment"]), 900 * length / 2, rtol=1e-6)

    # The wet segment alone parts the two tips: P a^3 / 3 E I, and P a / G A of the webs.
    arm, I = length[-1] / 2, inertia(plates)[1]
    expected = 900 * arm**3 / (3 * 3.5e7 * I) + 900 * arm / (3.5e7 / 2.4 * 8 * 0.45)
    found = sweep.probes["left tip"]["uy"][-1] - sweep.probes["right tip"]["uy"][-1]
    assert found == pytest.approx(expected, rel=0.02)


def distortional_stress(spacing, z, gauge=0.0):
    """At a corner of the shipped box, as a beam on an elastic foundation with the walls' shear.

    The corner warps by U, and the walls move along themselves by b V / 2 and h V / 2, so that the cell's
    angle changes by 2 V. With sine waves along the span the diaphragms' forces are the only unknowns.
    """
    b, h, flange, web, E, nu, p = 3.0, 2.0, 0.016, 0.012, 2e8, 0.3, 60.0
    length = 5 * spacing
    k = np.arange(1, 20_001) * np.pi / length
    warping = E * 2 * (b * flange + h * web) / 3
    frame = 4 * 24 * E / (12 * (1 - nu**2)) / (b / flange**3 + h / web**3)
    # Each pair of walls shears by slope U + arm V'. The section is also free to twist, which shears both.
    GA = E / (2 * (1 + nu)) * 2 * np.array([b * flange, h * web])
    slope, arm, twist = np.array([2 / b, 2 / h]), np.array([h / 2, b / 2]), np.array([h / 2, -b / 2])
    shear = np.diag(GA) - np.outer(GA * twist, GA * twist) / (GA @ twist**2)
    coupling = slope @ shear @ arm * k
    U = -coupling / (warping * k**2 + slope @ shear @ slope)  # for unit V
    stiffness = frame + arm @ shear @ arm * k**2 + coupling * U

    load = p * b / 2 * 2 / length * (1 - np.cos(k * length)) / k
    waves = np.sin(np.outer(spacing * np.arange(1, 5), k))
    forces = np.linalg.solve(waves / stiffness @ waves.T * 2 / length, waves @ (load / stiffness))
    V = (load - 2 / length * forces @ waves) / stiffness
    return abs(E * (k * U * V * np.sinc(k * gauge / 2 / np.pi)) @ np.sin(k * z))


def test_the_spacing_study_is_the_beam_on_an_elastic_foundation_if_walls_stay_plane(tmp_path):
    study = bs.read_study(shipped("spacing_study"))
    plane = study.case.replace(analysis={"theory": "vlasov", "order": 1})
    sweep = bs.run_sweep(study.replace(case=plane, check=0), tmp_path / "out.h5", workers=1)
    spacing = sweep.parameters["girder.length"] / 5
    for name, share, gauge in ("end bay", 0.4, 0.0), ("first diaphragm", 1.0, 0.5):
        expected = [distortional_stress(a, share * a, gauge) for a in spacing]
        np.testing.assert_allclose(abs(sweep.probes[name]["sigma_z"]), expected, rtol=1e-3)


def test_in_shell_theory_it_tends_to_the_same_as_the_bays_grow(tmp_path):
    """Shear lag in the walls adds a stress that does not grow with the bay."""
    sweep = swept("spacing_study", tmp_path)
    spacing = sweep.parameters["girder.length"] / 5
    ratio = sweep.probes["end bay"]["sigma_z"] / [distortional_stress(a, 0.4 * a) for a in spacing]
    assert (np.diff(ratio[spacing >= 4]) < 0).all()
    assert ratio[-1] == pytest.approx(1, abs=0.02)
