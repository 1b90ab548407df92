"""Read as samples the recordings that PLC tools, historians and spreadsheets export."""
