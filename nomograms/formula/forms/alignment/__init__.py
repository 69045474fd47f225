"""Alignment charts: scales that a straightedge joins, alone or linked in a chain."""
