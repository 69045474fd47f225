"""What is to be drawn: the variables, their ranges, and the roots of the equation."""
