"""Fonts, and single lines of text."""
