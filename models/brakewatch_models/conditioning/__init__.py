"""This is the first stage: it makes samples valid and fresh, and keeps the one history of them."""
