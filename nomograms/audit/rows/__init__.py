"""From strokes to rows of ticks. Knows nothing of text or values."""
