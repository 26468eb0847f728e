"""One group in many animals: their asymmetry, the part that they share, and its change."""

from .pipeline import study
from .results import Study

__all__ = ["Study", "study"]
