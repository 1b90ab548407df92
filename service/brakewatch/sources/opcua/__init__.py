"""Subscribe to a PLC over OPC UA, and turn its changes into whole samples."""
