"""Adjacent scales for two variables: one line with a graduation on each side, folded into columns."""
