"""Box girders by finite strips and generalized coordinates.

The public interface is the names in `__init__.pyi`, with those of `boxstrip.formulas`, `boxstrip.plots`,
`boxstrip.patch`, `boxstrip.chord` and `boxstrip.verify`. Each is imported on first use, so commands start
quickly.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
