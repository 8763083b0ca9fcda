"""Narrators turn an algorithm's or a reduction's events into a story."""
