"""Results as JSON and as a web page, and the paper recomputed."""

from .page import save_report
from .saved import load_result, save_result, to_json

__all__ = ["load_result", "save_report", "save_result", "to_json"]
