"""A study's [vibration] and [buckling] tables: which modes each row keeps, and what they are called."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from boxstrip.analyses.mode_summary import ModeCount
from boxstrip.errors import InputError
from boxstrip.model.base import Model, Positive


class ModeTable(Model):
    """What the two tables share. Their keys are the arguments of `vibrate` and `buckle_under_loads`."""

    group: ClassVar[str]  # its key in the study, and its group in the sweep's file
    variable: ClassVar[str]  # the values' name in that group
    noun: ClassVar[str]  # for one value

    modes: int

    @classmethod
    def column(cls, mode: int) -> str:
        """The name of a mode's value in the CSV and in plots, as "frequency_1". Modes count from 1."""
        return f"{cls.noun} {mode}".replace(" ", "_")


class VibrationTable(ModeTable):
    """The lowest natural frequencies of each row."""

    group, variable, noun = "vibration", "frequencies", "frequency"

    modes: ModeCount = Field(default=6, description="How many of the lowest frequencies to keep.")
    girder_only: bool = Field(default=False, description="Only the girder's own modes, without the panels'.")
    added_mass: str | None = Field(
        default=None, description="A load case or combination whose weight moves with the girder."
    )
    gravity: Positive | None = Field(
        default=None, description="What turns that weight into mass; by default from units.length."
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.gravity is not None and self.added_mass is None:
            raise InputError("goes with added_mass; add that, or remove it", "gravity")
        return self


class BucklingTable(ModeTable):
    """The lowest factors on its loads at which each row buckles."""

    group, variable, noun = "buckling", "factors", "buckling factor"

    modes: ModeCount = Field(default=3, description="How many of the lowest factors to keep.")
    load_case: str | None = Field(
        default=None,
        description="The load case or combination that grows. By default the study's, or else all loads.",
    )
    constant: str | None = Field(default=None, description="A load case that stays as it is.")


TABLES = {table.group: table for table in (VibrationTable, BucklingTable)}
