"""Finding scale laws for an equation: exact forms, fits, projections and splits."""
