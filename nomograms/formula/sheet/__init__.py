"""What stands around an equation's figure: title, notes, example and key."""
