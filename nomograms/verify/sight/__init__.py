"""What a picture of the page shows: each line and letter, and clear paper between them."""
