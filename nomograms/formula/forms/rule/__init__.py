"""Slide rules, straight and round, for an equation that is a sum of functions of one variable each."""
