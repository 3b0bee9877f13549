"""Figures save anywhere, show users' text as typed, and leave matplotlib as they found it."""

import os
import subprocess
import sys
import warnings
from io import BytesIO

import matplotlib as mpl
import pytest
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager

from boxstrip.errors import InputError
from boxstrip.plots._common import canvas
from boxstrip.plots._common.canvas import axes, plain, save_figure


@pytest.mark.parametrize(("name", "start"), [("a.png", b"\x89PNG"), ("a.SVG", b"<?xml"), ("a.pdf", b"%PDF")])
def test_formats(tmp_path, name, start):
    save_figure(axes().figure, tmp_path / name)
    assert [path.read_bytes()[: len(start)] for path in tmp_path.iterdir()] == [start]


@pytest.mark.parametrize(
    ("name", "message"), [("a.jpg", "end it in .png"), ("no/a.png", "cannot be written")]
)
def test_bad_paths(tmp_path, name, message):
    with pytest.raises(InputError, match=message):
        save_figure(axes().figure, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_given_axes_are_used():
    ax = Figure().add_subplot()
    assert axes(ax) is ax


def test_text_shows_as_typed(tmp_path):
    ax = axes()
    ax.set_title(plain(r"$5 \frac{ or \$6 $"))
    ax.plot([0, 1], label=plain("_web"))
    ax.legend()
    with mpl.rc_context({"svg.fonttype": "none"}):
        save_figure(ax.figure, tmp_path / "a.svg")
    drawn = (tmp_path / "a.svg").read_text(encoding="utf-8")
    assert r">$5 \frac{ or \$6 $<" in drawn
    assert "_web<" in drawn


@pytest.mark.skipif(not any("CJK" in font.name for font in fontManager.ttflist), reason="no CJK font")
@pytest.mark.parametrize("form", ["png", "svg", "pdf"])
def test_japanese_finds_a_font(tmp_path, form):
    ax = axes()
    ax.bar(["上弦材", "web"], [1, 2])
    ax.set_title(plain("中谷橋"))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ax.figure.savefig(BytesIO(), format=form)  # matplotlib warns of each glyph that it lacks
        save_figure(ax.figure, tmp_path / f"a.{form}")
    assert not caught


def test_one_warning_without_a_font(tmp_path, monkeypatch):
    monkeypatch.setattr(canvas, "_CJK_FONTS", ())
    ax = axes()
    ax.set(title="中谷橋", xlabel="橋軸")
    with pytest.warns(UserWarning, match="no installed font has .* Noto Sans CJK JP") as caught:
        save_figure(ax.figure, tmp_path / "a.png")
    assert len(caught) == 1


def test_no_display_no_settings_changed_and_no_figure_left(tmp_path):
    script = """
import sys, matplotlib
from boxstrip.plots._common.canvas import axes, save_figure
before = dict(matplotlib.rcParams)
save_figure(axes().figure, "a.png")
assert "matplotlib.pyplot" not in sys.modules and dict(matplotlib.rcParams) == before
matplotlib.use("agg")
from matplotlib import pyplot
ax = axes()
print(pyplot.get_fignums())
save_figure(ax.figure, "a.png")
print(pyplot.get_fignums())
"""
    environment = os.environ | {"MPLBACKEND": "TkAgg", "DISPLAY": ""}
    shown = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, env=environment, text=True)
    assert shown.split() == ["[1]", "[]"]
