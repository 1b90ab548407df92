"""Evaluate a recording with the same supervisor that watches a live brake."""
