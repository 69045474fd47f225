"""From letters to labels, and from labels to the numerals and the title of each row."""
