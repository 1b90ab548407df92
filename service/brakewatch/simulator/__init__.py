"""Simulate a plant to run against. The daemon never imports this package."""
