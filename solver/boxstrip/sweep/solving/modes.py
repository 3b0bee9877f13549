"""A row's frequencies and buckling factors."""

from typing import NamedTuple

import numpy as np

from boxstrip.analyses import mode_shapes
from boxstrip.analyses.girder_buckling import buckle_under_loads
from boxstrip.analyses.mode_records import APPROXIMATE, GirderModes, marked_kinds
from boxstrip.analyses.vibration import vibrate
from boxstrip.arrays import Array
from boxstrip.model.case import Case
from boxstrip.sweep.mode_tables import ModeTable, VibrationTable
from boxstrip.sweep.storage.chunk import Key

# Chunks hold only numbers, so there a kind is its place in this list.
KINDS = tuple(kind + mark for mark in ("", APPROXIMATE) for kind in mode_shapes.KINDS)


class Found(NamedTuple):
    """A table's frequencies or factors, with NaN for any that the girder lacks, and the solver's record."""

    values: Array
    record: GirderModes

    @property
    def estimates(self) -> Array:
        """Each value's estimated error, as a share of itself."""
        return _padded(self.record.errors, len(self.values)) / self.values

    def change_to(self, other: "Found") -> Array:
        """As a share of each value. It is 1 for a mode that only one of the two has."""
        change = abs(other.values - self.values) / self.values
        return np.where(np.isnan(self.values) != np.isnan(other.values), 1.0, change)


def find_modes(case: Case, table: ModeTable, order: int | None = None) -> Found:
    """The modes that a table asks for, at this order or else the case's."""
    if isinstance(table, VibrationTable):
        vibration = vibrate(case, **table.to_dict(), order=order)
        return Found(_padded(vibration.frequencies, table.modes), vibration)
    buckling = buckle_under_loads(case, **table.to_dict(), order=order)
    return Found(_padded(buckling.factors, table.modes), buckling)


def read_modes(case: Case, table: ModeTable) -> dict[Key, Array]:
    """What a row keeps of them, under the table's `keys_of`."""
    found = find_modes(case, table)
    kinds = np.array([KINDS.index(kind) for kind in marked_kinds(found.record)])
    return dict(zip(keys_of(table), (found.values, _padded(kinds, table.modes)), strict=True))


def keys_of(table: ModeTable) -> tuple[Key, Key]:
    """Those of its values and of their kinds, among a chunk's extras."""
    return ("modes", table.group, "values"), ("modes", table.group, "kinds")


def _padded(values: Array, count: int) -> Array:
    return np.concatenate([values, np.full(count - len(values), np.nan)])
