"""Helpers that every package may use. Nothing here knows about networks or groups."""
