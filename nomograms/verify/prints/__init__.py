"""A print, measured on its scan against the file that was printed."""
