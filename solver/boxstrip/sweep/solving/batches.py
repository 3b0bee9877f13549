"""Gathering a sweep's rows into batches, whose rows differ only in numbers."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager

import numpy as np

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.girder.batches.girders import alike
from boxstrip.model.case import Case
from boxstrip.model.shape_checks import check_shape
from boxstrip.sweep.paths import KeyPath, changed
from boxstrip.sweep.solving.arrangement import arrangement
from boxstrip.sweep.solving.output_points import OutputPoints
from boxstrip.sweep.solving.screening import is_a_switch, may_be_a_column, sound_girders, sound_values

BLOCK = 8192  # rows whose readings are held at once


class RowBatch:
    """The rows `at`, which are the `template` with other `numbers`. `case` holds them all, as columns.
    Only those that are `sound` count; the others need a validation, and come again in batches of one."""

    def __init__(
        self, template: Case, numbers: Mapping[KeyPath, Array], at: Array, load_case: str | None
    ) -> None:
        self.template, self.numbers, self.at, self.load_case = template, numbers, at, load_case
        self.case = changed(template, numbers, check=False)
        self.is_shaped = not template.is_prismatic or template.has_tendons
        self.sound = np.ones(len(at), bool)
        with np.errstate(all="ignore"):  # an unsound row may divide by zero before it is set aside
            self.outputs = OutputPoints(template, self.case, len(at), load_case)
            if numbers:
                self.sound = sound_girders(self.case, self.outputs.template, self.outputs.outline)

    def __len__(self) -> int:
        return len(self.at)

    def row(self, i: int) -> Case:
        """One of its sound rows. Only the model knows whether a shape can be built, so it may refuse one."""
        row = row_case(self.template, self.numbers, i, check=False)
        if self.is_shaped:
            check_shape(row)
        return row


def for_each_batch(
    base: Case,
    columns: Mapping[KeyPath, Array],
    load_case: str | None,
    act: Callable[[RowBatch], None],
    guard: Callable[[int], AbstractContextManager[object]],
) -> None:
    """Act on every row. One that is on its own is validated, and acted on, within `guard` of its index."""
    pending = np.ones(len(next(iter(columns.values()))), bool)
    for template, at, numbers in _alike(base, columns):
        batch = RowBatch(template, numbers, at, load_case)
        act(batch)
        pending[at] = ~batch.sound
    for i in np.flatnonzero(pending).tolist():
        with guard(i):
            act(RowBatch(row_case(base, columns, i), {}, np.array([i]), load_case))


def row_case(base: Case, columns: Mapping[KeyPath, Array], i: int, *, check: bool = True) -> Case:
    """The base with row i of each column."""
    return changed(
        base, {key_path: column[i : i + 1].tolist()[0] for key_path, column in columns.items()}, check=check
    )


def _alike(
    base: Case, columns: Mapping[KeyPath, Array]
) -> Iterator[tuple[Case, Array, dict[KeyPath, Array]]]:
    """Rows that differ only in numbers: one of them as a case, their indices, and those numbers."""
    sound, numbers, labels = np.ones(len(next(iter(columns.values()))), bool), {}, []
    for key_path, column in columns.items():
        if (in_range := sound_values(key_path, column)) is None:
            labels.append(column if column.dtype != object else np.array([repr(value) for value in column]))
            continue
        sound, numbers[key_path] = sound & in_range, column.astype(float)
        if is_a_switch(key_path):
            labels.append(column == 0)

    for template, members in _groups(base, columns, np.flatnonzero(sound), [own[sound] for own in labels]):
        free = {key_path: own for key_path, own in numbers.items() if may_be_a_column(template, key_path)}
        fixed = [own[members] for key_path, own in numbers.items() if key_path not in free]
        for laid_out, rows in _groups(base, columns, members, fixed, template):
            for start in range(0, len(rows), BLOCK):
                block = rows[start : start + BLOCK]
                facts = arrangement(laid_out, _taken(free, block), len(block))
                for arranged, at in _groups(base, columns, block, facts, laid_out):
                    yield arranged, at, _taken(free, at)


def _groups(
    base: Case, columns: Mapping[KeyPath, Array], rows: Array, facts: list[Array], known: Case | None = None
) -> Iterator[tuple[Case, Array]]:
    """Those of some `rows` that agree in their `facts`, from the first that is valid, with that as a case.
    If all agree, a template that is `known` for them still serves."""
    groups = [rows[own] for own in alike(facts, np.ones(len(rows), bool))] if len(rows) else []
    if known is not None and len(groups) == 1:
        yield known, rows
        return
    for members in groups:
        for first, i in enumerate(members.tolist()):
            try:
                template = row_case(base, columns, i)
            except InputError:
                continue
            yield template, members[first:]
            break


def _taken(numbers: Mapping[KeyPath, Array], rows: Array) -> dict[KeyPath, Array]:
    return {key_path: column[rows] for key_path, column in numbers.items()}
