"""What `vibrate` and `buckle --under-loads` share: checking the outputs, solving, writing and printing."""

from pathlib import Path
from typing import Any

import click

from boxstrip import progress
from boxstrip.cli._options import as_options, check_output, check_plot
from boxstrip.cli._output import print_json, print_text
from boxstrip.errors import InputError, in_file
from boxstrip.io.file_kinds import stored

_NOT_HDF5 = (".csv", ".vtu", ".png", ".svg", ".pdf", ".html", ".json")


def find_modes(
    analysis: str, path: Path, output: Path | None, plot: Path | None, as_json: bool, **arguments: Any
) -> None:
    """`analysis` names a function of boxstrip, which is imported only once the files are found sound."""
    import boxstrip as bs

    case = bs.read_case(path)
    if output and output.suffix.lower() in _NOT_HDF5:
        hint = "end it in .h5, from which boxstrip export, plot and report make other files"
        raise InputError(f"is not the name of an HDF5 file; {hint}", file=str(output))
    check_output(output, path, kind=stored("modes"))
    check_plot(plot)

    from boxstrip.analyses.mode_text import modes_text

    # An order at fault may be the case's own, so that key keeps its name.
    with in_file(path), as_options(*arguments.keys() - {"order"}), progress.task("finding the modes"):
        modes = getattr(bs, analysis)(case, **arguments)
        summary = modes.summary
        if output:
            bs.save(modes, output)
        if plot:
            from boxstrip.plots import figures, save_figure
            from boxstrip.plots._common.page import entitle

            save_figure(entitle(figures.shapes(modes), case.title), plot)
    if as_json:
        print_json(summary)
        return
    click.echo(case.title or path.name)
    print_text(modes_text(modes.summary, modes.case))
