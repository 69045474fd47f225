"""Network charts: two variables along the edges, and curves for the third."""
