"""The pages of Learn, exercises and homework."""
