"""What a page in a browser is told of a chart: its marks, its instruments and its procedures, all as plain data."""
