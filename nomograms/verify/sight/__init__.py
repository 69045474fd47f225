"""What can be seen: legible ink, and a picture of the page that shows each line and letter on clear paper."""
