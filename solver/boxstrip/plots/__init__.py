"""Figures and the report. Each `plot_` function draws on `ax`, or on a new figure, and returns the axes.

The names are in `__init__.pyi`. Each is imported on first use, so the picture of an input loads no solver.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
