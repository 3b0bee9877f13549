import pytest

from boxstrip.errors import InputError
from boxstrip.io.examples import shipped
from boxstrip.patch import assess, read_panel
from boxstrip.plots.patch import plot_patch_mode

ROLLER = shipped("launching_roller")


def test_the_mode_is_drawn_to_the_panels_size_with_the_loaded_edge_on_top():
    ax = plot_patch_mode(assess(read_panel(ROLLER).replace(title=r"$\bad$")))
    ax.figure.draw_without_rendering()
    assert (ax.get_xlim(), ax.get_ylim()) == ((0, 1600), (800, 0))
    assert ax.lines[0].get_xdata() == pytest.approx([695, 905])
    assert "mm" in ax.get_xlabel()


def test_there_is_no_mode_without_the_numerical_solution():
    with pytest.raises(InputError, match="no mode"):
        plot_patch_mode(assess(read_panel(ROLLER), numerical=False))
