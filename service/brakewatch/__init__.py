"""This package holds the brakewatch daemon and its command line."""
