"""From a written file to its marks, their values and findings. Nothing here knows a chart by name."""
