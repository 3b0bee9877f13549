"""The variables of our HDF5 files that a comparison looks at, each with its scale. Nothing is solved."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields
from math import prod
from typing import Any, get_args

import h5py
import numpy as np

from boxstrip.arrays import Array
from boxstrip.calibration.records import Girders
from boxstrip.errors import InputError
from boxstrip.io import hdf5
from boxstrip.model.case import Case, Quantity
from boxstrip.results.records import SectionForces
from boxstrip.section.outline import Outline
from boxstrip.section.panels import panel_name, panels
from boxstrip.sweep.storage.names import given
from boxstrip.verify.compare.variables import Variable
from boxstrip.verify.scales import kind, scales

QUANTITIES = get_args(Quantity)
NOISE = 1e-5  # a stress below this share of the others is rounding, as in the solver's own scales
Variables = dict[str, Variable]


def stored_json(dataset: h5py.Dataset) -> Any:
    try:
        return json.loads(hdf5.read(dataset))
    except (TypeError, ValueError):
        raise InputError(f"is damaged: {dataset.name} is not JSON; write it again") from None


def flattened(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """The leaves of nested tables and lists, by dotted path."""
    if not isinstance(value, dict | list):
        yield path, value
        return
    for key, item in value.items() if isinstance(value, dict) else enumerate(value):
        yield from flattened(item, f"{path}.{key}" if path else str(key))


def load_case_groups(file: h5py.File) -> dict[str | None, h5py.Group]:
    groups = [file, *(group for name, group in file.items() if name.startswith("load_case_"))]
    return {stored_json(group["load_case"]): group for group in groups}


def result_variables(group: h5py.Group, case: Case, clear: bool) -> Variables:
    """Of one load case. What is in the strips' own coordinates changes with the order, and is left out.
    With `clear`, the whole of a section counts as singular if any place in it is."""
    scale = scales(case, stored_json(group["summary"]))
    singular = {name: np.isinf(group[f"{name}_error"][()]) for name in ("sigma_z", "u")}
    if clear:
        singular = {name: marks.any(axis=(0, 1)) for name, marks in singular.items()}
    found = {name: _variable(group[name], case.section.size) for name in "xy"}
    for q in QUANTITIES:
        found[q] = _variable(group[q], scale[kind(q)], singular["u" if kind(q) == "u" else "sigma_z"])
        probes = group["probes"]
        found[f"probes/{q}"] = _variable(probes[q], scale[kind(q)], np.isnan(probes[f"{q}_error"][()]))
    found["beam_stress"] = _variable(group["beam_stress"], scale["sigma_z"])
    widths = _variable(group["effective_width"], 1.0, np.isinf(group["effective_width_error"][()]))
    found["effective_width"] = widths._replace(scale=_width_scale(case, widths, found["sigma_z"]))
    for name in ("force", "moment"):
        found[f"reactions/{name}"] = _variable(group["reactions"][name], scale[name])

    forces = {f.name: _variable(group["section_forces"][f.name]) for f in fields(SectionForces)}
    arm = max(case.length, case.section.size)
    arms = {name: arm if name[0] in "MT" else 1.0 for name in forces}
    force = np.fmax.reduce([scale["force"], *(_largest(v.values).max() / arms[n] for n, v in forces.items())])
    return found | {f"section_forces/{n}": v._replace(scale=force * arms[n]) for n, v in forces.items()}


def sweep_row_size(file: h5py.File) -> int:
    """About how many numbers each row holds."""
    wide = [item for name in ("fields", "measures") for item in file.get(name, {}).values()]
    return 8 * (1 + len(file["probes"])) + sum(prod(item.shape[1:]) for item in wide)


def sweep_variables(file: h5py.File, case: Case, rows: slice) -> Variables:
    """Of some rows. A scale is the largest value of its kind that the row holds."""
    found = {"status": _variable(file["status"], 0.0, rows=rows)}
    for name in ("parameters", "measures"):
        for key, item in file.get(name, {}).items():
            if not item.is_scale:
                found[f"{name}/{given(key)}"] = _by_row(_variable(item, rows=rows))
    peak = _variable(file["peak/uy"], rows=rows)
    solved = {"peak/uy": peak._replace(values=abs(peak.values))}  # under torsion, rounding picks its sign
    probes = {given(name): probe for name, probe in file["probes"].items()}
    for q in next(iter(probes.values()), ()):
        values = np.stack([probe[q][rows] for probe in probes.values()], axis=1)
        solved[f"probes/{q}"] = Variable(values, {**peak.axes, "probe": list(probes)})
    if group := file.get("fields"):
        found |= {f"fields/{name}": _variable(group[name], case.section.size, rows=rows) for name in "xy"}
        for q in (q for q in QUANTITIES if q in group):
            solved[f"fields/{q}"] = _variable(group[q], 1.0, group[f"{q}_singular"][rows] == 1, rows)

    kinds = {name: kind(name.split("/")[1]) for name in solved}
    scale = {key: np.zeros(len(peak.values)) for key in map(kind, (*QUANTITIES, "effective_width"))}
    for name, v in solved.items():
        scale[kinds[name]] = np.fmax(scale[kinds[name]], _largest(np.where(v.singular, 0, v.values)))
    strain = scale["u"] / case.length
    stress = NOISE * np.max(
        [scale["sigma_z"], scale["tau"], scale["sigma_s"], case.material.E * strain], axis=0
    )
    t = min(plate.t for plate in case.section.plates)
    floors = {"sigma_z": stress, "tau": stress, "sigma_s": stress, "m": stress * t**2, "effective_width": 1.0}
    scale = {key: np.fmax(value, floors.get(key, 0.0)) for key, value in scale.items()}
    return found | {name: _by_row(v, scale[kinds[name]]) for name, v in solved.items()}


def calibration_variables(file: h5py.File) -> Variables:
    """Lengths and stresses against each girder's largest; factors against 1, or themselves if larger."""
    found = {}
    for name in (f.name for f in fields(Girders) if f.name not in ("order", "change")):
        if not file[name].is_scale:
            v = _variable(file[name])
            factor = name not in ("patch", "gauge", "z", "webs")
            found[name] = v._replace(scale=np.fmax(abs(v.values), 1)) if factor else _by_row(v)
    fits = dict(flattened(stored_json(file["summary"])["fits"]))
    values = np.array(list(fits.values()), float)
    return found | {"fits": Variable(values, {"fit": list(fits)}, np.fmax(abs(values), 1))}


def _variable(
    dataset: h5py.Dataset, scale: Any = 1.0, singular: Any = False, rows: slice = slice(None)
) -> Variable:
    """Its labels are those of its dimension scales. `rows` cuts the first dimension."""
    axes: dict[str, list[Any]] = {}
    for i, dimension in enumerate(dataset.dims):
        name = dimension[0].name.rsplit("/", 1)[1]
        axes["row" if name == "case" else name] = _read(dimension[0], slice(None) if i else rows).tolist()
    values = _read(dataset, rows)
    if values.shape != tuple(map(len, axes.values())):
        raise InputError(f"is damaged: {dataset.name} does not fit its dimensions; write it again")
    return Variable(values if values.dtype == object else values.astype(float), axes, scale, singular)


def _read(dataset: h5py.Dataset, rows: slice) -> Array:
    return dataset.asstr()[rows] if h5py.check_string_dtype(dataset.dtype) else dataset[rows]


def _largest(values: Array) -> Array:
    """The largest finite magnitude in each row."""
    return np.where(np.isfinite(values), abs(values), 0).max(axis=tuple(range(1, values.ndim)), initial=0)


def _by_row(variable: Variable, scale: Array | None = None) -> Variable:
    if variable.values.dtype == object:
        return variable
    scale = _largest(variable.values) if scale is None else scale
    return variable._replace(scale=scale.reshape(-1, *[1] * (variable.values.ndim - 1)))


def _width_scale(case: Case, widths: Variable, sigma_z: Variable) -> Array:
    """A ratio magnifies any change in the stresses as its divisor, the stress at the webs, falls.
    So its scale is the stresses' over that divisor, and a pole does not drown the other differences."""
    outline = Outline.of(case.section, case.material)
    webs: Mapping[str, Array] = {
        panel_name(outline, panel): np.mean([sigma_z.values[wall, -s] for wall, s in panel.webs], axis=0)
        for panel in panels(outline)
    }
    scale = np.fmax(abs(widths.values), 1)
    for row, name in zip(scale, widths.axes["panel"], strict=True):
        if name in webs:
            row *= np.divide(sigma_z.scale, abs(webs[name]), out=np.ones(len(row)), where=webs[name] != 0)
    return scale
