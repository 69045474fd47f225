"""Three curved scales fitted to a smooth relation that has no exact form."""
