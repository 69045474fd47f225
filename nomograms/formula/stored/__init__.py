"""A finished chart for an equation: what it claims, and how a file stores it."""
