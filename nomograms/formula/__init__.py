"""From a user's equation to a chart: reading it, finding a form, laying that out, and reading it back."""
