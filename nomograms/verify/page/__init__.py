"""The page as a whole: its size, its scale, its tiles, and whether its text is legible."""
