"""Case files."""

from os import PathLike

from boxstrip.io.text import read_model
from boxstrip.model.case import Case


def read_case(path: str | PathLike[str]) -> Case:
    """Read and check a TOML case file.

    Parameters
    ----------
    path : path-like

    Returns
    -------
    Case

    Raises
    ------
    InputError
        If the file cannot be read, or is not a valid case.

    Examples
    --------
    >>> import boxstrip as bs
    >>> case = bs.read_case("cantilever_4.toml")
    >>> case.length, case.section.cells
    (30.0, (3.0, 3.0))
    """
    return read_model(path, Case)
