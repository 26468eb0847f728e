"""The command line: arguments in, report out."""

from .run import main

__all__ = ["main"]
