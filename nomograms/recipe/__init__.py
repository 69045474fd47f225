"""What a chart file says that it is."""
