"""A page for a browser: the sheets as SVG, with the script, the style and the data that work them."""
