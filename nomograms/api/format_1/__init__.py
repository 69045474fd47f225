"""The migration of recipe format 1, which described none of its artwork.

Everything here is what commit 2721d21 drew. It repeats today's choices only for as long as those stay the same, and
must never follow them.
"""
