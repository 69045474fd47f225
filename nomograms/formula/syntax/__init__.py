"""From an equation's text to an expression tree."""
