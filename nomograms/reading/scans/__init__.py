"""A scanner's file as grey pixels of known size, and the lines that can be found in them."""
