"""Ticks, lines and curves, measured against their laws."""
