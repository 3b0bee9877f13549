"""Points in the unit cube, a stretch of rows at a time, in memory that does not grow with their number."""

import inspect
import warnings

import numpy as np

from boxstrip.arrays import Array

ROUNDS = 8  # of the permutation, each with a key. An axis's first key is for the place within a stratum
PLACE_BITS = 20  # of that place


class LatinHypercube:
    """McKay, Beckman and Conover (1979): along each axis, one point in each of `count` equal strata.

    scipy stores each axis's permutation whole. Here it is a keyed function of the row's number.
    """

    def __init__(self, axes: int, count: int, seed: int) -> None:
        self.count = count
        self.keys = np.random.SeedSequence(seed).generate_state(axes * (ROUNDS + 1), np.uint64)
        self.keys = self.keys.reshape(axes, ROUNDS + 1)

    def points(self, start: int, stop: int) -> Array:
        """(rows, axes)."""
        rows = np.arange(start, stop, dtype=np.uint64)
        strata = [_permuted(rows, self.count, keys[1:]) for keys in self.keys]
        draws = _mixed(rows ^ self.keys[:, :1]) >> np.uint64(64 - PLACE_BITS)
        within = (draws + 0.5) / 2**PLACE_BITS
        return ((np.array(strata) + within) / self.count).T


class Sobol:
    """scipy's scrambled Sobol sequence. It is cheapest to ask for rows in rising order."""

    def __init__(self, axes: int, seed: int) -> None:
        from scipy.stats import qmc  # slow to import

        # scipy 1.15 renamed the argument. Given a Generator, and only then, both names draw the same points.
        keyword = "rng" if "rng" in inspect.signature(qmc.Sobol).parameters else "seed"
        self.engine = qmc.Sobol(axes, **{keyword: np.random.default_rng(seed)})

    def points(self, start: int, stop: int) -> Array:
        """(rows, axes)."""
        if start < self.engine.num_generated:
            self.engine.reset()
        if start > self.engine.num_generated:
            self.engine.fast_forward(start - self.engine.num_generated)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "The balance properties")  # of one chunk, not of the design
            return self.engine.random(stop - start)


def _permuted(rows: Array, count: int, keys: Array) -> Array:
    """A bijection of 0 .. count - 1: a Feistel network on the next power of four,
    applied again to whatever lands outside."""
    half = np.uint64(max(2, -(-(count - 1).bit_length() // 2)))
    mask = (np.uint64(1) << half) - np.uint64(1)
    values, outside = rows.copy(), np.arange(len(rows))
    while len(outside):
        left, right = values[outside] >> half, values[outside] & mask
        for key in keys:
            left, right = right, left ^ (_mixed(right ^ key) & mask)
        values[outside] = (left << half) | right
        outside = outside[values[outside] >= count]
    return values


def _mixed(x: Array) -> Array:
    """The output function of SplitMix64."""
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return x ^ (x >> np.uint64(31))
