"""The pipeline from a network to its measured sectors, its results, and their JSON."""

from .pipeline import analyze, analyze_exact
from .results import Analysis, ExactAnalysis, Sector
from .saved import load_result, save_result, to_json

__all__ = [
    "Analysis",
    "ExactAnalysis",
    "Sector",
    "analyze",
    "analyze_exact",
    "load_result",
    "save_result",
    "to_json",
]
