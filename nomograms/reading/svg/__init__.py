"""Reading an SVG. Each construct is honoured or recorded as a doubt. Entities and other files are never followed."""
