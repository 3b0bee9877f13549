"""Regression benchmarks: reference values, comparisons of result files, and the schemas of the inputs.

The names are in `__init__.pyi`.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
