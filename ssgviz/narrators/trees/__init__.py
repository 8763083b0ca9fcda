"""The stories of the tree programmes."""
