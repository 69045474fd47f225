"""A slide rule of card: its pieces, its kit, and pictures of it in use."""
