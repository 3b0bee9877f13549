"""Comparing two arrays whose axes are labelled."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from boxstrip.arrays import Array

SAME_PLACE = 1e-9  # of an axis's extent


class Variable(NamedTuple):
    """`axes` holds each dimension's labels. `scale` and `singular` broadcast to the values.
    One that is not `marked` does not know its singular values, and takes those of the other."""

    values: Array
    axes: Mapping[str, Sequence[Any]]
    scale: ArrayLike = 1.0
    singular: ArrayLike = False
    marked: bool = True


@dataclass(frozen=True)
class Difference:
    """How one quantity differs between two files.

    Attributes
    ----------
    quantity : str
    load_case : str or None
    share : float
        The largest magnitude of a difference, over its scale. It is infinite for unequal text, and for
        any difference where the scale is zero.
    a, b : float or str or None
        The two values there; None if nothing was compared.
    where : dict or None
        That place: its label on each axis, such as "wall", "s" and "z".
    compared, beyond : int
        How many values were compared, and how many of them exceed the tolerance.
    one_sided : int
        How many are singular or NaN in one file only.
    first_one_sided : dict or None
        The place of the first of those.
    left_out : int
        How many are singular or NaN in both.
    """

    quantity: str
    load_case: str | None
    share: float = 0.0
    a: float | str | None = None
    b: float | str | None = None
    where: dict[str, Any] | None = None
    compared: int = 0
    beyond: int = 0
    one_sided: int = 0
    first_one_sided: dict[str, Any] | None = None
    left_out: int = 0

    @property
    def differs(self) -> bool:
        """Whether any value is beyond the tolerance, or is singular or NaN in one file only."""
        return bool(self.beyond or self.one_sided)

    def joined(self, other: Self) -> Self:
        """With the next block of the same quantity."""
        counts: dict[str, Any] = {
            key: getattr(self, key) + getattr(other, key)
            for key in ("compared", "beyond", "one_sided", "left_out")
        }
        worse = max(self, other, key=lambda d: (d.share, d.compared > 0))
        return replace(worse, **counts, first_one_sided=self.first_one_sided or other.first_one_sided)


def compare(name: str, load_case: str | None, a: Variable, b: Variable, tolerance: float) -> Difference:
    """At the labels that both have, against the larger of the two scales."""
    in_a, in_b = {}, {}
    for axis in a.axes:
        in_a[axis], in_b[axis] = _shared(a.axes[axis], b.axes[axis])
    x, x_scale, x_singular = _at(a, in_a.values())
    y, y_scale, y_singular = _at(b, in_b.values())
    x_void = (x_singular if a.marked else y_singular) | _missing(x)
    y_void = (y_singular if b.marked else x_singular) | _missing(y)
    valid = ~(x_void | y_void)
    one_sided = x_void != y_void
    share = np.where(valid & (x != y), np.inf, 0.0)  # unequal text, or any difference where the scale is zero
    if object not in (x.dtype, y.dtype):
        scale = np.fmax(x_scale, y_scale)
        unequal = (share > 0) & (scale > 0)
        with np.errstate(over="ignore"):
            share[unequal] = abs(x[unequal] - y[unequal]) / scale[unequal]

    def place(flat: Any) -> dict[str, Any]:
        index = np.unravel_index(flat, share.shape)
        return {axis: a.axes[axis][in_a[axis][i]] for axis, i in zip(a.axes, index, strict=True)}

    found = Difference(
        name,
        load_case,
        compared=int(valid.sum()),
        beyond=int((share > tolerance).sum()),
        one_sided=int(one_sided.sum()),
        first_one_sided=place(one_sided.argmax()) if one_sided.any() else None,
        left_out=int((x_void & y_void).sum()),
    )
    if not found.compared:
        return found
    worst = int(np.where(valid, share, -1).argmax())
    return replace(found, share=share.item(worst), a=x.item(worst), b=y.item(worst), where=place(worst))


def unshared(a: Variable, b: Variable) -> Iterator[tuple[int, str, list[Any]]]:
    """The labels that only one has: its side (0 or 1), the axis, and the labels."""
    for axis in a.axes:
        both = a.axes[axis], b.axes[axis]
        for side, (labels, shared) in enumerate(zip(both, _shared(*both), strict=True)):
            if len(shared) < len(labels):
                yield side, axis, [labels[i] for i in np.setdiff1d(np.arange(len(labels)), shared)]


def _shared(a: Sequence[Any], b: Sequence[Any]) -> tuple[Array, Array]:
    """The indices in each of the labels that both have. Places match to within rounding."""
    if a == b:
        return np.arange(len(a)), np.arange(len(b))
    if len(a) and len(b) and isinstance(a[0], float):
        gaps = abs(np.subtract.outer(a, b))
        extent = np.abs([*a, *b]).max()
        matched = np.flatnonzero(gaps.min(axis=1) <= SAME_PLACE * extent)
        return matched, gaps.argmin(axis=1)[matched]
    index_in_b = {label: j for j, label in enumerate(b)}
    in_a = [i for i, label in enumerate(a) if label in index_in_b]
    in_b = [index_in_b[a[i]] for i in in_a]
    return np.array(in_a, int), np.array(in_b, int)


def _at(variable: Variable, indices: Collection[Array]) -> tuple[Array, Array, Array]:
    """The values, their scales, and whether each is singular."""
    values, scale, singular = (
        np.atleast_1d(np.broadcast_to(array, np.shape(variable.values))[np.ix_(*indices)])
        for array in (variable.values, variable.scale, variable.singular)
    )
    return values, scale, singular


def _missing(values: Array) -> Array | bool:
    return False if values.dtype == object else ~np.isfinite(values)
