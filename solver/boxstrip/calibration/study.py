"""A calibration's study: a sweep's, with a [calibration] table in place of supports and loads."""

from collections.abc import Mapping
from os import PathLike
from typing import Any

from boxstrip.calibration.loading import Trial, held
from boxstrip.errors import InputError
from boxstrip.io.text import read_toml
from boxstrip.model.case import Analysis
from boxstrip.sweep.plan import Plan
from boxstrip.sweep.study import Study, named_files

VARIED = ("title", "material", "section", "girder", "diaphragms")


def study_and_trial(study: Study | str | PathLike[str], settings: Mapping[str, Any]) -> tuple[Study, Trial]:
    """`settings` replace those of the file's [calibration] table."""
    table: Any = {}
    if not isinstance(study, Study):
        data = read_toml(study) | named_files(study)
        table = data.pop(next((key for key in data if key.strip().casefold() == "calibration"), ""), {})
        study = Study(**data)
    if not isinstance(table, dict):
        raise InputError("should be a table, headed [calibration]; correct it", "calibration")
    try:
        trial = Trial(**table).replace(**settings)
    except InputError as error:
        raise InputError(error.problem, f"calibration.{error.key}") from None
    return study, trial.replace(supports=tuple(dict.fromkeys(trial.supports)))


def girders_alone(study: Study) -> Study:
    """The study that the sweep runs. It only builds each girder, and the measure supports, loads and solves
    it. The base case alone is solved, as a simple span under its weight at a low order."""
    for path, key_path in Plan(study).key_paths.items():
        if key_path[0] not in VARIED:
            hint = f"a calibration sets supports, loads and places itself; vary only {', '.join(VARIED[1:])}"
            raise InputError(hint, f"vary.{path}")
    for key in ("bearings", "springs", "steps"):
        if getattr(study.case, key):
            raise InputError(
                "a family is of prismatic simple spans and cantilevers; remove them", f"case.{key}"
            )
    for key in ("load_case", "fields", "vibration", "buckling"):
        if getattr(study, key) is not None:
            raise InputError("belongs to a sweep, and has no use in a calibration; remove it", key)
    weight = {"type": "weight", "force": (0, -1, 0)}
    bare = study.case.replace(loads=[weight], combinations={}, probes=(), analysis=Analysis(order=2))
    return study.model_copy(update={"case": held(bare, "simple"), "check": 0})
