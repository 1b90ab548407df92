"""This is the third stage: pure functions from what the brake did to the energy that it took."""
