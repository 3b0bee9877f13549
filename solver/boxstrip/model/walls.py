"""What a wall is made of: its material, its plate and its ribs."""

from typing import NamedTuple

from pydantic import Field

from boxstrip.model.base import Model, NonNegative, Number, Poisson, Positive


class Material(Model):
    """Young's modulus, Poisson's ratio and, for temperature loads, the coefficient of expansion."""

    E: Positive = Field(description="Young's modulus.")
    nu: Poisson = Field(description="Poisson's ratio.")
    alpha: Number | None = Field(
        default=None, description="The coefficient of expansion, for temperature loads."
    )


class Ribs(Model):
    """Smeared longitudinal ribs. `area` and `inertia` are one rib's; `eccentricity` is its centroid's
    distance to the left of the mid-surface, looking from the wall's first node to its second."""

    area: NonNegative = Field(description="One rib's area.")
    spacing: Positive = Field(description="The distance from one rib to the next.")
    eccentricity: Number = Field(
        default=0.0,
        description="The rib's centroid from the mid-surface, positive to the left looking from the "
        "wall's first node.",
    )
    inertia: NonNegative = Field(
        default=0.0, description="One rib's second moment of area, about its own centroid."
    )


class Wall(Model):
    """A flat wall, by its mid-surface. What it leaves out of its material comes from `[material]`."""

    from_: str = Field(alias="from", description="The first node.")
    to: str = Field(description="The second node.")
    t: Positive = Field(description="The thickness.")
    E: Positive | None = Field(default=None, description="Young's modulus, if it is not that of [material].")
    nu: Poisson | None = Field(default=None, description="Poisson's ratio, if it is not that of [material].")
    alpha: Number | None = Field(
        default=None, description="The coefficient of expansion, if it is not that of [material]."
    )
    ribs: Ribs | None = Field(default=None, description="Smeared longitudinal ribs.")


class Plate(NamedTuple):
    """A wall of either form of section."""

    a: str
    b: str
    t: float
    ribs: Ribs | None = None
    E: float | None = None
    nu: float | None = None
    alpha: float | None = None
