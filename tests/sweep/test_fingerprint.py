"""A measure that has changed, or may have, never gets the old numbers; one that has not, does."""

import importlib
import sys

import pytest

import boxstrip as bs
from boxstrip.sweep.storage.fingerprint import fingerprint
from sweeping import study

CHECKS = """
import logging, time
log, STARTED = logging.getLogger("checks"), time.time()
FY = NUMBER
def fy(): return NUMBER
def main(): return open("input.txt").read()
"""


@pytest.fixture
def defined(tmp_path, monkeypatch):
    """As in a new run of a script, beside modules of the user's own and one that is installed."""
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    (tmp_path / "site-packages").mkdir()
    (tmp_path / "design").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.syspath_prepend(tmp_path / "site-packages")
    files = {
        "checks.py": CHECKS,
        "design/__init__.py": "",
        "design/steel.py": CHECKS,
        "design/relative.py": "def fy():\n from .steel import FY\n return FY",
        "indirect.py": "import checks\ndef fy(): return checks.fy()",
        "site-packages/inhouse.py": CHECKS,
    }

    def forget():
        for name in ("checks", "design", "design.steel", "design.relative", "indirect", "inhouse"):
            sys.modules.pop(name, None)

    def define(source, number, file="<cell 1>"):
        for name, template in files.items():
            path, text = tmp_path / name, template.replace("NUMBER", str(number))
            if not path.exists() or path.read_text() != text:
                path.write_text(text)
        forget()
        importlib.invalidate_caches()
        space = {"__name__": "__main__"}
        exec(compile(source.replace("NUMBER", str(number)), file, "exec"), space)
        return space["f"]

    yield define
    forget()


@pytest.mark.parametrize(
    "source",
    [
        "f = lambda r: r.order + NUMBER",
        "k = NUMBER\nf = lambda r: k",
        "load = NUMBER\nf = lambda r: load * r.load",
        "def g(n): return n and NUMBER * g(n - 1)\nf = lambda r: [g(i) for i in {1, 2}]",
        "f = (lambda k: lambda r: k)([NUMBER])",
        "from functools import partial\nf = partial(lambda r, k: k, k=NUMBER)",
        "class F:\n def __call__(self, r): return self.k\nf = F()\nf.k, f.me = NUMBER, f",
        "import checks\nf = lambda r: checks.fy()",
        "import checks\nf = lambda r: checks.FY",
        "import checks\nchecks.other = NUMBER\ndel checks.__file__\nf = lambda r: checks.other",
        "import indirect\nf = lambda r: indirect.fy()",
        "import design.steel\nf = lambda r: design.steel.FY",
        "from design.relative import fy\nf = lambda r: fy()",
        "def f(r):\n import checks\n return checks.FY",
        "def f(r):\n from design import steel\n return steel.fy()",
        "import inhouse\nf = lambda r: inhouse.fy()",
        "from inhouse import fy\nf = lambda r: fy()",
        "def f(r):\n from inhouse import FY\n return FY",
        "class Steel: fy = NUMBER\nf = lambda r: Steel.fy",
        "class A:\n def fy(self): return NUMBER\nclass B(A): pass\nb = B()\nf = lambda r: b.fy()",
        "class A:\n @property\n def fy(self): return NUMBER\nf = lambda r: A().fy",
        "class A:\n @staticmethod\n def fy(r): return NUMBER\n @classmethod\n def f(c, r): c.fy(r)\nf = A.f",
        "class A:\n __slots__ = ['fy']\na = A()\na.fy = NUMBER\nf = lambda r: a.fy",
        "import abc, functools\nclass A(abc.ABC):\n @functools.cached_property\n"
        " def fy(s): return NUMBER\nf = A",
        "import dataclasses\n@dataclasses.dataclass(frozen=True)\n"
        "class A: fy: int = NUMBER\nf = lambda r: A().fy",
        "import typing\nclass A(typing.NamedTuple):\n t: int\n def fy(s): return NUMBER\na = A(1)\nf = a.fy",
        "import enum\nclass A(enum.Enum): fy = NUMBER\nf = lambda r: A.fy.value",
        "import pydantic\nclass A(pydantic.BaseModel): fy: int = NUMBER\nf = lambda r: A().fy",
        "import collections\nd = collections.defaultdict(lambda: NUMBER)\nf = lambda r: d['fy']",
        "import functools\n@functools.cache\ndef fy(): return NUMBER\nf = lambda r: fy()",
        "import functools\n@functools.singledispatch\ndef f(r): pass\nf.register(int, lambda r: NUMBER)",
        "import functools, boxstrip\n@functools.wraps(boxstrip.solve)\ndef f(r): return NUMBER",
        "import numba\n@numba.njit\ndef fy(): return NUMBER\nf = lambda r: fy()",
        "import numpy\nfy = numpy.vectorize(lambda t: NUMBER)\nf = lambda r: fy(1)",
        "import scipy.interpolate as i\nfy = i.interp1d([0, 1], [0, NUMBER])\nf = lambda r: fy(1)",
        "def f(r): return f.fy\nf.fy = NUMBER",
        "a, b = lambda: 1, lambda: 2\nc = a if NUMBER == 35 else b\nf = lambda r: (a(), b(), c())",
        "import re, threading\nk, p = threading.Lock(), re.compile('NUMBER')\nf = lambda r: (k, p)",
        "def f(r):\n with open('log.txt', 'a', encoding='utf-8') as log: log.write('NUMBER')",
    ],
)
def test_a_measure_is_known_by_its_code_and_values_not_its_place(defined, source):
    first = fingerprint(defined(source, 35))
    assert not first.doubt
    assert fingerprint(defined("order = 7\n\n" + source, 35, "<cell 2>")) == first
    assert fingerprint(defined(source, 235)) != first


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("f = lambda r: {'w': float(next(open('fy.txt')))}", "uses 'open'"),
        ("import numpy as np\nf = lambda r: np.load('fy.npy')", "uses 'load'"),
        ("from numpy import loadtxt as table\nf = lambda r: table('fy.txt')", "uses 'loadtxt'"),
        ("import os\nf = lambda r: os.environ['FY']", "uses 'environ'"),
        ("import importlib\nf = lambda r: importlib.import_module('checks').FY", "uses 'import_module'"),
        ("import checks\nf = lambda r: checks.main()", "main uses 'read'"),
        ("def f(r):\n import only_on_the_workers", "cannot be imported here"),
        ("numbers = (i for i in [1])\nf = lambda r: next(numbers)", "refers to a generator"),
    ],
)
def test_what_cannot_be_seen_is_never_taken_as_unchanged(defined, source, cause):
    measure = defined(source, 35)
    assert cause in fingerprint(measure).doubt
    assert fingerprint(measure).mark != fingerprint(measure).mark


def test_a_sweep_is_reused_only_while_its_measure_is_surely_the_same(defined, tmp_path, caplog):
    def run(source, number, **options):
        return bs.run_sweep(
            study(), tmp_path / "out.h5", workers=1, measure=defined(source, number), **options
        )

    lazy = "def f(r):\n import checks\n return {'fy': checks.fy()}"
    assert [run(lazy, 235).reused for _ in range(2)] == [0, 3]
    with pytest.raises(bs.InputError, match="before a change"):
        run(lazy, 355)

    unseen = "f = lambda r: {'fy': eval('NUMBER')}"
    assert run(unseen, 355, overwrite=True).measures["fy"].tolist() == [355] * 3
    assert "if this sweep is stopped, it cannot carry on" in caplog.text
    with pytest.raises(bs.InputError, match=r"not reused.*uses 'eval'.*--overwrite"):
        run(unseen, 355)
