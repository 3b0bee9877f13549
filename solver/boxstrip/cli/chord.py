from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from boxstrip.cli._options import (
    FILE,
    check_csv,
    check_plot,
    json_option,
)
from boxstrip.cli._output import print_json, print_table, warn
from boxstrip.errors import in_file

if TYPE_CHECKING:
    from boxstrip.chord import ChordResult, InfluenceLine


@click.command()
@click.argument("file", type=FILE)
@click.option(
    "--method",
    type=click.Choice(["exact", "kani"], case_sensitive=False),
    default="exact",
    show_default=True,
    help="The coupled solution, or the paper's one pass.",
)
@click.option(
    "--stage",
    type=click.Choice(["steel", "composite"], case_sensitive=False),
    help="One stage only. By default the stages are added, and influence lines are those of the last.",
)
@click.option("--steps", is_flag=True, help="Add the tables of the one pass, to check by hand.")
@click.option(
    "--influence",
    multiple=True,
    metavar="JOINT|X",
    help="Add the influence line of the moment at a joint, or at an x. May be repeated.",
)
@click.option("--plot", type=FILE, help="Draw the truss, moments and influence lines: PNG, SVG or PDF.")
@click.option("-o", "--output", type=FILE, help="Write the diagrams and influence lines to a CSV file.")
@json_option
def chord(
    file: Path,
    method: str,
    stage: str | None,
    steps: bool,
    influence: tuple[str, ...],
    plot: Path | None,
    output: Path | None,
    as_json: bool,
) -> None:
    """Bending of a continuous chord on a deflecting truss."""
    from boxstrip.chord import influence_line, kani_steps, read_chord, solve_chord

    check_csv(output, file)
    check_plot(plot)
    case = read_chord(file)
    with in_file(file):
        result = solve_chord(case, method)
        result = result.stage(stage) if stage else result
        lines = [influence_line(case, at, method, stage) for at in dict.fromkeys(influence)]
        tables = {name: kani_steps(case, name) for name in _loaded_stages(result)} if steps else {}

    summary = result.to_dict()
    if lines:
        summary["influence"] = {line.name: line.to_dict() for line in lines}
    if steps:
        summary["steps"] = {name: {k: t._asdict() for k, t in each.items()} for name, each in tables.items()}
    if output:
        _write_diagrams(output, result, lines)
    if plot:
        from boxstrip.plots._common.canvas import save_figure
        from boxstrip.plots.chord import chord_figure

        save_figure(chord_figure(result, lines), plot)
    if as_json:
        print_json(summary)
    else:
        _print_heading(result)
        _print_summary(summary)
    for message in summary["warnings"]:
        warn(message)


def _loaded_stages(result: "ChordResult") -> Sequence[str]:
    shares = {name: result.stage(name) for name in result.stages}
    loaded = [name for name, s in shares.items() if s.moment(s.x).any() or any(s.member_forces.values())]
    return loaded or result.stages[:1]


def _write_diagrams(path: Path, result: "ChordResult", lines: Sequence["InfluenceLine"]) -> None:
    from boxstrip.io.csv_table import write_table

    x = sorted({*result.x, *(line.at for line in lines)})
    columns = {"moment": result.moment, "shear": result.shear, "deflection": result.deflection}
    if len(result.stages) > 1:
        columns |= {f"moment {name}": result.stage(name).moment for name in result.stages}
    columns |= {f"influence {line.name}": line.__call__ for line in lines}
    write_table(path, ["x", *columns], zip(x, *(f(x) for f in columns.values()), strict=True))


def _print_heading(result: "ChordResult") -> None:
    case = result.case
    if case.title:
        click.echo(case.title)
    units = ", ".join(filter(None, [case.units.force, case.units.length])) or "those of the input"
    click.echo(f"Method: {result.method}. Stage: {' + '.join(result.stages)}. Units: {units}.")
    if result.method == "kani":
        click.echo("Member forces, deflections and reactions are those of the pin-jointed truss.")


def _print_summary(summary: Mapping[str, Any]) -> None:
    for stage, tables in summary.get("steps", {}).items():
        for number, table in enumerate(tables.values(), 1):
            print_table(f"Step {number}, {stage}. {table['title']}", table["columns"], table["rows"])

    def by_stage(effect: str, total: str) -> dict[str, Any]:
        stages = summary["stages"] if len(summary["stages"]) > 1 else {}
        return {total: summary[effect]} | {name: effects[effect] for name, effects in stages.items()}

    _show_columns("Moments at the chord's joints, sagging positive", "joint", by_stage("moments", "moment"))
    compared = summary["comparison"] | {"kani - exact": summary["difference"]}
    _show_columns("The same on rigid supports, and by each method", "joint", compared)
    _show_records("Moments and end shears of the panels", "panel", summary["panels"])
    _show_columns("Member forces, tension positive", "member", by_stage("member_forces", "force"))
    _show_columns("Deflections, downward", "joint", by_stage("deflections", "deflection"))
    reactions = [(node, *force) for node, force in summary["reactions"].items()]
    print_table("Reactions, to the right and upward", ["support", "x", "y"], reactions)
    if lines := summary.get("influence"):
        keys = ("stage", "max", "x_max", "min", "x_min", "positive_area", "negative_area")
        records = {name: {key: line[key] for key in keys} for name, line in lines.items()}
        _show_records("Influence lines of the moment, for a unit downward load", "section", records)


def _show_columns(title: str, label: str, columns: Mapping[str, Mapping[str, float]]) -> None:
    names = next(iter(columns.values()))
    print_table(
        title, [label, *columns], [(name, *(column[name] for column in columns.values())) for name in names]
    )


def _show_records(title: str, label: str, records: Mapping[str, Mapping[str, Any]]) -> None:
    keys = next(iter(records.values()))
    print_table(title, [label, *keys], [(name, *record.values()) for name, record in records.items()])
