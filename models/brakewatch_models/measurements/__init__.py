"""Measurements that need the brake's state: pull-in times, the sensed gap and brake tests."""
