"""Provide the command line. A command imports its heavy parts when it runs, to start quickly."""
