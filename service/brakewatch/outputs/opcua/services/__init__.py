"""This package has the services of OPC UA Part 4 that a server without writes needs."""
