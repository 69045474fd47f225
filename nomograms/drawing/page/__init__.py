"""A chart's figure, title and notes, arranged on paper."""
