"""This stage measures pull-in times, the sensed gap and brake tests."""
