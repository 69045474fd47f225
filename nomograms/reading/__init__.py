"""From a PDF or SVG to the strokes and letters that can be seen in it."""
