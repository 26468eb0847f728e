"""The search for the group that describes a network best, or repairs it within a budget."""

from .budget import RepairCurve, repair_curve
from .default import best_group

__all__ = ["RepairCurve", "best_group", "repair_curve"]
