"""Choosing a group: the shortest description, repair on a budget, and the full listing."""

from .budget import RepairCurve, repair_curve
from .listing import count_pseudosymmetries, pseudosymmetries

__all__ = ["RepairCurve", "count_pseudosymmetries", "pseudosymmetries", "repair_curve"]
