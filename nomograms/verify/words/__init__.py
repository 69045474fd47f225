"""What a sheet says: its headings, and the statements in its notes."""
