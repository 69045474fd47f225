"""The built-in charts: for each its laws, its builder and its procedures."""
