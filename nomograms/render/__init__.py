"""Sheets to PDF, SVG and PNG. Nothing here knows a chart."""
