"""The story of a reduction: source and target as one picture."""
