"""Results as a web page, and the paper recomputed."""

from .page import save_report

__all__ = ["save_report"]
