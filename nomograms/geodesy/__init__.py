"""Exact formulas, one module per subject. Nothing here knows of drawing."""
