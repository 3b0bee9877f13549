"""Pictures of modes. The shapes are made up, so that it is known where each moves."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import boxstrip as bs
from boxstrip import plots
from boxstrip.analyses.mode_records import Shapes, restored
from boxstrip.girder.stations import geometry_of
from boxstrip.plots import figures
from girders import two_cell


def buckle_in(wall, case, at=130.0, reach=3.0, count=1, description="local"):
    """Waves of one wall that die away within about `reach` of z = `at`."""
    outline = geometry_of(case).outline
    names = [outline.wall_name(i) for i in range(len(outline.ends))]
    s, z = np.linspace(0, 1, 9), np.linspace(0, case.length, 801)
    wave = np.sin(np.pi * s)[:, None] * np.cos(np.pi * (z - at) / 2) * np.exp(-(((z - at) / reach) ** 2))
    u = np.zeros((3, count, len(names), len(s), len(z)))
    u[:2, :, names.index(wall)] = outline.normals[names.index(wall)][:, None, None, None] * wave
    mode = {"kind": "local", "description": description, "wall": wall.split("-"), "s": 0.5, "z": at}
    summary = {"factors": [2.5] * count, "errors": [0.02] * count, "modes": [mode] * count}
    return restored(case, summary, Shapes(names, s, z, *u))


def coloured_share(ax):
    """Of the axes' pixels, those that are a strong red or blue."""
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    left, foot, right, top = ax.bbox.extents.astype(int)
    pixels = np.asarray(canvas.buffer_rgba())[::-1][foot:top, left:right].astype(int)
    return (abs(pixels[..., 0] - pixels[..., 2]) > 80).mean()


def stretch(ax):
    words = ax.get_title("left").partition("z = ")[2].replace(",", " ").split()
    return float(words[0]), float(words[2])


@pytest.mark.parametrize("curves", [[], [{"radius": 50}]], ids=["straight", "curved"])
@pytest.mark.parametrize("wall", ["T0-T1", "B1-B2", "B0-T0", "B1-T1", "B2-T2"])
def test_a_buckle_in_any_wall_of_a_long_bridge_is_in_sight(wall, curves):
    ax = plots.plot_mode_shape(buckle_in(wall, two_cell(200, curves=curves)))
    title, (start, end) = ax.get_title("left"), stretch(ax)
    assert title.startswith("Mode 1: factor 2.50 \u00b1 0.02\nlocal")
    assert 115 < start < 127 < 133 < end < 145
    assert coloured_share(ax) > 0.004
    assert ("Left out" in title) == (wall == "B1-T1")
    assert "from below" in title or wall != "B1-B2"


def test_waves_along_the_whole_bridge_are_shown_around_their_peak():
    ax = plots.plot_mode_shape(buckle_in("T0-T1", two_cell(200), at=198, reach=500))
    start, end = stretch(ax)
    assert "beyond this stretch" in ax.get_title("left")
    assert 170 < start < end == 200


def test_a_short_mode_of_another_kind_is_shown_close_up_too():
    modes = buckle_in("T0-T1", two_cell(200))
    modes.summary["modes"][0]["kind"] = "distortion"
    assert stretch(plots.plot_mode_shape(modes))[0] > 115


def test_a_description_stays_text():
    ax = plots.plot_mode_shape(buckle_in("T0-T1", two_cell(200), description=r"in wall $\a-b$"))
    assert coloured_share(ax) > 0


def test_a_page_holds_twelve_and_says_so():
    figure = figures.shapes(buckle_in("T0-T1", two_cell(200), count=13))
    assert len(figure.axes) == 12
    assert "lowest 12 of 13" in figure.texts[0].get_text()


@pytest.mark.parametrize("mode", [0, 2, -1, 1.0])
def test_a_mode_that_is_not_there(mode):
    with pytest.raises(bs.InputError, match="numbered from 1 to 1"):
        plots.plot_mode_shape(buckle_in("T0-T1", two_cell(200)), mode)
