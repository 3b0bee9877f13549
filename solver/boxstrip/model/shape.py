"""What gives a girder its shape: curves in plan, and haunches."""

import math
from typing import Annotated, Any, NamedTuple, Self

import numpy as np
from pydantic import BeforeValidator, Field, PlainSerializer, WithJsonSchema, model_validator

from boxstrip.arrays import Array
from boxstrip.errors import InputError
from boxstrip.model.base import HUGE, Model, Number, Positive
from boxstrip.model.girder import Place
from boxstrip.model.section import Pair

MOST_POWER = 20


def _radius(value: Any) -> float:
    try:
        radius = float(value)
    except (TypeError, ValueError, OverflowError):
        radius = math.nan
    if isinstance(value, bool) or not abs(radius) >= 1 / HUGE:
        raise InputError(f"{value!r:.40} is no radius; give a length that is not zero, or inf for a straight")
    return radius


def _as_json(radius: float) -> float | str:
    """JSON has no infinity."""
    return radius if math.isfinite(radius) else "inf"


Radius = Annotated[
    float,
    BeforeValidator(_radius),
    PlainSerializer(_as_json, when_used="json"),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"const": "inf"}]}),
    Field(),
]


class Curve(Model):
    """An arc in plan, about a centre at x = `radius`; or with `radius_to`, a clothoid."""

    from_: Place | None = Field(
        default=None, alias="from", description="Where the curve starts; by default z = 0."
    )
    to: Place | None = Field(
        default=None, description="Where the curve ends; by default at the girder's end."
    )
    radius: Radius = Field(
        description="The radius of the line x = 0. A positive one turns toward +x, and inf is straight."
    )
    radius_to: Radius | None = Field(
        default=None, description="The radius at the curve's end, to which the curvature runs linearly."
    )

    @property
    def curvatures(self) -> tuple[float, float]:
        """1 / radius where it starts, and where it ends."""
        return 1 / self.radius, 1 / (self.radius if self.radius_to is None else self.radius_to)


class Haunch(Model):
    """A change of the section, which is whole `at` one place and dies away toward `from` and `to`."""

    at: Place | tuple[Place, Place] = Field(
        description="Where the change is whole: one place, or the two ends of a level pier table."
    )
    from_: Place | None = Field(
        default=None, alias="from", description="Where the haunch starts; by default z = 0."
    )
    to: Place | None = Field(
        default=None, description="Where the haunch ends; by default at the girder's end."
    )
    nodes: tuple[str, ...] | None = Field(
        default=None, description="The nodes that move, as names or patterns such as B*."
    )
    move: tuple[Number, Number] | None = Field(
        default=None, description="How far those nodes have moved where the change is whole, [x, y]."
    )
    power: Annotated[Number, Field(ge=1, le=MOST_POWER)] = Field(
        default=2.0,
        description="The change grows as this power of the distance: 1 is straight, 2 a parabola.",
    )
    walls: tuple[Pair, ...] | None = Field(
        default=None, description="The walls whose thickness changes, each as a pair of nodes."
    )
    t: Positive | None = Field(default=None, description="Their thickness where the change is whole.")

    @property
    def table(self) -> tuple[float | str, float | str]:
        """The first and the last place at which the change is whole."""
        return self.at if isinstance(self.at, tuple) else (self.at, self.at)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for named, change in (("nodes", "move"), ("walls", "t")):
            if (getattr(self, named) is None) != (getattr(self, change) is None):
                missing = named if getattr(self, named) is None else change
                raise InputError(f"missing; {named} and {change} go together", missing)
            if getattr(self, named) == ():
                raise InputError(f"is empty; name some, or leave out {named} and {change}", named)
        if self.move is None and self.t is None:
            raise InputError("the haunch changes nothing; give nodes and move, or walls and t", "nodes")
        return self


class PlacedCurve(NamedTuple):
    """A curve in numbers: its curvature runs from `first` to `last`."""

    start: float
    end: float
    first: float
    last: float

    def curvature(self, z: Array) -> Array:
        """At each z on it."""
        return self.first + (self.last - self.first) * (z - self.start) / (self.end - self.start)

    def turn(self, z: Array) -> Array:
        """The angle through which it has turned the girder toward +x, by each z."""
        on_it = np.clip(z, self.start, self.end)
        return (self.first + self.curvature(on_it)) / 2 * (on_it - self.start)


class PlacedHaunch(NamedTuple):
    """A haunch in numbers. It is whole from `first` to `last`.
    There each node has made its row of `moves`, and the `walls` that are flagged are `t` thick."""

    start: float
    first: float
    last: float
    end: float
    power: float
    moves: Array
    walls: Array
    t: float

    def share(self, z: Array, side: Array | float) -> Array:
        """How much of the change there is at each z. Where that jumps, it is read a tiny step to one side."""
        rising = (
            (z - self.start) / (self.first - self.start) if self.first > self.start else z + side > self.start
        )
        falling = (self.end - z) / (self.end - self.last) if self.end > self.last else z + side < self.end
        return np.asarray(np.maximum(np.minimum(np.minimum(rising, 1.0), falling), 0.0) ** self.power)

    @property
    def places(self) -> tuple[float, float, float, float]:
        """Where it starts, is first and last whole, and ends."""
        return self.start, self.first, self.last, self.end

    @property
    def sudden(self) -> list[float]:
        """Those of its two ends at which it is whole."""
        return [z for z in (self.start, self.end) if z in (self.first, self.last)]


def moved_nodes(xy: Array, haunches: list[PlacedHaunch], z: Array, side: Array | float) -> Array:
    """(..., nodes, 2): the section's nodes `xy`, as they stand at each z."""
    moved = xy + np.zeros((*np.shape(z), 1, 1))
    for haunch in haunches:
        moved += haunch.share(z, side)[..., None, None] * haunch.moves
    return moved


def thickened(t: Array, haunches: list[PlacedHaunch], z: Array, side: Array | float) -> Array:
    """(..., walls, 2): the walls' own thickness `t` at their two edges, as haunches change it at z."""
    changed = t + np.zeros((*np.shape(z), 1, 1))
    for haunch in haunches:
        share = haunch.share(z, side)[..., None] * haunch.walls
        changed += share[..., None] * (haunch.t - t)
    return changed
