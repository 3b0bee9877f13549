from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from boxstrip.cli._options import (
    FILE,
    json_option,
)
from boxstrip.cli._output import print_json, print_table, warn
from boxstrip.errors import InputError

if TYPE_CHECKING:
    from boxstrip.verify.check import Check
    from boxstrip.verify.snapshot import Recording
    from boxstrip.verify.verification import Verification

NEGLIGIBLE = 1e-4  # of what is allowed: the figures of a smaller error say nothing
_FIGURES = ["value", "reference", "error", "allowed", "source", ""]


@click.command()
@click.argument("path", metavar="[FOLDER]", type=FILE, required=False)
@click.option("--brief", is_flag=True, help="Print only a line for each group, and the misses.")
@click.option("--only", metavar="WORD", multiple=True, help="Only the groups whose names contain this word.")
@click.option("--record", is_flag=True, help="Write the present results of cases that have no expected file.")
@click.option("--overwrite", is_flag=True, help="With --record, also replace older snapshots.")
@click.option("--tolerance", type=float, metavar="SHARE", help="For your own cases: 0.002 is 0.2 % of scale.")
@json_option
def verify(
    path: Path | None,
    brief: bool,
    only: tuple[str, ...],
    record: bool,
    overwrite: bool,
    tolerance: float | None,
    as_json: bool,
) -> None:
    """Check the solver against reference values; exit 1 on a miss.

    Without FOLDER it runs the shipped references: shell/*, shaped/*, modes/*, plates/*, published/* and
    papers/*. With it, it runs each NAME.toml there against NAME.expected.json. One case file may stand for
    the folder.
    """
    if overwrite and not record:
        raise InputError("goes with --record; add that, or leave it out", "--overwrite")
    if record and path is None:
        raise InputError("the shipped references come from outside; give a folder of your own", "--record")

    import boxstrip.verify as benchmarks

    if record and path is not None:
        recording = benchmarks.record(path, only=only, tolerance=tolerance, overwrite=overwrite)
        _print_recording(recording, as_json)
        if recording.failures:
            raise SystemExit(1)
        return

    found = benchmarks.verify(path, only=only, tolerance=tolerance)
    for message in found.warnings:
        warn(message)
    if as_json:
        print_json(found.summary)
    else:
        _print(found, brief)
    if found.failures or not found.passed:
        raise SystemExit(1)


def _print_recording(recording: "Recording", as_json: bool) -> None:
    for message in recording.warnings:
        warn(message)
    if as_json:
        print_json(recording.summary)
        return
    lines = [f"recorded {file}" for file in recording.written]
    lines += [f"FAILED {name}: {why}" for name, why in recording.failures.items()]
    click.echo("\n".join(lines))


def _print(found: "Verification", brief: bool) -> None:
    from boxstrip.verify.verification import used

    sources: dict[str, int] = {}
    groups: dict[str, list[Check]] = {}
    for check in found.checks:
        groups.setdefault(check.group, []).append(check)

    def row(check: "Check") -> list[Any]:
        number = sources.setdefault(check.source, len(sources) + 1)
        return [check.name, *_figures(check), f"[{number}]", "" if check.passed else "MISS"]

    for name, checks in {} if brief else groups.items():
        print_table(name, ["check", *_FIGURES], map(row, checks))
    if groups:
        rows = []
        for name, checks in groups.items():
            worst = max(checks, key=used)
            rows.append([name, len(checks), sum(not c.passed for c in checks), *_figures(worst)[2:]])
        title = "Each group, with the error that is nearest its limit or furthest past it"
        print_table(title, ["group", "checks", "missed", "error", "allowed"], rows)
    missed = [[check.group, *row(check)] for check in found.misses]
    if sources:
        click.echo("\nSources\n" + "\n".join(f"[{number}] {text}" for text, number in sources.items()))
    if missed:
        print_table("Misses", ["group", "check", *_FIGURES], missed)
    problems = [(c.group, why) for c in found.misses if (why := getattr(c, "problem", ""))]
    lines = [f"FAILED {name}: {why}\n" for name, why in dict.fromkeys([*problems, *found.failures.items()])]
    click.echo(f"\n{''.join(lines)}{found}")


def _figures(check: "Check") -> list[str]:
    """A girder's errors are in per cent of their scale, and the others absolute."""
    from boxstrip.rounding import figures, percent

    scale = getattr(check, "scale", 0.0)

    def size(error: float) -> str:
        return percent(error / scale, 3) if scale else figures(error, 2)

    least = NEGLIGIBLE * check.tolerance
    error = f"< {size(least)}" if 0 < check.error < least else size(check.error)
    cells = [figures(check.value, 6), figures(check.reference, 6), error, size(check.tolerance)]
    return ["-" if cell.startswith("nan") else cell for cell in cells]
