"""Examine a few seconds of readings for a wrong address, order, bit or scale, without I/O."""
