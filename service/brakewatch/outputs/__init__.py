"""Outputs publish what the daemon knows. They read snapshots, and know nothing of each other."""
