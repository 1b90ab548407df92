"""Obtain samples from Modbus, OPC UA and recordings."""
