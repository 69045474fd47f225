"""A circular slide rule of card, for any scales."""
