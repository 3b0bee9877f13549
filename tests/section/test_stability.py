"""The buckling matrices and their eigenvalues."""

import numpy as np
import pytest
from scipy.linalg import eigh

import boxstrip as bs
from boxstrip.section.outline import Outline
from boxstrip.section.stability.initial_stress import InitialStress
from boxstrip.section.stability.matrices import Stability
from girders import STEEL, general_section, random_section


def outline(section):
    case = bs.Case(material=STEEL, section=section)
    return Outline.of(case.section, case.material)


def dense(skyline, starts):
    rows = np.split(skyline, starts[1:-1].astype(int))
    lower = np.array([np.pad(row, (i + 1 - len(row), len(rows) - i - 1)) for i, row in enumerate(rows)])
    return lower + np.tril(lower, -1).T


@pytest.mark.parametrize("seed", range(4))
def test_the_least_eigenvalue_is_lapacks_from_any_guess(seed):
    rng = np.random.default_rng(seed)
    stress = InitialStress.beam(outline(random_section(rng, 1 + seed % 3, True)), -0.2, *rng.normal(size=2))
    stability, lengths = Stability(stress, 5), rng.permutation(np.geomspace(0.3, 1000, 10))
    K, G = ([dense(part, stability.skyline.starts) for part in parts] for parts in (stability.K, stability.G))
    pencils = [(G[0] + t * G[1], K[0] / t + K[1] + t * K[2]) for t in (np.pi / lengths) ** 2]
    expected = [1 / eigh(*pencil, eigvals_only=True)[-1] for pencil in pencils]
    assert stability.roots(lengths).factor == pytest.approx(expected, rel=1e-6)


def test_a_mode_that_the_guess_lacks_entirely_is_found():
    # A flat plate's bending is not coupled to its stretching at all.
    stability = Stability(
        InitialStress.uniform(outline(general_section({"a": [0, 0], "b": [1, 0]}, "a-b"))), 4
    )
    in_plane = np.zeros(stability.skyline.size)
    in_plane[-3] = 1
    weak_axis = np.pi**2 * STEEL["E"] * 0.01**2 / 12 / 1e6
    assert stability.roots(np.array([1e3]), in_plane).factor[0] == pytest.approx(weak_axis, rel=1e-5)


def test_the_slope_is_that_of_the_curve():
    stability = Stability(
        InitialStress.beam(outline(random_section(np.random.default_rng(0), 2)), -1, 1, 0), 6
    )
    for length in (1.0, 4.0, 300.0):
        roots = stability.roots(length * np.exp([-1e-3, 0, 1e-3]))
        assert roots.slope[1] == pytest.approx(np.log(roots.factor[2] / roots.factor[0]) / 2e-3, rel=1e-4)


def test_the_error_falls_faster_than_any_power_of_the_order():
    tube = outline({"cells": [1.0], "depth": 1.0, "top": 1e-4, "bottom": 1e-4, "webs": 1e-4})
    exact = 4 * np.pi**2 * STEEL["E"] / (12 * (1 - 0.3**2)) * 1e-8
    errors = [
        Stability(InitialStress.uniform(tube), p).roots(np.ones(1)).factor[0] / exact - 1 for p in (3, 4, 6)
    ]
    assert 0 < errors[2] < errors[1] / 1000 < errors[0] / 1e5
