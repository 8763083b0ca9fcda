"""Homework: a set of exercises, the file in which a student hands in answers, and marking those files."""
