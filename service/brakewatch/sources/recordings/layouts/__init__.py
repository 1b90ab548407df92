"""Provide one reader for each way to lay a recording out."""
