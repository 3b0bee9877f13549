"""The groups /vibration and /buckling of a sweep's file."""

from collections.abc import Callable, Iterator
from typing import Any

import h5py
import numpy as np

from boxstrip.arrays import Array
from boxstrip.io import hdf5
from boxstrip.sweep.mode_tables import TABLES, ModeTable
from boxstrip.sweep.solving.modes import KINDS

_WORDS = np.array([*KINDS, ""], object)


class ModeWriter:
    """Writes one table's group, and tallies what the summary says of it.
    `variable` makes a variable of all the rows, from its group, name, description, type and other axes."""

    def __init__(self, file: h5py.File, table: ModeTable, variable: Callable[..., h5py.Dataset]) -> None:
        self.table = table
        group = mode_group(file, table)
        self._values = variable(group, table.variable, f"each mode's {table.noun}", float, ["mode"])
        self._kinds = variable(group, "kinds", "what moves most in it", h5py.string_dtype(), ["mode"])
        self._least, self._greatest = np.full((2, table.modes), np.nan)
        self._counts = np.zeros((table.modes, len(KINDS)), int)

    def write(self, rows: slice, values: Array, kinds: Array) -> None:
        """Both are (rows, modes), with NaN where there is no mode. A kind is its place in `KINDS`."""
        codes = np.nan_to_num(kinds, nan=len(KINDS)).astype(int)
        self._values[rows], self._kinds[rows] = values, _WORDS[codes]
        self._least = np.fmin(self._least, np.fmin.reduce(values))
        self._greatest = np.fmax(self._greatest, np.fmax.reduce(values))
        self._counts += (codes[..., None] == np.arange(len(KINDS))).sum(axis=0)

    def ranges(self) -> list[dict[str, Any]]:
        """For each mode: how many rows have it, its least and greatest value, and the rows of each kind."""
        return [
            {
                "rows": sum(counts),
                "least": float(least) if any(counts) else None,
                "greatest": float(greatest) if any(counts) else None,
                "kinds": {kind: rows for kind, rows in zip(KINDS, counts, strict=True) if rows},
            }
            for least, greatest, counts in zip(
                self._least, self._greatest, self._counts.tolist(), strict=True
            )
        ]


def mode_group(parent: h5py.Group, table: ModeTable) -> h5py.Group:
    """A new group for a table, with the dimension `mode`."""
    group = hdf5.add_group(parent, table.group)
    hdf5.write(group, "mode", np.arange(1, table.modes + 1), ["mode"], "each mode's number, the lowest first")
    return group


def stored_modes(file: h5py.File) -> Iterator[tuple[type[ModeTable], h5py.Dataset, h5py.Dataset]]:
    """Each table that a sweep's file holds, with its values and their kinds."""
    for name, table in TABLES.items():
        if name in file:
            yield table, file[name][table.variable], file[name]["kinds"]
