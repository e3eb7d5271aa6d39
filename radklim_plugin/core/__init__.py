"""Formats, time and arithmetic, on numpy and the standard library alone."""
