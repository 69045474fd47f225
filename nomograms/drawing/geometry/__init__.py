"""Points, segments, curves and boxes in the plane."""
