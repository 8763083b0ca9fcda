"""Where the sides of a reduction go. `places` is the entry."""
