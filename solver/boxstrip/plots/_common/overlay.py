"""One result or several, as every figure of results takes them."""

from collections.abc import Mapping, Sequence

from boxstrip.errors import InputError, suggest
from boxstrip.model.case import Units
from boxstrip.plots._common.labels import wrapped
from boxstrip.results.result import Result

Results = Result | Sequence[Result] | Mapping[str, Result]


def named(results: Results) -> list[tuple[str, Result]]:
    """Each result with its entry in the legend: the mapping's key, or else what sets it apart."""
    if isinstance(results, Mapping):
        names, every = list(results), list(results.values())
    else:
        every = [results] if isinstance(results, Result) else list(results)
        names = names_of(every, [result.case.title for result in every])
    if not every:
        raise InputError("there is nothing to draw; give at least one result")
    for kind in ("force", "length"):
        if len(found := {getattr(result.case.units, kind) for result in every} - {""}) > 1:
            problem = f"the results are in {' and '.join(sorted(found))}, and nothing is converted"
            raise InputError(f"{problem}; draw them apart", f"units.{kind}")
    return [(wrapped(str(name), 64, 2), result) for name, result in zip(names, every, strict=True)]


def names_of(results: Sequence[Result], titles: Sequence[str]) -> list[str]:
    """Different names, from whichever of title, load case, theory and order differ."""
    loadings = [loading(result) for result in results]
    theories = [f"{result.case.analysis.theory} theory" for result in results]
    orders = [f"order {result.order}" for result in results]
    numbers = [f"{i + 1}" for i in range(len(results))]

    parts = [part for part in (titles, loadings, theories) if len(set(part)) > 1]
    for last_resort in (orders, numbers):
        told_apart = len(set(zip(*parts, strict=True)))
        if told_apart < len(results) and len(set(last_resort)) > 1:
            parts.append(last_resort)
    words = zip(*(parts or [loadings, theories]), strict=True)
    return [", ".join(filter(None, own)) for own in words]


def loading(result: Result) -> str:
    """The result's load case in words; nothing if its case has none."""
    return result.name or ("all loads at once" if result.case.load_cases else "")


def units_of(every: Sequence[tuple[str, Result]]) -> Units:
    """The units, if every result names them."""
    found = {result.case.units for _, result in every}
    return found.pop() if len(found) == 1 else Units()


def one_of(word: str, known: Sequence[str], what: str) -> str:
    """The known word that is meant, in any letter case."""
    for name in (*(name for name in known if name == word), *known):
        if name.casefold() == word.casefold():
            return name
    raise InputError(f"unknown {what} '{word}'; {suggest(word, known)}")
