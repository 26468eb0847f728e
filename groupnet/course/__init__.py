"""The checks of the course's exercises: ``from groupnet.course import check``.

They are part of the package so that a notebook works alone, wherever it was downloaded to.
"""

from .checking import check

__all__ = ["check"]
