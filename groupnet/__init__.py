"""Find and explain the exact and approximate symmetries of networks.

groupnet implements Morone and Makse, "Symmetry group factorization reveals the structure-function
relation in the neural connectome of C. elegans", Nature Communications 10, 4961 (2019).

>>> import groupnet as gn
>>> gn.automorphism_group(gn.load("forward-gap")).order
48

``__init__.pyi`` lists the public interface. Each name is imported on first use, which keeps the
command line quick to start.
"""

import lazy_loader

from ._base.version import VERSION as __version__  # noqa: F401

__getattr__, _, _exported = lazy_loader.attach_stub(__name__, __file__)
__all__ = sorted([*_exported, "__version__"])


def __dir__() -> list[str]:
    return list(__all__)
