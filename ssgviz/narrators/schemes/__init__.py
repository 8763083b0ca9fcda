"""The story of a guess-and-greedy run."""
