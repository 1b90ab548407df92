"""Define the configuration file's tables, and read and check the file."""
