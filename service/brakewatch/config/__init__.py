"""Defines the configuration file's tables, and reads and checks the file."""
