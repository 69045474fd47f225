"""A sheet in millimetres, x to the right and y upwards. Nothing here knows a chart."""
