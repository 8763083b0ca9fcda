"""An answer as a plan: the table of every node, what changed, and the frontier of value against budget."""
