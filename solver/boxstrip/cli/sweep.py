import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from boxstrip.cli._options import (
    FILE,
    check_output,
    json_option,
    theory_option,
)
from boxstrip.cli._output import print_json, print_table
from boxstrip.errors import InputError, in_file
from boxstrip.io.file_kinds import CSV

_KEPT = {
    "given": "the order is the case's own",
    "varied": "the study varies the order, so each row has its own",
    "begun": "the order is the one at which an earlier release began this sweep",
}


@click.command()
@click.argument("path", metavar="STUDY.toml", type=FILE)
@click.option("-o", "--output", type=FILE, metavar="OUT.h5", required=True, help="The HDF5 file to write.")
@theory_option
@click.option("--workers", type=click.IntRange(1), metavar="N", help="Local processes; by default all cores.")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler instead.")
@click.option("--csv", type=FILE, metavar="FILE.csv", help="Also write the rows as CSV.")
@click.option("--overwrite", is_flag=True, help="Replace the output, whatever it holds.")
@json_option
def sweep(path: Path, output: Path, csv: Path | None, as_json: bool, **options: Any) -> None:
    """Solve a family of girders. If it is stopped, the same command carries on."""
    from boxstrip.sweep.study import named_files, read_study

    study = read_study(path)
    inputs = path, *named_files(path).values()
    check_output(output, *inputs)
    check_output(csv, *inputs, kind=CSV)
    if csv is not None and csv.resolve() == output.resolve():
        raise InputError("is also the HDF5 output; choose another name for the table", file=str(csv))

    try:
        from boxstrip.sweep.run import run_sweep

        with in_file(path):
            found = run_sweep(study, output, **options)
        if csv is not None:
            found.to_csv(csv)
    except KeyboardInterrupt:
        click.echo("\nstopped; the finished rows are kept, and the same command carries on", err=True)
        raise SystemExit(130) from None
    if as_json:
        print_json(found.summary | {"output": str(output), "reused": found.reused})
    else:
        _print(found.summary, path, output)


def _print(summary: dict[str, Any], path: Path, output: Path) -> None:
    click.echo(summary["title"] or path.name)
    click.echo(f"{summary['theory']} theory, order {summary['order']}")
    for line in _how_the_order_came(summary):
        click.echo(line)
    click.echo(
        f"{summary['rows']:,} rows in {output}: {summary['solved']:,} solved, {summary['failed']:,} failed"
    )
    if flagged := summary.get("singular_rows"):
        click.echo(f"{flagged:,} flagged as singular at one probe or more")
    if summary["failures"]:
        rows = [(entry["row"], entry["message"]) for entry in summary["failures"]]
        print_table(
            "Failed rows" if len(rows) == summary["failed"] else "First failed rows", ["row", "why"], rows
        )
    _print_modes(summary)
    if check := summary["check"]:
        print_table(
            f"Largest errors in {check['rows']} rows checked at order {check['order']}, in % of scale",
            ["quantity", "found", "at probe", "in row", "estimated"],
            [
                (name, _percent(worst["error"]), worst["probe"], worst["row"], _percent(worst["estimate"]))
                for name, worst in check["quantities"].items()
            ],
        )
        _print_note_on_estimate(summary)
        _print_mode_errors(summary)
        _print_envelope_errors(summary)


def _how_the_order_came(summary: dict[str, Any]) -> Iterator[str]:
    choice = summary.get("order_choice", {"source": None})  # a file of an earlier release does not say
    if choice["source"] in _KEPT:
        yield _KEPT[choice["source"]]
    if choice["source"] != "chosen":
        return
    yield f"the order was chosen for {choice['reason'] or 'all the outputs, and is the lowest that is tried'}"
    if choice["error"]:  # a study of modes may have no loads
        error, tolerance = _percent(choice["error"]), _percent(summary["tolerance"])
        yield f"{choice['rows']} sampled rows are within {error:g} % of scale; {tolerance:g} % is allowed"
    if before := choice["solved_before_at"]:
        orders = " and ".join(map(str, before))
        yield f"all rows were solved again: one with extreme outputs was outside that at order {orders}"


def _print_note_on_estimate(summary: dict[str, Any]) -> None:
    row = summary.get("order_choice", {}).get("agrees_with_solve")
    if row is not None and summary["check"]["estimate"] > summary["tolerance"]:
        click.echo(
            f"note: the estimates are far on the safe side; row {row}, one of the worst by them, is within "
            "the tolerance of `solve` without an order"
        )


def _print_modes(summary: dict[str, Any]) -> None:
    from boxstrip.sweep.mode_tables import TABLES

    for group, settings in summary.get("settings", {}).items():
        keys = [
            f"{key} = {json.dumps(v, ensure_ascii=False)}"
            for key, v in settings.items()
            if v and key != "modes"
        ]
        rows = []
        for number, mode in enumerate(summary[group]["modes"], 1):
            kinds = ", ".join(f"{kind} in {count:,}" for kind, count in mode["kinds"].items())
            rows.append((number, mode["least"], mode["greatest"], kinds))
        title = ", ".join([f"Each mode's {TABLES[group].noun} over the rows", *keys])
        print_table(title, ["mode", "least", "greatest", "kind"], rows)
        for note in summary[group]["notes"]:
            click.echo(f"note: in the base case, {note}")


def _print_mode_errors(summary: dict[str, Any]) -> None:
    rows = [
        (group, _percent(worst["error"]), worst["mode"], worst["row"], _percent(worst["estimate"]))
        for group in summary.get("settings", {})
        if (worst := summary[group]["check"])
    ]
    if rows:
        title = "Largest errors of their modes, in % of each value"
        print_table(title, ["modes of", "found", "in mode", "in row", "estimated"], rows)


def _print_envelope_errors(summary: dict[str, Any]) -> None:
    rows = [
        (name, _percent(worst["estimate"]), worst["row"])
        for name, found in summary.get("envelopes", {}).items()
        if (worst := found["check"])
    ]
    if rows:
        print_table(
            "Largest errors of their envelopes, in % of scale", ["envelope", "estimated", "in row"], rows
        )


def _percent(share: float | None) -> float | None:
    return None if share is None else float(f"{100 * share:.2g}")
