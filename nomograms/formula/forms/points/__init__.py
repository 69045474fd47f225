"""Points charts: each variable's value gives points, and their total gives the result.

The convention is that of R's `rms::nomogram`: each term's least value gets 0 points, and the widest term spans 100.
"""
