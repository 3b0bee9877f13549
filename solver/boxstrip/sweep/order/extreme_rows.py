"""The rows at the edges of a study: first by their parameters, and once they are solved by their outputs."""

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import product

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.probes import Probe
from boxstrip.sweep.levels import Interval
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.solving.order_check import listed_values
from boxstrip.sweep.solving.quantities import MARKS, as_flags

CORNER_PATHS = 4  # up to so many parameters, every corner is taken; past that, as many corners as they have
STRETCH = 2**16  # rows that are looked at together
LEANING = 1e-9  # toward a corner, which decides among rows that tie for a parameter's least or greatest


def extremes_of_plan(plan: Plan) -> list[int]:
    """The rows nearest the corners, and those with each parameter's least and greatest value."""
    directions = _directions(len(plan.values))
    paths = list(plan.values)
    shares = {
        path: _shares(values) for path, values in plan.values.items() if not isinstance(values, Interval)
    }
    if plan.is_grid:  # each axis reaches its own end, whatever the others do
        places = []
        for axis in plan.axes:
            own = directions[:, [paths.index(path) for path in axis]]
            places.append(_farthest(own, _stretches([shares[path] for path in axis])))
        return _distinct(np.ravel_multi_index(places, plan.shape))

    def drawn(start: int) -> Array:
        places = plan.places(start, min(start + STRETCH, plan.count))
        return np.array([plan.pick(shares[p], places[p]) if p in shares else places[p] for p in paths])

    return _distinct(_farthest(directions, map(drawn, range(0, plan.count, STRETCH))))


def extremes_of_columns(columns: Sequence[Array]) -> list[int]:
    """The same, among rows that are given as a column for each parameter."""
    return _distinct(_farthest(_directions(len(columns)), _stretches([_shares(each) for each in columns])))


def extremes_of_outputs(probes: Sequence[Probe], blocks: Iterable[tuple[Array, Array]]) -> list[int]:
    """The rows that hold the least or the greatest of any output, those that hold the most of them first.
    Each block is its rows' probes (probes, COLUMNS, rows) and peak deflections. The first row wins a tie."""
    probe, value = np.nonzero(listed_values(probes))
    records = np.full((2, len(probe) + 1), -np.inf)  # the greatest of each output, and of its negative
    holders = np.full(records.shape, -1)
    start = 0
    for at_probes, peak in blocks:
        outputs = np.vstack([at_probes[probe, value], peak])
        left_out = np.isnan(outputs)
        if (at_probes[:, MARKS] > 0).any():
            left_out[:-1] |= as_flags(at_probes[:, MARKS])[probe, :, value]
        for record, holder in zip(records, holders, strict=True):
            outputs[left_out] = -np.inf
            rows = outputs.argmax(axis=1)
            greatest = outputs[np.arange(len(rows)), rows]
            beaten = greatest > record
            record[beaten], holder[beaten] = greatest[beaten], start + rows[beaten]
            np.negative(outputs, out=outputs)
        start += len(peak)
    return [row for row, _ in Counter(holders[holders >= 0].tolist()).most_common()]


def _directions(paths: int) -> Array:
    """(directions, paths): toward the corners of the unit cube, and toward each of its faces."""
    if paths <= CORNER_PATHS:
        corners = np.array(list(product([-1.0, 1.0], repeat=paths)))
    else:
        drawn = np.random.default_rng(0).choice([-1.0, 1.0], (2**CORNER_PATHS // 2, paths))
        drawn[0] = -1
        corners = np.vstack([drawn, -drawn])
    faces = np.eye(paths) + LEANING
    return np.vstack([corners, -faces, faces])


def _farthest(directions: Array, stretches: Iterable[Array]) -> Array:
    """The first row that lies farthest in each direction. Each stretch is (paths, rows)."""
    reach, rows = np.full(len(directions), -np.inf), np.zeros(len(directions), int)
    start = 0
    for stretch in stretches:
        for i, direction in enumerate(directions):
            # Summed in a fixed order, since BLAS may round a tie differently from one machine to the next.
            distance = np.einsum("p,pr->r", direction, stretch)
            row = distance.argmax()
            if distance[row] > reach[i]:
                reach[i], rows[i] = distance[row], start + row
        start += stretch.shape[1]
    return rows


def _stretches(columns: Sequence[Array]) -> Iterable[Array]:
    for start in range(0, len(columns[0]), STRETCH):
        yield np.array([column[start : start + STRETCH] for column in columns])


def _shares(values: Array) -> Array:
    """How far each value lies from the least to the greatest. Names and lists count by their place."""
    numbers = np.arange(len(values), dtype=float)
    if values.dtype.kind in "iuf":
        numbers = values.astype(float)
    else:
        with suppress(ValueError):
            numbers = np.array([float(str(value).rstrip("%")) for value in values])
    finite = np.isfinite(numbers)
    if not finite.any():
        return np.zeros(len(values))
    least, greatest = numbers[finite].min(), numbers[finite].max()
    return np.where(finite, (numbers - least) / (greatest - least or 1.0), 0.5)


def _distinct(rows: Array) -> list[int]:
    return list(dict.fromkeys(rows.tolist()))
