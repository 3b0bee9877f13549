"""Every public name says what it takes and returns, and its example runs."""

import doctest
import inspect
import pkgutil
import shutil
from importlib import import_module

import pytest

import boxstrip
import surface
from boxstrip.io.examples import shipped_files

# What the formulas' modules share among themselves, and the manual does not name.
HELPERS = {
    "cell": "side stiffening",
    "moriwaki": "is_clamped",
    "one_term": "shape shape_means note_short note_doubts",
    "span": "Beam",
    "validity": "note within positive poisson one_of quotient",
}
INTERNAL = {
    f"boxstrip.formulas.{module}.{name}" for module, names in HELPERS.items() for name in names.split()
}
PUBLIC = {name: thing for name, thing in surface.public_names().items() if name not in INTERNAL}
MODULES = [info.name for info in pkgutil.walk_packages(boxstrip.__path__, "boxstrip.")]
EXAMPLES = [
    test
    for name in MODULES
    if not name.endswith("__main__")
    for test in doctest.DocTestFinder().find(import_module(name))
    if test.examples
]


def test_each_public_function_describes_its_arguments_and_has_an_example():
    lacking = []
    for name, thing in PUBLIC.items():
        text = inspect.getdoc(thing) or ""
        wanted = [">>>"]
        if inspect.isfunction(thing):
            wanted += list(inspect.signature(thing).parameters)
            returns = inspect.get_annotations(thing).get("return")
            wanted += [] if returns is None or "Yields\n" in text else ["Returns\n"]
        lacking += [f"{name}: {word}" for word in wanted if word not in text]
    assert lacking == []


def test_what_they_return_is_described_too():
    classes = surface.returned_classes(PUBLIC)
    methods = [method for kind in classes for method in surface.members(kind).values() if method]
    assert [thing.__qualname__ for thing in (*classes, *methods) if not thing.__doc__] == []


@pytest.mark.slow
@pytest.mark.parametrize("test", EXAMPLES, ids=lambda test: test.name.removeprefix("boxstrip."))
def test_the_example_runs_beside_the_shipped_files(test, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for path in shipped_files().values():
        shutil.copy(path, tmp_path)
    report = []
    test.globs = {"__name__": "example"}
    found = doctest.DocTestRunner(verbose=False).run(test, out=report.append)
    assert not found.failed, "".join(report)
