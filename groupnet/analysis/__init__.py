"""The pipeline, from a network to its measured sectors."""

from .pipeline import analyze, analyze_exact
from .results import Analysis, ExactAnalysis, Sector

__all__ = ["Analysis", "ExactAnalysis", "Sector", "analyze", "analyze_exact"]
