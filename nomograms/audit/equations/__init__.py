"""Three scales as a nomogram: checking an equation on them, or stating the one that they solve."""
