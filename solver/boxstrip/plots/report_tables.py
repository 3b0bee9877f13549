"""The report's own tables: the input, and the error estimates."""

from typing import Any

from boxstrip.model.case import Case
from boxstrip.model.walls import Ribs
from boxstrip.plots.load_groups import target_of
from boxstrip.results.formatting import Table
from boxstrip.rounding import figures, percent


def input_tables(case: Case) -> list[Table]:
    """Every number to ten figures, and every place as a z."""
    section, material = case.section, case.material

    def extent(item: Any) -> str:
        start, end = case.extent(item)
        return _cell(start) if start == end else f"{start:.10g} to {end:.10g}"

    booms = zip(section.points.items(), section.boom_areas, strict=True)
    nodes = [[name, x, y, boom or None] for (name, (x, y)), boom in booms]
    walls = [
        [
            f"{p.a}-{p.b}",
            p.t,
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
        _table("Diaphragms", ["t", "z"], [[t or "rigid", sorted(z)] for t, z in diaphragms.items()]),
        _table("Steps", ["walls", "z", "t", "ribs"], steps),
        _table("Loads", ["type", "case", "on", "z", "force (x, y, z)", "force at the end", "change"], loads),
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
