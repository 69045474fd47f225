"""Measuring scales of which nothing is known beforehand: their lines, numerals and laws are all found in the file."""
