"""A doubled segment against the closed form of a bar on springs, A u'' = B u (Hetenyi, 1946)."""

import numba
import numpy as np
import pytest

from boxstrip_kernels.doubling import doubled
from boxstrip_kernels.lapack import new_room
from boxstrip_kernels.prism import EVEN, ODD, Prism

A, B, LENGTH = 3.0, 12.0, 1.5
DECAY = np.sqrt(B / A)


@numba.njit
def _stiffness(prism, levels):
    return doubled(new_room(), prism, LENGTH, levels).stiffness


def errors(levels):
    """Of the stiffness against moving the ends apart, and together. V is a second bar, and plays no part."""
    energy = np.array([np.diag([A, 1.0]), np.diag([B, 1.0])])
    prism = Prism(1, np.eye(2), energy, np.eye(2), np.zeros((2, 4)), DECAY)
    found = _stiffness(prism, levels)[[EVEN, ODD], 0, 0]
    tanh = np.tanh(DECAY * LENGTH / 2)
    return abs(found / (A * DECAY * np.array([1 / tanh, tanh])) - 1)


def test_the_error_falls_as_the_fourth_power_of_the_element():
    assert errors(5) / errors(6) == pytest.approx([16, 16], rel=0.01)


@pytest.mark.parametrize("levels", [16, 30, 50])
def test_rounding_does_not_grow_with_the_doublings(levels):
    assert errors(levels).max() < 1e-13
