"""A summary as tables of text, for a terminal, a notebook or a report."""

import math
from html import escape
from typing import Any, NamedTuple

from boxstrip.model.case import Case
from boxstrip_kernels.fields import QUANTITIES

_PEAKS = {
    "sigma_z_max": "greatest sigma_z",
    "sigma_z_min": "least sigma_z",
    "tau": "peak tau",
    "uy": "peak uy",
}


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]

    def html(self) -> str:
        lines = [[f"<th>{escape(cell)}</th>" for cell in self.header]]
        lines += [[f"<td>{escape(cell)}</td>" for cell in row] for row in self.rows]
        rows = "".join(f"<tr>{''.join(line)}</tr>" for line in lines)
        return f"<table><caption>{escape(self.title)}</caption>{rows}</table>"


class TextSummary(NamedTuple):
    heading: str
    tables: list[Table]
    notes: list[str]

    def html(self) -> str:
        notes = "".join(f"<p>Note: {escape(note)}</p>" for note in self.notes)
        return f"<p>{escape(self.heading)}</p>{''.join(table.html() for table in self.tables)}{notes}"


def text_summary(summary: dict[str, Any], case: Case) -> TextSummary:
    verdict = "within" if summary["converged"] else "NOT all within"
    heading = f"{summary['theory']} theory, {summary['route']} route, order {summary['order']}: "
    heading += f"errors {verdict} {100 * summary['tolerance']:g} % of scale"
    if units := ", ".join(filter(None, (case.units.force, case.units.length))):
        heading += f". Units: {units}"

    peaks = [
        [_PEAKS[name], measured(p["value"], p["error"]), "-".join(p["wall"]), f"{p['s']:g}", f"{p['z']:.4g}"]
        for name, p in summary["peaks"].items()
    ]
    reactions = [
        [name, f"{r['z']:.5g}", *(f"{value + 0.0:.5g}" for value in r["force"] + r["moment"])]
        for name, r in summary["reactions"].items()
    ]
    panels = [
        [
            name,
            f"{p['z']:.4g}",
            measured(p["effective_width"], p["error"]),
            _lag(p["effective_width"], p["error"]),
        ]
        for name, p in summary["panels"].items()
    ]
    wanted = {probe.name: probe.quantities for probe in case.probes}
    columns = [q for q in QUANTITIES if any(q in names for names in wanted.values())]
    probes = [
        [name, *(measured(p[q], p["error"][q]) if q in wanted[name] else "" for q in columns)]
        for name, p in summary["probes"].items()
    ]
    clear = f"Peaks, stresses read {summary['clearance']:.3g} clear of singular sections"
    tables = [
        Table(clear, ["", "value", "wall", "s", "z"], peaks),
        Table("Reactions", ["", "z", "Fx", "Fy", "Fz", "Mx", "My", "Mz"], reactions),
        Table("Effective width ratios", ["panel", "z", "ratio", ""], panels),
        Table("Probes", ["", *columns], probes),
    ]
    advice = {p["advice"]: None for p in summary["probes"].values() if "advice" in p}
    notes = [f"singular: {text}" for text in advice] + summary["notes"]
    return TextSummary(heading, [table for table in tables if table.rows], notes)


def measured(value: float | None, error: float | None) -> str:
    """A value to the figures that its error leaves meaningful."""
    if value is None:
        return "-"
    if error is None:
        return f"{value:.3g} singular"
    if error == 0:
        return f"{value + 0.0:.6g}"
    last = math.floor(math.log10(error))
    value, error = round(value, -last) + 0.0, math.ceil(error / 10.0**last) * 10.0**last
    if -7 <= last <= 3:
        return f"{value:.{max(-last, 0)}f} +- {error:.{max(-last, 0)}f}"
    return f"{value:.12g} +- {error:.1g}"


def _lag(ratio: float | None, error: float | None) -> str:
    if ratio is None:
        return "pole: no stress at the webs"
    return "negative shear lag" if error is not None and ratio - error > 1 else ""
