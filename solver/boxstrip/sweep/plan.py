"""The rows of a study, made a stretch at a time."""

import math
from collections.abc import Iterable
from itertools import combinations

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError, suggest
from boxstrip.sweep.levels import Interval, levels
from boxstrip.sweep.paths import ORDER, KeyPath, resolve, value_at
from boxstrip.sweep.sampling import LatinHypercube, Sobol
from boxstrip.sweep.study import MAX_ROWS, Study


class Plan:
    """Paths lie on axes: each alone, but for those that move together. The given rows are the first axis.
    `key_paths` and `values` are by path, as the study spells it. `as_typed` is that of `levels`."""

    def __init__(self, study: Study, *, as_typed: bool = True) -> None:
        design = study.design
        self.key_paths: dict[str, KeyPath] = {}
        self.values: dict[str, Array | Interval] = {}
        for table, paths in (("rows", study.rows), ("vary", study.vary)):
            for path, given in paths.items():
                try:
                    if path in self.key_paths:
                        raise InputError("is also a column of the rows; remove one")
                    key_path = self.key_paths[path] = resolve(study.case, path)
                    whole = key_path == ORDER or isinstance(value_at(study.case, key_path), int)
                    self.values[path] = levels(given, whole, design.method != "grid", as_typed)
                except InputError as error:
                    raise InputError(error.problem, f"{table}.{path}") from None
        self._check_overlaps()
        self.axes = _axes(study)
        self.shape = [self._length(axis) for axis in self.axes]
        self.count = design.samples or math.prod(self.shape)
        if self.count > MAX_ROWS:
            problem = f"makes {self.count:,} rows, past the limit of {MAX_ROWS:,}"
            raise InputError(f"{problem}; use fewer values, or sample them with [design]", "vary")
        self._cube: LatinHypercube | Sobol | None = None
        if design.method == "latin-hypercube":
            self._cube = LatinHypercube(len(self.axes), self.count, design.seed)
        elif design.method == "sobol":
            self._cube = Sobol(len(self.axes), design.seed)

    @property
    def is_grid(self) -> bool:
        """Whether the rows are every combination, and not a sample."""
        return self._cube is None

    def places(self, start: int, stop: int) -> dict[str, Array]:
        """Where these rows lie on each path's axis: an index in a grid, whose last axis runs fastest, and
        else a share of the way."""
        if self._cube is None:
            return self._by_path(np.unravel_index(np.arange(start, stop), self.shape))
        return self._by_path(self._cube.points(start, stop).T)

    def parameters(self, start: int, stop: int) -> dict[str, Array]:
        """Each path's values in these rows."""
        places = self.places(start, stop)
        return {path: self.pick(values, places[path]) for path, values in self.values.items()}

    def columns(self, start: int, stop: int) -> dict[KeyPath, Array]:
        """The same, as the solver takes them."""
        return {self.key_paths[path]: column for path, column in self.parameters(start, stop).items()}

    def grid_columns(self, rows: Array) -> dict[KeyPath, Array]:
        """As `columns`, for any rows of a grid."""
        places = self._by_path(np.unravel_index(rows, self.shape))
        return {self.key_paths[path]: self.pick(values, places[path]) for path, values in self.values.items()}

    def pick(self, values: Array | Interval, place: Array) -> Array:
        """A path's values at some of its `places`."""
        if isinstance(values, Interval):
            return values.at(place)
        return values[place if self._cube is None else (place * len(values)).astype(int)]

    def _by_path(self, places: Iterable[Array]) -> dict[str, Array]:
        return {path: place for axis, place in zip(self.axes, places, strict=True) for path in axis}

    def _length(self, axis: list[str]) -> int:
        lengths = {path: len(v) for path in axis if not isinstance(v := self.values[path], Interval)}
        if len(set(lengths.values())) > 1:
            counts = ", ".join(f"{path} has {length}" for path, length in lengths.items())
            raise InputError(f"paths that move together need as many values each, but {counts}; even them")
        return max(lengths.values(), default=0)

    def _check_overlaps(self) -> None:
        for (first, a), (second, b) in combinations(self.key_paths.items(), 2):
            if a[: len(b)] == b[: len(a)]:
                raise InputError(f"'{first}' and '{second}' set the same value; remove one", "vary")


def _axes(study: Study) -> list[list[str]]:
    """A group stands where the first of its paths does."""
    groups: dict[str, int] = {}
    for number, group in enumerate(study.together):
        for path in group:
            if path not in study.vary:
                raise InputError(f"'{path}' is not in [vary]; {suggest(path, study.vary)}", "together")
            if groups.setdefault(path, number) != number:
                raise InputError(f"'{path}' is in two groups; join them", "together")
    axes: dict[int | str, list[str]] = {}
    for path in study.vary:
        axes.setdefault(groups.get(path, path), []).append(path)
    return [axis for axis in (list(study.rows), *axes.values()) if axis]
