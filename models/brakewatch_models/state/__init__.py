"""This is the second stage: what the brake and its shaft are doing. Start at `machine`."""
