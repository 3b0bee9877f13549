"""Girders that differ only in numbers, what is read from them, and which of them are alike."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from boxstrip.arrays import Array
from boxstrip.model.base import Model
from boxstrip.model.case import Case
from boxstrip.section.outline import Outline
from boxstrip.section.plates import Plates
from boxstrip.section.points import SectionPoints


class Batch(NamedTuple):
    """`case` and `outline` hold columns, with an entry for each row. `template` is one row's outline."""

    case: Case
    outline: Outline
    template: Outline
    order: int

    def take(self, rows: Array) -> "Batch":
        """Some of the rows, by their indices. The first of them is the template."""
        is_all = len(rows) == len(self.outline.xy)
        case, outline = (
            (self.case, self.outline) if is_all else (_taken(self.case, rows), self.outline.take(rows))
        )
        return Batch(case, outline, outline.take(0), self.order)

    def row(self, index: int) -> Case:
        """One row as a case of plain numbers. It is not validated."""
        case: Case = _taken(self.case, index)
        return case


class Scan(NamedTuple):
    """The first sections of some `Readings` are searched for the peak deflection, and the first points are
    their nodes. Only the sections that are `close` need their stresses resolved beside a station."""

    clear: Array  # (rows, sections, nodes): whether each may be the peak
    is_close: Array  # (all the sections,)


class Readings(NamedTuple):
    """The `points` are shared by all the rows. `z` and `gauge` are (rows, sections)."""

    points: SectionPoints
    z: Array
    gauge: Array
    scan: Scan | None = None

    def take(self, rows: Array) -> "Readings":
        """Those of some of the rows."""
        scan = self.scan and self.scan._replace(clear=self.scan.clear[rows])
        return Readings(self.points, self.z[rows], self.gauge[rows], scan)


class Sections(NamedTuple):
    """What beam theory needs of the sections at which some `rows` were read."""

    rows: Array
    plates: Array  # (rows, distinct, walls, columns): the plate tables that steps make
    section_index: Array  # (rows, sections): into those
    resultants: Array  # (rows, sections, 3): int sigma (1, x, y) dA


class Found(NamedTuple):
    """The arrays count only in the rows that are `done`. A hinged cantilever has no `sections`, since it has
    no steps and its resultants follow from statics."""

    done: Array
    values: Array  # (rows, points, quantities)
    peak: Array  # (rows, 2): the peak deflection and its z, if there is a `Scan`
    sections: list[Sections]

    def plates_at(self, outline: Outline, wall: Array, section: Array) -> Plates:
        """(rows, places): the plate of each wall, in each of these sections."""
        table = outline.plate_table[:, wall]
        for own in self.sections:
            table[own.rows] = own.plates[
                np.arange(len(own.rows))[:, None], own.section_index[:, section], wall
            ]
        return Plates(*np.moveaxis(table, -1, 0))


def kinds_of(facts: Iterable[Array], count: int) -> Array:
    """A number for each row, shared by those that agree in all the `facts`, which are (rows, ...) each."""
    differing = [fact.reshape(count, -1) for fact in facts if (fact != fact[0]).any()]
    if not differing:
        return np.zeros(count, int)
    as_bytes = np.hstack([np.ascontiguousarray(fact).view(np.uint8) for fact in differing])
    return np.unique(as_bytes.view(f"V{as_bytes.shape[1]}").ravel(), return_inverse=True)[1]


def alike(facts: Iterable[Array], wanted: Array) -> Iterator[Array]:
    """The indices of each group of rows that agree in all the `facts`, among those flagged as `wanted`."""
    kinds = kinds_of(facts, len(wanted))
    for kind in np.unique(kinds[wanted]):
        yield np.flatnonzero(wanted & (kinds == kind))


def _taken(part: Any, rows: Array | int) -> Any:
    """A part of a case, with these entries of each column in it. A part that has none is not copied."""
    if isinstance(part, np.ndarray):
        return part[rows].item() if isinstance(rows, int) else part[rows]
    if isinstance(part, Model):
        own = {field.alias or name: getattr(part, name) for name, field in type(part).model_fields.items()}
        taken = _taken(own, rows)
        return part if taken is own else type(part).model_construct(**taken)
    if not isinstance(part, dict | tuple):
        return part
    old = list(part.values() if isinstance(part, dict) else part)
    new = [_taken(each, rows) for each in old]
    if all(a is b for a, b in zip(new, old, strict=True)):
        return part
    return dict(zip(part, new, strict=True)) if isinstance(part, dict) else tuple(new)
