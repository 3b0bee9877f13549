"""The report's own tables: the input, and the error estimates."""

from functools import partial
from typing import Any

from boxstrip.model.case import Case
from boxstrip.model.loads import TendonLoad
from boxstrip.model.walls import Ribs
from boxstrip.plots.load_groups import target_of
from boxstrip.results.formatting import Table
from boxstrip.rounding import figures, percent


def input_tables(case: Case) -> list[Table]:
    """Every number to ten figures, and every place as a z."""
    section, material = case.section, case.material

    extent = partial(_extent, case)
    booms = zip(section.points.items(), section.boom_areas, strict=True)
    nodes = [[name, x, y, boom or None] for (name, (x, y)), boom in booms]
    walls = [
        [
            f"{p.a}-{p.b}",
            " to ".join(dict.fromkeys(map(_cell, p.edge_thickness))),
            p.E or material.E,
            _own(p.nu, material.nu),
            _own(p.alpha, material.alpha),
            p.ribs,
        ]
        for p in section.plates
    ]
    supports = [[name, s.type, None, extent(s), None] for name, s in case.named_supports()]
    for name, item in case.attachments():
        keys = item.model_dump(exclude={"name", "node", "z", "length"}, exclude_defaults=True)
        words = "; ".join(f"{key} {_cell(value)}" for key, value in keys.items())
        supports.append([name, type(item).__name__.lower(), item.node, extent(item), words])
    diaphragms: dict[float | None, list[float]] = {}
    for z, t in case.diaphragm_places():
        diaphragms.setdefault(t, []).append(z)
    steps = [[", ".join(map("-".join, s.walls or ())) or "all", extent(s), s.t, s.ribs] for s in case.steps]
    loads = [
        [
            load.type,
            load.case,
            target_of(load),
            extent(load),
            *map(vars(load).get, ("force", "force_to", "change")),
        ]
        for load in case.loads
        if not isinstance(load, TendonLoad)
    ]
    factors = [
        [name, " + ".join(f"{factor:g} {part}" for part, factor in parts.items())]
        for name, parts in case.combinations.items()
    ]
    probes = [
        [i, p.name, "-".join(p.wall), p.s, case.z_of(p.z), p.gauge or None]
        for i, p in enumerate(case.probes, 1)
    ]
    tables = [
        _table("Nodes", ["node", "x", "y", "boom"], nodes),
        _table("Walls", ["wall", "t", "E", "nu", "alpha", "ribs"], walls),
        _table(f"Supports of a girder {case.length:.10g} long", ["name", "type", "node", "z", ""], supports),
        _curves(case),
        _haunches(case),
        _table("Diaphragms", ["t", "z"], [[t or "rigid", sorted(z)] for t, z in diaphragms.items()]),
        _table("Steps", ["walls", "z", "t", "ribs"], steps),
        _table("Loads", ["type", "case", "on", "z", "force (x, y, z)", "force at the end", "change"], loads),
        _tendons(case),
        _table("Combinations", ["name", "of"], factors),
        _table("Probes", ["", "name", "wall", "s", "z", "gauge"], probes),
    ]
    return [table for table in tables if table.rows]


def error_table(summary: dict[str, Any], case: Case) -> Table:
    """Each quantity's scale, and its greatest estimated error at the peaks and at the probes."""
    rows = []
    for name, scale in summary["scale"].items():
        every = [*summary["peaks"].items(), *summary.get("peaks_over_gauge", {}).items()]
        peaks = [peak["error"] for key, peak in every if key.startswith(name)]
        probes = [summary["probes"][p.name]["error"][name] for p in case.probes if name in p.quantities]
        shares = ([e / (scale or 1) for e in errors if e is not None] for errors in (peaks, probes))
        if peaks or probes:
            rows.append([name, figures(scale, 5), *(percent(max(s)) if s else None for s in shares)])
    header = ["", "scale", "at its peaks", "at the worst probe"]
    return _table("Error estimates, as a share of scale; singular values aside", header, rows)


def _extent(case: Case, item: Any) -> str:
    return _stretch(*case.extent(item))


def _stretch(start: float, end: float) -> str:
    return _cell(start) if start == end else f"{start:.10g} to {end:.10g}"


def _curves(case: Case) -> Table:
    rows = [[_extent(case, curve), curve.radius, curve.radius_to] for curve in case.curves]
    return _table("Curves in plan, about a centre at x = radius", ["z", "radius", "radius at the end"], rows)


def _haunches(case: Case) -> Table:
    rows = []
    for haunch in case.haunches:
        whole = _stretch(*map(case.z_of, haunch.table))
        walls = haunch.walls and list(map("-".join, haunch.walls))
        rows.append([_extent(case, haunch), whole, haunch.power, haunch.nodes, haunch.move, walls, haunch.t])
    return _table("Haunches", ["z", "whole at", "power", "nodes", "move (x, y)", "walls", "t"], rows)


def _tendons(case: Case) -> Table:
    rows = []
    for load in case.loads:
        if isinstance(load, TendonLoad):
            path = ", ".join(f"({_cell((case.z_of(z), d))})" for z, d in load.path)
            rows.append([target_of(load), load.case, load.force, load.force_to, load.shape, path])
    return _table("Tendons", ["in", "case", "force", "force at the end", "shape", "path (z, d)"], rows)


def _own(value: float | None, default: float | None) -> float | None:
    return default if value is None else value


def _table(title: str, header: list[str], rows: list[list[Any]]) -> Table:
    """Without the columns that are empty."""
    kept = [i for i in range(len(header)) if any(row[i] is not None for row in rows)]
    return Table(title, [header[i] for i in kept], [[_cell(row[i]) for i in kept] for row in rows])


def _cell(value: Any) -> str:
    if isinstance(value, Ribs):
        return ", ".join(f"{key} {number:.10g}" for key, number in value if number)
    if isinstance(value, tuple | list):
        return ", ".join(map(_cell, value))
    return "" if value is None else f"{value + 0.0:.10g}" if isinstance(value, float) else str(value)
