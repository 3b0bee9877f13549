"""What compiled rows keep besides their probes' values: the stresses that probes list, and whole fields.

These are `read_stresses` and `read_fields`, for all the rows of a batch at once.
"""

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.batches.girders import Found, Readings
from boxstrip.girder.response import UZ
from boxstrip.girder.stations import geometry_of
from boxstrip.results.face_summary import check_probes
from boxstrip.results.fibres import TIP, Fibres, as_named, fibre_of, parts_in, singular_column
from boxstrip.results.places import Places, is_against
from boxstrip.results.stresses import stress_of
from boxstrip.section.points import SectionPoints
from boxstrip.sweep.solving.batches import RowBatch
from boxstrip.sweep.solving.fields import by_wall
from boxstrip.sweep.solving.singular_rows import singular_kinds, singularities
from boxstrip.sweep.solving.stresses import stress_keys
from boxstrip.sweep.storage.chunk import Key
from boxstrip.sweep.study import Fields
from boxstrip_kernels.fields import QUANTITIES


class Details:
    """`readings` are the batch's own, followed by these; and `columns` is how many QUANTITIES they need."""

    def __init__(self, batch: RowBatch, fields: Fields | None, *, with_stresses: bool) -> None:
        self._batch, self._fields = batch, fields
        self._stresses = stress_keys(batch.template) if with_stresses else {}
        self._names = {name for _, name in self._stresses.values()} | set(fields.quantities if fields else ())
        self.columns = UZ + 1 if self._names <= set(QUANTITIES[: UZ + 1]) else len(QUANTITIES)
        self.readings = batch.outputs.readings()

        # The probes' own points serve, since only panels are read at the centroid of their ribs.
        self._first = len(self.readings.points.rows)
        if fields is not None:
            self._s = np.linspace(0, 1, fields.s)
            self._z = np.linspace(0, np.full(len(batch), batch.case.length, float), fields.z, axis=1)
            self.readings = _with_a_grid(self.readings, len(batch.outputs.outline.ends), self._s, self._z)

    @property
    def can_be_read(self) -> bool:
        """False if the girders lack a stress, which each row then says; or if steps move the ribs' tips."""
        template = self._batch.template
        if self._names <= set(QUANTITIES):
            return True
        if TIP in self._names and any(step.ribs for step in template.steps):
            return False
        self._fibres = Fibres(template, geometry_of(template))
        try:
            check_probes(self._fibres)
            for name in self._names:
                self._fibres.check(name)
        except InputError:
            return False
        return True

    def of(self, found: Found) -> dict[Key, Array]:
        """Each, in the rows that are done."""
        template, extras = self._batch.template, {}
        for key, (index, name) in self._stresses.items():
            own, sign = as_named(name, against=is_against(template, template.probes[index]))
            extras[key] = sign * self._value(own, found, self._batch.outputs.probes[[index]])[:, 0]
        return extras if self._fields is None else extras | self._whole_fields(self._fields, found)

    def _whole_fields(self, fields: Fields, found: Found) -> dict[Key, Array]:
        outline, points = self._batch.outputs.outline, np.arange(self._first, found.values.shape[1])
        shape = -1, len(outline.ends), fields.s, fields.z
        first_nodes = outline.xy[found.done][:, outline.end_nodes[:, 0], None]
        places = first_nodes + self._s[:, None] * outline.runs[found.done, :, None]
        variables: dict[str, Array] = {"x": places[..., 0], "y": places[..., 1]}
        marks, kind = self._marks(found.done)
        for name in fields.quantities:
            values = variables[name] = self._value(name, found, points).reshape(shape)
            variables[f"{name}_singular"] = marks[kind, :, singular_column(name)].reshape(shape) & ~np.isnan(
                values
            )
        return by_wall(self._batch.template, {name: each.swapaxes(0, 1) for name, each in variables.items()})

    def _value(self, name: str, found: Found, points: Array) -> Array:
        """(rows that are done, points). A stress is NaN where its fibre is absent."""
        if name in QUANTITIES:
            return np.asarray(found.values[:, points, QUANTITIES.index(name)][found.done])
        wall, _, section = self.readings.points.rows[points].T
        plates = found.plates_at(self._batch.outputs.outline, wall, section).take(found.done)
        tip = self._fibres.tips(np.zeros(1))[0, wall]
        parts = parts_in(fibre_of(name), found.values[:, points][found.done], plates, plates.t, tip)
        return np.where(plates.is_laced, np.nan, stress_of(name, parts))

    def _marks(self, done: Array) -> tuple[Array, Array]:
        """Whether each field is singular (kinds, points, QUANTITIES), and each done row's kind."""
        rows = np.flatnonzero(done)
        kinds = singular_kinds(self._batch, self._z, np.zeros_like(self._z))[rows]
        _, first, kind = np.unique(kinds, return_index=True, return_inverse=True)
        walls = np.arange(len(self._batch.outputs.outline.ends))
        across = walls.repeat(len(self._s)), np.tile(self._s, len(walls))
        marks = [
            singularities(self._batch, i).marks(*Places.grid(*across, self._z[i]))
            for i in rows[first].tolist()
        ]
        return np.array(marks), kind


def _with_a_grid(readings: Readings, walls: int, s: Array, z: Array) -> Readings:
    """With points at each s of every wall, and each z (rows, places), which runs fastest."""
    points, scan = readings.points, readings.scan
    assert scan is not None
    grid = np.indices((walls, len(s), z.shape[1])).reshape(3, -1).T
    grid += 0, len(points.s), readings.z.shape[1]
    with_ribs = np.append(points.with_ribs, np.zeros(len(grid), bool))
    return Readings(
        SectionPoints(np.append(points.s, s), np.vstack([points.rows, grid]), with_ribs),
        np.hstack([readings.z, z]),
        np.hstack([readings.gauge, np.zeros_like(z)]),
        scan._replace(is_close=np.append(scan.is_close, np.ones(z.shape[1], bool))),
    )
