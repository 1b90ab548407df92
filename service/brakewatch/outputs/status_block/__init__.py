"""The status block is a read-only Modbus TCP server for PLCs."""
