"""A summary of modes as tables of text, for a terminal, a notebook or a report."""

from typing import Any

import numpy as np

from boxstrip.model.case import Case
from boxstrip.results.formatting import Table, TextSummary, strips_in_words
from boxstrip.rounding import figures, measured, percent


def values_text(summary: dict[str, Any]) -> list[str]:
    """Each frequency or factor with its error, which is shown as no less than the sixth figure."""
    return [
        measured(value, max(error, 1e-6 * abs(value))) if np.isfinite(error) else f"{figures(value, 3)} +- ?"
        for value, error in zip(
            summary.get("frequencies") or summary["factors"], summary["errors"], strict=True
        )
    ]


def modes_text(summary: dict[str, Any], case: Case) -> TextSummary:
    """What the commands, a notebook and the report show."""
    vibrates = "frequencies" in summary
    verdict = "within" if summary["converged"] else "NOT all within"
    heading = f"{strips_in_words(summary)}: errors {verdict} {percent(summary['tolerance'], 6)} of each value"
    if units := ", ".join(filter(None, (case.units.force, case.units.length))):
        heading += f". Units: {units}"
    header = ["mode", "frequency" if vibrates else "factor", "what it is", "moves most", "s", "z"]
    rows = [
        [str(i), value, mode["description"], *_place(mode)]
        for i, (value, mode) in enumerate(zip(values_text(summary), summary["modes"], strict=True), 1)
    ]
    tables = _vibration_tables if vibrates else _buckling_tables
    return TextSummary(heading, tables(summary, header, rows), summary["notes"])


def _place(mode: dict[str, Any]) -> tuple[str, str, str]:
    return "-".join(mode["wall"]), f"{mode['s']:.2f}", figures(mode["z"], 4)


def _vibration_tables(summary: dict[str, Any], header: list[str], rows: list[list[str]]) -> list[Table]:
    title = "The girder's own frequencies" if summary["girder_only"] else "Natural frequencies"
    mass = f"Effective masses, as shares of the whole mass of {figures(summary['mass'], 5)}"
    if summary["added_mass"] is not None:
        mass += f", which includes '{summary['added_mass']}' over a gravity of {summary['gravity']:g}"
    shares = np.reshape([mode["effective_mass"] for mode in summary["modes"]], (-1, 3)) / summary["mass"]
    named = [*enumerate(shares, 1), ("sum", shares.sum(axis=0))]
    masses = [[str(name), *(f"{100 * share:5.1f} %" for share in row)] for name, row in named]
    return [
        Table(f"{title}, in cycles per unit of time", header, rows),
        Table(mass, ["mode", "along x", "along y", "along z"], masses),
    ]


def _buckling_tables(summary: dict[str, Any], header: list[str], rows: list[list[str]]) -> list[Table]:
    growing, constant = summary["load_case"], summary["constant"]
    every = "all the loads" if constant is None else "all the other loads"
    title = f"Elastic buckling factors on {every if growing is None else repr(growing)}"
    title += "" if constant is None else f", with {constant!r} constant"
    for row, mode in zip(rows, summary["modes"], strict=True):
        row += [figures(mode[name], 3) for name in ("sigma_z", "tau")]
    return [Table(f"{title}; the stresses are those at buckling", [*header, "sigma_z", "tau"], rows)]
