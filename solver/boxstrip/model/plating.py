"""What a builder is told of a group of walls: whatever a wall takes, but for its nodes."""

from copy import copy
from typing import TYPE_CHECKING, Any

import numpy as np
from pydantic import Field, create_model

from boxstrip.errors import InputError
from boxstrip.model.base import Model, NonNegative, Positive
from boxstrip.model.drawing import WholeWall
from boxstrip.model.walls import Plate, Wall

_KEYS = [name for name in Wall.model_fields if name not in ("from_", "to")]

if TYPE_CHECKING:
    _WallKeys = Wall
else:  # made from Wall, so that a new key of a wall is a key of every builder
    _fields = {name: (Wall.model_fields[name].annotation, copy(Wall.model_fields[name])) for name in _KEYS}
    _WallKeys = create_model("_WallKeys", __base__=Model, **_fields)


class Plating(_WallKeys):
    """The keys of a wall, without `from` and `to`."""


class Flange(Plating):
    """A girder's flange, as a wall on each side of its web."""

    width: Positive = Field(description="Its whole width.")


class Overhang(Plating):
    """The deck past an outer web. What it leaves out is as in the deck beside it."""

    width: NonNegative = Field(description="How far it reaches past the web, in plan.")
    t: Positive | tuple[Positive, Positive] | None = Field(
        default=None, description="The thickness; or two, at the root and at the tip."
    )


class Nose(Plating):
    """Two walls that meet at a tip, outside an outer web."""

    width: Positive = Field(description="How far its tip is past the top of the outer web, in plan.")
    drop: NonNegative = Field(description="How far its tip is below the top of the outer web.")


Group = Positive | Plating | tuple[Positive | Plating, ...]


def one_each(given: Any, count: int, key: str) -> list[tuple[Any, str]]:
    """What each of `count` parts is given, with its key: the same for all, or its own entry of a list."""
    if not isinstance(given, tuple):
        return [(given, key)] * count
    if len(given) != count:
        raise InputError(f"has {len(given)} entries; give one for all, or a list of {count}", key)
    return [(entry, f"{key}.{i}") for i, entry in enumerate(given)]


def wall_keys(given: float | Plating) -> dict[str, Any]:
    """The keys of a wall that a thickness or a table gives."""
    if not isinstance(given, Plating):
        return {"t": given}
    return {name: value for name in _KEYS if (value := getattr(given, name)) is not None}


def whole_wall(a: str, b: str, keys: dict[str, Any], key: str, inner: tuple[str, ...] = ()) -> WholeWall:
    """The wall between two nodes, checked as if it had been typed. `key` says where its keys were given."""
    ends: dict[str, Any] = {"from": a, "to": b}
    is_a_batch = any(isinstance(value, np.ndarray) for value in keys.values())  # whose rows are screened
    try:
        wall = Wall.model_construct(**keys, **ends) if is_a_batch else Wall(**keys, **ends)
    except InputError as error:
        raise InputError(error.problem, f"{key}.{error.key}".rstrip(".")) from None
    return WholeWall(Plate.of(wall), key, inner, wall.stiffeners)
