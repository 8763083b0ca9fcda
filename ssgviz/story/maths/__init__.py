"""Formulas: how they are written and read, and what they come to with an instance's numbers."""
